import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { SchemacastError } from '../../src/index.js';
import { reconcileFile } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { fixturePath } from '../support/fixtures.js';
import { outcomesOf } from '../support/outcomes.js';

const zip = (files, options?) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [name, typeof content === 'string' ? strToU8(content) : content]),
    ),
    options,
  );
const rowsOf = async (input, target) =>
  (await outcomesOf(input, target)).flatMap(({ frame }) => frame.collect().map(Object.values));
const ENTRY = Buffer.from('PK\x01\x02');

test('an archive is read as a folder is: in order, with partitions, and without hidden files', async () => {
  const box = sandbox({
    'a.zip': zip({
      'y=2/p10.csv': 'id\n3\n',
      'y=2/p9.jsonl': '{"id":2}\n',
      'y=1/p.csv': 'id\n1\n',
      '__MACOSX/._p.csv': '\0',
      'README.md': '# Data',
    }),
  });
  expect(await rowsOf(box.path('a.zip'), 'id INT, y INT')).toEqual([
    [1, 1],
    [2, 2],
    [3, 2],
  ]);
  expect(await rowsOf(Readable.from([readFileSync(box.path('a.zip'))]), 'id INT')).toEqual([[1], [2], [3]]);
});

test('archives in a folder, and a workbook or Parquet in an archive, are read too', async () => {
  const box = sandbox({ 'in.csv': 'id\n7\n', 'days/2.csv': 'id\n8\n' });
  await reconcileFile(box.path('in.csv'), 'id INT', { out: box.path('in.parquet') });
  box.write(
    'days/1.zip',
    zip({
      'a.xlsx': readFileSync(fixturePath('workbooks/openpyxl.xlsx')),
      'b.parquet': readFileSync(box.path('in.parquet')),
    }),
  );
  expect(await rowsOf(box.path('days'), 'id INT')).toEqual([[1], [2], [7], [8]]);
});

test('a path may lead into an archive, to one of its files or folders', async () => {
  const box = sandbox({
    'all.zip/a.zip': zip({ 'stops.txt': 'id\n1\n', 'trips/1.csv': 'id\n2\n', 'trips/2.csv': 'id\n3\n' }),
    'b.zip': 'id\n4\n',
  });
  const archive = box.path('all.zip/a.zip');
  expect(await rowsOf(`${archive}/stops.txt`, 'id INT')).toEqual([[1]]);
  expect(await rowsOf(`${archive}/trips/`, 'id INT')).toEqual([[2], [3]]);
  expect(box.run(['schema', `${archive}/stops.txt`, '--as', 'ddl']).stdout).toBe('id INT\n');
  await expect(rowsOf(`${archive}/stop.txt`, 'id INT')).rejects.toThrow(
    'It holds stops.txt, trips/1.csv, trips/2.csv.',
  );
  await expect(rowsOf(box.path('b.zip/a.csv'), 'id INT')).rejects.toThrow('is not a zip archive');
  const overwriting = reconcileFile(`${archive}/stops.txt`, 'id INT', { out: archive, outputFormat: 'csv' });
  await expect(overwriting).rejects.toMatchObject({ code: 'UNSUPPORTED_OVERWRITE' });
});

test('a path that leaves the archive is only a name', async () => {
  const box = sandbox({ 'in/a.zip': zip({ '../../out.csv': 'id\nx\n' }) });
  await expect(rowsOf(box.path('in/a.zip'), 'id INT')).rejects.toThrow(/a\.zip\/out\.csv, row 1/);
  expect(box.list()).toEqual(['in']);
});

test('an archive that expands too far, or further than it says, is refused', async () => {
  const withSize = (size) => {
    const bytes = Buffer.from(zip({ 'a.csv': `id\n${'1\n'.repeat(1000)}` }));
    bytes.writeUInt32LE(size, bytes.indexOf(ENTRY) + 24);
    return Readable.from([bytes]);
  };
  await expect(rowsOf(withSize(2 ** 31), 'id INT')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  await expect(rowsOf(withSize(100), 'id INT')).rejects.toThrow('larger than its directory says');
});

test('an archive is never overwritten by its own rows, nor given to Spark', async () => {
  const box = sandbox({ 'a.zip': zip({ 'a.csv': 'id\n1\n' }) });
  const failure = reconcileFile(box.path('a.zip'), 'id INT', { out: box.path('a.zip'), outputFormat: 'csv' });
  await expect(failure).rejects.toMatchObject({ code: 'UNSUPPORTED_OVERWRITE' });
  const { stderr } = box.run(['apply', 'a.zip', '-s', 'id INT', '-o', 'out', '--engine', 'spark'], {
    env: { PATH: '', SPARK_HOME: '' },
  });
  expect(stderr).toMatch(/zip archive.*UNSUPPORTED_ON_SPARK/);
});

test('a changed byte gives the same rows or a SchemacastError', async () => {
  const files = { 'a.csv': 'id\n1\n2\n', 'b.csv': 'id\n3\n' };
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(0, 6), fc.nat(), fc.integer({ min: 1, max: 255 }), async (level, place, flip) => {
      const bytes = zip(files, { level, mtime: '2020-01-01' });
      bytes[4 + (place % (bytes.length - 4))] ^= flip;
      const rows = await rowsOf(Readable.from([bytes]), 'id INT').catch((error) => error);
      if (!(rows instanceof SchemacastError)) expect(rows.flat().sort()).toEqual([1, 2, 3]);
    }),
  );
});
