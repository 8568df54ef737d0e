// A variant as JSON text, as Spark prints it.

import { COLON, COMMA, DOUBLE_QUOTE, POINT, SPACE, ZERO } from '../ascii.js';
import { writeBase64 } from '../base64.js';
import type { ByteSink } from '../byte-sink.js';
import { hexOf } from '../bytes.js';
import { writeSparkJsonString } from '../json-string.js';
import { writeDecimal } from '../numbers/write-decimal.js';
import { writeFloating } from '../numbers/write-floating.js';
import { writeLong } from '../numbers/write-integer.js';
import { SECONDS_PER_DAY } from '../time/calendar.js';
import { writeIsoDate } from '../time/iso.js';
import { NANOS_PER_SECOND, writeTime } from '../time/time-of-day.js';
import type { Zone } from '../zones/zone.js';
import { isDecimalTag, isIntegerTag, Tag, type VariantReader } from './reader.js';

const words = /* @__PURE__ */ new Int32Array(4);

function writeTimestamp(sink: ByteSink, nanos: bigint, zone: Zone | null): void {
  const second = BigInt(NANOS_PER_SECOND);
  const fraction = ((nanos % second) + second) % second;
  const instant = Number((nanos - fraction) / second);
  const offset = zone?.offsetAt(instant) ?? 0;
  const days = Math.floor((instant + offset) / SECONDS_PER_DAY);
  writeIsoDate(sink, days);
  sink.byte(SPACE);
  writeTime(sink, (instant + offset - days * SECONDS_PER_DAY) * NANOS_PER_SECOND + Number(fraction));
  if (zone === null) return;
  const minutes = Math.floor(Math.abs(offset) / 60);
  const parts = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0'));
  sink.text((offset <= -60 ? '-' : '+') + parts.join(':'));
}

/** Appends a value for which JSON has no type, as the text that stands between its quotes. */
export function writeUnquoted(sink: ByteSink, reader: VariantReader, value: number, zone: Zone): void {
  const { bytes, view } = reader;
  const tag = reader.tag(value);
  if (tag === Tag.Date) writeIsoDate(sink, view.getInt32(value + 1, true));
  else if (tag === Tag.Binary) writeBase64(sink, bytes, reader.textStart(value), reader.end(value));
  else if (tag === Tag.Time) writeTime(sink, Number(view.getBigInt64(value + 1, true)) * 1000);
  else if (tag === Tag.Uuid)
    sink.text(hexOf(bytes.subarray(value + 1, value + 17)).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
  else {
    const nanos = view.getBigInt64(value + 1, true) * (tag >= Tag.TimestampNanos ? 1n : 1000n);
    writeTimestamp(sink, nanos, tag === Tag.Timestamp || tag === Tag.TimestampNanos ? zone : null);
  }
}

function writeContainer(sink: ByteSink, reader: VariantReader, value: number, zone: Zone): void {
  const isObject = reader.tag(value) === Tag.Object;
  sink.text(isObject ? '{' : '[');
  for (let nth = 0, count = reader.count(value); nth < count; nth++) {
    if (nth > 0) sink.byte(COMMA);
    if (isObject) {
      const id = reader.keyId(value, nth);
      writeSparkJsonString(sink, reader.bytes, reader.keyStart(id), reader.keyStart(id + 1));
      sink.byte(COLON);
    }
    writeVariantJson(sink, reader, reader.item(value, nth), zone);
  }
  sink.text(isObject ? '}' : ']');
}

function writeShortestDecimal(sink: ByteSink, reader: VariantReader, value: number): void {
  const scale = reader.bytes[value + 1];
  reader.putWords(value, words, 0, 4);
  writeDecimal(sink, words, 0, scale);
  if (scale === 0) return;
  while (sink.bytes[sink.length - 1] === ZERO) sink.length--;
  if (sink.bytes[sink.length - 1] === POINT) sink.length--;
}

/** Appends a value of the variant that is open. Instants are shown in `zone`, with their offset. */
export function writeVariantJson(sink: ByteSink, reader: VariantReader, value: number, zone: Zone): void {
  const tag = reader.tag(value);
  if (tag === Tag.String) writeSparkJsonString(sink, reader.bytes, reader.textStart(value), reader.end(value));
  else if (tag === Tag.Object || tag === Tag.Array) writeContainer(sink, reader, value, zone);
  else if (tag <= Tag.False) sink.text(tag === Tag.Null ? 'null' : tag === Tag.True ? 'true' : 'false');
  else if (isDecimalTag(tag)) writeShortestDecimal(sink, reader, value);
  else if (isIntegerTag(tag)) {
    reader.putWords(value, words, 0, 2);
    writeLong(sink, words[0], words[1]);
  } else if (tag === Tag.Double || tag === Tag.Float) {
    const number = reader.floating(value);
    if (Number.isFinite(number)) writeFloating(sink, number, tag === Tag.Float ? 'float' : 'double');
    else sink.text(`"${number}"`);
  } else {
    sink.byte(DOUBLE_QUOTE);
    writeUnquoted(sink, reader, value, zone);
    sink.byte(DOUBLE_QUOTE);
  }
}
