// Spark's default timestamp: the nanoseconds of the day in eight bytes, then the Julian day in four.

import { flawed } from '../../columns/arrow/flaws.js';
import type { Importer, Span } from '../../columns/arrow/model.js';
import { bigintAt, wordsOf } from '../../columns/arrow/span.js';
import { BEYOND_MICROS, NANOS_CHANGE, nanosText, SUB_MICROSECOND } from '../../columns/arrow/temporal.js';
import { bytesOf, type Column, makeColumn } from '../../columns/column.js';
import { numberOfWords, putLongWords } from '../../scalars/numbers/small-words.js';
import type { DataType } from '../../types/model.js';

const JULIAN_DAY_OF_1970 = 2_440_588;
const MICROS_A_DAY = 86_400_000_000;
/** Within this many days of 1970, a count of microseconds is exact as a double. */
const EXACT_DAYS = 100_000;

function nanosAt(words: Int32Array, row: number): bigint {
  const days = BigInt(words[3 * row + 2] - JULIAN_DAY_OF_1970);
  return days * BigInt(MICROS_A_DAY) * 1000n + bigintAt(words.subarray(3 * row), 0);
}

const fitsLong = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

function readInt96(type: DataType, span: Span): Column {
  const words = wordsOf(span, 12);
  const micros = new BigInt64Array(span.length);
  const halves = new Int32Array(micros.buffer);
  const [beyond, cut]: number[][] = [[], []];
  for (let row = 0; row < span.length; row++) {
    const nanos = numberOfWords(words, 3 * row);
    const days = words[3 * row + 2] - JULIAN_DAY_OF_1970;
    if (Math.abs(days) < EXACT_DAYS && nanos >= 0 && nanos < MICROS_A_DAY * 1000) {
      const ofDay = Math.floor(nanos / 1000);
      putLongWords(halves, 2 * row, days * MICROS_A_DAY + ofDay);
      if (ofDay * 1000 !== nanos) cut.push(row);
      continue;
    }
    const exact = nanosAt(words, row);
    const rest = ((exact % 1000n) + 1000n) % 1000n;
    const total = (exact - rest) / 1000n;
    micros[row] = total;
    // Spark's writer wraps the latest timestamps when it moves them to the Julian epoch, and its reader wraps them back.
    if (!fitsLong(total) && !fitsLong(total + BigInt(JULIAN_DAY_OF_1970) * BigInt(MICROS_A_DAY))) beyond.push(row);
    else if (rest !== 0n) cut.push(row);
  }
  const column = makeColumn(type, span.length, { validity: span.validity, data: bytesOf(micros) });
  const textAt = (row: number): string => nanosText(nanosAt(words, row), type);
  return flawed(flawed(column, BEYOND_MICROS, beyond, textAt), SUB_MICROSECOND, cut, textAt);
}

/** Spark has no digits below the microsecond to write, so its own files lose nothing. */
export function int96Importer(type: DataType, isFromSpark: boolean): Importer {
  return { type, name: 'int96', change: isFromSpark ? undefined : NANOS_CHANGE, read: (span) => readInt96(type, span) };
}
