// Migrations that start from a table's whole definition. test/live/spark-migrations.test.ts runs such statements.

import { expect, test } from 'vitest';
import { migration, parseContract } from '../../src/index.js';
import { readsColumn, replaceColumns } from '../../src/sql/references.js';
import { featured, lake } from '../support/delta.js';

const created = (columns, rest = '', using = 'delta') =>
  parseContract(`CREATE TABLE t (${columns}) USING ${using} ${rest}`);
const clauses = (...parameters) =>
  migration(...parameters).statements.map((sql) => sql.replace('ALTER TABLE t ', '').replaceAll('`', ''));

test('only names of columns are replaced in an expression', () => {
  const expression = "date > DATE '2020' AND year(date) = 1e5 AND CAST(`s`.date AS date) <> 'date' AND f(x).date";
  expect(replaceColumns(expression, (path) => (path.at(-1).toLowerCase() === 'date' ? `<${path}>` : undefined))).toBe(
    "<date> > DATE '2020' AND year(<date>) = 1e5 AND CAST(<s,date> AS date) <> 'date' AND f(x).date",
  );
  expect([readsColumn('S IS NULL', ['s', 'a']), readsColumn('s.b > 0', ['s', 'a'])]).toEqual([true, false]);
});

test('a constraint steps aside for a change to its column, and comes back under the new name', () => {
  const old = created('a INT, b INT, c INT, CONSTRAINT ab CHECK (a < b), CONSTRAINT c CHECK (c > 0)');
  expect(clauses(old, 'z INT, b INT', { renames: { a: 'z' }, allowLoss: true })).toEqual([
    "SET TBLPROPERTIES ('delta.columnMapping.mode' = 'name')",
    'DROP CONSTRAINT ab',
    'DROP CONSTRAINT c',
    'RENAME COLUMN a TO z',
    'DROP COLUMN c',
    'ADD CONSTRAINT ab CHECK (z < b)',
  ]);
});

test('a schema without a comment leaves the one that the column has', () => {
  const old = created("a STRING COMMENT 'kept'");
  expect(clauses(old, 'a STRING')).toEqual([]);
  expect(clauses(old, 'a INT').at(-1)).toBe("ALTER COLUMN a COMMENT 'kept'");
});

test.each([
  ['append-only', created('a STRING', "TBLPROPERTIES ('delta.appendOnly' = 'true')"), 'a INT'],
  ['is generated from a', created('a INT, b INT GENERATED ALWAYS AS (a + 1)'), 'b INT'],
  ['must be BIGINT', created('a BIGINT GENERATED ALWAYS AS IDENTITY'), 'a STRING'],
  [
    'within a collection',
    created('a ARRAY<STRUCT<x: INT, y: INT>>, CONSTRAINT c CHECK (a[0].x > 0)'),
    'a ARRAY<STRUCT<y: INT>>',
  ],
  ['USING parquet', created('a INT', '', 'parquet'), 'a BIGINT'],
  [
    'must be NOT NULL',
    { schema: 'a INT NOT NULL', table: { name: 't', provider: 'iceberg', identifierFields: ['a'] } },
    'a INT',
  ],
  [
    'cannot stand safely',
    { schema: 'a INT', table: { name: 't', provider: 'delta', generated: { a: '1); DROP TABLE (t' } } },
    'a BIGINT',
  ],
])('what would fail half way is refused before the first statement: %s', (words, old, wanted) => {
  expect(() => migration(old, wanted, { allowLoss: true })).toThrow(words);
});

test("the command takes a table's folder, and its script states each upgrade that the table lacks", () => {
  const fields = { a: { 'delta.columnMapping.id': 1, 'delta.columnMapping.physicalName': 'c1' } };
  const table = lake('a INT', {
    fields,
    protocol: featured('columnMapping'),
    configuration: { 'delta.columnMapping.mode': 'id' },
  });
  const { stdout, stderr } = table.box.run(['migrate', 't', 'b BIGINT', '--rename', 'a=b']);
  const [comment, first, ...rest] = stdout.trim().split('\n');
  expect(comment).toMatch(/^-- This raises the protocol .* typeWidening.* locks out Delta Lake before 4.0/);
  expect(first).toMatch(/^ALTER TABLE delta.`\/.*\/t` SET TBLPROPERTIES \('delta.enableTypeWidening' = 'true'\);$/);
  expect(rest).toHaveLength(2);
  expect(stderr).toContain('typeWidening');
});
