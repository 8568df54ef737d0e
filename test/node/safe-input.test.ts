// Inputs that change, stall, or hold files that are no part of the data.

import { appendFileSync, readdirSync, utimesSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planFile, readFrames, readSchema, reconcileFile } from '../../src/node/index.js';
import { folderOf, partitionOf } from '../../src/storage/partitions.js';
import { sandbox } from '../support/command.js';
import { outcomesOf } from '../support/outcomes.js';

const rowsOf = async (...args) => (await outcomesOf(...args)).flatMap(({ frame }) => frame.collect());
const LONG = `id,text\n${`1,${'x'.repeat(998)}\n`.repeat(6000)}`;

test.each([
  ['shrinks', (box) => box.write('in.csv', 'id,text\n1,a\n')],
  ['grows', (box) => appendFileSync(box.path('in.csv'), '2,b\n')],
  [
    'is rewritten at the same size',
    (box) => {
      box.write('in.csv', LONG.replaceAll('1,', '2,'));
      utimesSync(box.path('in.csv'), 1e9, 1e9);
    },
  ],
])('a file that %s while it is read is a failure, and leaves no output', async (_, change) => {
  const box = sandbox({ 'in.csv': LONG });
  const run = reconcileFile(box.path('in.csv'), 'id INT', { out: box.path('out.csv'), onProgress: () => change(box) });
  await expect(run).rejects.toMatchObject({
    code: 'FAILED_READ_FILE',
    message: expect.stringContaining('changed while'),
  });
  expect(box.list()).toEqual(['in.csv']);
});

test.each([
  ['plain', Buffer.from],
  ['gzip', gzipSync],
])('a %s stream may fill one buffer again and again', async (_, encode) => {
  const ids = Array.from({ length: 3000 }, (_, id) => id);
  const bytes = encode(`id\n${ids.join('\n')}\n`);
  async function* chunks() {
    const buffer = Buffer.alloc(500);
    for (let at = 0; at < bytes.length; at += buffer.length) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
  }
  expect((await rowsOf(chunks(), 'id INT')).map(({ id }) => id)).toEqual(ids);
});

describe('an abort ends a stream that has gone quiet', () => {
  function stalled(start) {
    const stream = new PassThrough();
    stream.write(start);
    return stream;
  }

  test.each([
    ['while it is planned', 'id\n1\n'],
    ['while it is converted', LONG],
    ['while it is copied to disk', `PAR1${'\0'.repeat(1000)}`],
    ['within gzip', gzipSync(LONG).subarray(0, 300)],
  ])('%s', async (_, start) => {
    const box = sandbox();
    const run = reconcileFile(stalled(start), 'id INT', { out: box.path('out.csv'), signal: AbortSignal.timeout(150) });
    await expect(run).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(box.list()).toEqual([]);
  });

  test('in every function that reads', async () => {
    const options = { signal: AbortSignal.timeout(20) };
    const calls = [
      planFile(stalled('id\n'), 'id INT', options),
      readSchema(stalled('id\n'), options),
      readFrames(stalled('id\n'), 'id INT', options).next(),
    ];
    expect((await Promise.allSettled(calls)).map(({ reason }) => reason)).toEqual(Array(3).fill(options.signal.reason));
  });
});

test('a part that is still being copied is passed over, with a note', async () => {
  const box = sandbox({ 'in/a.csv': 'id\n1\n', 'in/b.csv._COPYING_': 'id\n2\n' });
  const { rows, notes } = await reconcileFile(box.path('in'), 'id INT');
  expect([rows.read, notes]).toEqual([1, [expect.stringContaining('b.csv._COPYING_ is only half copied')]]);
});

describe('the output of a streaming query', () => {
  const batch = (...names) =>
    ['v1', ...names.map((name) => JSON.stringify({ path: `hdfs://old/place/${name}`, size: 5, action: 'add' }))].join(
      '\n',
    );
  const parts = { 'in/k=1/a.csv': 'id\n1\n', 'in/k=2/b c.csv': 'id\n2\n', 'in/k=2/failed.csv': 'id\n3\n' };
  const idsUnder = async (log) => {
    const files = Object.entries(log).map(([name, text]) => [`in/_spark_metadata/${name}`, text]);
    return (await rowsOf(sandbox({ ...parts, ...Object.fromEntries(files) }).path('in'), 'id INT')).map(({ id }) => id);
  };

  test('is read by its log, from the last compacted batch on', async () => {
    expect(await idsUnder({ 0: batch('k=1/a.csv'), 1: batch('k=2/b%20c.csv'), '.2.tmp': 'v' })).toEqual([1, 2]);
    expect(await idsUnder({ 8: batch('gone.csv'), '9.compact': batch('k=1/a.csv'), 10: batch() })).toEqual([1]);
  });

  test.each([
    [{ 0: batch('k=1/a.csv'), 2: batch() }, 'lacks batch 1'],
    [{ 0: batch('k=1/a.csv', 'gone.csv') }, 'lists the file gone.csv'],
    [{ 0: 'v2\n' }, 'not of version 1'],
    [{ 0: 'v1\n{"path":' }, 'batch 0 is damaged'],
  ])('is refused where the log cannot be followed: %#', (log, words) => expect(idsUnder(log)).rejects.toThrow(words));

  test('gives a clear error or some of its rows, whatever the log holds', () => {
    const text = batch('k=1/a.csv');
    const damaged = fc.tuple(fc.nat(text.length), fc.nat(3), fc.string({ maxLength: 3 }));
    const property = fc.asyncProperty(damaged, async ([at, cut, put]) => {
      const found = await idsUnder({ 0: text.slice(0, at) + put + text.slice(at + cut) }).catch((error) => error.name);
      expect([[1], 'SchemacastError']).toContainEqual(found);
    });
    return fc.assert(property, { numRuns: 25 });
  });
});

describe('partitions', () => {
  test('keep their text', () => {
    const values = ['50%é', '100%', 'a%2Fb', '%C3%A9', '%ab'].map((text) => partitionOf(`k=${text}`)[1]);
    expect(values).toEqual(['50%é', '100%', 'a/b', 'é', '«']);
    fc.assert(fc.property(fc.string({ unit: 'binary' }), (text) => partitionOf(folderOf(['k', text]))[1] === text));
  });

  test.each([{ timeZone: 'America/New_York' }, { columns: { at: { timeZone: 'America/New_York' } } }, {}])(
    'of timestamps come back as they went, the repeated hour too, under %j',
    async (policy) => {
      const times = ['2021-11-07T05:30:00Z', '2021-11-07T06:30:00Z'];
      const box = sandbox({ 'in.csv': `id,at\n1,${times[0]}\n2,${times[1]}\n` });
      const target = 'id INT, at TIMESTAMP';
      await reconcileFile(box.path('in.csv'), target, { policy, out: box.path('out/'), partitionBy: ['at'] });
      expect((await rowsOf(box.path('out'), target, { policy })).map(({ at }) => at)).toEqual(times);
      expect(readdirSync(box.path('out'))[1].endsWith('Z')).toBe(Object.keys(policy).length > 0);
    },
  );
});
