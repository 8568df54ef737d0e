import { expect, test } from 'vitest';
import { execute, plan, reconcile } from '../../src/index.js';
import { reconcileFile } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { errorOf } from '../support/errors.js';

const rowsOf = (...parameters) => reconcile(...parameters).frame.collect();
const stepsOf = (...parameters) =>
  plan(...parameters).steps.map(({ path, action, from }) => `${path} ${action} ${from ?? ''}`.trim());

test('the first alias that the source has is read, and the field itself after them', () => {
  const policy = { columns: { amount: { from: ['Total', 'Betrag'] } } };
  expect(stepsOf('betrag INT, total INT', 'amount INT', policy)).toEqual(['amount keep total', 'betrag drop betrag']);
  expect(stepsOf('amount INT', 'amount INT', policy)).toEqual(['amount keep amount']);
  expect(errorOf(() => plan('Betrg INT', 'amount INT', policy)).message).toMatch(
    /has no "Total" or "Betrag". Did you mean "?Betrg/,
  );
});

test('a path flattens, a sibling of that very name wins, and only the rest of the struct is extra', () => {
  const rows = [{ user: { id: 1, geo: { lat: 2, lon: 3 } }, 'a.b': 4, a: { b: 5 } }, { user: null }];
  const policy = { columns: { id: { from: 'user.id' }, lat: { from: 'USER.geo.lat' }, n: { from: 'a.b' } } };
  expect(rowsOf(rows, 'id INT, lat INT, n INT', { ...policy, extra: 'rescue' })).toEqual([
    { id: 1, lat: 2, n: 4, _rescued_data: '{"user":{"geo":{"lon":3}},"a":{"b":5}}' },
    { id: null, lat: null, n: null, _rescued_data: null },
  ]);
  expect(reconcile(rows, 'id INT, lat INT, n INT', policy).report.columns['user.geo.lon'].dropped).toBe(1);
});

test('a field that a path reads is not dropped from the struct that has no place for it', () => {
  const steps = stepsOf('user STRUCT<id: INT, name: STRING>', 'user STRUCT<name: STRING>, id INT', {
    extra: 'fail',
    columns: { id: { from: 'user.id' } },
  });
  expect(steps).toEqual(['user nest user', 'user.name keep user.name', 'id keep user.id']);
});

test('a value of the wrong shape on the way makes the field invalid, not null', () => {
  const { rejects } = reconcile([{ a: { b: { c: 1 } } }, { a: 5 }], 'c INT', {
    onInvalid: 'reject',
    columns: { c: { from: 'a.b.c' } },
  });
  expect(rejects).toMatchObject([{ row: 2, errors: [{ column: 'c', value: '5' }] }]);
});

test('flat columns become a struct, even one that has the name of a column', () => {
  const columns = { 'address.street': { from: 'address' }, 'address.at.zip': { from: 'Postcode' } };
  const target = 'address STRUCT<street: STRING, at: STRUCT<zip: STRING>, floor: INT>';
  const steps = plan('address STRING, Postcode STRING', target, { extra: 'fail', columns });
  expect(
    execute(JSON.parse(JSON.stringify(steps)), [{ address: 'Am Markt', Postcode: '01067' }]).frame.collect(),
  ).toEqual([{ address: { street: 'Am Markt', at: { zip: '01067' }, floor: null } }]);
});

test('the items of an array read their own paths, and the values around them', () => {
  const rows = [
    { id: 'x', items: [{ p: { sku: 'a' } }] },
    { id: '2', items: [{ p: { sku: 'b' } }, null, {}] },
    { id: 'y' },
  ];
  const columns = { 'items.sku': { from: 'items.p.sku' }, 'items.order': { from: 'id' } };
  const { frame, rejects } = reconcile(rows, 'items ARRAY<STRUCT<sku: STRING, `order`: INT>>', {
    onInvalid: 'reject',
    columns,
  });
  expect(frame.collect()).toEqual([
    { items: [{ sku: 'b', order: 2 }, null, { sku: null, order: 2 }] },
    { items: null },
  ]);
  expect(rejects).toMatchObject([{ row: 1, errors: [{ column: 'items.element.order', value: 'x' }] }]);
});

