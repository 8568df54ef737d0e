// Every schema in a Python file, or in what a Python shell printed: classes, StructTypes, and those of pyarrow, Polars,
// NumPy and pandas. The last is the default.

import { SchemacastError } from '../../errors/error.js';
import { argumentOf, entriesOf, itemsOf, split, stringOf } from '../../mappings/dtypes/syntax.js';
import { schemaFrom } from '../../mappings/dtypes/to-spark.js';
import type { DataType, StructType } from '../../types/model.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { parseType } from '../../types/parse.js';
import { invalidContract, type Model, noModel } from '../models.js';
import type { ContractDraft } from '../rules/draft.js';
import { ClassReader, isRecordClass } from './classes.js';
import { type Binding, type PythonModule, parseModule } from './module.js';
import { isPolarsType, polarsStruct } from './polars.js';
import { modelWithOrigins } from './printed.js';
import { notReadable, Scope } from './scope.js';
import { chainOf, StructTypeReader } from './struct-type.js';

type Reading = (scope: Scope, draft: ContractDraft) => DataType;

const ownTypes = (columns: readonly (readonly string[])[]): [string, string][] =>
  columns.map(([name, type]) => [name, type]);

function sparkTypeOrNothing(text: string): DataType | undefined {
  try {
    return parseType(stringOf(text) ?? '');
  } catch (error) {
    if (error instanceof SchemacastError) return undefined;
    throw error;
  }
}

/** The struct that a system's reader makes of one column's type. */
const asOneColumn = (system: 'numpy' | 'arrow', text: string): DataType =>
  schemaFrom(system, { schema: text }).fields[0].dataType;

/** A structured dtype: a list of names and types, or the dict of `names` and `formats` that an aligned one prints as. */
function numpyStruct(text: string): DataType {
  const members = new Map(text.startsWith('{') ? ownTypes(entriesOf(text) ?? []) : []);
  const [names, formats] = ['names', 'formats'].map((key) => itemsOf(members.get(key) ?? ''));
  return asOneColumn(
    'numpy',
    names && formats ? `[${names.map((name, index) => `(${name}, ${formats[index]})`).join(', ')}]` : text,
  );
}

/** A dict or a list of pairs, whose types tell whose it is. PySpark's `df.dtypes` is a list of names and DDL. */
function bareReading(text: string): Reading | undefined {
  const columns = entriesOf(text);
  if (!columns?.length) return undefined;
  if (columns.some(([, type]) => isPolarsType(type))) return (scope, draft) => polarsStruct(text, scope, [], draft);
  if (columns.some(([, type]) => /^(?:pa|pyarrow)\./.test(type)))
    return () => asOneColumn('arrow', `pa.struct(${text})`);
  if (text.startsWith('{'))
    return () =>
      columns[0][0] === 'names' && columns[1]?.[0] === 'formats'
        ? numpyStruct(text)
        : schemaFrom('pandas', ownTypes(columns));
  const fields = columns.flatMap(([name, type, shape]) => {
    const dataType = shape === undefined ? sparkTypeOrNothing(type) : undefined;
    return dataType ? [fieldOf(name, dataType)] : [];
  });
  return () => (fields.length === columns.length ? structOf(fields) : numpyStruct(text));
}

