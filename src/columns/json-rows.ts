// Rows in a form that `JSON.stringify` accepts. What a JSON number could not hold exactly becomes text.

import type { Decimal as DecimalValue } from 'decimal.js';
import { writeBase64 } from '../scalars/base64.js';
import { ByteSink } from '../scalars/byte-sink.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import type { DataType } from '../types/model.js';
import { Decimal } from './rows/decimals.js';
import { rowKeysOf } from './rows/keys.js';

/** What a value of a row is under `collect({ json: true })`. A double that is not finite is text as well. */
export type Jsonified<Value> = Value extends bigint | DecimalValue | Uint8Array
  ? string
  : Value extends Map<unknown, infer Item>
    ? Record<string, Jsonified<Item>>
    : Value extends object
      ? { [Key in keyof Value]: Jsonified<Value[Key]> }
      : Value;

type Convert = (value: never) => unknown;

function base64Of(bytes: Uint8Array): string {
  const sink = new ByteSink();
  writeBase64(sink, bytes, 0, bytes.length);
  return decodeUtf8(sink.written());
}

/** By the value alone, since a variant's type says nothing of what it holds. */
function anyValue(value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return base64Of(value);
  if (value instanceof Decimal) return value.toFixed();
  if (Array.isArray(value)) return value.map(anyValue);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, anyValue(member)]));
}

function converterOf(type: DataType): Convert {
  switch (type.kind) {
    case 'decimal':
      return (value: DecimalValue) => value.toFixed(type.scale);
    case 'array': {
      const element = jsonConverterOf(type.elementType);
      return (items: unknown[]) => items.map(element);
    }
    case 'map': {
      const [key, item] = [jsonConverterOf(type.keyType), jsonConverterOf(type.valueType)];
      const asName = (json: unknown): string => (typeof json === 'string' ? json : JSON.stringify(json));
      return (map: Map<unknown, unknown>) =>
        Object.fromEntries(Array.from(map, ([from, to]) => [asName(key(from)), item(to)]));
    }
    case 'struct': {
      const fields = type.fields.map(({ dataType }) => jsonConverterOf(dataType));
      const { names } = rowKeysOf(type);
      return (row: Record<string, unknown>) =>
        Object.fromEntries(names.map((name, at) => [name, fields[at](row[name])]));
    }
    default:
      return anyValue;
  }
}

/** Turns a value of a type, as rows hold it, into its JSON form. */
export function jsonConverterOf(type: DataType): (value: unknown) => unknown {
  const convert = converterOf(type);
  return (value) => (value === null ? null : convert(value as never));
}
