import { Field, Int64, makeData, RecordBatch, Schema, Struct } from 'apache-arrow';
import { expect, test } from 'vitest';
import { reconcile } from '../../src/index.js';

function withExtension(name) {
  const fields = [
    new Field('id', new Int64()),
    new Field('v', new Int64(), true, new Map([['ARROW:extension:name', name]])),
  ];
  const children = fields.map(({ type }) => makeData({ type, data: BigInt64Array.of(648n) }));
  return new RecordBatch(new Schema(fields), makeData({ type: new Struct(fields), length: 1, children }));
}

test.each(['TIMESTAMP', 'BIGINT', 'STRING'])('a pandas period is not read as its count, for a %s', (type) => {
  expect(() => reconcile(withExtension('pandas.period'), `v ${type}`)).toThrow(/pandas\.period.*to_timestamp/);
});

test('any other extension type is read as it is stored, and the report says so', () => {
  const { frame, report } = reconcile(withExtension('acme.cents'), 'v INT');
  expect([frame.collect(), report.notes]).toEqual([
    [{ v: 648 }],
    [expect.stringMatching(/v .*acme\.cents.*as they are stored/)],
  ]);
});

test.each(['pandas.period', 'acme.cents'])('a column of %s that is left out does not matter', (name) => {
  const { frame, report } = reconcile(withExtension(name), 'id INT');
  expect([frame.collect(), report.notes]).toEqual([[{ id: 648 }], []]);
});