/** How to read an expression, if it makes a schema. `isAlone` is whether the text holds nothing else that could. */
function readingOf(text: string, names: Scope, isAlone: boolean): Reading | undefined {
  const [first] = chainOf(text);
  const call = names.call(first);
  const isAdded = /^\w+\.add\(/.test(first) && /Type\(|StructField\(/.test(text);
  if (
    isAdded ||
    /^\[ ?(?:\w+\.)*StructField\(/.test(text) ||
    (call?.bracket === '(' && (call.head === 'StructType' || /StructType\.from\w+\(/.test(first)))
  )
    return (scope, draft) => new StructTypeReader(draft).type(text, scope, []);
  const argument =
    call?.bracket === '(' && first === text ? (argumentOf(call, 0, 'fields') ?? call.named.get('schema')) : undefined;
  if (call && argument !== undefined) {
    const module = names.qualified(text.slice(0, text.indexOf('('))).split('.')[0];
    if (call.head === 'schema' && /^(?:pa|pyarrow)$/.test(module))
      return (scope) => asOneColumn('arrow', `pa.struct(${scope.resolve(argument, [])[0]})`);
    if (
      /^(?:pl|polars|Schema|OrderedDict)$/.test(module) &&
      /^(?:Schema|OrderedDict)$/.test(call.head) &&
      (isAlone || call.head === 'Schema')
    )
      return (scope, draft) => polarsStruct(argument, scope, [], draft);
    if (call.head === 'dtype' && /^[[{]/.test(argument)) return () => numpyStruct(argument);
  }
  const isTyped = entriesOf(text)?.every(([, type]) => /^(?:pl|polars|pa|pyarrow|np|numpy|pd|pandas)\./.test(type));
  return isAlone || isTyped ? bareReading(text) : undefined;
}

/** An expression, or else the StructTypes among the arguments of its calls, as in `spark.read.schema(StructType(...))`. */
function expressionsIn(text: string, names: Scope): string[] {
  if (readingOf(text, names, false) || !text.includes('StructType(')) return [text];
  const calls = chainOf(text).flatMap((link) => names.call(link) ?? []);
  return calls
    .flatMap(({ positional, named }) => [...positional, ...named.values()])
    .filter((argument) => /^(?:\w+\.)*StructType\(/.test(argument));
}

interface Found {
  readonly position: number;
  readonly name: string;
  readonly model: Model;
  /** The text in which the names of other models would stand, if it used them. */
  readonly text: string;
}

function bindingModels(module: PythonModule, binding: Binding, isAlone: boolean): Found[] {
  const { name, value, position } = binding;
  const names = new Scope(module, position);
  if (/^(?:TypedDict|NamedTuple)$/.test(names.call(value)?.head ?? '') && split(value, ',')?.length === 1 && name)
    return [
      { position, name, text: value, model: { names: [name], read: () => new ClassReader(module).contractOf(name) } },
    ];
  return expressionsIn(value, names).flatMap((text) => {
    const reading = readingOf(text, names, isAlone);
    if (!reading) return [];
    const model = modelWithOrigins(name ? [name] : [], (draft): StructType => {
      if (
        text === value &&
        (module.changed.has(name) || (binding.isConditional && new RegExp(`\\b${name || '\\0'}\\b`).test(value)))
      )
        throw notReadable([], name);
      const type = reading(names, draft);
      if (type.kind !== 'struct' || type.fields.length === 0)
        throw invalidContract('The schema has no fields. List them.');
      return type;
    });
    return [{ position, name, text, model }];
  });
}

export function pythonModels(source: string): Model[] {
  const module = parseModule(source);
  const classes = module.classes
    .filter((each) => isRecordClass(each, module))
    .map(
      (each): Found => ({
        // A class within another is complete before it.
        position: each.outer ? each.outer.position - 0.5 : each.position,
        name: each.name,
        text: [...each.bases, ...each.body.filter((line) => !/^(?:async )?def /.test(line))].join('\n'),
        model: { names: [each.name], read: () => new ClassReader(module).contractOf(each) },
      }),
    );
  const isAlone = module.bindings.length === 1 && classes.length === 0;
  const all = [...classes, ...module.bindings.flatMap((binding) => bindingModels(module, binding, isAlone))].sort(
    (left, right) => left.position - right.position,
  );
  // A name that is bound again means its last value.
  const found = [...new Map(all.map((each, index) => [each.name || index, each])).values()].sort(
    (left, right) => left.position - right.position,
  );
  if (found.length === 0)
    return noModel(
      'The Python text holds no schema. It takes a class with typed fields, a StructType, or a schema of pyarrow, Polars or NumPy.',
    );
  const used = new Set(found.flatMap(({ name, text }) => text.match(/\w+/g)?.filter((word) => word !== name) ?? []));
  return found.map(({ name, model }, index) => ({
    ...model,
    ...(index === found.length - 1 ? { isDefault: true } : used.has(name) && { role: 'part' as const }),
  }));
}
