import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellsOf } from '../../src/columns/cells.js';
import { concatColumns } from '../../src/columns/gather.js';
import { openArrow } from '../../src/formats/arrow/reader.js';
import { openParquet } from '../../src/formats/parquet/reader.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { sameType } from '../../src/types/children.js';
import { parseSchema } from '../../src/types/parse.js';
import { fixturePath, parseLines } from '../support/fixtures.js';
import { normalized, recordedOf } from '../support/recorded-cells.js';
import { batchesIn, flawsIn, randomAccess } from '../support/tables.js';

const open = (path) =>
  (path.endsWith('.parquet') ? openParquet : openArrow)(randomAccess(readFileSync(fixturePath(path))));

/** Each column of a file as its type, its cells and its flaws. */
async function columnsIn(name) {
  const [batch] = await batchesIn(await open(`arrow-forms/${name}`));
  const entry = (column, i) => [
    batch.type.fields[i].name,
    [catalogString(column.type), cellsOf(column), ...flawsIn(column)],
  ];
  return Object.fromEntries(batch.children.map(entry));
}

test("the five producers' files give their recorded values wherever no cast is needed", async () => {
  const cases = parseLines(readFileSync(fixturePath('producers/cases.jsonl'), 'utf8'));
  let compared = 0;
  for (const { id, file, target, rows, rejected } of cases) {
    if (!/\.(?:parquet|arrows?|feather)$/.test(file) || rows === undefined || rejected > 0) continue;
    const table = await open(`producers/${file}`);
    const { children } = concatColumns(table.schema, await batchesIn(table));
    for (const [i, { name, dataType }] of parseSchema(target).fields.entries()) {
      const column = children[table.schema.fields.findIndex((field) => field.name === name)];
      if (column === undefined || !sameType(column.type, dataType)) continue;
      expect(recordedOf(column), `${id} ${name}`).toEqual(
        normalized(
          dataType,
          rows.map((row) => row[i]),
        ),
      );
      compared++;
    }
  }
  expect(compared).toBe(77);
});

test('list views, runs and calendar intervals are read, beside a union whose values are refused', async () => {
  expect(await columnsIn('layouts.arrow')).toEqual({
    either: [
      'void',
      [null, null, null],
      ...[0, 1, 2].map((row) => ['invalid', 'UNSUPPORTED_ARROWTYPE', row, 'Arrow union']),
    ],
    views: [
      'array<interval day to second>',
      [[3n], [], [2n, 3n]],
      ...[0, 2].map((at) => ['loss', 'VALUE_CHANGED', at, '3001 ns']),
    ],
    large_views: ['array<string>', [['a'], [], null]],
    runs: ['string', ['x', 'x', null]],
    calendar: [
      'interval day to second',
      [86_400_000_005n, null, null],
      ['invalid', 'UNSUPPORTED_DATATYPE', 1, '1 months 0 days 0 ns'],
    ],
    flag: ['boolean', [true, false, null]],
  });
});

test('the framing from before Arrow 0.15 is read', async () => {
  expect((await columnsIn('old-framing.arrow')).flag).toEqual(['boolean', [true, false, null]]);
});

test.each(['hinted.arrow', 'hinted.parquet'])(
  'times, durations and extension types arrive whole from %s',
  async (name) => {
    expect(await columnsIn(name)).toEqual({
      id: ['string', ['00112233-4455-6677-8899-aabbccddeeff', null]],
      json: ['string', ['{}', null]],
      second: ['string', ['01:02:03', null]],
      nano: ['string', ['02:46:40.00000001', '00:00:00']],
      pair: [
        'array<interval day to second>',
        [
          [1000n, 2000n],
          [3000n, 4000n],
        ],
      ],
      waits: ['map<string,interval day to second>', [[['a', 5_000_000n]], null]],
      text: ['string', [null, 'ok'], ['invalid', 'INVALID_UTF8_STRING', 0, 'a\\xff']],
      big: [
        'decimal(38,18)',
        [15n * 10n ** 17n, -2n],
        ['loss', 'VALUE_CHANGED', 1, '-0.00000000000000000150000000000000000000'],
      ],
    });
  },
);

test.each(['polars-sink.arrow', 'polars.parquet'])(
  "Polars' categories and 128-bit integers are read from %s",
  async (name) => {
    expect(await columnsIn(name)).toEqual({
      kind: ['string', ['a', 'b']],
      huge: ['decimal(38,0)', [1n, -(2n ** 100n)]],
    });
  },
);

test("DuckDB's intervals keep their days and never drop their months unseen", async () => {
  expect(await columnsIn('duckdb.parquet')).toEqual({
    id: ['string', ['00112233-4455-6677-8899-aabbccddeeff']],
    wait: ['interval day to second', [93_600_000_000n]],
    term: ['interval day to second', [null], ['invalid', 'UNSUPPORTED_DATATYPE', 0, '1 months 0 days 0 ns']],
    choice: ['string', ['a']],
    midnight: ['string', ['24:00:00']],
  });
});

test('INT96 reaches the year 9999, and its nanoseconds are a loss', async () => {
  expect(await columnsIn('int96.parquet')).toEqual({
    clock: ['timestamp_ntz', [1_234_567n, -1n], ['loss', 'VALUE_CHANGED', 0, '1970-01-01T00:00:01.234567891']],
    instants: ['array<timestamp>', [[253_402_300_799_999_999n], []]],
  });
});

test("Spark's legacy calendar is rebased, but an old timestamp of an unknown zone is refused", async () => {
  const days = ['0001-01-01', '1582-10-04', '1970-01-01'].map((date) => Date.parse(date) / 864e5);
  expect(await columnsIn('legacy-calendar-utc.parquet')).toEqual({
    day: ['date', days],
    instant: ['timestamp', days.map((day) => BigInt(day) * 86_400_000_000n + 7n)],
  });
  const { day, instant } = await columnsIn('legacy-calendar-no-zone.parquet');
  expect([day[1], instant[1]]).toEqual([days, [null, null, 7n]]);
  expect(instant[2][1]).toBe('INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME');
});

test("a file's own metadata is passed on", async () => {
  for (const path of ['producers/pandas.parquet', 'producers/pandas-lz4.feather'])
    expect(JSON.parse((await open(path)).metadata.get('pandas')).creator.library).toBe('pyarrow');
});
