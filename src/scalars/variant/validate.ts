// Checks a variant that comes from a file, in time linear in its size. Everything else trusts what has passed here.

import { firstInvalidUtf8 } from '../utf8.js';
import { BasicType, isDecimalTag, PAYLOAD_BYTES, Tag, VARIANT_VERSION, type VariantReader } from './reader.js';

/** Levels of objects and arrays in one variant, as in Spark's JSON parser. */
export const MOST_VARIANT_DEPTH = 1000;

const MOST_DIGITS = 38;
const DECIMAL_LIMIT = 10n ** 38n;
const MICROS_A_DAY = 86_400_000_000n;
const CUT_SHORT = 'it is cut short';

// A read past the buffer gives NaN or undefined, so each bound is written to fail on those too.
const isWithin = (position: number, end: number): boolean => position <= end;

/** What is wrong with the metadata that starts at `start` and must not pass `end`, if anything. It is left open. */
export function metadataFault(reader: VariantReader, start: number, end: number): string | undefined {
  const { bytes } = reader;
  if (start === end) return 'its metadata is empty';
  if ((bytes[start] & 0x0f) !== VARIANT_VERSION)
    return `it is of version ${bytes[start] & 0x0f}, and only version 1 is known`;
  if (!isWithin(reader.open(start), end)) return 'its metadata is cut short';
  for (let id = 0; id < reader.keyCount; id++) {
    const [from, to] = [reader.keyStart(id), reader.keyStart(id + 1)];
    if (from > to || to > end) return 'the offsets of its keys are out of order';
    if (firstInvalidUtf8(bytes, from, to) >= 0) return 'a key is not UTF-8';
  }
  return undefined;
}

function primitiveFault(reader: VariantReader, value: number, tag: number): string | undefined {
  if (tag === Tag.String && firstInvalidUtf8(reader.bytes, reader.textStart(value), reader.end(value)) >= 0)
    return 'a string is not UTF-8';
  if (tag === Tag.Time && reader.view.getBigUint64(value + 1, true) >= MICROS_A_DAY) return 'a time is past midnight';
  if (!isDecimalTag(tag)) return undefined;
  const units = tag === Tag.Decimal16 ? reader.decimal(value).units : 0n;
  const fits = reader.bytes[value + 1] <= MOST_DIGITS && units < DECIMAL_LIMIT && units > -DECIMAL_LIMIT;
  return fits ? undefined : `a decimal has more than ${MOST_DIGITS} digits`;
}

function keysFault(reader: VariantReader, object: number, count: number): string | undefined {
  const { bytes } = reader;
  let isAscending = true;
  for (let nth = 0, before = 0, beforeEnd = 0; nth < count; nth++) {
    const id = reader.keyId(object, nth);
    if (id >= reader.keyCount) return 'a key is not in its metadata';
    const [start, end] = [reader.keyStart(id), reader.keyStart(id + 1)];
    let at = start;
    for (; at < end && before < beforeEnd && bytes[at] === bytes[before]; at++) before++;
    if (nth > 0 && (at === end || (before < beforeEnd && bytes[at] < bytes[before]))) isAscending = false;
    [before, beforeEnd] = [start, end];
  }
  // Keys should be in order, which proves them distinct, but not every writer sorts them alike.
  if (isAscending) return undefined;
  const keys = new Set(Array.from({ length: count }, (_, nth) => reader.key(reader.keyId(object, nth))));
  return keys.size < count ? 'an object holds a key twice' : undefined;
}

/** What is wrong with the value at a position, which must not pass `end`, under the metadata that is open. */
export function valueFault(reader: VariantReader, value: number, end: number, depth = 0): string | undefined {
  if (!isWithin(value + 1, end)) return CUT_SHORT;
  const tag = reader.tag(value);
  const isContainer = (reader.bytes[value] & 3) >= BasicType.Object;
  if (!isContainer && tag >= PAYLOAD_BYTES.length) return `it holds a value of the unknown type ${tag}`;
  const valueEnd = reader.end(value);
  if (!isWithin(valueEnd, end)) return CUT_SHORT;
  if (!isContainer) return primitiveFault(reader, value, tag);
  if (depth === MOST_VARIANT_DEPTH) return `it nests deeper than ${MOST_VARIANT_DEPTH} levels`;
  const count = reader.count(value);
  // Items that shared their bytes could make a small value stand for a vast one.
  let room = valueEnd - value;
  for (let nth = 0; nth < count; nth++) {
    const item = reader.item(value, nth);
    room -= item < valueEnd ? reader.end(item) - item : 0;
    if (room < 0) return 'its items overlap';
    const fault = valueFault(reader, item, valueEnd, depth + 1);
    if (fault) return fault;
  }
  return tag === Tag.Object ? keysFault(reader, value, count) : undefined;
}
