// Questions about dates for Spark's oracle, drawn from a seed, under the name of the test that asks them.

import fc from 'fast-check';
import { isoTimestamp } from '../../src/scalars/time/iso.js';
import { findChange } from '../../src/scalars/zones/offset-cache.js';
import { REGION_IDS, SHORT_IDS } from '../../src/scalars/zones/zone-ids.js';
import { zoneEntries, zoneOf } from '../../src/scalars/zones/zone-lookup.js';
import { LONG_ZONE_NAMES, SHORT_ZONE_NAMES } from '../../src/scalars/zones/zone-names.js';
import { parseType } from '../../src/types/parse.js';
import { columns } from '../support/arbitraries.js';
import { recordedOf } from '../support/recorded-cells.js';
import {
  datetimeTexts,
  everydayPatterns,
  INTERVAL_TYPES,
  intervalTexts,
  patterns,
  regions,
  textsFor,
} from '../support/time-texts.js';

const FUNCTIONS = ['to_date', 'try_to_date', 'to_timestamp', 'try_to_timestamp', 'to_timestamp_ntz'];
const TIMES = ['date', 'timestamp', 'timestamp_ntz'];
const INTERVALS = INTERVAL_TYPES.map((fields) => `interval ${fields}`);
const NUMBERS = [
  'tinyint',
  'int',
  'bigint',
  'decimal(4,1)',
  'decimal(12,0)',
  'decimal(18,7)',
  'decimal(38,18)',
  'decimal(38,38)',
];
/** Left out: zones that Java and ICU each define in their own way, and one whose rules tzdata 2026a corrects. */
const zones = regions.filter((id) => !/^SystemV|Chisinau|Tiraspol/.test(id));
const OVERLAPPING = [[...'HkKhamsS'], [...'yGMdDg'], ['y', 'D', 'H', 's', 'O', 'z']];
/** Few enough that fields often agree. Julian day 40618 is 1970-02-01. */
const FEW_VALUES = {
  y: '1970 1970 0 -1 400000 1000000000',
  G: 'AD BC',
  M: '1 2 2 13',
  d: '1 1 32',
  D: '1 32 32 366',
  g: '40587 40618 -700000',
  a: 'AM PM',
  S: '0 5',
  O: 'GMT GMT+9 GMT+19',
  z: 'UTC JST +01:00',
  other: '0 1 1 12 13 24 60 -1',
};
const YEAR = 31_556_952;

export function sqlOf({ to, format, function: name }) {
  if (to) return `CAST(v AS ${to})`;
  return format === undefined ? `${name}(v)` : `${name}(v, '${format.replaceAll("'", "\\'")}')`;
}

export function timeQuestions(seed) {
  let draws = 0;
  const draw = (arbitrary, numRuns) =>
    fc.sample(arbitrary, { seed: seed * 100_003 + draws++, numRuns, unbiased: true });
  const pick = (choices) => draw(fc.constantFrom(...choices), 1)[0];
  const ask = (question) => ({
    from: 'string',
    ansi: pick([true, true, false]),
    timeZone: pick(['UTC', ...draw(zones, 2)]),
    ...question,
  });
  const cellsOf = (from) => draw(columns(parseType(from), false), 5).flatMap(recordedOf);
  const names = (...tables) => tables.flatMap((table) => zoneEntries(table).map(([name]) => name));

  /** Seconds around some of a zone's changes, and some far away. */
  function secondsNearChanges(timeZone) {
    const zone = zoneOf(timeZone);
    const years = draw(fc.integer({ min: -130, max: 54 }), 6).concat(draw(fc.integer({ min: -9000, max: 9000 }), 1));
    return years.flatMap((year) => {
      const start = year * YEAR;
      const end = [0.5, 1, 4, 30]
        .map((span) => start + span * YEAR)
        .find((later) => zone.offsetAt(later) !== zone.offsetAt(start));
      const change = end ? findChange((instant) => zone.offsetAt(instant), start, end) : start;
      const offsets = [0, zone.offsetAt(change - 1), zone.offsetAt(change)];
      return offsets.flatMap((offset) => [-1, 0, 1].map((by) => change + offset + by));
    });
  }

  return {
    'patterns read as in Spark': () =>
      [...draw(patterns, 220), ...draw(everydayPatterns, 80)].map((format) =>
        ask({ function: pick(FUNCTIONS), format, inputs: draw(textsFor(format), 30) }),
      ),
    'fields that overlap are resolved as in Spark': () =>
      OVERLAPPING.flatMap((letters) => draw(fc.subarray(letters, { minLength: 2, maxLength: 5 }), 25)).map(
        (letters) => {
          const texts = fc.tuple(
            ...letters.map((letter) => fc.constantFrom(...(FEW_VALUES[letter] ?? FEW_VALUES.other).split(' '))),
          );
          return ask({
            function: pick(FUNCTIONS),
            format: letters.join(' '),
            inputs: draw(texts, 100).map((parts) => parts.join(' ')),
          });
        },
      ),
    'text is cast to dates and timestamps as in Spark': () =>
      [...TIMES, ...TIMES].map((to) =>
        ask({ to, inputs: draw(datetimeTexts, 2500).filter((text) => !/^(T|\W*\d\d?:)/.test(text)) }),
      ),
    'every zone id and name means what it means in Spark': () => [
      ask({ to: 'timestamp', inputs: names(REGION_IDS, SHORT_IDS).map((id) => `1999-07-01 12:00:00 ${id}`) }),
      ...['VV', 'z', 'zzzz', 'v', 'vvvv'].map((letters) =>
        ask({
          function: 'to_timestamp',
          format: `yyyy-MM ${letters}`,
          inputs: names(REGION_IDS, SHORT_IDS, SHORT_ZONE_NAMES, LONG_ZONE_NAMES).map((name) => `1969-07 ${name}`),
        }),
      ),
    ],
    'gaps, overlaps and local mean time are read as in Spark': () =>
      draw(zones, 25).flatMap((timeZone) => {
        const seconds = secondsNearChanges(timeZone);
        const micros = seconds.map((second) => BigInt(second) * 1_000_000n);
        return [
          { from: 'timestamp', to: pick(['string', 'date', 'timestamp_ntz']), inputs: micros.map(String) },
          { from: 'timestamp_ntz', to: 'timestamp', inputs: micros.map(String) },
          { from: 'date', to: 'timestamp', inputs: seconds.map((second) => Math.floor(second / 86_400)) },
          { to: 'timestamp', inputs: micros.map((count) => isoTimestamp(count, false)) },
        ].map((question) => ask({ ...question, timeZone }));
      }),
    'intervals of every kind are cast as in Spark': () =>
      INTERVAL_TYPES.flatMap((fields) => {
        const type = `interval ${fields}`;
        return [
          ask({ to: type, inputs: draw(intervalTexts(fields), 300) }),
          ...['string', pick(NUMBERS), pick(INTERVALS)].map((to) => ask({ from: type, to, inputs: cellsOf(type) })),
          ...[pick(NUMBERS), pick(NUMBERS)].map((from) => ask({ from, to: type, inputs: cellsOf(from) })),
        ];
      }),
    'the functions take every source type as in Spark': () =>
      [
        'void',
        'boolean',
        'smallint',
        'bigint',
        'float',
        'double',
        'decimal(18,7)',
        'binary',
        'array<int>',
        pick(INTERVALS),
        ...TIMES,
      ].flatMap((from) =>
        FUNCTIONS.map((name) =>
          ask({ from, function: name, format: pick([undefined, 'yyyy', 'yy[MM]']), inputs: cellsOf(from) }),
        ),
      ),
  };
}
