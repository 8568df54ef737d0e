// A default is a value of a row, and a plan holds it as JSON.

import type { Tagged } from '../../columns/rows/tagged.js';
import { entriesOf, itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { describeValue, isBottomless, textOfValue } from '../../columns/rows/value-text.js';
import { SchemacastError } from '../../errors/error.js';
import type { DataType, Json } from '../../types/model.js';
import { fieldFinder } from '../../types/name-match.js';

function plainOf(value: unknown): Json {
  switch (kindOf(value)) {
    case 'null':
      return null;
    case 'string':
    case 'boolean':
      return value as Json;
    case 'number':
    case 'bigint':
      // Digits in quotes would be days or seconds to an interval, where the number is microseconds.
      return Number.isFinite(value) || Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    case 'float':
    case 'timedelta':
      return plainOf((value as Tagged).value);
    case 'bytes':
    case 'list':
      return Array.from(itemsOf(value), plainOf);
    case 'map':
    case 'object':
      return Object.fromEntries(entriesOf(value).map(([key, item]) => [textOfValue(key), plainOf(item)]));
    case 'other':
      throw new SchemacastError('INVALID_POLICY', `A default is ${describeValue(value)}, which no Spark type holds.`);
    default:
      return textOfValue(value);
  }
}

/** A value of a row as JSON can hold it: bytes become a list, and what else JSON lacks the text that a cast reads back. */
export function asJson(value: unknown): Json {
  if (isBottomless(value, -1))
    throw new SchemacastError('INVALID_POLICY', 'A default is nested too deeply, or holds itself.');
  return plainOf(value);
}

const isByte = (item: Json): boolean => typeof item === 'number' && (item & 0xff) === item;

/** A default with its lists of bytes made bytes again, wherever its type has binary. */
export function withBytes(value: Json, type: DataType | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    if (type?.kind === 'binary' && value.every(isByte)) return Uint8Array.from(value);
    return value.map((item) => withBytes(item, type?.kind === 'array' ? type.elementType : undefined));
  }
  const find = fieldFinder(type?.kind === 'struct' ? type.fields : [], 'name');
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      withBytes(item, type?.kind === 'map' ? type.valueType : find(key)?.dataType),
    ]),
  );
}
