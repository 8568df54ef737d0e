// Values as JSON text, in the forms that Spark's JSON reader takes back. No number passes through a double.

import { COLON, COMMA, DOUBLE_QUOTE, isDigit } from '../scalars/ascii.js';
import { writeBase64 } from '../scalars/base64.js';
import { ByteSink } from '../scalars/byte-sink.js';
import { writeJsonString } from '../scalars/json-string.js';
import { numberOfWords } from '../scalars/numbers/small-words.js';
import { writeDecimal } from '../scalars/numbers/write-decimal.js';
import { writeFloating } from '../scalars/numbers/write-floating.js';
import { writeInteger, writeLong } from '../scalars/numbers/write-integer.js';
import { IntervalText } from '../scalars/time/interval-text.js';
import { writeIsoDate, writeIsoTimestamp } from '../scalars/time/iso.js';
import { writeTime } from '../scalars/time/time-of-day.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import { writeVariantJson } from '../scalars/variant/json.js';
import { VariantReader } from '../scalars/variant/reader.js';
import { Zone } from '../scalars/zones/zone.js';
import type { StructType } from '../types/model.js';
import { STRING } from '../types/nodes.js';
import { getBit } from './bitmap.js';
import { type Column, float32s, float64s, int8s, int16s, int32s, isValid, makeColumn, wasUnquoted } from './column.js';

/** Appends the value of one row. */
type WriteValue = (sink: ByteSink, row: number) => void;

interface JsonStyle {
  /** Whether text that was read from JSON without quotes, as a number or a nested value, is written so again. */
  readonly asRead?: boolean;
}

function quoted(write: WriteValue): WriteValue {
  return (sink, row) => {
    sink.byte(DOUBLE_QUOTE);
    write(sink, row);
    sink.byte(DOUBLE_QUOTE);
  };
}

function floatingWriter(values: Float32Array | Float64Array, kind: 'float' | 'double'): WriteValue {
  return (sink, row) => {
    const value = values[row];
    if (Number.isFinite(value)) writeFloating(sink, value, kind);
    else sink.text(`"${value}"`);
  };
}

/** JSON that was read, on one line. If it holds a bare NaN or infinity, which few readers take, it becomes a string. */
export function unquotedJson(json: string): string {
  const isLax = /[NI]/.test(json) && /[NI]/.test(json.replace(/\\./g, '').replace(/"[^"]*"/g, ''));
  return isLax ? JSON.stringify(json) : json.replace(/[\r\n][\r\n\t ]*/g, '');
}

function textWriter(column: Column, { asRead }: JsonStyle): WriteValue {
  const { data, offsets } = column;
  const write: WriteValue = (sink, row) => writeJsonString(sink, data, offsets[row], offsets[row + 1]);
  if (!asRead || !column.unquoted) return write;
  return (sink, row) => {
    if (!wasUnquoted(column, row)) write(sink, row);
    else if (isDigit(data[offsets[row]])) sink.copy(data, offsets[row], offsets[row + 1]);
    else sink.text(unquotedJson(decodeUtf8(data, offsets[row], offsets[row + 1])));
  };
}

function structWriter({ fields }: StructType, children: readonly Column[], style: JsonStyle): WriteValue {
  const encoder = new TextEncoder();
  const leads = fields.map(({ name }, nth) => encoder.encode(`${nth > 0 ? ',' : ''}${JSON.stringify(name)}:`));
  const writers = children.map((child) => jsonValueWriter(child, style));
  return (sink, row) => {
    sink.byte(0x7b);
    for (let nth = 0; nth < writers.length; nth++) {
      sink.copy(leads[nth]);
      writers[nth](sink, row);
    }
    sink.byte(0x7d);
  };
}

function listWriter(offsets: Int32Array, brackets: '[]' | '{}', writeItem: WriteValue): WriteValue {
  return (sink, row) => {
    sink.byte(brackets.charCodeAt(0));
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (at > offsets[row]) sink.byte(COMMA);
      writeItem(sink, at);
    }
    sink.byte(brackets.charCodeAt(1));
  };
}

