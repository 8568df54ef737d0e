import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pysparkCode } from '../../src/dialects/source-code/constructors.js';
import { numpyCode, pandasCode } from '../../src/dialects/source-code/dtypes.js';
import { rCode } from '../../src/dialects/source-code/r.js';
import { pythonCode } from '../../src/dialects/source-code/typed-dicts.js';
import { parseSchema, toSparkJson } from '../../src/index.js';
import { fieldOf, STRING, structOf, yearMonthOf } from '../../src/types/nodes.js';
import { awkwardSchema } from '../support/awkward-schema.js';
import { plainEnvironment, root, sandbox } from '../support/command.js';
import { errorOf } from '../support/errors.js';
import { fixturePath } from '../support/fixtures.js';

const codeOf = (print, schema) => print(parseSchema(schema), () => {});

test("a text file's schema is inferred, and printed as a tree unless another form is asked for", () => {
  const { run } = sandbox({ 'a.csv': 'id,name\n1,x\n' });
  expect(run(['schema', 'a.csv']).stdout).toBe(
    'root\n |-- id: integer (nullable = true)\n |-- name: string (nullable = true)\n',
  );
  expect(run(['schema', 'a.csv', '--as', 'ddl']).stdout).toBe('id INT,name STRING\n');
});

test('code goes to stdout and its losses to stderr', () => {
  expect(sandbox().run(['schema', 'id BIGINT, `unit price` DOUBLE', '--as', 'r'])).toMatchObject({
    status: 0,
    stdout: 'columns <- c(\n  "id" = "numeric",\n  "unit price" = "numeric"\n)\n',
    stderr: 'note: column id: numeric is exact only to 2^53, and R has no long\n',
  });
});

test('the TypeScript form compiles, and builds the schema that it was printed from', () => {
  const schema = toSparkJson(structOf([...awkwardSchema.fields, fieldOf('months', yearMonthOf('month'))]));
  const { folder, path, write, run } = sandbox({
    'schema.json': JSON.stringify(schema),
    'package.json': '{"type": "module"}',
    'use.ts': `import { toSparkJson } from 'schemacast';
      import { type Row, schema } from './printed.js';
      export const id = (row: Row): bigint => row['sure bigint'];
      // @ts-expect-error It may be null.
      export const price = (row: Row): string => row['unit price'];
      console.log(JSON.stringify(toSparkJson(schema)));`,
  });
  write('printed.ts', run(['schema', 'schema.json', '--as', 'typescript']).stdout);
  mkdirSync(path('node_modules'));
  symlinkSync(root, path('node_modules/schemacast'), 'junction');
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const flags = '--strict --noUnusedLocals --skipLibCheck --module nodenext --target es2023'.split(' ');
  expect(node(join(root, 'node_modules/typescript/bin/tsc'), ...flags, 'use.ts')).toMatchObject({
    status: 0,
    stdout: '',
  });
  expect(node('use.js').stdout.trim()).toBe(JSON.stringify(schema));
}, 60_000);

test('the TypeScript form holds the whole contract, by which rows are converted and typed', () => {
  const { folder, path, write, run } = sandbox({
    'contract.yaml': `schema: id BIGINT NOT NULL, currency STRING NOT NULL
match: loose
onInvalid: reject
columns: { id: { from: Order No, min: 1 }, currency: { default: EUR, in: [EUR, USD] } }`,
    'package.json': '{"type": "module"}',
    'use.ts': `import { reconcile } from 'schemacast';
      import { contract } from './printed.js';
      const [{ id, currency }] = reconcile([{ 'Order No': '0' }, { 'Order No': '7' }], contract).frame.collect();
      console.log(id + 1n, currency.toLowerCase());`,
  });
  write('printed.ts', run(['schema', 'contract.yaml', '--as', 'typescript']).stdout);
  mkdirSync(path('node_modules'));
  symlinkSync(root, path('node_modules/schemacast'), 'junction');
  const node = (...args) =>
    spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', env: plainEnvironment }).stdout;
  const flags = '--strict --skipLibCheck --module nodenext --target es2023'.split(' ');
  expect(node(join(root, 'node_modules/typescript/bin/tsc'), ...flags, 'use.ts') + node('use.js')).toBe('8n eur\n');
}, 60_000);

test('the PySpark form imports what it uses', () => {
  expect(codeOf(pysparkCode, "id BIGINT NOT NULL, at STRUCT<x: FLOAT> COMMENT 'Where'")).toBe(
    `from pyspark.sql.types import (
    FloatType,
    LongType,
    StructField,
    StructType,
)

schema = StructType([
    StructField("id", LongType(), False),
    StructField("at", StructType([
        StructField("x", FloatType()),
    ]), True, {"comment": "Where"}),
])`,
  );
});

test('the Python form defines a struct before the row that holds it', () => {
  expect(codeOf(pythonCode, 'days ARRAY<STRUCT<day: DATE NOT NULL>> NOT NULL')).toBe(
    `import datetime
from typing import TypedDict

Struct1 = TypedDict("Struct1", {
    "day": datetime.date,
})

Row = TypedDict("Row", {
    "days": list[Struct1 | None],
})`,
  );
});

test("in R, a name that c() would take for its own is set afterwards, and one that R's strings lack is refused", () => {
  expect(codeOf(rCode, 'rec INT')).toBe('columns <- c(\n  "integer"\n)\nnames(columns) <- c(\n  "rec"\n)');
  expect(errorOf(() => codeOf(rCode, structOf([fieldOf('a\0', STRING)]))).message).toContain('Rename');
});

test('a form that would keep only one of two columns of a name refuses them', () => {
  for (const print of [pandasCode, numpyCode, pythonCode])
    expect(errorOf(() => codeOf(print, 'a INT, a STRING')).code).toBe('COLUMN_ALREADY_EXISTS');
});

test('the dtypes in a file that pandas wrote reach its schema and its plans', () => {
  const { run } = sandbox();
  const file = fixturePath('producers/pandas-nanoseconds.parquet');
  const { stdout, stderr } = run(['schema', file, '--as', 'json']);
  expect(stdout).not.toContain('origin');
  expect(stderr).toMatch(/Written by pandas.*datetime64\[ns/);
  expect(stderr).toContain('digits below the microsecond are dropped');
  const { steps } = JSON.parse(run(['plan', file, '--schema', file, '--json']).stdout);
  expect(steps).toContainEqual(
    expect.objectContaining({
      grade: 'lossy',
      notes: [expect.stringMatching(/^pandas datetime64\[ns.*dropped$/), expect.stringContaining('ends in 2262')],
    }),
  );
});
