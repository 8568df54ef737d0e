// Casts through the public API beside DuckDB's TRY_CAST: one thread each, 2% nulls, results checked equal.
// node bench/kernels.js [WORD] measures only the casts whose name holds WORD.

import { deepStrictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { col, createDataFrame, tryToDate } from '../dist/index.js';
import { printComparisons, printMeanRatio, raceOnProcessor } from './report.js';

const ROWS = 500_000;
const ROUNDS = 30;
const ENOUGH_MILLISECONDS = 3000;

// DuckDB expressions over `h`, a hash of the row's number.
const INT = '(h % 2000000000)::BIGINT - 1000000000';
const BIGINT = '(h % 2000000000000000)::BIGINT - 1000000000000000';
const DOUBLE = '(h % 9007199254740881)::DOUBLE / 9007199254.740881';
const PRICE = '((h % 100000000)::BIGINT / 100)::DECIMAL(12,2)';
const DATE = "DATE '1990-01-01' + (h % 15000)::INT";
const TIMESTAMP = 'make_timestamp(631152000000000 + (h % 1300000000000000)::BIGINT)';
// Away from the small hours, where the two engines settle a repeated local time differently.
const DAYTIME = `${DATE} + INTERVAL 4 HOUR + to_microseconds((h % 72000000000)::BIGINT)`;

const cast = (from, to, values, more) => ({ name: `${from} to ${to}`, from, to, values, ...more });

const CASTS = [
  cast('string', 'int', INT),
  cast('string', 'bigint', BIGINT),
  cast('string', 'double', DOUBLE),
  cast('string', 'decimal(12,2)', PRICE),
  cast('string', 'date', DATE),
  cast('string', 'timestamp', TIMESTAMP),
  cast('string', 'boolean', 'h % 2 = 0'),
  cast('bigint', 'int', INT),
  cast('double', 'decimal(12,2)', DOUBLE),
  cast('decimal(12,2)', 'double', PRICE),
  cast('bigint', 'string', BIGINT),
  cast('double', 'string', DOUBLE),
];

/** Harder cases, each of which should stay within five times its plain neighbour. */
const CLIFFS = [
  cast('string', 'decimal(38,18)', `${PRICE} || lpad((h % 9999999967)::VARCHAR, 10, '0')`, {
    neighbour: 'string to decimal(12,2)',
  }),
  cast('string', 'timestamp', DAYTIME, {
    name: 'string to timestamp, daylight saving',
    neighbour: 'string to timestamp',
    timeZone: 'America/Los_Angeles',
    sql: "timezone('America/Los_Angeles', TRY_CAST(v AS TIMESTAMP)) AT TIME ZONE 'UTC'",
  }),
  cast('string', 'date', `strftime(${DATE}, '%d/%m/%Y')`, {
    name: 'string to date, by pattern',
    neighbour: 'string to date',
    expression: tryToDate(col('v'), 'dd/MM/yyyy'),
    sql: "try_strptime(v, '%d/%m/%Y')::DATE",
  }),
  cast('string', 'date', `strftime(${DATE}, '%d %b %Y')`, {
    name: 'string to date, by month name',
    neighbour: 'string to date',
    expression: tryToDate(col('v'), 'dd MMM yyyy'),
    sql: "try_strptime(v, '%d %b %Y')::DATE",
  }),
  cast('array<string>', 'array<int>', `[${INT}]`, { neighbour: 'string to int' }),
  cast('string', 'int', `(${INT}) || if(h % 2 = 0, 'x', '')`, {
    name: 'string to int, half invalid',
    neighbour: 'string to int',
  }),
];

const duckType = (type) => type.replace(/array<(.*)>/, '$1[]');

async function valuesOf(duck, sql) {
  return (await duck.runAndReadAll(sql)).getColumnsJS()[0];
}

/** Puts the same values in a DuckDB table and in a frame, and returns the work of each side. */
async function prepare(duck, { from, to, values, timeZone = 'UTC', expression, sql }, table) {
  await duck.run(`CREATE TABLE ${table} AS SELECT if(hash(i, 1) % 50 = 0, NULL, ${values})::${duckType(from)} AS v
    FROM (SELECT i, hash(i) AS h FROM range(${ROWS}) AS rows(i))`);
  const textType = from.startsWith('array') ? from : 'string';
  const texts = await valuesOf(duck, `SELECT v::${duckType(textType)} FROM ${table}`);
  const rows = texts.map((v) => ({ v }));
  const frame = createDataFrame(rows, `v ${textType}`, { timeZone }).withColumn('v', col('v').cast(from));
  const result = sql ?? `TRY_CAST(v AS ${duckType(to)})`;
  return {
    ours: () => frame.withColumn('v', expression ?? col('v').tryCast(to)),
    // Counting makes DuckDB cast every value, and spares it the cost of storing them.
    peer: () => duck.run(`SELECT count(${result}) FROM ${table}`),
    peerTexts: () => valuesOf(duck, `SELECT (${result})::VARCHAR FROM ${table}`),
  };
}

async function checkEqual({ name, from, to }, { ours, peerTexts }) {
  const inUtc = createDataFrame(ours().toArrow());
  const ourTexts = inUtc.withColumn('v', col('v').cast('string')).collect();
  // The two engines write a double's exponent differently.
  const plain = (text) => (text !== null && [from, to].includes('double') ? Number(text) : text);
  for (const [row, text] of (await peerTexts()).entries()) {
    const [our, their] = [plain(ourTexts[row].v), plain(text)];
    if (our !== their) deepStrictEqual({ name, row, value: our }, { name, row, value: their });
  }
}

/** Runs every pair of scalar types, so that no kernel is measured with code that has seen only its own case. */
function warmEveryPair() {
  const types =
    'boolean byte short int bigint float double decimal(12,2) decimal(38,18) string binary date timestamp timestamp_ntz';
  const texts = ['1', '-27', '3.25', 'true', '2020-10-27', '2020-10-27 01:02:03.5', '12345678901234567', 'x', null];
  const rows = Array.from({ length: 5000 }, (_, row) => ({ v: texts[row % texts.length] }));
  const text = createDataFrame(rows, 'v string', { ansi: false });
  for (const from of types.split(' ')) {
    const frame = text.withColumn('v', col('v').cast(from));
    for (const to of types.split(' ')) {
      try {
        frame.withColumn('v', col('v').tryCast(to));
      } catch (error) {
        if (!error.code?.startsWith('DATATYPE_MISMATCH')) throw error;
      }
    }
  }
}

/** Rows of `{ name, ours, peer }` in nanoseconds a value. A cliff's row also names its `neighbour`. */
export async function measureKernels(word = '') {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });
  const duck = await instance.connect();
  warmEveryPair();
  const items = [...CASTS, ...CLIFFS].filter(({ name }) => name.includes(word));
  const works = [];
  for (const [at, item] of items.entries()) works.push(await prepare(duck, item, `source${at}`));
  // Every round runs every cast, so that a slow spell of the machine falls on all alike.
  const turns = works.flatMap(({ ours, peer }) => [ours, peer]);
  const times = (await raceOnProcessor(turns, ROUNDS, ENOUGH_MILLISECONDS)).map((time) => (time * 1e6) / ROWS);
  for (const [at, item] of items.entries()) await checkEqual(item, works[at]);
  duck.closeSync();
  instance.closeSync();
  return items.map(({ name, neighbour }, at) => ({ name, neighbour, ours: times[2 * at], peer: times[2 * at + 1] }));
}

/** Prints the plain casts beside DuckDB, then the cliffs beside DuckDB and beside their neighbours. */
export function printKernels(rows) {
  const plain = rows.filter(({ neighbour }) => !neighbour);
  const cliffs = rows.filter(({ neighbour }) => neighbour);
  const besideNeighbours = cliffs.flatMap((cliff) =>
    plain.filter(({ name }) => name === cliff.neighbour).map(({ ours }) => ({ ...cliff, peer: ours })),
  );
  if (plain.length > 0) {
    printComparisons('Casts, ns a value, one thread', 'DuckDB', plain);
    printMeanRatio(plain);
  }
  if (cliffs.length > 0) printComparisons('Harder casts, ns a value', 'DuckDB', cliffs);
  if (besideNeighbours.length > 0) printComparisons('Harder casts beside their neighbours', 'plain', besideNeighbours);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) printKernels(await measureKernels(process.argv[2]));
