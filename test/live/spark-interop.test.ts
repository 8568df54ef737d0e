import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { batchOf } from '../../src/columns/column.js';
import { sliceRows } from '../../src/columns/gather.js';
import { arrowWriter } from '../../src/formats/arrow/writer.js';
import { openParquet } from '../../src/formats/parquet/reader.js';
import { parquetWriter } from '../../src/formats/parquet/write/writer.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { fieldOf, structOf } from '../../src/types/nodes.js';
import { parseSchema, parseType } from '../../src/types/parse.js';
import { cells } from '../support/arbitraries.js';
import { normalized, recordedOf } from '../support/recorded-cells.js';
import { seed } from '../support/seed.js';
import { batchesIn, bytesWrittenBy, cellsIn, flawsIn, randomAccess } from '../support/tables.js';
import { spark } from './environment.js';

const ROWS = 300;
const schema = parseSchema(`
  flag BOOLEAN, tiny TINYINT, small SMALLINT, whole INT NOT NULL, big BIGINT, single FLOAT, wide DOUBLE,
  d1 DECIMAL(1,0), d9 DECIMAL(9,2), d18 DECIMAL(18,18), d19 DECIMAL(19,4), d38 DECIMAL(38,10),
  \`größe. b\` STRING, bytes BINARY, day DATE, instant TIMESTAMP, clock TIMESTAMP_NTZ,
  lists ARRAY<ARRAY<STRING>>, counts MAP<STRING, ARRAY<DECIMAL(20,2)>>,
  spot STRUCT<x: INT NOT NULL, tags: ARRAY<BIGINT> NOT NULL, inner: STRUCT<on: BOOLEAN NOT NULL, note: STRING>>,
  stops ARRAY<STRUCT<at: DOUBLE, by: MAP<INT, BINARY>>>`);
const drawn = ({ dataType, nullable }, i) =>
  columnOfCells(dataType, fc.sample(cells(dataType, nullable), { numRuns: ROWS, seed: seed * 100 + i }));
const table = batchOf(schema, ROWS, schema.fields.map(drawn));

const specialSchema = structOf([
  ...parseSchema('span INTERVAL HOUR TO MINUTE, age INTERVAL YEAR TO MONTH, nothing VOID, code VARCHAR(3)').fields,
  fieldOf('noted', parseType('ARRAY<INTERVAL YEAR>'), true, { comment: 'terms', rank: 2 }),
]);
const special = columnOfCells(specialSchema, [
  [5_400_000_000n, -14, null, 'abc', [24, null]],
  [null, null, null, null, null],
]);

const folder = mkdtempSync(join(tmpdir(), 'schemacast-interop-'));
let answers = {};

beforeAll(async () => {
  const batches = [sliceRows(table, 0, 101), sliceRows(table, 101, 101), sliceRows(table, 101, ROWS)];
  const write = (name, writer, parts) => writeFileSync(join(folder, name), bytesWrittenBy(writer, parts));
  write('table.parquet', await parquetWriter(schema), batches);
  write('table.arrow', arrowWriter(schema, { stream: false }), batches);
  write('table.arrows', arrowWriter(schema, { stream: true }), batches);
  write('table-empty.parquet', await parquetWriter(schema), []);
  write('table-empty.arrow', arrowWriter(schema, { stream: false }), []);
  write('special.parquet', await parquetWriter(specialSchema), [special]);
  const { python, env } = spark();
  execFileSync(python, [fileURLToPath(new URL('interop/read_back.py', import.meta.url)), folder], { env, cwd: folder });
  answers = JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'));
});

afterAll(() => rmSync(folder, { recursive: true }));

const files = ['table.parquet', 'table.arrow', 'table.arrows', 'table-empty.parquet', 'table-empty.arrow'];
const readings = files
  .flatMap((file) => ['spark', 'pandas', 'polars', 'pyarrow', 'duckdb'].map((reader) => [reader, file]))
  // pandas has no reader for streams.
  .filter(([reader, file]) => reader !== 'pandas' || !file.endsWith('.arrows'));

test.each(readings)('%s reads %s with the same types and values', (reader, file) => {
  const columns = answers[file][reader];
  expect(Object.keys(columns)).toEqual(schema.fields.map(({ name }) => name));
  for (const [i, { name, dataType }] of schema.fields.entries()) {
    expect.soft(columns[name].type, name).toBe(catalogString(dataType));
    const expected = file.includes('empty') ? [] : recordedOf(table.children[i]);
    expect.soft(normalized(dataType, columns[name].cells), name).toEqual(expected);
  }
});

test('Spark reads our intervals, void columns and field metadata from Parquet', () => {
  const { schema: seen, rows } = answers['special.parquet'];
  expect(catalogString(parseSchema(seen))).toBe(catalogString(specialSchema).replace('varchar(3)', 'string'));
  expect(seen.fields[4].metadata).toEqual({ comment: 'terms', rank: 2 });
  expect(rows).toEqual([
    ["INTERVAL '01:30' HOUR TO MINUTE", "INTERVAL '-1-2' YEAR TO MONTH", null, 'abc', "[INTERVAL '2' YEAR, null]"],
    [null, null, null, null, null],
  ]);
});

test('pyarrow reads our intervals from Parquet as durations and as counts of months', () => {
  expect(answers['special.parquet'].pyarrow).toMatchObject({
    span: { type: 'interval day to second', cells: ['5400000000', null] },
    age: { type: 'int', cells: [-14, null] },
    nothing: { type: 'void', cells: [null, null] },
  });
});

function writtenBySpark(name) {
  const part = readdirSync(join(folder, name)).find((file) => file.endsWith('.parquet'));
  return openParquet(randomAccess(readFileSync(join(folder, name, part))));
}

/** The ten days that the legacy calendar lacks, which Spark's writer moves to the day after them. */
const isSkippedDay = (day) => day < -141_427 && day >= -141_437;
const [DAY, INSTANT] = ['day', 'instant'].map((name) => schema.fields.findIndex((field) => field.name === name));

test.each(['default', 'legacy-calendar', 'legacy-calendar-micros', 'legacy-layout', 'version-2'])(
  'we read the same values from the file that Spark writes with its %s settings',
  async (name) => {
    const file = await writtenBySpark(name);
    expect(catalogString(file.schema)).toBe(catalogString(schema));
    const survives = cellsOf(table).map(
      (row) => !isSkippedDay(row[DAY]) && !isSkippedDay(Math.floor(Number(row[INSTANT]) / 864e8)),
    );
    const kept = (rows) => rows.filter((_, row) => survives[row]);
    expect(kept(await cellsIn(file))).toEqual(kept(cellsOf(table)));
  },
);

test('a legacy-calendar file from another zone gives its timestamps from 1900 on, and refuses the rest', async () => {
  const [batch] = await batchesIn(await writtenBySpark('legacy-calendar-zoned'));
  const given = cellsOf(table.children[INSTANT]);
  const isAncient = (micros) => micros !== null && micros < -2_208_988_800_000_000n;
  expect(cellsOf(batch.children[INSTANT])).toEqual(given.map((micros) => (isAncient(micros) ? null : micros)));
  expect(flawsIn(batch)).toHaveLength(given.filter(isAncient).length);
});

test("we read intervals and field metadata from Spark's note of its schema", async () => {
  const file = await writtenBySpark('special');
  expect(catalogString(file.schema)).toBe(catalogString(specialSchema).replace('varchar(3)', 'string'));
  expect(file.schema.fields[4].metadata).toEqual({ comment: 'terms', rank: 2 });
  expect(await cellsIn(file)).toEqual(cellsOf(special));
});
