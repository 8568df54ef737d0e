// What the SQL gives on Spark is proved in test/live/spark-plans.test.ts.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plan, StringType, StructField, StructType, toSparkSql } from '../../src/index.js';
import { sqlScript } from '../../src/sql/script.js';
import { structTypes } from '../support/arbitraries.js';

function refusalOf(...parameters) {
  const steps = plan(...parameters);
  try {
    return toSparkSql(steps);
  } catch (error) {
    return error;
  }
}

test('a plan reads as named steps, a selection and a filter', () => {
  const steps = plan('ok STRING, note STRING', 'ok BOOLEAN NOT NULL, note STRING, n INT', { onInvalid: 'reject' });
  const { setup, accepted } = toSparkSql(steps, { source: 'raw.orders' });
  expect(setup).toEqual(["SET TIME ZONE 'UTC'"]);
  expect(accepted.split('\n')).toEqual([
    'WITH judged AS (',
    '  SELECT',
    '    *,',
    '    -- ok: STRING to BOOLEAN',
    '    try_cast(`ok` AS BOOLEAN) AS _ok_value,',
    "    CASE WHEN `ok` IS NULL THEN NULL WHEN _ok_value IS NULL THEN 'CAST_INVALID_INPUT' END AS _ok_error",
    '  FROM raw.orders',
    ')',
    'SELECT',
    '  _ok_value AS `ok`,',
    '  `note`,',
    '  CAST(NULL AS INT) AS `n`',
    'FROM judged',
    'WHERE',
    '  NOT (',
    '    _ok_error IS NOT NULL',
    '    OR `ok` IS NULL',
    '  )',
  ]);
});

test('the script of a plan with nested fields, spellings and defaults stays as it was reviewed', async () => {
  const source = 'id STRING, price STRING, day STRING, items ARRAY<STRUCT<qty: DOUBLE, gift: BOOLEAN>>';
  const target = 'id BIGINT NOT NULL, price DECIMAL(9,2), day DATE, items ARRAY<STRUCT<qty: INT>>, shop STRING';
  const columns = { price: { decimalSeparator: ',' }, day: { format: 'dd.MM.yyyy' }, shop: { default: "Ada's" } };
  const steps = plan(source, target, { onInvalid: 'reject', maxRejects: '5%', nullValues: ['NA'], columns });
  await expect(`${sqlScript(steps)}\n`).toMatchFileSnapshot('orders.sql');
});

test('a plan that has been through JSON gives the same SQL', () => {
  const steps = plan('at STRING', 'at TIMESTAMP', { timeZone: 'Europe/Paris' });
  expect(toSparkSql(JSON.parse(JSON.stringify(steps)))).toEqual(toSparkSql(steps));
  expect(toSparkSql(steps).accepted).toContain("'Europe/Paris'");
});

test('only a policy that says fail raises an error for a row', () => {
  const accepted = (onInvalid) => toSparkSql(plan('n STRING', 'n INT', { onInvalid })).accepted;
  expect(['fail', 'reject', 'null'].map((choice) => accepted(choice).includes('raise_error'))).toEqual([
    true,
    false,
    false,
  ]);
});

test('a nested column that needs no change is passed on whole', () => {
  const schema = 'a ARRAY<STRUCT<x: INT, y: ARRAY<STRING>>>';
  expect(toSparkSql(plan(schema, schema)).accepted).toMatch(/SELECT `a`\nFROM judged$/);
});

test('a step never takes the name of a source column', () => {
  const { accepted } = toSparkSql(plan('a STRING, _A_value STRING', 'a DOUBLE'));
  expect(accepted).toContain('AS _a_value2');
});

test('columns that share a name are read by their order', () => {
  expect(toSparkSql(plan('a STRING, A STRING', 'A STRING')).accepted).toMatch(/by_order\(_c0, _c1\).*`_c1` AS `A`/s);
});

test('names, defaults, markers and patterns never end a statement, start a line or name a variable', () => {
  const text = 'x\'"`\\$\x7benv:HOME};\n--';
  const source = StructType([StructField(text, StringType())]);
  const target = StructType([StructField(text, 'date'), StructField('d', 'string')]);
  const columns = { [text]: { format: "yyyy'$\x7bx};\n'" }, d: { default: text } };
  const script = sqlScript(plan(source, target, { nullValues: [text], columns }));
  expect(script).not.toContain('${');
  const bare = script.replace(/^\s*-- .*$/gm, '').replace(/'(?:[^'\\\n]|\\.)*'/g, '');
  expect(bare.match(/;/g)).toHaveLength(3);
  expect(bare).not.toContain('HOME');
});

test('what SQL cannot express is refused by name, all at once', () => {
  const columns = { month: { format: 'MMMM yyyy', locale: 'de' }, share: { format: '.99' }, at: { format: 'yyyy z' } };
  const error = refusalOf(
    'month STRING, share STRING, at STRING, span STRING, s STRUCT<a: INT, A: INT>, fine STRING',
    'month DATE, share DOUBLE, at TIMESTAMP, span INTERVAL DAY, s STRUCT<a: BIGINT>, fine INT',
    { columns },
  );
  expect(error.code).toBe('UNSUPPORTED_IN_SQL');
  expect(error.problems.map(({ path }) => path)).toEqual(['month', 'share', 'at', 'span', 's']);
  expect(error.message).toMatch(/locale de.*".99".*name of a zone.*STRING to INTERVAL DAY.*two fields named "A"/s);
});

test('a pair that only the legacy cast allows is refused', () => {
  expect(refusalOf('n INT', 'n BINARY', { casts: 'legacy' }).message).toMatch(
    /column n: .*legacy cast of INT to BINARY/,
  );
});

test('any schema compiles against itself, and as rescued data', () => {
  fc.assert(
    fc.property(structTypes(), (schema) => {
      expect(toSparkSql(plan(schema, schema)).accepted).not.toMatch(/undefined|object Object/);
      expect(toSparkSql(plan(schema, 'z INT', { extra: 'rescue' })).accepted).toContain('AS `_rescued_data`');
    }),
    { numRuns: 30 },
  );
});

test.each([[{ source: '' }], [{ source: 7 }], [{ table: 't' }]])('the options %j are refused', (options) => {
  expect(() => toSparkSql(plan('a INT', 'a INT'), options)).toThrow(
    /The option source must be the name of a table|The options are source/,
  );
});

test('a plan that rejects nothing has no filter that Spark takes for an alias', () => {
  expect(toSparkSql(plan('a INT', 'a BIGINT')).rejected).toMatch(/\nWHERE false$/);
});
