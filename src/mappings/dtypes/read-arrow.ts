// Arrow types as pyarrow prints them, `list<item: int32>`, and as they are built, `pa.list_(pa.int32())`.

import { nearestDecimal } from '../../columns/arrow/decimals.js';
import type { StructField } from '../../types/model.js';
import { MAX_PRECISION, structOf, TIMESTAMP } from '../../types/nodes.js';
import {
  arrayReading,
  type Context,
  deeper,
  fieldFrom,
  findRow,
  type MappedType,
  mapReading,
  readRow,
  refusal,
  unknown,
} from './reading.js';
import { argumentOf, type Call, callOf, endOfString, entriesOf, itemsOf, stringOf } from './syntax.js';

const WIDEST_DECIMAL = 76;
const NOT_NULL = ' not null';

const withoutModule = (name: string): string => name.replace(/^(?:pa|pyarrow)\./, '');

/** The place of the colon after the name at `start`, or -1. A name is bare, like `dc:title`, or in double quotes. */
function endOfName(text: string, start: number): number {
  const afterQuotes = text[start] === '"' ? endOfString(text, start) + 1 : -1;
  if (text[afterQuotes] === ':') return afterQuotes;
  const colon = /:(?![\w.-]+:)/g;
  colon.lastIndex = start;
  return colon.exec(text)?.index ?? -1;
}

const afterComma = (text: string, comma: number): number => comma + (text[comma + 1] === ' ' ? 2 : 1);

/** The place of the next comma outside all brackets. Those in the names of nested fields do not count. */
function endOfType(text: string, start: number): number {
  const areStructs: boolean[] = [];
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (char === ',' && areStructs.length === 0) return at;
    if ('<(['.includes(char)) areStructs.push(char === '<' && text.endsWith('struct', at) && text[at + 1] !== '>');
    else if ('>)]'.includes(char)) areStructs.pop();
    if (!areStructs.at(-1) || (char !== '<' && char !== ',')) continue;
    at = endOfName(text, char === '<' ? at + 1 : afterComma(text, at));
    if (at < 0) break;
  }
  return text.length;
}

/** The members between angle brackets. */
function membersOf(text: string, hasNames: boolean, context: Context): [name: string, type: string][] {
  const members: [string, string][] = [];
  for (let at = 0; at < text.length; ) {
    const colon = hasNames ? endOfName(text, at) : at - 1;
    if (hasNames && colon < 0) throw unknown(text.slice(at), context);
    const [name, end] = [hasNames ? text.slice(at, colon) : '', endOfType(text, colon + 1)];
    members.push([name.startsWith('"') ? (stringOf(name) ?? name) : name, text.slice(colon + 1, end).trim()]);
    at = afterComma(text, end);
  }
  return members;
}

