// The packed package in the kinds of project that load it in other ways than a plain `import`.

import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { plainEnvironment, root, sandbox } from '../support/command.js';
import { condaProgram } from './conda.js';

const project = mkdtempSync(join(tmpdir(), 'schemacast-loading-'));
const TOOLS = ['jest@29', 'ts-jest@29', '@types/jest@29', '@types/node@20', 'typescript@5', 'fast-check@4', 'esbuild'];
const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline'];
const ENTRIES = ['schemacast', ...['node', 'web', 'spark', 'testing'].map((name) => `schemacast/${name}`)];
/** Over 8 MiB, where workers start. */
const LARGE = `No,t\n${`1,${'x'.repeat(100)}\n`.repeat(100_000)}`;

function run(cwd, command, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...plainEnvironment, ...env },
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

const tool = (name, ...args) => run(project, join(project, 'node_modules/.bin', name), args);

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), typeof text === 'string' ? text : JSON.stringify(text));
  }
}

beforeAll(() => {
  const tarball = run(root, 'npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', project])
    .trim()
    .split('\n')
    .at(-1);
  write({ 'package.json': {}, 'large.csv': LARGE });
  run(project, 'npm', [...INSTALL, `./${tarball}`, ...TOOLS]);
  return () => rmSync(project, { recursive: true });
});

const BOTH_FORMS = `
const assert = require('node:assert');
(async () => {
  for (const name of ${JSON.stringify(ENTRIES)})
    assert.deepEqual(Object.keys(require(name)).filter((key) => key !== '__esModule').sort(), Object.keys(await import(name)), name);
  const forms = [require('schemacast'), await import('schemacast')];
  const errors = forms.map(({ parseSchema }) => { try { parseSchema('id ?'); } catch (error) { return error; } });
  assert.ok(forms.every(({ SchemacastError }) => errors.every((error) => error instanceof SchemacastError)));
  assert.ok(!(new Error() instanceof forms[0].SchemacastError));
  const { rows } = await require('schemacast/node').reconcileFile('large.csv', 'No INT', { out: 'large.parquet', threads: 2 });
  console.log(rows.written, forms[0].DataFrame === forms[1].DataFrame ? 'one copy' : 'two copies');
})();`;

test.each([
  ['--no-experimental-require-module', 'two copies'],
  ['--experimental-require-module', 'one copy'],
])('under %s, require gives every entry, and errors are of one class', (flag, copies) => {
  const node = condaProgram('nodejs=22', 'node');
  expect(run(project, node, [flag, '--no-warnings', '-e', BOTH_FORMS])).toBe(`100000 ${copies}\n`);
});

test('a stock ts-jest project has the matchers, the generator and files', () => {
  write({
    'jest.config.js': "module.exports = { preset: 'ts-jest', testEnvironment: 'node' };",
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        target: 'es2022',
        module: 'commonjs',
        esModuleInterop: true,
        skipLibCheck: true,
      },
    },
    'orders.test.ts': `
      import fc from 'fast-check';
      import { LongType, parseContract, reconcile, SchemacastError, StructField, StructType } from 'schemacast';
      import { readFrames, reconcileFile, toParquet } from 'schemacast/node';
      import { matchers, rowArbitrary } from 'schemacast/testing';

      expect.extend(matchers);
      const Order = StructType([StructField('id', LongType(), false)]);

      test('matchers', () => {
        expect([{ id: 1n }]).toConformTo(Order);
        expect([{ id: 'x' }]).not.toConformTo(parseContract('schema: id INT'));
        expect('id BIGINT NOT NULL, note STRING').toBeCompatibleWith(Order, 'backward');
      });
      test('rows', () => fc.assert(fc.property(rowArbitrary(Order), ({ id }) => typeof id === 'bigint')));
      test('files', async () => {
        const ids: bigint[] = [];
        for await (const { frame } of readFrames(await toParquet(reconcile([{ id: '7' }], Order).frame), Order))
          ids.push(frame.collect()[0].id);
        expect(ids.map(String)).toEqual(['7']);
        await expect(reconcileFile('absent.csv', Order)).rejects.toBeInstanceOf(SchemacastError);
        expect((await reconcileFile('large.csv', 'No INT', { threads: 2 })).rows.written).toBe(100000);
      }, 120_000);`,
  });
  expect(tool('jest', '--runInBand', '--no-cache')).toMatch(/Tests: +3 passed, 3 total/);
});

