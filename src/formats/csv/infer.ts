// Spark's inference for CSV. Each value gets its own narrowest type, and a column the type that holds them all. Spark
// instead tries each value from the type reached so far, which lets the order of the rows show.

import { type Bitmap, clearBit, newBitmap } from '../../columns/bitmap.js';
import { cellAt } from '../../columns/cells.js';
import { type Batch, type Column, isValid } from '../../columns/column.js';
import { filterRows } from '../../columns/gather.js';
import { SPACE, spellsWord, ZERO } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { withAsciiDigits } from '../../scalars/numbers/unicode-digits.js';
import { SECONDS_PER_DAY } from '../../scalars/time/calendar.js';
import { canonicalDate, NOT_CANONICAL } from '../../scalars/time/canonical-datetime.js';
import { readDate, readTimestamp } from '../../scalars/time/datetime-text.js';
import { fitsMicros } from '../../scalars/time/micros.js';
import { Moment } from '../../scalars/time/moment.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { DataType } from '../../types/model.js';
import { BOOLEAN, DATE, DOUBLE, fieldOf, STRING, structOf, TIMESTAMP } from '../../types/nodes.js';
import { Evidence, type Inference, type InferenceOptions } from '../inference/evidence.js';
import { Skipped } from '../inference/skipped.js';
import type { TextTable } from '../table.js';
import { parseInOrder } from '../text/records.js';
import { withPositionsOnRepeats } from './columns.js';
import type { CsvLayout } from './layout.js';
import { parseCsvBlock } from './parse.js';

const DATE_BYTES = '2020-10-27'.length;
const NOT_FINITE = /^(?:[\0- ]*[+-]?(?:NaN|Infinity)[\0- ]*|-?Inf)$/;
/** What Java reads as a double beyond a plain number: padding, a suffix, hexadecimal. */
const JAVA_DOUBLE =
  /^[\0- ]*([+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|(0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)p[+-]?\d+)))([df])?[\0- ]*$/i;
/** The dates with a sign that the pattern `yyyy-MM-dd` reads. */
const SIGNED_DATE = /^(?:-(?!0000-)\d{4,}|\+\d{5,})-\d\d-\d\d$/;

/** The type of a value that is no plain number, date or timestamp. */
function rareType(data: Uint8Array, start: number, end: number, evidence: Evidence): DataType {
  if (spellsWord(data, start, end, 'true') || spellsWord(data, start, end, 'false')) return BOOLEAN;
  const text = decodeUtf8(data, start, end);
  if (NOT_FINITE.test(text)) return DOUBLE;
  const [, number, hexadecimal, suffix] = JAVA_DOUBLE.exec(text) ?? [];
  if (number !== undefined) {
    if (hexadecimal || suffix) evidence.note('letters', data, start, end);
    else evidence.typeOfNumber(new TextEncoder().encode(number), 0, number.length);
    return DOUBLE;
  }
  // Java reads the digits of any script in a whole number, and only there.
  const ascii = withAsciiDigits(data, start, end);
  const type = ascii && evidence.typeOfNumber(ascii, 0, ascii.length);
  return type?.kind === 'integer' || type?.kind === 'long' || type?.kind === 'decimal' ? type : STRING;
}

/** A time of day alone is left as text: Spark would make it a timestamp on the day of reading. */
function momentType(
  data: Uint8Array,
  start: number,
  end: number,
  moment: Moment,
  evidence: Evidence,
): DataType | undefined {
  const isSignedDate = data[start] < ZERO && SIGNED_DATE.test(decodeUtf8(data, start, end));
  if (isSignedDate && readDate(data, start, end, moment) === end) return DATE;
  if (!readTimestamp(data, start, end, moment) || moment.isUndated) return undefined;
  if (!fitsMicros(moment.days * SECONDS_PER_DAY + moment.second, moment.micros)) return undefined;
  if (moment.isCut) evidence.note('nanoseconds', data, start, end);
  if (end - start >= '2020-10-27 01:02'.length && data[start] > SPACE && data[end - 1] > SPACE) return TIMESTAMP;
  const text = decodeUtf8(data, start, end);
  // A year with padding is a number first.
  if (!/\d-\d/.test(text)) return undefined;
  if (!/\d-\d+-\d/.test(text)) evidence.note('noDay', data, start, end);
  return TIMESTAMP;
}

function weigh(column: Column, evidence: Evidence, nullValues: ReadonlySet<string>): void {
  const { data, offsets, length } = column;
  const view = viewOf(data);
  const moment = new Moment();
  for (let row = 0; row < length && evidence.type !== STRING; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (start === end || !isValid(column, row)) continue;
    if (nullValues.size > 0 && nullValues.has(decodeUtf8(data, start, end))) continue;
    const isDate = end - start === DATE_BYTES && canonicalDate(view, start) !== NOT_CANONICAL;
    evidence.widen(
      isDate
        ? DATE
        : (evidence.typeOfNumber(data, start, end) ??
            momentType(data, start, end, moment, evidence) ??
            rareType(data, start, end, evidence)),
    );
  }
}

/** Files that were joined repeat their header. As in Spark, those lines say nothing of the types. */
function withoutHeaders(batch: Batch): Batch {
  const { type, children, length } = batch;
  const { data, offsets } = children[0];
  const first = new TextEncoder().encode(type.fields[0].name);
  let kept: Bitmap | undefined;
  for (let row = 0; row < length; row++) {
    if (offsets[row + 1] - offsets[row] !== first.length || data[offsets[row]] !== first[0]) continue;
    if (!type.fields.every(({ name }, nth) => cellAt(children[nth], row) === name)) continue;
    kept ??= newBitmap(length, true);
    clearBit(kept, row);
  }
  return kept ? filterRows(batch, kept) : batch;
}

/** Reads all of a table. Malformed records say nothing of its types. */
export async function inferCsvSchema(table: TextTable<CsvLayout>, options: InferenceOptions = {}): Promise<Inference> {
  const nullValues = new Set(options.nullValues);
  const names = withPositionsOnRepeats(table.schema.fields.map(({ name }) => name));
  const columns = names.map(() => new Evidence());
  const skipped = new Skipped();
  for await (const block of parseInOrder(table, (block) => parseCsvBlock(block, table.layout))) {
    const { children } = withoutHeaders(block.batch);
    for (const [nth, evidence] of columns.entries()) weigh(children[nth], evidence, nullValues);
    skipped.add(block);
  }
  return {
    schema: structOf(names.map((name, nth) => fieldOf(name, columns[nth].type))),
    warnings: [
      ...columns.flatMap((evidence, nth) => evidence.warnings([names[nth]], evidence.type)),
      ...skipped.warnings(),
    ],
  };
}
