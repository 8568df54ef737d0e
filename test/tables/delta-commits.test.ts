// Rivals and failures, brought in at chosen steps of a load through its storage.

import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { nodeHost } from '../../src/node/host.js';
import { localDisk } from '../../src/node/local-storage.js';
import { reconcileInput } from '../../src/pipeline/apply.js';
import { creation, featured, lake } from '../support/delta.js';

function loadThrough(changes, table, text, options = {}) {
  const host = { ...nodeHost, storageFor: () => ({ ...localDisk, ...changes }) };
  return reconcileInput(table.input(text), 'n INT', { out: table.path, mode: 'append', ...options }, host);
}

/** A load that loses its first try at the log to `rival`. */
function losingTo(rival, table, text, options) {
  let turn: Promise<unknown> | undefined;
  const createIfAbsent = async (path, bytes) => {
    turn ??= Promise.resolve(rival());
    await turn;
    return localDisk.createIfAbsent(path, bytes);
  };
  return loadThrough({ createIfAbsent }, table, text, options);
}

describe('a load that loses a race', () => {
  test('follows an append, and keeps a property that was set meanwhile', async () => {
    const table = lake('n INT');
    const rival = async () => {
      await table.load('n\n1\n');
      table.commit(2, creation('n INT', { configuration: { owner: 'sales' } }));
    };
    expect((await losingTo(rival, table, 'n,more\n2,x\n', { evolve: true })).table.version).toBe(3);
    expect(table.actions(3, 'metaData')[0].configuration).toEqual({ owner: 'sales' });
    expect(await table.rows()).toEqual([
      [1, null],
      [2, 'x'],
    ]);
  });

  test('follows a rival that created or evolved the table alike', async () => {
    const table = lake();
    const creating = { outputFormat: 'delta' };
    await losingTo(() => table.load('n\n1\n', 'n INT', creating), table, 'n\n2\n', creating);
    await losingTo(() => table.load('n,m\n3,a\n', 'n INT', { evolve: true }), table, 'n,m\n4,b\n', { evolve: true });
    expect([1, 3].flatMap((version) => table.actions(version, 'metaData'))).toEqual([]);
    expect((await table.rows()).map(([n]) => n)).toEqual([1, 2, 3, 4]);
  });

  test.each([
    ['schema', creation('n BIGINT')],
    ['protocol', creation('n INT', { protocol: featured('appendOnly') })],
    ['constraints', creation('n INT', { configuration: { 'delta.constraints.big': 'n > 5' } })],
  ])('fails if the %s changed, and takes its files away', async (what, actions) => {
    const table = lake('n INT');
    await expect(losingTo(() => table.commit(1, actions), table, 'n\n1\n')).rejects.toMatchObject({
      code: 'DELTA_CONCURRENT_WRITE',
      message: expect.stringContaining(`changed the ${what}`),
    });
    expect(table.entry(1)).toEqual(actions);
    expect(table.dataFiles()).toEqual([]);
  });

  test('overwrites no row that it has not seen', async () => {
    const table = lake('n INT');
    const overwriting = losingTo(() => table.load('n\n1\n'), table, 'n\n2\n', { mode: 'overwrite' });
    await expect(overwriting).rejects.toThrow('changed the rows to overwrite');
    await losingTo(() => table.commit(2, [{ commitInfo: {} }]), table, 'n\n3\n', { mode: 'overwrite' });
    expect(await table.rows()).toEqual([[3]]);
  });

  test('gives out no identity value twice', async () => {
    const fields = { id: { 'delta.identity.start': 1, 'delta.identity.step': 1 } };
    const table = lake('id BIGINT, n INT', { protocol: featured('identityColumns'), fields });
    await expect(losingTo(() => table.load('n\n1\n'), table, 'n\n2\n')).rejects.toThrow('identity values');
  });

  test('to itself is made once', async () => {
    const table = lake('n INT');
    const options = { txn: 'feed:7' };
    const report = await losingTo(() => table.load('n\n1\n', 'n INT', options), table, 'n\n1\n', options);
    expect(report).toMatchObject({ rows: { written: 0 }, table: { version: 1, skipped: true } });
    expect((await table.load('n\n1\n', 'n INT', { txn: 'feed:6' })).table.skipped).toBe(true);
    expect((await table.load('n\n2\n', 'n INT', { txn: 'other:6' })).table.skipped).toBe(false);
    expect(await table.rows()).toEqual([[1], [2]]);
    expect(table.dataFiles()).toHaveLength(2);
  });
});

describe('a store that makes the commit', () => {
  test('and says that the name was taken, does not get it twice', async () => {
    const table = lake('n INT');
    const createIfAbsent = async (path, bytes) => (await localDisk.createIfAbsent(path, bytes)) && false;
    await loadThrough({ createIfAbsent }, table, 'n\n1\n');
    expect(await table.rows()).toEqual([[1]]);
  });

  test('and then fails, is asked whether it did, and keeps the files if it cannot say', async () => {
    const table = lake('n INT');
    const createIfAbsent = (path, bytes) =>
      localDisk.createIfAbsent(path, bytes).then(() => Promise.reject(new Error('lost')));
    await loadThrough({ createIfAbsent }, table, 'n\n1\n');
    const stream = (path) => {
      if (path.endsWith('2.json') && existsSync(path)) throw new Error('down');
      return localDisk.stream(path);
    };
    await expect(loadThrough({ createIfAbsent, stream }, table, 'n\n2\n')).rejects.toThrow('lost');
    expect(await table.rows()).toEqual([[1], [2]]);
  });

  test('and refuses the checkpoint, has still taken the load', async () => {
    const table = lake('n INT', { configuration: { 'delta.checkpointInterval': '1' } });
    const create = (path, options) =>
      path.includes('checkpoint') ? Promise.reject(new Error('full')) : localDisk.create(path, options);
    expect((await loadThrough({ create }, table, 'n\n1\n')).notes).toContainEqual(
      expect.stringContaining('checkpoint'),
    );
    expect(await table.rows()).toEqual([[1]]);
  });
});
