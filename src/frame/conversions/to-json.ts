// Spark's `to_json`. Unlike the JSON that files are written in, it cuts timestamps at the millisecond and leaves out nulls.

import { patternTexts } from '../../casts/kernels/time/by-pattern.js';
import { castToText } from '../../casts/route.js';
import { textOf } from '../../casts/text.js';
import { columnOfCells } from '../../columns/cells.js';
import { type Column, int32s, isValid, makeColumn, widthOf, withType } from '../../columns/column.js';
import { jsonOf, jsonValueWriter } from '../../columns/json-text.js';
import { visibleChildren } from '../../columns/nesting.js';
import { SchemacastError } from '../../errors/error.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { writeSparkJsonString } from '../../scalars/json-string.js';
import { writeJavaDecimal } from '../../scalars/numbers/write-decimal.js';
import { writeVariantJson } from '../../scalars/variant/json.js';
import { VariantReader } from '../../scalars/variant/reader.js';
import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import { childFields } from '../../types/children.js';
import type { DataType, Kind, NestedType, StringType } from '../../types/model.js';
import { INTEGER, LONG, STRING } from '../../types/nodes.js';
import { familyOf, isNested, isText } from '../../types/traits.js';
import { type ColumnExpression, type ColumnLike, calling } from '../expression.js';
import { shownType } from '../names.js';
import { infallible } from './arguments.js';
import { checkToJsonOptions, isSet, patternFor, type ToJsonOptions } from './json-options.js';

/** Appends the value of a row that is not null. */
type Write = (sink: ByteSink, row: number) => void;
type WriterOf = (column: Column) => Write;

interface Style extends ToJsonOptions {
  readonly timeZone: string;
}

const USUAL_PATTERNS: Partial<Record<Kind, string>> = {
  date: 'yyyy-MM-dd',
  timestamp: "yyyy-MM-dd'T'HH:mm:ss.SSSXXXXX",
  timestamp_ntz: "yyyy-MM-dd'T'HH:mm:ss.SSS",
};

const stringWriter: WriterOf =
  ({ data, offsets }) =>
  (sink, row) =>
    writeSparkJsonString(sink, data, offsets[row], offsets[row + 1]);

function scalarWriter(type: DataType, style: Style): WriterOf {
  const pattern = patternFor(type.kind, style) ?? USUAL_PATTERNS[type.kind];
  if (pattern !== undefined) {
    const texts = patternTexts(pattern, type, style.timeZone);
    return (column) => stringWriter(texts(column));
  }
  if (isText(type) || type.kind === 'time') return (column) => stringWriter(textOf(column, 'UTC'));
  if (type.kind === 'decimal')
    return (column) => {
      const words = int32s(column);
      return (sink, row) => writeJavaDecimal(sink, words, 4 * row, type.scale);
    };
  if (type.kind !== 'variant') return (column) => jsonValueWriter(column);
  return ({ data, offsets }) => {
    const [reader, zone] = [new VariantReader(data), zoneOf(style.timeZone)];
    return (sink, row) => writeVariantJson(sink, reader, reader.open(offsets[row]), zone);
  };
}

/** Spark writes a key as it is stored, so a date is its count of days. */
function keyTexts(keys: Column): Column {
  const { type } = keys;
  if (isNested(type)) return jsonOf(keys);
  const isCount = ['date', 'time', 'timestamp', 'interval'].includes(familyOf(type));
  if (isCount) return textOf(withType(keys, widthOf(type) === 4 ? INTEGER : LONG), 'UTC');
  return type.kind === 'decimal' ? castToText(keys, { timeZone: 'UTC', legacy: true }) : textOf(keys, 'UTC');
}

function nestedWriter(type: NestedType, style: Style, depth: number): WriterOf {
  const isArray = type.kind === 'array';
  const fields = childFields(type).slice(type.kind === 'map' ? 1 : 0);
  const writersOf = fields.map(({ dataType }) => writerFor(dataType, style, isArray ? depth : depth + 1));
  const isPretty = isSet(style.pretty, false);
  const gap = (levels: number): string => (!isPretty ? '' : isArray ? ' ' : `\n${'  '.repeat(levels)}`);
  const [beforeItem, beforeEnd, colon] = [gap(depth + 1), gap(depth), isPretty ? ' : ' : ':'];
  const skipsNulls = type.kind === 'struct' && isSet(style.ignoreNullFields, true);
  return (column) => {
    const children = visibleChildren(column);
    const values = children.slice(children.length - fields.length);
    const writers = values.map((child, nth) => writersOf[nth](child));
    const names =
      type.kind === 'struct'
        ? columnOfCells(
            STRING,
            fields.map(({ name }) => name),
          )
        : undefined;
    const writeKey = isArray ? undefined : stringWriter(names ?? keyTexts(children[0]));
    return (sink, row) => {
      const [first, end] = names ? [0, fields.length] : [column.offsets[row], column.offsets[row + 1]];
      let count = 0;
      sink.text(isArray ? '[' : '{');
      for (let item = first; item < end; item++) {
        const [child, position] = names ? [item, row] : [0, item];
        const isNull = !isValid(values[child], position);
        if (isNull && skipsNulls) continue;
        sink.text(count++ > 0 ? `,${beforeItem}` : beforeItem);
        writeKey?.(sink, item);
        if (writeKey) sink.text(colon);
        if (isNull) sink.text('null');
        else writers[child](sink, position);
      }
      sink.text((count > 0 || !isPretty ? beforeEnd : ' ') + (isArray ? ']' : '}'));
    };
  };
}

/** `depth` counts the objects around the value. */
function writerFor(type: DataType, style: Style, depth: number): WriterOf {
  return isNested(type) ? nestedWriter(type, style, depth) : scalarWriter(type, style);
}

/**
 * Spark's `to_json`: a struct, an array, a map or a variant as JSON text.
 *
 * @example
 * df.withColumn('address', toJson('address', { ignoreNullFields: false }));
 */
export function toJson(column: ColumnLike, options?: ToJsonOptions): ColumnExpression<StringType> {
  const checked = checkToJsonOptions(options);
  return calling('to_json', column, undefined, (from, { timeZone }) => {
    if (!isNested(from) && from.kind !== 'variant') {
      const message = `to_json takes a struct, an array, a map or a variant, not ${shownType(from)}.`;
      throw new SchemacastError('DATATYPE_MISMATCH.INVALID_JSON_SCHEMA', message);
    }
    const writerOf = writerFor(from, { ...checked, timeZone: checked.timeZone ?? timeZone }, 0);
    return infallible(STRING, true, (source) => {
      const { length, validity } = source;
      const [write, sink, offsets] = [writerOf(source), new ByteSink(), new Int32Array(length + 1)];
      for (let row = 0; row < length; row++) {
        if (isValid(source, row)) write(sink, row);
        offsets[row + 1] = sink.length;
      }
      return makeColumn(STRING, length, { validity, offsets, data: sink.written() });
    });
  });
}
