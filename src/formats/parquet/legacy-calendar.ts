// Spark 2, and later versions in LEGACY rebase mode, count days in the Julian calendar before 15 October 1582, and
// take zone offsets before 1900 from tables that differ from today's.

import { flawed } from '../../columns/arrow/flaws.js';
import type { Importer } from '../../columns/arrow/model.js';
import { numberAt } from '../../columns/arrow/span.js';
import { nanosText } from '../../columns/arrow/temporal.js';
import { bytesOf, type Column, type FlawCause, int32s, int64s, makeColumn } from '../../columns/column.js';
import { daysOf } from '../../scalars/time/calendar.js';

export const SPARK_VERSION = 'org.apache.spark.version';

const FIRST_GREGORIAN_DAY = -141_427;
/** 1 March of the year 0 in the Julian calendar. */
const JULIAN_MARCH = -719_470;
const DAYS_IN_FOUR_YEARS = 1461;
const MICROS_A_DAY = 86_400_000_000n;
const MICROS_OF_1900 = -2_208_988_800_000_000;
const UTC_NAMES = /^(?:Etc\/)?(?:UTC|UCT|GMT|Z|Zulu|Universal|[+-]00:00)$/;

const ANCIENT: FlawCause = {
  kind: 'invalid',
  code: 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
  reason:
    "is before 1900 in a file with Spark's legacy calendar, where its meaning depends on the writer's time zone. " +
    'Have Spark write the file again with its rebase modes set to CORRECTED.',
};

/** The day that has the same year, month and day of the month in the Gregorian calendar. */
function rebaseDay(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const year = Math.floor((4 * (days - JULIAN_MARCH) + 3) / DAYS_IN_FOUR_YEARS);
  const sinceMarch = days - JULIAN_MARCH - Math.floor((year * DAYS_IN_FOUR_YEARS) / 4);
  return daysOf(year, 3, 1) + sinceMarch;
}

function rebaseDates(column: Column): Column {
  return makeColumn(column.type, column.length, { ...column, data: bytesOf(int32s(column).map(rebaseDay)) });
}

function rebaseTimestamps(column: Column, isUtc: boolean): Column {
  const words = int32s(column);
  const ancient: number[] = [];
  for (let row = 0; row < column.length; row++) if (numberAt(words, row) < MICROS_OF_1900) ancient.push(row);
  if (ancient.length === 0) return column;
  const micros = int64s(column).slice();
  if (!isUtc) return flawed(column, ANCIENT, ancient, (row) => nanosText(micros[row] * 1000n, column.type));
  for (const row of ancient) {
    const day = Number((micros[row] + 1n) / MICROS_A_DAY) - 1;
    micros[row] += BigInt(rebaseDay(day) - day) * MICROS_A_DAY;
  }
  return makeColumn(column.type, column.length, { ...column, data: bytesOf(micros) });
}

/** The importer of a column, with its values moved to today's calendar if the file's metadata calls for that. */
export function rebased(importer: Importer, metadata: ReadonlyMap<string, string>, isInt96: boolean): Importer {
  const version = metadata.get(SPARK_VERSION);
  const [mendedIn, mark] = isInt96 ? [3.1, 'org.apache.spark.legacyINT96'] : [3, 'org.apache.spark.legacyDateTime'];
  if (version === undefined || !(Number.parseFloat(version) < mendedIn || metadata.has(mark))) return importer;
  if (importer.type.kind === 'date') return { ...importer, read: (span) => rebaseDates(importer.read(span)) };
  if (importer.type.kind !== 'timestamp') return importer;
  const isUtc = UTC_NAMES.test(metadata.get('org.apache.spark.timeZone') ?? '');
  const change = isUtc ? importer.change : { ...importer.change, limit: 'values must be from 1900 or later' };
  return { ...importer, change, read: (span) => rebaseTimestamps(importer.read(span), isUtc) };
}
