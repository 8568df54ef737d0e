// `missing: row`: what becomes of an object depends on that object alone.

import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { execute, plan, reconcile, reconcileStream } from '../../src/index.js';
import { reconcileFile } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';

const TARGET = 'id INT NOT NULL, cur STRING';
const POLICY = { missing: 'row', onInvalid: 'reject', columns: { cur: { default: 'EUR' } } };
const EVENTS = [{ id: 1 }, null, { id: 2, cur: null }, { cur: 'GBP' }, 'ping', [3, 'USD']];

function expectUsual({ frame, rejects, report }) {
  expect(frame.collect()).toEqual([
    { id: 1, cur: 'EUR' },
    { id: 2, cur: null },
  ]);
  expect(rejects.map(({ row, errors: [{ column }] }) => [row, column])).toEqual([
    [2, null],
    [4, 'id'],
    [5, null],
    [6, null],
  ]);
  expect([report.rows, report.malformed.count, report.columns.cur.filled]).toEqual([
    { read: 6, written: 2, rejected: 4 },
    3,
    1,
  ]);
}

test('an absent key takes the default, a null stays, and what is no object is set aside', () => {
  expectUsual(reconcile(EVENTS, TARGET, POLICY));
  expectUsual(execute(plan('id INT, cur STRING', TARGET, POLICY), EVENTS));
});

test('under fail, the first bad element stops the run with its row', () => {
  expect(() => reconcile(EVENTS, TARGET, { ...POLICY, onInvalid: 'fail' })).toThrow(
    /^row 2: The row is null, not an object/,
  );
});

test('each object uses the first alias that it has, and one that is passed over is counted', () => {
  const { frame, report } = reconcile([{ a: 1, b: 2 }, { b: 3 }, { u: { c: 4 } }, { v: 5 }, {}], 'v INT', {
    missing: 'row',
    columns: { v: { from: ['a', 'b', 'u.c'], default: 0 } },
  });
  expect(frame.collect().map(({ v }) => v)).toEqual([1, 3, 4, 5, 0]);
  expect(report.columns.b.dropped).toBe(1);
});

test('an unexpected key or a type that `casts` refuses costs its own row alone', () => {
  const { frame, rejects } = reconcile([{ s: 'a' }, { s: 'b', x: 1 }, { s: 'c', n: 'd' }], 's STRING, n BIGINT', {
    ...POLICY,
    columns: {},
    extra: 'fail',
    casts: 'exact',
  });
  expect(frame.count()).toBe(1);
  expect(rejects.map(({ errors: [{ code }] }) => code)).toEqual([
    'INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_COLUMNS',
    'DATATYPE_MISMATCH',
  ]);
});

test('a reject of a file leaves out the keys that it lacked, so that once mended it still gets its default', async () => {
  const box = sandbox({ 'in.jsonl': '{"id": 1, "cur": "USD"}\n{"id": "x"}\n' });
  await reconcileFile(box.path('in.jsonl'), TARGET, {
    policy: POLICY,
    out: box.path('a.jsonl'),
    rejects: box.path('bad.jsonl'),
  });
  box.write('bad.jsonl', box.read('bad.jsonl').replace('{"id":"x"}', '{"id":2}'));
  await reconcileFile(box.path('bad.jsonl'), TARGET, { policy: POLICY, out: box.path('b.jsonl') });
  expect(box.read('b.jsonl')).toBe('{"id":2,"cur":"EUR"}\n');
});

const WIDE = `id INT NOT NULL, cur CHAR(3), price DECIMAL(5,2), at TIMESTAMP, ok BOOLEAN, uid BIGINT, tags ARRAY<TINYINT>,
  list ARRAY<DOUBLE>, m MAP<STRING, DATE>, meta STRUCT<id: INT>, user STRUCT<id: INT, cur: STRING>, place STRUCT<zip: STRING>`;
const COLUMNS = {
  id: { from: ['key', 'id'], ifNull: 0 },
  cur: { default: 'EUR', trim: true },
  price: { symbols: ['$'], min: 0 },
  at: { epoch: 'millis', format: 'yyyy-MM-dd' },
  uid: { from: 'user.id' },
  tags: { split: '|' },
  meta: { parse: 'json' },
  'user.cur': { default: 'USD' },
  'list.element': { ifNull: -1 },
  'place.zip': { from: 'zip' },
};
const KEYS = [
  'id',
  'ID',
  ' id',
  'key',
  'cur',
  'price',
  'at',
  'ok',
  'uid',
  'tags',
  'list',
  'm',
  'meta',
  'user',
  'place',
  'zip',
  'other',
];
const scalar = fc.constantFrom(
  ...[
    null,
    undefined,
    true,
    1,
    300,
    1.5,
    2 ** 60,
    2n ** 64n,
    Number.NaN,
    new Decimal('1.5'),
    new Decimal('1000.125'),
    new Date(0),
    Uint8Array.of(49),
  ],
  ...['1', ' USD ', '$2.5', '1|2', '', 'x', '2024-01-02', '{"id": 1, "x": 2}'],
);
const objectOf = (value) => fc.dictionary(fc.constantFrom(...KEYS), value, { maxKeys: 4, noNullPrototype: true });
const value = fc.oneof({ weight: 3, arbitrary: scalar }, fc.array(scalar, { maxLength: 3 }), objectOf(scalar));
const event = fc.oneof({ weight: 9, arbitrary: objectOf(value) }, scalar);
const policies = fc.record({
  onInvalid: fc.constantFrom('reject', 'null'),
  onLoss: fc.constantFrom('warn', 'invalid'),
  extra: fc.constantFrom('drop', 'rescue', 'fail'),
  casts: fc.constantFrom('ansi', 'ansi', 'legacy', 'assign', 'exact'),
  columns: fc.constantFrom(COLUMNS, { id: { default: 0 } }),
});

async function outcomeOf(batches, policy) {
  const all = { rows: [], rejects: [], counts: {} };
  for await (const { frame, rejects, report } of reconcileStream(batches, WIDE, { ...policy, missing: 'row' })) {
    all.rows.push(...frame.collect());
    all.rejects.push(...rejects);
    const counts = Object.entries(report.columns).flatMap(([path, column]) =>
      Object.entries(column).map(([counter, count]) => [`${path} ${counter}`, count]),
    );
    all.counts = Object.fromEntries(counts.filter(([, count]) => count > 0));
  }
  return all;
}

test('any batching gives the same rows, rejects and counts', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(event, { maxLength: 4 }), { minLength: 1, maxLength: 4 }),
      policies,
      async (batches, policy) => {
        expect(await outcomeOf(batches, policy)).toEqual(await outcomeOf([batches.flat()], policy));
      },
    ),
  );
});

test('the plan has one step for a field, which names each source in turn', () => {
  const policy = { missing: 'row', columns: { id: { from: ['user.id', 'uid'] } } };
  expect(plan('`user.id` INT, user STRUCT<id: INT>, uid STRING', 'id INT NOT NULL', policy).steps).toMatchObject([
    {
      path: 'id',
      from: 'user.id',
      grade: 'checked',
      notes: ['the first of `user.id`, user.id, uid', 'if absent invalid'],
    },
  ]);
});

test('a struct of the wrong shape has no extras', () => {
  const policy = { ...POLICY, extra: 'fail', columns: { id: { from: 'user.id' } } };
  const { rejects } = reconcile([{ user: 5 }, { user: { id: 1, name: 'a' } }], 'id INT', policy);
  expect(rejects.map(({ errors }) => errors.map(({ column }) => column))).toEqual([['id'], ['user.name']]);
});
