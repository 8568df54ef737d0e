// The package as a stranger gets it: packed or cloned, then installed in an empty folder.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, sandbox } from '../support/command.js';

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8' });
const shelf = mkdtempSync(join(tmpdir(), 'schemacast-pack-'));
let packed: { filename: string; files: { path: string }[] };

beforeAll(() => {
  [packed] = JSON.parse(run(root, 'npm', 'pack', '--json', '--silent', '--pack-destination', shelf));
});
afterAll(() => rmSync(shelf, { recursive: true }));

const PROGRAM = `
import { IntegerType, reconcile, StructField, StructType } from 'schemacast';
import { reconcileFile } from 'schemacast/node';
import { assertSchemaEqual } from 'schemacast/testing';
const { frame } = reconcile([{ id: '7' }], StructType([StructField('id', IntegerType(), false)]));
assertSchemaEqual(frame.schema, 'id INT');
const { rows } = await reconcileFile('in.csv', 'id INT');
console.log(JSON.stringify([frame.collect()[0].id + 1, rows.written]));
`;

test.each([
  ['a tarball', () => join(shelf, packed.filename)],
  ['a git URL', () => `git+${pathToFileURL(root)}`],
])('installed from %s, the imports and the command work', (_source, specifier) => {
  const { folder } = sandbox({ 'package.json': '{"type":"module"}', 'main.js': PROGRAM, 'in.csv': 'id\n1\n2\n' });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', specifier());
  expect(run(folder, 'node', 'main.js')).toBe('[8,2]\n');
  const schemacast = (line) => run(folder, 'node_modules/.bin/schemacast', ...line.split(' '));
  expect(schemacast('apply in.csv --schema id:bigint --out out.parquet')).toContain('2 rows read, 2 written');
  expect(schemacast('schema out.parquet --as ddl')).toBe('id BIGINT\n');
});

test('the package holds only what runs', () => {
  const runs =
    /^(dist\/.*\.(js|d\.ts)|dist\/(cjs\/package\.json|LICENSES\.txt)|mappings\/.*\.json|spark\/.*\.py|contract\.schema\.json|package\.json|README\.md|LICENSE)$/;
  expect(packed.files.map(({ path }) => path).filter((path) => !runs.test(path))).toEqual([]);
});

test('publint and Are The Types Wrong find nothing', () => {
  const tarball = join(shelf, packed.filename);
  expect(run(root, 'node_modules/.bin/publint', 'run', tarball, '--strict')).toContain('All good');
  const report = run(root, 'node_modules/.bin/attw', tarball, '--format', 'table', '--no-color');
  expect(report).toContain('schemacast/testing');
});
