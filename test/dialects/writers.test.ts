import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseContract, printContract, toDDL } from '../../src/index.js';
import { structTypes } from '../support/arbitraries.js';
import { awkwardSchema } from '../support/awkward-schema.js';

function written(target, dialect) {
  const losses = [];
  const text = printContract(target, dialect, { onWarning: (loss) => losses.push(loss) });
  return { text, losses, back: parseContract(text, { platform: 'spark' }) };
}

const COMMON = 'flag BOOLEAN,n BIGINT,x DOUBLE,s STRING,b BINARY,day DATE,at TIMESTAMP,wall TIMESTAMP_NTZ';
const NESTED = 'lines ARRAY<STRUCT<n: INT NOT NULL>> NOT NULL,tags MAP<STRING, FLOAT>';

/** What each dialect holds beyond the common types. */
const HELD = {
  avro: `${NESTED},price DECIMAL(9,2) COMMENT 'Net',gap INTERVAL DAY,clock TIME(3)`,
  jsonschema: `${NESTED},tiny TINYINT COMMENT 'Small'`,
  bigquery: "price DECIMAL(38,20) NOT NULL COMMENT 'Net',code VARCHAR(3),at2 STRUCT<clock: TIME(6)>",
  odcs: `${NESTED},code CHAR(2) COMMENT 'no',v VARIANT`,
  dbt: `${NESTED},\`a.b\` CHAR(2) COMMENT 'no',v VARIANT`,
  'create-table': `${NESTED},code CHAR(2) COMMENT 'It\\'s',v VARIANT`,
  pydantic: "`class` DECIMAL(9,2) NOT NULL COMMENT 'Net',tags MAP<BIGINT, ARRAY<STRUCT<Str: STRING>>>".replaceAll(
    '`',
    '',
  ),
  polars: 'lines ARRAY<STRUCT<n: TINYINT>>,tags MAP<STRING, DECIMAL(9,2)>',
  pyarrow: `${NESTED},price DECIMAL(9,2),gap INTERVAL DAY TO SECOND`,
};
const DIALECTS = Object.keys(HELD);

test.each(DIALECTS)('%s is recognized, and gives back what it holds with no loss told', (dialect) => {
  const ddl = `${COMMON},${HELD[dialect]}`;
  const { losses, back } = written(ddl, dialect);
  expect([toDDL(back.schema), losses]).toEqual([ddl, []]);
});

test.each(DIALECTS)('any schema written as %s reads back the same, or each column that differs is named', (dialect) => {
  fc.assert(
    fc.property(structTypes(), (schema) => {
      const { losses, back } = written(schema, dialect);
      const byName = new Map(back.schema.fields.map((field) => [field.name, field]));
      const changed = schema.fields.filter((field) => JSON.stringify(byName.get(field.name)) !== JSON.stringify(field));
      expect(back.schema.fields).toHaveLength(schema.fields.length);
      if (!losses.join().includes(' more: '))
        for (const { name } of changed) expect(losses.join()).toContain(name.replace('`', '``'));
    }),
    { numRuns: Number(process.env.RUNS ?? 25) },
  );
});

test.each(DIALECTS)('awkward names stay data in %s', (dialect) => {
  const losses = [];
  const text = printContract(awkwardSchema, dialect, { onWarning: (loss) => losses.push(loss) });
  expect(losses.join()).not.toContain('cannot be read back');
  expect(parseContract(text, { platform: 'spark' }).schema.fields).toHaveLength(awkwardSchema.fields.length);
});

const RULED = parseContract(`
schema: id BIGINT NOT NULL, kind STRING, day DATE
trim: true
columns: { id: { min: 1, unique: true }, kind: { in: [a, "no"] }, day: { max: 2030-01-01, onViolation: warn } }
checks: { odd: id % 2 = 1 }`);

test.each([
  ['dbt', { id: { min: 1, unique: true }, kind: { in: ['a', 'no'] } }, ['trim']],
  ['odcs', { id: { min: 1, unique: true }, kind: { in: ['a', 'no'] } }, ['trim', 'checks.odd']],
  ['jsonschema', { id: { min: 1 }, kind: { in: ['a', 'no'] } }, ['`unique`', 'trim', 'checks.odd']],
  ['pydantic', { id: { min: 1 }, kind: { in: ['a', 'no'] } }, ['`unique`', 'trim', 'checks.odd']],
])('%s keeps the rules that it can, never one that only warns, and names the rest', (dialect, columns, lost) => {
  const { losses, back } = written(RULED, dialect);
  expect(back.policy.columns).toEqual(columns);
  for (const key of [...lost, '`max`']) expect(losses.join()).toContain(key);
});

test('CREATE TABLE keeps the definition of its table', () => {
  const contract = parseContract(`CREATE TABLE shop.t (
    id BIGINT NOT NULL GENERATED ALWAYS AS IDENTITY, n INT DEFAULT 1, m INT GENERATED ALWAYS AS (n + 1), CONSTRAINT low CHECK (n < 9)
  ) USING delta PARTITIONED BY (n) COMMENT 'T' TBLPROPERTIES ('a' = 'b')`);
  const { losses, back } = written(contract, 'create-table');
  expect([back.table, back.policy, losses]).toEqual([contract.table, contract.policy, []]);
});

test('Jinja in a comment is not left for dbt to run', () => {
  expect(printContract("a INT COMMENT '{{ env_var(x) }}'", 'dbt')).toContain("{{ '{' }}{ env_var");
});
