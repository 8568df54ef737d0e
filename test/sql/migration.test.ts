// That the statements run on real tables is proved in test/live/spark-migrations.test.ts.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { migration, parseType, toDDL } from '../../src/index.js';
import { dialectOf } from '../../src/sql/migration/dialects.js';

const migrate = (dialect, old, wanted, options = {}) => migration(old, wanted, { table: 't', dialect, ...options });
const clauses = (...parameters) =>
  migrate(...parameters).statements.map((sql) => sql.replace('ALTER TABLE t ', '').replaceAll('`', ''));

test('schemas that agree need no statement', () => {
  expect(migrate('delta', 'a INT', 'a INT')).toEqual({ statements: [], withheld: [], notes: [] });
});

test('properties come first, then renames, then changes in the new order, and drops last', () => {
  const old = 'gone INT, id INT NOT NULL, a STRUCT<zip: INT>, z STRING';
  const wanted = "z STRING COMMENT 'last', id BIGINT, b STRUCT<code: INT, at: TIMESTAMP_NTZ>";
  expect(clauses('delta', old, wanted, { renames: { a: 'b', 'a.zip': 'code' }, allowLoss: true })).toEqual([
    "SET TBLPROPERTIES ('delta.enableTypeWidening' = 'true', 'delta.columnMapping.mode' = 'name', 'delta.feature.timestampNtz' = 'supported')",
    'RENAME COLUMN a TO b',
    'RENAME COLUMN b.zip TO code',
    'ALTER COLUMN z FIRST',
    "ALTER COLUMN z COMMENT 'last'",
    'ALTER COLUMN id TYPE BIGINT',
    'ALTER COLUMN id DROP NOT NULL',
    'ADD COLUMN b.at TIMESTAMP_NTZ AFTER code',
    'DROP COLUMN gone',
  ]);
});

test('no rename is guessed, and no column is dropped unless loss is allowed', () => {
  expect(migrate('iceberg', 'cost INT', 'price INT')).toMatchObject({
    statements: ['ALTER TABLE t ADD COLUMN `price` INT FIRST'],
    withheld: ['cost'],
  });
});

test('a name that looks like a variable turns substitution off first', () => {
  expect(clauses('iceberg', 'a INT', '`$\x7bx}` INT', { renames: { a: '$\x7bx}' } })).toEqual([
    'SET spark.sql.variable.substitute = false',
    'RENAME COLUMN a TO $\x7bx}',
  ]);
});

test('a name that is still in use is reached by way of a spare one', () => {
  expect(clauses('iceberg', 'id INT', 'ID INT')).toEqual([
    'RENAME COLUMN id TO ID_being_renamed',
    'RENAME COLUMN ID_being_renamed TO ID',
  ]);
});

test.each([
  [{ nope: 'b' }, /Cannot rename nope: the old schema has no such field/],
  [{ a: 'prize' }, /the new schema has no prize in its place. Did you mean price/],
  [{ a: 'b' }, /another field is named b/],
  [{ a: 7 }, /maps old paths to new names/],
])('the renames %j are refused', (renames, message) => {
  expect(() => migrate('delta', 'a INT, b INT', 'b INT, price INT', { renames })).toThrow(message);
});

test.each([
  ['TINYINT', 'BIGINT', true, true],
  ['INT', 'DOUBLE', true, false],
  ['BIGINT', 'DOUBLE', false, false],
  ['FLOAT', 'DOUBLE', true, true],
  ['DATE', 'TIMESTAMP_NTZ', true, false],
  ['DATE', 'TIMESTAMP', false, false],
  ['DECIMAL(9,2)', 'DECIMAL(10,2)', true, true],
  ['DECIMAL(9,2)', 'DECIMAL(10,3)', true, false],
  ['DECIMAL(9,2)', 'DECIMAL(9,3)', false, false],
  ['TINYINT', 'DECIMAL(9,0)', false, false],
  ['INT', 'DECIMAL(12,2)', true, false],
  ['BIGINT', 'DECIMAL(19,0)', false, false],
  ['INT', 'SMALLINT', false, false],
  ['VARCHAR(2)', 'VARCHAR(3)', true, true],
  ['ARRAY<VARCHAR(2)>', 'ARRAY<STRING>', false, true],
  ['MAP<INT, INT>', 'MAP<BIGINT, INT>', true, false],
  ['INT', 'INT NOT NULL', false, false],
])('%s to %s is done in place: %s by Delta, and %s by Iceberg', (from, to, ...inPlace) => {
  expect(['delta', 'iceberg'].map((dialect) => !migrate(dialect, `c ${from}`, `c ${to}`).rewrite)).toEqual(inPlace);
});

