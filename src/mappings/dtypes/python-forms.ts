// What the arguments after a Python, NumPy or pandas name mean. A table's row says which form its names take.

import { sameType } from '../../types/children.js';
import { DOUBLE, structOf, TIMESTAMP, VOID } from '../../types/nodes.js';
import { requireDepth } from '../../types/shapes.js';
import { typeOfLiterals } from './literals.js';
import { readArrow } from './read-arrow.js';
import { arrayReading, type Context, fieldFrom, holding, type MappedType, mapReading, refusal } from './reading.js';
import { argumentOf, type Call, type Entry, entriesOf, itemsOf, stringOf } from './syntax.js';
import type { Form } from './tables.js';

export interface PythonNames {
  /** The whole text, for messages. */
  readonly text: string;
  readonly context: Context;
  /** Reads an argument. */
  read(text: string): MappedType;
  /** Reads an argument as a dtype, in which `int` is int64. */
  readDtype(text: string): MappedType;
  /** What the name means without its arguments. */
  bare(): MappedType;
}

export function readUnion(members: readonly string[], { text, read }: PythonNames): MappedType {
  const readings = members.map((member) => read(member)).filter(({ type }) => type.kind !== 'void');
  const type = readings[0]?.type ?? VOID;
  if (readings.every((reading) => sameType(reading.type, type))) return holding(type, readings);
  throw refusal(text, 'A column has one type. Name the one that holds them all, such as str.');
}

/** A struct. In NumPy's form, a third item is the shape of an array. */
export function readRecord(entries: readonly Entry[], read: PythonNames['read'], context: Context): MappedType {
  const fields = entries.map(([name, text, shape]) => {
    const dimensions = shape === undefined ? [] : (itemsOf(shape) ?? [shape]);
    requireDepth(context.depth + dimensions.length);
    return fieldFrom(name, stringOf(text) ?? text, dimensions.reduce(arrayReading, read(text)), context);
  });
  return { type: structOf(fields) };
}

function readTuple({ positional }: Call, { read, context }: PythonNames): MappedType {
  if (positional.length === 2 && positional[1] === '...') return arrayReading(read(positional[0]));
  const entries = positional.map((text, index): Entry => [`_${index + 1}`, text]);
  return readRecord(entries, read, context);
}

function readCategory(call: Call, { readDtype, bare, context }: PythonNames): MappedType {
  const dtype = argumentOf(call, Infinity, 'categories_dtype');
  if (dtype && dtype !== 'object') return readDtype(dtype);
  const type = typeOfLiterals(itemsOf(argumentOf(call, 0, 'categories') ?? '') ?? [], context);
  return type.kind === 'void' ? bare() : { type };
}

function readSeries(call: Call, { readDtype, context }: PythonNames): MappedType | undefined {
  const [dtype, items] = [argumentOf(call, 2, 'dtype'), itemsOf(argumentOf(call, 0, 'data') ?? '')];
  // These two dtypes leave the type to the values.
  if (dtype && !(items && /^["']?(?:object|O|category)["']?$/.test(dtype))) return readDtype(dtype);
  if (!items) return undefined;
  const type = typeOfLiterals(items, context);
  return { type: type.kind === 'long' && !dtype && items.includes('None') ? DOUBLE : type };
}

/** Undefined when the arguments are not those of the form. */
export function readForm(form: Form, call: Call, scope: PythonNames): MappedType | undefined {
  const { read, readDtype, bare, context } = scope;
  const { positional } = call;
  const [first, second] = positional;
  switch (form) {
    case 'plain':
      return call.bracket === '(' ? bare() : undefined;
    case 'array':
      return positional.length === 1 ? arrayReading(read(first)) : undefined;
    case 'map':
      return positional.length === 2 ? mapReading(read(first), read(second)) : undefined;
    case 'tuple':
      return first ? readTuple(call, scope) : undefined;
    case 'record': {
      const entries = entriesOf(second ?? '');
      return entries && readRecord(entries, read, context);
    }
    case 'union':
      return first ? readUnion(positional, scope) : undefined;
    case 'wrapper':
      return first ? read(first) : undefined;
    case 'literal':
      return first ? { type: typeOfLiterals(positional, context) } : undefined;
    case 'ndarray':
      // NDArray[dtype], or ndarray[shape, dtype].
      return first ? arrayReading(readDtype(second ?? first)) : undefined;
    case 'dtype':
      return first ? readDtype(first) : undefined;
    case 'category':
      return readCategory(call, scope);
    case 'zoned': {
      const unit = argumentOf(call, 0, 'unit') ?? 'ns';
      return { ...readDtype(`datetime64[${stringOf(unit) ?? unit}]`), type: TIMESTAMP };
    }
    case 'sparse': {
      const dtype = argumentOf(call, 0, 'dtype');
      return dtype ? readDtype(dtype) : bare();
    }
    case 'arrow':
      return readArrow(argumentOf(call, 0, 'pyarrow_dtype') ?? '', context);
    case 'series':
      return call.bracket === '[' && first ? readDtype(first) : readSeries(call, scope);
    default:
      return undefined;
  }
}
