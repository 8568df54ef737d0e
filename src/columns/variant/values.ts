// Variants as the JavaScript values of a row, in both directions.

import { ByteSink } from '../../scalars/byte-sink.js';
import { numberOfWords } from '../../scalars/numbers/small-words.js';
import { floatingText } from '../../scalars/numbers/write-floating.js';
import { decodeUtf8, hasLoneSurrogate } from '../../scalars/utf8.js';
import type { Member, VariantBuilder } from '../../scalars/variant/builder.js';
import { writeUnquoted } from '../../scalars/variant/json.js';
import { isDecimalTag, isIntegerTag, Tag, VariantReader } from '../../scalars/variant/reader.js';
import { MOST_VARIANT_DEPTH } from '../../scalars/variant/validate.js';
import { Zone } from '../../scalars/zones/zone.js';
import type { VariantValue } from '../../types/infer.js';
import { VARIANT } from '../../types/nodes.js';
import type { Column } from '../column.js';
import { type Decimal, decimalOfUnits } from '../rows/decimals.js';
import { Misfit, wrongKind } from '../rows/misfit.js';
import { untag } from '../rows/tagged.js';
import { entriesOf, itemsOf, kindOf } from '../rows/value-kinds.js';

const UTC = /* @__PURE__ */ new Zone(0);
const words = /* @__PURE__ */ new Int32Array(2);
const encoder = new TextEncoder();

function numberOf(reader: VariantReader, value: number): VariantValue {
  if (isIntegerTag(reader.tag(value))) {
    reader.putWords(value, words, 0, 2);
    const number = numberOfWords(words, 0);
    return Number.isSafeInteger(number) ? number : reader.view.getBigInt64(value + 1, true);
  }
  const { units, scale } = reader.decimal(value);
  if (scale === 0) return Number.isSafeInteger(Number(units)) ? Number(units) : units;
  const decimal = decimalOfUnits(units, scale);
  return decimal.equals(decimal.toNumber()) ? decimal.toNumber() : decimal;
}

function jsonValueAt(reader: VariantReader, value: number): VariantValue {
  const tag = reader.tag(value);
  if (tag === Tag.String) return decodeUtf8(reader.bytes, reader.textStart(value), reader.end(value));
  if (tag <= Tag.False) return tag === Tag.Null ? null : tag === Tag.True;
  if (isIntegerTag(tag) || isDecimalTag(tag)) return numberOf(reader, value);
  if (tag === Tag.Double) return reader.floating(value);
  if (tag === Tag.Float) return Number(floatingText(reader.floating(value), 'float'));
  if (tag === Tag.Array || tag === Tag.Object) {
    const items = Array.from({ length: reader.count(value) }, (_, nth) => jsonValueAt(reader, reader.item(value, nth)));
    if (tag === Tag.Array) return items;
    return Object.fromEntries(items.map((item, nth) => [reader.key(reader.keyId(value, nth)), item]));
  }
  const sink = new ByteSink();
  writeUnquoted(sink, reader, value, UTC);
  return decodeUtf8(sink.written());
}

/** Reads the rows of a variant column that are not null. Dates, times and bytes are the strings of their JSON. */
export function variantValueReader({ data, offsets }: Column): (row: number) => VariantValue {
  const reader = new VariantReader(data);
  return (row) => jsonValueAt(reader, reader.open(offsets[row]));
}

const TOO_MANY_DIGITS = 'holds a number of more than 38 digits, which a VARIANT cannot. Give it as a string.';
const HALF_A_PAIR = 'holds half of a surrogate pair, which UTF-8 cannot. Mend it with toWellFormed().';

function writeObject(builder: VariantBuilder, object: unknown, depth: number): Misfit | undefined {
  const start = builder.position;
  const members: Member[] = [];
  for (const [key, item] of entriesOf(object)) {
    if (typeof key !== 'string') return wrongKind(VARIANT);
    if (hasLoneSurrogate(key)) return new Misfit('INVALID_UTF8_STRING', HALF_A_PAIR);
    if (item === undefined) continue;
    members.push(builder.member(builder.key(key)));
    const misfit = writeVariantValue(builder, item, depth + 1);
    if (misfit) return misfit;
  }
  builder.endObject(start, members);
  return undefined;
}

function writeArray(builder: VariantBuilder, array: unknown, depth: number): Misfit | undefined {
  const start = builder.position;
  const elements: number[] = [];
  for (const item of itemsOf(array)) {
    elements.push(builder.position);
    const misfit = writeVariantValue(builder, item, depth + 1);
    if (misfit) return misfit;
  }
  builder.endArray(start, elements);
  return undefined;
}

/** Writes a value as `parse_json` would store its JSON, with a `Date` as a timestamp and bytes as binary. */
export function writeVariantValue(builder: VariantBuilder, value: unknown, depth = 0): Misfit | undefined {
  const kind = kindOf(value);
  if (kind === 'list' || kind === 'object' || kind === 'map') {
    if (depth < MOST_VARIANT_DEPTH) return (kind === 'list' ? writeArray : writeObject)(builder, value, depth);
    return new Misfit('LIMIT_EXCEEDED', `nests deeper than ${MOST_VARIANT_DEPTH} levels, or holds itself.`);
  }
  if (kind === 'null') builder.primitive(Tag.Null);
  else if (kind === 'boolean') builder.boolean(value as boolean);
  else if (kind === 'number' && Number.isSafeInteger(value)) builder.integer(value as number);
  // Its digits would read back as a bigint, which is another value in JavaScript.
  else if (kind === 'number' && Number.isInteger(value)) builder.double(value as number);
  else if (kind === 'number') builder.number(String(value));
  else if (kind === 'float') builder.double(untag(value, 'float') as number);
  else if (kind === 'bytes') builder.bytes(Tag.Binary, value as Uint8Array);
  else if (kind === 'instant' && !Number.isNaN(Number(value)))
    builder.count(Tag.Timestamp, BigInt(Number(value)) * 1000n);
  else if (kind === 'bigint' || kind === 'decimal') {
    const isModest = kind === 'bigint' || Math.abs((value as Decimal).e) <= 40;
    const text = kind === 'bigint' || !isModest ? String(value) : (value as Decimal).toFixed();
    if (!builder.number(text)) return new Misfit('VALUE_OUT_OF_BOUNDS', TOO_MANY_DIGITS);
  } else if (kind !== 'string') return wrongKind(VARIANT);
  else if (hasLoneSurrogate(value as string)) return new Misfit('INVALID_UTF8_STRING', HALF_A_PAIR);
  else builder.bytes(Tag.String, encoder.encode(value as string));
  return undefined;
}
