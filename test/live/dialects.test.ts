// What we write in other dialects, loaded by the libraries that own them; and what those print, read by us.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseContract, parseSchema, printContract, toDDL } from '../../src/index.js';
import { awkwardSchema } from '../support/awkward-schema.js';
import { pythonWith, spark } from './environment.js';
import { sqlSession } from './sql-session.js';

const ORDER = parseContract(`
schema: "id BIGINT NOT NULL, price DECIMAL(9,2), day DATE, kind STRING, lines ARRAY<STRUCT<n: INT NOT NULL>>"
columns: { id: { min: 1, unique: true }, kind: { in: [a, b] }, day: { min: 2020-01-01 } }
checks: { cheap: price < 100 }
rowCount: { min: 1 }`);
const NAMES = awkwardSchema.fields.map(({ name }) => name);

describe('Python libraries', () => {
  let answers = {};
  beforeAll(() => {
    const python = pythonWith('dialects', [
      'fastavro',
      'jsonschema',
      'pydantic',
      'pyyaml',
      'open-data-contract-standard',
      'polars',
      'pyarrow',
    ]);
    const dialects = ['avro', 'jsonschema', 'odcs', 'pydantic', 'polars', 'pyarrow'];
    const texts = dialects.map((dialect) => [
      dialect,
      { order: printContract(ORDER, dialect), awkward: printContract(awkwardSchema, dialect) },
    ]);
    const script = fileURLToPath(new URL('dialects.py', import.meta.url));
    answers = JSON.parse(
      execFileSync(python, [script], { input: JSON.stringify(Object.fromEntries(texts)), encoding: 'utf8' }),
    );
  }, 600_000);

  test('fastavro writes a row with our schema, and reads the same row', () => expect(answers.avro).toBe(true));

  test("ODCS's own JSON Schema finds nothing wrong", () => expect(answers.odcs).toEqual([]));

  test('a JSON Schema validator and pydantic take a good row, and none that breaks a rule or a type', () => {
    expect([answers.jsonschema, answers.pydantic.verdicts]).toEqual(Array(2).fill([true, false, false, false, false]));
  });

  test("pydantic's JSON Schema of our model has our rules", () => {
    expect(parseContract(answers.pydantic.jsonSchema).policy.columns).toMatchObject({
      id: { min: 1 },
      kind: { in: ['a', 'b'] },
    });
  });

  test('what pyarrow and Polars print for our schemas reads back', () => {
    expect(toDDL(parseContract(answers.pyarrow.text).schema)).toBe(toDDL(ORDER.schema));
    expect(toDDL(parseContract(answers.polars.text).schema)).toBe(toDDL(ORDER.schema).replaceAll(' NOT NULL', ''));
  });

  test.each(['pydantic', 'polars', 'pyarrow'])('%s has every awkward name as it was', (library) => {
    expect(answers[library].names).toEqual(NAMES);
  });
});

describe('Spark', () => {
  test('runs our CREATE TABLE, and we read its SHOW CREATE TABLE and DESCRIBE', async () => {
    const session = sqlSession(spark());
    onTestFinished(() => session.stop());
    const ddl =
      "id BIGINT COMMENT 'It\\'s; a key',`unit price` DECIMAL(9,2),code VARCHAR(3),tags MAP<STRING, ARRAY<STRUCT<at: TIMESTAMP_NTZ>>>,day DATE";
    const table = {
      provider: 'parquet',
      comment: 'Orders',
      partitions: [{ transform: 'identity', column: 'day' }],
      properties: { team: 'shop' },
    };
    await session.run(
      printContract({ schema: parseSchema(ddl), policy: {}, table }, 'create-table', { name: 'orders' }),
    );
    const cellsOf = async (sql) => (await session.run(sql)).rows;
    const shown = parseContract((await cellsOf('SHOW CREATE TABLE orders'))[0][0]);
    expect([toDDL(shown.schema).replaceAll(' COLLATE UTF8_BINARY', ''), shown.table]).toMatchObject([ddl, table]);
    const lines = [['col_name', 'data_type', 'comment'], ...(await cellsOf('DESCRIBE TABLE EXTENDED orders'))].map(
      (cells) => cells.join('\t'),
    );
    const described = parseContract(lines.join('\n'));
    expect([toDDL(described.schema), described.table]).toMatchObject([
      ddl,
      { provider: 'parquet', partitions: table.partitions },
    ]);
  });
});