test('a rewrite says why, tries every row first, and keeps a copy of the table', () => {
  const { statements, rewrite, withheld, cautions } = migrate('delta', 'n STRING, gone INT', 'n INT');
  expect(rewrite.reasons).toEqual(['column n: Delta Lake does not widen STRING to INT.']);
  expect(rewrite.countQuery).toMatch(/FROM t\n.*AS not_fitting/s);
  expect(statements.map((sql) => sql.split(/\s/, 3).join(' '))).toEqual([
    'SET TIME ZONE',
    "SELECT assert_true(regexp_count(found, ':')",
    'WITH judged AS',
    'CREATE TABLE t_before_migration',
    'REPLACE TABLE t',
  ]);
  expect(withheld).toEqual(['gone']);
  expect(statements[4]).toMatch(/^REPLACE TABLE t USING delta\nAS WITH.* AS `n`,\s+`gone`\n/s);
  expect(cautions[0]).toContain('cannot know the partitioning');
});

test('with loss allowed, a rewrite leaves rows and columns out', () => {
  const script = migrate('iceberg', 'n STRING, gone INT', 'n INT', { allowLoss: true }).statements.join('\n');
  expect(script).toContain('WHERE NOT (_n_error IS NOT NULL)');
  expect(script).not.toMatch(/raise_error|gone/);
});

test('a new NOT NULL column needs a default for the rows that are there', () => {
  expect(() => migrate('delta', 'a INT', 'a INT, b INT NOT NULL')).toThrow(/needs a rewrite.*give it a `default`/s);
  const policy = { columns: { b: { default: 7 } } };
  expect(migrate('delta', 'a INT', 'a INT, b INT NOT NULL', { policy }).statements.at(-1)).toContain('7 AS `b`');
});

test('what a format holds more loosely is noted, and what it cannot hold is refused', () => {
  expect(migrate('iceberg', 'a INT', 'a INT, b TINYINT').notes).toEqual(['column b: Iceberg stores TINYINT as INT.']);
  expect(migrate('delta', 'a ARRAY<STRUCT<x: INT>>', 'a ARRAY<STRUCT<x: INT NOT NULL>>')).toMatchObject({
    statements: [],
    notes: ['column a.element.x: Spark SQL cannot make it NOT NULL in Delta Lake.'],
  });
  expect(() => migrate('delta', 'a INT', 'a INT, b INTERVAL DAY')).toThrow(
    /column b: Delta Lake cannot store INTERVAL DAY/,
  );
  expect(() => migrate('delta', 'a INT', 'a INT, A INT')).toThrow(/two fields of this name/);
});

test('a missing table and an unknown dialect are refused', () => {
  expect(() => migration('a INT', 'a INT')).toThrow(/needs the name of its table/);
  expect(() => migrate('iceburg', 'a INT', 'a INT')).toThrow(/Did you mean iceberg/);
});

test('the guide lists the widenings of mappings/', async () => {
  const named = (kinds) =>
    kinds.map((kind) => (/decimal|char/.test(kind) ? kind.toUpperCase() : toDDL(parseType(kind)))).join(', ');
  const conditionOf = ({ from, wholeDigits, sameScale, topLevelOnly }) => {
    if (wholeDigits) return `At least ${wholeDigits} digits before the point`;
    if (from.includes('decimal'))
      return sameScale ? 'More digits, at the same scale' : 'No fewer digits on either side of the point';
    return topLevelOnly ? 'No shorter, and not within a nested type' : '';
  };
  const tables = ['delta', 'iceberg'].map(dialectOf).map(({ name, checkedAgainst, widenings }) => {
    const versions = Object.entries(checkedAgainst).map((pair) => pair.join(' '));
    const rows = widenings.map((rule) => `| ${named(rule.from)} | ${named(rule.to)} | ${conditionOf(rule)} |`);
    return [
      `### ${name}\n\nChecked against ${versions.join(' on ')}.\n\n| From | To | If |\n|---|---|---|`,
      ...rows,
    ].join('\n');
  });
  const page = readFileSync(new URL('../../docs/guides/migrations.md', import.meta.url), 'utf8');
  const fresh = page.replace(/(<!-- Generated.*-->\n)[\s\S]*(<!-- End)/, `$1\n${tables.join('\n\n')}\n\n$2`);
  await expect(fresh).toMatchFileSnapshot('../../docs/guides/migrations.md');
});
