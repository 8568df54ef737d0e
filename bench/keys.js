// Each reading key beside the plain cast of the same values, written plainly. None should take five times as long.
// node bench/keys.js [WORD] measures only the keys whose name holds WORD.

import { deepStrictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { createDataFrame, execute, plan } from '../dist/index.js';
import { printComparisons, raceOnProcessor } from './report.js';

const ROWS = 200_000;
const ROUNDS = 30;
const ENOUGH_MILLISECONDS = 1500;

const hashOf = (row) => Math.imul(row + 1, 0x9e3779b1) >>> 1;
const price = (hash) => ((hash % 100_000_000) / 100).toFixed(2);
const grouped = (hash) => price(hash).replace(/\B(?=(\d{3})+\.)/g, ',');
const millis = (hash) => 631_152_000_000 + hash * 601;
const iso = (hash) => new Date(millis(hash)).toISOString();
const day = (hash) => iso(hash).slice(0, 10);
const american = (hash) => day(hash).replace(/(....)-(..)-(..)/, '$2/$3/$1');
const serial = (hash) => millis(hash) / 86_400_000 + 25_569;
const isOdd = (hash) => (hash >> 9) & 1;
const bytes = (hash) => Buffer.from(`${hash}`.padStart(16, 'x'));
const triple = (hash) => [hash % 1000, hash % 77_777, hash];

/** `written` gives a value as the key reads it, and `plain` as the plain cast does. Both are text unless a type is given. */
const KEYS = [
  { name: 'trim', to: 'int', keys: { trim: true }, written: (h) => `  ${h} `, plain: String },
  { name: 'symbols', to: 'decimal(12,2)', keys: { symbols: ['$', '€'] }, written: (h) => `$${price(h)}`, plain: price },
  {
    name: 'symbols, accounting and groups',
    to: 'decimal(12,2)',
    keys: { symbols: ['$'], accounting: true, groupSeparator: ',' },
    written: (h) => (isOdd(h) ? `($${grouped(h)})` : `$${grouped(h)}`),
    plain: (h) => `${isOdd(h) ? '-' : ''}${price(h)}`,
  },
  {
    name: 'accounting',
    to: 'decimal(12,2)',
    keys: { accounting: true },
    written: (h) => (isOdd(h) ? `(${price(h)})` : price(h)),
    plain: (h) => `${isOdd(h) ? '-' : ''}${price(h)}`,
  },
  {
    name: 'percent',
    to: 'decimal(9,4)',
    keys: { percent: true },
    written: (h) => `${((h % 10_000) / 100).toFixed(2)}%`,
    plain: (h) => ((h % 10_000) / 10_000).toFixed(4),
  },
  {
    name: 'two formats, half each',
    to: 'date',
    keys: { format: ['yyyy-MM-dd', 'MM/dd/yyyy'] },
    written: (h) => (isOdd(h) ? day : american)(h),
    plain: day,
  },
  { name: 'epoch: millis', to: 'timestamp', keys: { epoch: 'millis' }, written: (h) => `${millis(h)}`, plain: iso },
  { name: 'epoch: nanos', to: 'timestamp', keys: { epoch: 'nanos' }, written: (h) => `${millis(h)}000000`, plain: iso },
  {
    name: 'epoch: millis, from BIGINT',
    from: 'bigint',
    plainFrom: 'bigint',
    to: 'timestamp',
    keys: { epoch: 'millis' },
    written: (h) => BigInt(h) * 1000n,
    plain: BigInt,
  },
  {
    name: 'epoch: excel',
    to: 'timestamp_ntz',
    keys: { epoch: 'excel' },
    written: (h) => serial(h).toFixed(10),
    plain: (h) => iso(h).slice(0, -1),
  },
  {
    name: 'epoch: excel, to DATE',
    to: 'date',
    keys: { epoch: 'excel' },
    written: (h) => `${Math.floor(serial(h))}`,
    plain: day,
  },
  {
    name: 'trueValues, falseValues',
    to: 'boolean',
    keys: { trueValues: ['ja'], falseValues: ['nein'] },
    written: (h) => (isOdd(h) ? 'Ja' : 'nein'),
    plain: (h) => (isOdd(h) ? 'true' : 'false'),
  },
  {
    name: 'ifNull',
    to: 'int',
    keys: { ifNull: 0 },
    written: (h) => (isOdd(h) ? null : `${h}`),
    plain: (h) => (isOdd(h) ? '0' : `${h}`),
  },
  {
    name: 'from, by a path',
    from: 'struct<id: string>',
    to: 'int',
    keys: { from: 'w.id' },
    column: 'w',
    written: (h) => ({ id: `${h}` }),
    plain: String,
  },
  {
    name: 'split',
    to: 'array<int>',
    plainFrom: 'array<string>',
    keys: { split: '|' },
    written: (h) => triple(h).join('|'),
    plain: (h) => triple(h).map(String),
  },
  {
    name: 'parse: json',
    to: 'struct<id: bigint, day: date, price: decimal(12,2)>',
    plainFrom: 'struct<id: string, day: string, price: string>',
    keys: { parse: 'json' },
    written: (h) => `{"id":${h},"day":"${day(h)}","price":${price(h)}}`,
    plain: (h) => ({ id: `${h}`, day: day(h), price: price(h) }),
  },
  // Text becomes binary without a copy, so these stand beside the way back, which checks each byte.
  {
    name: 'parse: base64',
    to: 'binary',
    plainFrom: 'binary',
    plainTo: 'string',
    keys: { parse: 'base64' },
    written: (h) => bytes(h).toString('base64'),
    plain: bytes,
  },
  {
    name: 'parse: hex',
    to: 'binary',
    plainFrom: 'binary',
    plainTo: 'string',
    keys: { parse: 'hex' },
    written: (h) => bytes(h).toString('hex'),
    plain: bytes,
  },
];

function workOf(column, from, to, valueFor, keys) {
  const source = `${column} ${from}`;
  const frame = createDataFrame(
    Array.from({ length: ROWS }, (_, row) => ({ [column]: valueFor(hashOf(row)) })),
    source,
  );
  const steps = plan(source, `v ${to}`, { columns: { v: keys } });
  return () => execute(steps, frame).frame;
}

/** Rows of `{ name, ours, peer }` in nanoseconds a value. */
export async function measureKeys(word = '') {
  const items = KEYS.filter(({ name }) => name.includes(word));
  const works = items.flatMap(
    ({ column = 'v', from = 'string', plainFrom = 'string', to, plainTo = to, keys, written, plain }) => [
      workOf(column, from, to, written, keys),
      workOf('v', plainFrom, plainTo, plain, {}),
    ],
  );
  const times = (await raceOnProcessor(works, ROUNDS, ENOUGH_MILLISECONDS)).map((time) => (time * 1e6) / ROWS);
  for (const [at, { name, plainTo }] of items.entries()) {
    const [ours, plain] = [works[2 * at], works[2 * at + 1]].map((work) => work().collect().slice(0, 2000));
    deepStrictEqual(
      { name, rows: plainTo ? ours.map(({ v }) => ({ v: Buffer.from(v).toString() })) : ours },
      { name, rows: plain },
    );
  }
  return items.map(({ name }, at) => ({ name, ours: times[2 * at], peer: times[2 * at + 1] }));
}

export const printKeys = (rows) => printComparisons('Reading keys, ns a value', 'plain cast', rows);

if (process.argv[1] === fileURLToPath(import.meta.url)) printKeys(await measureKeys(process.argv[2]));
