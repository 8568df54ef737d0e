import { entriesOf, isCollection, itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { isBottomless, textOfValue } from '../../columns/rows/value-text.js';
import { writeBase64 } from '../../scalars/base64.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { decodeUtf8 } from '../../scalars/utf8.js';

const BARE = /^(null|true|false|-?\d.*)$/;
const UNQUOTED_KINDS = ['null', 'boolean', 'number', 'bigint', 'decimal', 'float', 'timedelta'];

function base64Of(bytes: Uint8Array): string {
  const sink = new ByteSink(2 * bytes.length);
  writeBase64(sink, bytes, 0, bytes.length);
  return decodeUtf8(sink.written());
}

function memberOf([key, item]: readonly [unknown, unknown]): string {
  const name = written(key);
  return `${name.startsWith('"') ? name : JSON.stringify(name)}:${written(item)}`;
}

function written(value: unknown): string {
  const kind = kindOf(value);
  if (kind === 'list') return `[${Array.from(itemsOf(value), written)}]`;
  if (isCollection(kind))
    return `{${entriesOf(value).flatMap((entry) => (entry[1] === undefined ? [] : [memberOf(entry)]))}}`;
  const text = kind === 'bytes' ? base64Of(value as Uint8Array) : textOfValue(value);
  return UNQUOTED_KINDS.includes(kind) && BARE.test(text) ? text : JSON.stringify(text);
}

/** Any JavaScript value as JSON text. Numbers keep their digits, and what JSON lacks becomes a string. */
export function jsonOfValue(value: unknown): string {
  return isBottomless(value) ? JSON.stringify(textOfValue(value)) : written(value);
}