/** A key must be a string, so one whose JSON is anything else has that JSON as its text. */
function entryWriter([keys, values]: readonly Column[], style: JsonStyle): WriteValue {
  const [writeKey, writeValue] = [jsonValueWriter(keys), jsonValueWriter(values, style)];
  return (sink, at) => {
    const start = sink.length;
    writeKey(sink, at);
    if (sink.bytes[start] !== DOUBLE_QUOTE) {
      const json = sink.bytes.slice(start, sink.length);
      sink.length = start;
      writeJsonString(sink, json, 0, json.length);
    }
    sink.byte(COLON);
    writeValue(sink, at);
  };
}

function wordWriter(column: Column): WriteValue {
  const { type } = column;
  const words = int32s(column);
  switch (type.kind) {
    case 'long':
      return (sink, row) => writeLong(sink, words[2 * row], words[2 * row + 1]);
    case 'decimal':
      return (sink, row) => writeDecimal(sink, words, 4 * row, type.scale);
    case 'time':
      return quoted((sink, row) => writeTime(sink, numberOfWords(words, 2 * row), 3));
    case 'date':
      return quoted((sink, row) => writeIsoDate(sink, words[row]));
    case 'timestamp':
    case 'timestamp_ntz':
      return quoted((sink, row) =>
        writeIsoTimestamp(sink, words[2 * row], words[2 * row + 1], type.kind === 'timestamp'),
      );
    case 'year_month_interval': {
      const text = new IntervalText(type);
      return quoted((sink, row) => text.write(sink, words[row] < 0, Math.abs(words[row]), 0));
    }
    case 'day_time_interval': {
      const text = new IntervalText(type);
      return quoted((sink, row) => text.writeDuration(sink, words[2 * row], words[2 * row + 1]));
    }
    default:
      return (sink, row) => writeInteger(sink, words[row]);
  }
}

function presentWriter(column: Column, style: JsonStyle): WriteValue {
  const { type, data, offsets, children } = column;
  switch (type.kind) {
    case 'void':
      return (sink) => sink.text('null');
    case 'boolean':
      return (sink, row) => sink.text(getBit(data, row) ? 'true' : 'false');
    case 'byte':
    case 'short': {
      const values = type.kind === 'byte' ? int8s(column) : int16s(column);
      return (sink, row) => writeInteger(sink, values[row]);
    }
    case 'float':
    case 'double':
      return floatingWriter(type.kind === 'float' ? float32s(column) : float64s(column), type.kind);
    case 'string':
    case 'char':
    case 'varchar':
      return textWriter(column, style);
    case 'binary':
      return quoted((sink, row) => writeBase64(sink, data, offsets[row], offsets[row + 1]));
    case 'variant': {
      const [reader, utc] = [new VariantReader(data), new Zone(0)];
      return (sink, row) => writeVariantJson(sink, reader, reader.open(offsets[row]), utc);
    }
    case 'struct':
      return structWriter(type, children, style);
    case 'array':
      return listWriter(offsets, '[]', jsonValueWriter(children[0], style));
    case 'map':
      return listWriter(offsets, '{}', entryWriter(children, style));
    default:
      return wordWriter(column);
  }
}

export function jsonValueWriter(column: Column, style: JsonStyle = {}): WriteValue {
  const write = presentWriter(column, style);
  const { validity } = column;
  if (validity === null) return write;
  return (sink, row) => (getBit(validity, row) ? write(sink, row) : sink.text('null'));
}

/** Each value as JSON text. A null stays null. */
export function jsonOf(column: Column, style: JsonStyle = {}): Column {
  const { length, validity } = column;
  const write = presentWriter(column, style);
  const sink = new ByteSink();
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (isValid(column, row)) write(sink, row);
    offsets[row + 1] = sink.length;
  }
  return makeColumn(STRING, length, { validity, offsets, data: sink.written() });
}
