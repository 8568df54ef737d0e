// Outputs in awkward places, and standard output that takes less than it is given.

import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, existsSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createDataFrame } from '../../src/index.js';
import { reconcileFile, writeFrames } from '../../src/node/index.js';
import { bin, sandbox } from '../support/command.js';

function withInput(files = {}) {
  const box = sandbox({ 'in.csv': 'id\n1\nx\n', ...files });
  const apply = (out, rejects = 'rejects.jsonl', options = {}) =>
    reconcileFile(box.path('in.csv'), 'id INT', { out: box.path(out), rejects: box.path(rejects), ...options });
  return { ...box, apply, within: (name) => readdirSync(box.path(name)).sort() };
}

describe('an output folder', () => {
  test('that exists is filled and not replaced, so a mount point, a link, a mode and an owner all survive', async () => {
    const box = withInput({ 'real/lost+found/x': '', 'real/.schemacast.1-killed.tmp/part': '' });
    chmodSync(box.path('real'), 0o700);
    symlinkSync('real', box.path('link'));
    const before = statSync(box.path('real'));
    await box.apply('link/');
    expect(statSync(box.path('real'))).toMatchObject({ ino: before.ino, mode: before.mode });
    expect(box.within('link')).toEqual(['.schemacast.1-killed.tmp', '_SUCCESS', 'lost+found', 'part-00000.parquet']);
  });

  test('or file may be a link to what does not exist yet', async () => {
    const box = withInput();
    symlinkSync('folder', box.path('out'));
    symlinkSync('file.jsonl', box.path('link.jsonl'));
    await box.apply('out/', 'link.jsonl');
    expect([box.within('folder').length, box.read('file.jsonl')]).toEqual([2, expect.stringContaining('"x"')]);
    expect(lstatSync(box.path('link.jsonl')).isSymbolicLink()).toBe(true);
  });

  test.each([true, false])('may hold the rejects under a hidden name (exists: %s)', async (exists) => {
    const box = withInput();
    if (exists) mkdirSync(box.path('out'));
    await expect(box.apply('out/', 'out/rejects.jsonl')).rejects.toMatchObject({ code: 'UNSUPPORTED_OVERWRITE' });
    await expect(box.apply('out/', 'out/_rejects.jsonl', { policy: { maxRejects: '1%' } })).rejects.toThrow(
      'maxRejects',
    );
    expect(exists ? box.within('out') : box.list()).toEqual(exists ? [] : ['in.csv']);
    await box.apply('out/', 'out/_rejects.jsonl');
    expect(box.within('out')).toEqual(['_SUCCESS', '_rejects.jsonl', 'part-00000.parquet']);
  });

  test.each([true, false])(
    'that another fills meanwhile fails, and earlier rejects stay (exists: %s)',
    async (exists) => {
      const box = withInput({ 'rejects.jsonl': 'earlier' });
      if (exists) mkdirSync(box.path('out'));
      const error = await box
        .apply('out/', undefined, { onProgress: () => box.write('out/theirs', '') })
        .catch((e) => e);
      expect([error.name, box.within('out'), box.read('rejects.jsonl')]).toEqual([
        'SchemacastError',
        ['theirs'],
        'earlier',
      ]);
      expect(error.message).not.toMatch(/\.tmp|ENOTEMPTY/);
    },
  );

  test('names a part that cannot be written by its final path, in words', async () => {
    const box = sandbox();
    const frame = createDataFrame([[1, 'k'.repeat(300)]], 'id INT, k STRING');
    const { message } = await writeFrames(box.path('out/'), frame, { partitionBy: ['k'] }).catch((error) => error);
    expect(message).toMatch(/out\/k=k+\/part-00000.parquet: a name in the path is too long/);
    expect(box.list()).toEqual([]);
  });
});

test('a file that is replaced keeps its mode, whatever the umask, and its owner', async () => {
  const box = withInput({ 'out.csv': 'earlier' });
  chmodSync(box.path('out.csv'), 0o666);
  if (process.getuid() === 0) chownSync(box.path('out.csv'), 1234, 1234);
  const { mode, uid, gid } = statSync(box.path('out.csv'));
  await box.apply('out.csv');
  expect(statSync(box.path('out.csv'))).toMatchObject({ mode, uid, gid });
});

test.each([
  '_delta_log/00000000000000000000.json',
  'metadata/v1.metadata.json',
  '.hoodie/hoodie.properties',
  '_spark_metadata/0',
])('nothing loose is written into a table that has %s', async (log) => {
  const box = withInput({ [`table/${log}`]: '{}', 'table/k=1/part': '' });
  const refusal = { code: 'UNSUPPORTED_OVERWRITE' };
  for (const out of ['table/new.parquet', 'table/k=1/new.csv', 'table/k=2/', `table/${log}.csv`])
    await expect(box.apply(out)).rejects.toMatchObject(refusal);
  await expect(box.apply('out.csv', 'table/rejects.jsonl')).rejects.toMatchObject(refusal);
  await expect(writeFrames(box.path('table/new.csv'), createDataFrame([[1]], 'id INT'))).rejects.toMatchObject(refusal);
  await box.apply('out.csv', 'table/_rejects.jsonl');
});

describe('standard output', () => {
  const shell = (box, script) =>
    spawnSync('bash', ['-o', 'pipefail', '-c', `schemacast() { "$0" "${bin}" "$@"; }; ${script}`, process.execPath], {
      cwd: box.folder,
      encoding: 'utf8',
    });

  test('that is a closed pipe keeps the verdict, and fails a run whose rows were to go to a file', () => {
    const box = withInput();
    expect(shell(box, 'schemacast diff "a BIGINT" "a INT" --require backward | true').status).toBe(1);
    const { status, stderr } = shell(box, 'schemacast apply in.csv --schema "id INT" --out out.csv --rejects - | true');
    expect([status, stderr, box.list()]).toEqual([2, expect.stringContaining('closed the pipe'), ['in.csv']]);
  });

  test.runIf(existsSync('/dev/full'))('that is full is a failure', () => {
    const { status, stderr } = shell(withInput(), 'schemacast plan in.csv --schema "id INT" --json >/dev/full');
    expect([status, stderr]).toEqual([2, expect.stringContaining('standard output: the disk is full')]);
  });

  test('that takes only a part of the last write is a failure', () => {
    const box = sandbox({ 'wide.ddl': Array.from({ length: 500 }, (_, at) => `c${at} INT`).join(', ') });
    expect(shell(box, 'ulimit -f 1; schemacast schema wide.ddl >out.txt').status).toBe(2);
  });
});
