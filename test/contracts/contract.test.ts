import { expect, test } from 'vitest';
import { parseContract, reconcile, toDDL, toSparkJson } from '../../src/index.js';
import { errorOf } from '../support/errors.js';

test('a contract is YAML or JSON, with its schema as DDL or Spark JSON', () => {
  const json = toSparkJson('id INT NOT NULL');
  for (const text of ['schema: id INT NOT NULL\nextra: fail', JSON.stringify({ schema: json, extra: 'fail' })]) {
    const { schema, policy } = parseContract(text);
    expect([toDDL(schema), policy.extra]).toEqual(['id INT NOT NULL', 'fail']);
  }
  expect(toDDL(parseContract(JSON.stringify(json)).schema)).toBe('id INT NOT NULL');
});

test("YAML's bare null and numbers mean what was typed", () => {
  const { schema, policy } = parseContract(`
    schema: n DOUBLE, big BIGINT, zip STRING
    onInvalid: null
    nullValues: [-999.0, NULL]
    columns:
      big: { default: 9007199254740993 }
      zip: { default: 01234 }`);
  const { frame, report } = reconcile([{ n: '-999.0' }, { n: 'NULL' }, { n: 'x' }], schema, policy);
  expect(frame.collect()[0]).toEqual({ n: null, big: 9007199254740993n, zip: '01234' });
  expect(report.columns.n).toMatchObject({ markedNull: 2, nulled: 1 });
});

test.each([
  ['shema: id INT', 'Did you mean schema?'],
  ['schema: id INT\ncolumns:\n  id: { form: x }', 'columns.id.form is not a known key. Did you mean from?'],
  ['schema: id INTT', 'INT'],
  ['schema: [id', 'not valid YAML'],
  ['schema: a INT\nschema: b INT', 'unique'],
  ['just words', 'must be an object'],
])('the faulty contract %j is refused', (text, message) => {
  expect(errorOf(() => parseContract(text)).message).toContain(message);
});