function readPrinted(text: string, head: string, inside: string, context: Context): MappedType {
  const inner = deeper(context);
  if (head === 'extension') {
    const items = /^arrow\.fixed_shape_tensor\[value_type=(.+?), shape=/.exec(inside)?.[1];
    if (items) return arrayReading(read(items, inner));
    const storage = /^arrow\.opaque\[storage_type=(.+?), type_name=/.exec(inside)?.[1];
    if (storage) return read(storage, inner);
    if (!findRow(inside, context)) throw refusal(text, 'Name the type in which it is stored.');
    return read(inside, inner);
  }
  const row = findRow(head, context);
  const types = (hasNames: boolean): string[] => membersOf(inside, hasNames, context).map(([, type]) => type);
  switch (row?.form) {
    case 'array': {
      const items = types(!/^\w+(?:$|[<([]| not null$)/.test(inside));
      if (items.length !== 1) break;
      return arrayReading(read(items[0], inner));
    }
    case 'map': {
      const [key, value, ...rest] = types(false).map((type) => type.replace(/ \('[^']*'\)$/, ''));
      if (value === undefined || rest.some((word) => word !== 'keys_sorted')) break;
      return mapReading(read(key, inner), read(value, inner));
    }
    case 'record': {
      const members = membersOf(inside, true, context);
      return { type: structOf(members.map(([name, type]) => fieldFrom(name, type, read(type, inner), context))) };
    }
    case 'encoded': {
      const values = types(false).find((type) => /^values[=:]/.test(type));
      if (values === undefined) break;
      return read(values.slice('values='.length).trim(), inner);
    }
  }
  throw row?.refuse ? refusal(text, row.refuse) : unknown(text, context);
}

function readDecimal(text: string, call: Call, context: Context): MappedType {
  const digits = [argumentOf(call, 0, 'precision') ?? '', argumentOf(call, 1, 'scale') ?? '0'];
  const [precision, scale] = digits.map((number) => (/^-?\d+$/.test(number) ? Number(number) : Number.NaN));
  if (!(precision >= 1 && Math.max(precision, Math.abs(scale)) <= WIDEST_DECIMAL)) throw unknown(text, context);
  const type = nearestDecimal(precision, scale);
  if (type.scale >= scale && type.precision - type.scale >= precision - scale) return { type };
  if (!context.assumes)
    throw refusal(text, `A DECIMAL has at most ${MAX_PRECISION} digits. Cast it to fewer, or to string.`);
  if (type.scale < scale) return { type, loss: `values are rounded to ${type.scale} places` };
  return { type, limit: `values must fit DECIMAL(${type.precision},${type.scale})` };
}

/** The fields of `pa.struct(...)`, given as `pa.field(...)`, as pairs or as a dict. */
function builtFields(text: string, context: Context): StructField[] {
  const entries =
    entriesOf(text) ??
    itemsOf(text)?.map((item) => {
      const call = callOf(item);
      const name = call && stringOf(argumentOf(call, 0, 'name') ?? '');
      if (!call || name === undefined) throw unknown(item, context);
      return [name, call.head === '' ? (call.positional[1] ?? '') : item];
    });
  if (!entries) throw unknown(text, context);
  return entries.map(([name, type]) => fieldFrom(name, type, read(type, context), context));
}

function readCall(text: string, call: Call, context: Context): MappedType {
  const head = withoutModule(call.head);
  const argument = (index: number, name: string): MappedType => {
    const given = argumentOf(call, index, name);
    if (given === undefined) throw unknown(text, context);
    return read(given, deeper(context));
  };
  if (head === 'field') return { ...argument(1, 'type'), notNull: argumentOf(call, 2, 'nullable') === 'False' };
  const unit = argumentOf(call, 0, 'unit') ?? '';
  const timed = findRow(`${head}[${stringOf(unit) ?? unit}]`, context);
  if (timed) {
    const reading = readRow(timed, text, context);
    return timed.naive && argumentOf(call, 1, 'tz') ? { ...reading, type: TIMESTAMP } : reading;
  }
  const row = findRow(head, context);
  switch (row?.form) {
    case 'decimal':
      return readDecimal(text, call, context);
    case 'array':
      return arrayReading(argument(0, 'value_type'));
    case 'map':
      return mapReading(argument(0, 'key_type'), argument(1, 'item_type'));
    case 'record':
      return { type: structOf(builtFields(argumentOf(call, 0, 'fields') ?? '', deeper(context))) };
    case 'encoded':
      return argument(1, 'value_type');
    default:
      if (row?.type && row.form !== 'plain' && call.positional.length > 0) throw unknown(text, context);
      return readRow(row, text, context);
  }
}

function read(given: string, context: Context): MappedType {
  const stated = stringOf(given) ?? given;
  const notNull = stated.endsWith(NOT_NULL);
  const text = notNull ? stated.slice(0, -NOT_NULL.length) : stated;
  const [, head, inside] = /^(\w+)<(.*)>(?:\[\d+\])?$/s.exec(text) ?? [];
  const call = head ? undefined : callOf(text);
  const reading = head
    ? readPrinted(text, head, inside, context)
    : call
      ? readCall(text, call, context)
      : readRow(findRow(withoutModule(text), context), text, context);
  return notNull ? { ...reading, notNull } : reading;
}

export function readArrow(text: string, context: Context): MappedType {
  return read(text, { ...context, systems: ['arrow'] });
}