test.each([
  ['a STRUCT<zip: STRING>', { 'a.zip': { from: 'Postcod' } }, 'column a.zip: the source has no "Postcod"'],
  [
    'a ARRAY<STRUCT<zip: STRING>>',
    { 'a.zip': { from: 'Postcode' } },
    'can build a struct of other columns, but not ARRAY',
  ],
  ['a ARRAY<STRING>', { 'a.element': { from: 'Postcode' } }, "is for a column or a struct's field"],
  ['a STRING', { a: { required: true } }, 'column a: missing from the source, and `required`'],
  ['a STRUCT<b: INT>', { 'a.b': { required: true } }, 'column a.b: missing from the source, and `required`'],
])('%s with %j cannot be found', (target, columns, words) => {
  expect(errorOf(() => plan('Postcode STRING', target, { columns })).message).toContain(words);
});

test('a required column may hold nulls', () => {
  expect(rowsOf([{ a: null }], 'a INT', { columns: { a: { required: true } } })).toEqual([{ a: null }]);
});

test('the keys of a JSON cell are found object by object, and the others are counted, rescued or refused', () => {
  const rows = [{ meta: '{"cur": null, "user": {"id": 1, "age": 7}, "x": [1.50]}' }, { meta: '{"uid": 2}' }];
  const target = 'meta STRUCT<cur: STRING, id: INT>';
  const columns = {
    meta: { parse: 'json' },
    'meta.cur': { default: 'EUR' },
    'meta.id': { from: ['meta.user.id', 'uid'] },
  };
  expect(rowsOf(rows, target, { columns, extra: 'rescue' })).toEqual([
    { meta: { cur: null, id: 1 }, _rescued_data: '{"meta":{"user":{"age":7},"x":[1.50]}}' },
    { meta: { cur: 'EUR', id: 2 }, _rescued_data: null },
  ]);
  expect(reconcile(rows, target, { columns }).report.columns['meta.*'].dropped).toBe(1);
  expect(reconcile(rows, target, { columns, extra: 'fail', onInvalid: 'reject' }).rejects).toMatchObject([{ row: 1 }]);
});

test('a contract reads its own JSON output again', async () => {
  const box = sandbox({ 'in.csv': 'Nr,tags,meta,Postcode,day\n1,1|2,"{""a"":1}",01067,45366\n2,"","",,\n' });
  const target = 'id INT, tags ARRAY<INT>, meta STRUCT<a: INT>, address STRUCT<zip: STRING>, day DATE';
  const policy = {
    columns: {
      id: { from: ['Nr'] },
      tags: { split: '|' },
      meta: { parse: 'json' },
      'address.zip': { from: 'Postcode' },
      day: { epoch: 'excel' },
    },
  };
  await reconcileFile(box.path('in.csv'), target, { policy, out: box.path('once.jsonl') });
  await reconcileFile(box.path('once.jsonl'), target, { policy, out: box.path('twice.jsonl') });
  expect(JSON.parse(box.read('once.jsonl').split('\n')[0])).toEqual({
    id: 1,
    tags: [1, 2],
    meta: { a: 1 },
    address: { zip: '01067' },
    day: '2024-03-15',
  });
  expect(box.read('twice.jsonl')).toBe(box.read('once.jsonl'));
});

test('a plan that was stored while a nested `from` was passed over still gives its rows', () => {
  const stored = JSON.parse(JSON.stringify(plan('Postcode STRING', 'address STRUCT<zip: STRING>')));
  stored.policy.columns = { 'address.zip': { from: 'Postcode' } };
  expect(execute(stored, [{ Postcode: '01067' }]).frame.collect()).toEqual([{ address: null }]);
});