test.each([
  ['node10', 'commonjs'],
  ['node16', 'node16'],
  ['bundler', 'esnext'],
])('every entry has its types under %s, and what it returns can be exported', (resolution, module) => {
  write({
    'typed/main.ts': `
      import { type Contract, LongType, reconcile, StructField, StructType } from 'schemacast';
      import { reconcileFile, type ReconcileFileOptions } from 'schemacast/node';
      import { reconcileOnSpark } from 'schemacast/spark';
      import { assertSchemaEqual } from 'schemacast/testing';
      import { readSchema } from 'schemacast/web';
      export const contract = { schema: StructType([StructField('id', LongType(), false)]), policy: { match: 'loose' } } satisfies Contract;
      export const outcome = reconcile([], contract);
      export const id: bigint = reconcile([], contract).frame.collect()[0].id;
      export const text: string = reconcile([], contract).frame.collect({ json: true })[0].id;
      export const options: ReconcileFileOptions = { out: process.stdout, rejects: new WritableStream() };
      // @ts-expect-error
      readSchema('a.csv');
      export default [reconcileFile, reconcileOnSpark, assertSchemaEqual];`,
  });
  const flags = `--declaration --emitDeclarationOnly --outDir typed/out --strict --skipLibCheck --types node --target es2022 --module ${module} --moduleResolution ${resolution}`;
  expect(tool('tsc', ...flags.split(' '), 'typed/main.ts')).toBe('');
});

const HANDLER = `
(async () => {
  const contract = await readContract('contract.yaml');
  await reconcileFile('large.csv', contract, { out: 'out.parquet', threads: 2 });
  const { rows } = await reconcileFile('out.parquet', 'id INT', { out: 'out.arrow' });
  const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
  const { message } = await reconcileFile('s3://lake/a.csv', contract, { s3: { endpoint: 'none', credentials } }).catch((error) => error);
  console.log(rows.written, (await reconcileFile('old.csv', 'No INT, t STRING')).rows.written, message.slice(0, 15));
})();`;

test.each([
  ['cjs', 'cjs', "import { readContract, reconcileFile } from 'schemacast/node';"],
  ['esm', 'mjs', "import { readContract, reconcileFile } from 'schemacast/node';"],
  ['cjs', 'cjs', "const { readContract, reconcileFile } = require('schemacast/node');"],
])('one esbuild bundle in %s form works alone, as .%s: %s', (format, extension, header) => {
  const box = sandbox({
    'large.csv': LARGE,
    'old.csv': Buffer.from('No,t\n1,Bäckerei Müller in Köln\n', 'latin1'),
    'contract.yaml': 'schema: id INT, t STRING\ncolumns: { id: { from: "No" } }',
    // A file of this name beside a bundle is not ours to start.
    'worker.js': 'process.exit(9)',
  });
  write({ 'handler.js': header + HANDLER });
  const bundle = box.path(`handler.${extension}`);
  tool('esbuild', 'handler.js', '--bundle', '--minify', '--platform=node', `--format=${format}`, `--outfile=${bundle}`);
  expect(run(box.folder, process.execPath, [bundle])).toBe('100000 1 The S3 endpoint\n');
});

test('keys that are in no variable come from the optional peer, once it is installed', async () => {
  const signers = [];
  const store = createServer(({ headers }, response) => {
    signers.push(/Credential=(\w+)/.exec(headers.authorization)[1]);
    response.writeHead(404).end();
  });
  await once(store.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => store.close().closeAllConnections());
  write({ credentials: '[ours]\naws_access_key_id = fromprofile\naws_secret_access_key = dummy\n', config: '' });
  const env = {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${store.address().port}`,
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_SHARED_CREDENTIALS_FILE: 'credentials',
    AWS_CONFIG_FILE: 'config',
    AWS_PROFILE: 'ours',
  };
  const line = ['node_modules/schemacast/dist/cli/main.js', 'show', 's3://lake/a.csv'];
  const complaint = () =>
    promisify(execFile)(process.execPath, line, { cwd: project, env }).catch(({ stderr }) => stderr);
  expect([await complaint(), signers]).toEqual([expect.stringContaining('npm install @aws-sdk'), []]);
  run(project, 'npm', [...INSTALL, '@aws-sdk/credential-provider-node@3']);
  expect([await complaint(), signers[0]]).toEqual([expect.stringContaining('PATH_NOT_FOUND'), 'fromprofile']);
});

test('where threads are forbidden, the calling one does the work', () => {
  const flags = ['--permission', '--allow-fs-read=*', '--no-warnings'];
  const line = [
    'node_modules/schemacast/dist/cli/main.js',
    'check',
    'large.csv',
    '--schema',
    'No INT, t STRING',
    '--threads',
    '2',
  ];
  expect(run(project, condaProgram('nodejs=24', 'node'), [...flags, ...line])).toMatch(/100,?000 rows/);
});

/** Those that have most to do with Node itself: streams, threads, signals, and the zones of its ICU. */
const ON_EACH_NODE = ['test/node/calls', 'test/node/workers', 'test/storage', 'test/web', 'test/scalars/zones'];

test.each([22, 24])('tests pass on Node %i', (version) => {
  const node = condaProgram(`nodejs=${version}`, 'node');
  const env = { PATH: dirname(node) + delimiter + process.env.PATH, TEST_RESULTS: '', NO_COLOR: '1' };
  expect(run(root, node, ['--version'])).toMatch(`v${version}.`);
  expect(run(root, node, ['node_modules/vitest/vitest.mjs', 'run', ...ON_EACH_NODE], env)).toMatch(/Tests +\d+ passed/);
});
