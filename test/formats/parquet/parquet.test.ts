import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { getBit } from '../../../src/columns/bitmap.js';
import { cellsOf, columnOfCells } from '../../../src/columns/cells.js';
import { batchOf, int32s } from '../../../src/columns/column.js';
import { sliceRows, takeRows } from '../../../src/columns/gather.js';
import { SchemacastError } from '../../../src/errors/error.js';
import { LIMITS } from '../../../src/errors/limits.js';
import { footerOf } from '../../../src/formats/parquet/footer.js';
import { Chunk, ChunkMeta, FileMeta, RowGroup, Statistics } from '../../../src/formats/parquet/ids.js';
import { openParquet } from '../../../src/formats/parquet/reader.js';
import { asList, asStruct } from '../../../src/formats/parquet/thrift.js';
import { repeatsOften } from '../../../src/formats/parquet/write/repeats.js';
import { parquetWriter } from '../../../src/formats/parquet/write/writer.js';
import { fieldOf, INTEGER, STRING, structOf } from '../../../src/types/nodes.js';
import { parseSchema } from '../../../src/types/parse.js';
import { batches } from '../../support/arbitraries.js';
import { fixturePath } from '../../support/fixtures.js';
import { bytesWrittenBy, cellsIn, damaged, failureOf, randomAccess } from '../../support/tables.js';

const opened = (bytes) => openParquet(randomAccess(bytes));
const written = async (batch) => bytesWrittenBy(await parquetWriter(batch.type), [batch]);
const counting = (length, valueAt) => Array.from({ length }, (_, row) => valueAt(row));

test('any table written and read back is equal, whichever writer encodes its batches', async () => {
  await fc.assert(
    fc.asyncProperty(batches(), fc.nat(20), async (batch, cut) => {
      const middle = Math.min(cut, batch.length);
      const parts = [sliceRows(batch, 0, middle), sliceRows(batch, middle, batch.length)];
      const table = await opened(
        bytesWrittenBy(await parquetWriter(batch.type), parts, await parquetWriter(batch.type)),
      );
      expect([table.schema, table.rowCount]).toEqual([batch.type, batch.length]);
      expect(await cellsIn(table)).toEqual(cellsOf(batch));
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 2 },
  );
});

test('void, char, varchar and metadata survive', async () => {
  const { fields } = parseSchema('nothing VOID, codes MAP<CHAR(2), VARCHAR(3)>, gaps ARRAY<VOID>');
  const schema = structOf([...fields, fieldOf('n', INTEGER, false, { comment: 'count', rank: [1] })]);
  const batch = columnOfCells(schema, [[null, [['ab', 'é']], [null], 1]]);
  const table = await opened(await written(batch));
  expect([table.schema, await cellsIn(table)]).toEqual([schema, cellsOf(batch)]);
});

test('long text that repeats is read a few rows at a time', async () => {
  const texts = columnOfCells(STRING, ['x'.repeat(20_000), 'y']);
  const batch = batchOf(parseSchema('note STRING'), 2000, [
    takeRows(
      texts,
      counting(2000, (row) => Number(row >= 1500)),
    ),
  ]);
  const sizes = [];
  for await (const { children } of (await opened(await written(batch))).batches) sizes.push(children[0].data.length);
  expect(sizes.reduce((sum, size) => sum + size)).toBe(30_000_500);
  expect(Math.max(...sizes)).toBeLessThan(17 * 2 ** 20);
});

test('lists and structs nest to the stated limit', async () => {
  for (const opening of ['ARRAY<', 'STRUCT<a: ']) {
    const depth = LIMITS.depth - 1;
    const nested = counting(depth, () => 0).reduce((inner) => [inner], 7);
    const batch = columnOfCells(parseSchema(`a ${opening.repeat(depth)}INT${'>'.repeat(depth)}`), [[nested], [null]]);
    expect(await cellsIn(await opened(await written(batch)))).toEqual([[nested], [null]]);
  }
});

test('bounds are left out beside a NaN, and take in both zeros', async () => {
  const boundsOf = async (...numbers) => {
    const footer = footerOf(
      await written(
        columnOfCells(
          parseSchema('x DOUBLE'),
          numbers.map((x) => [x]),
        ),
      ),
    );
    const [chunk] = asList(asStruct(asList(footer.get(FileMeta.rowGroups))[0]).get(RowGroup.chunks));
    const statistics = asStruct(asStruct(asStruct(chunk).get(Chunk.meta)).get(ChunkMeta.statistics));
    return [Statistics.least, Statistics.greatest].map(
      (id) => statistics.get(id) && Buffer.from(statistics.get(id).bytes).readDoubleLE(1),
    );
  };
  expect(await boundsOf(1, NaN, 2)).toEqual([undefined, undefined]);
  expect(await boundsOf(0, null, 2)).toEqual([-0, 2]);
});

test('a file of no rows has its schema', async () => {
  const schema = parseSchema('id BIGINT NOT NULL, tags ARRAY<STRING>');
  const table = await opened(bytesWrittenBy(await parquetWriter(schema), []));
  expect([table.schema, table.rowCount, await cellsIn(table)]).toEqual([schema, 0, []]);
});

test('a struct with no fields is refused by name before any row', async () => {
  await expect(parquetWriter(parseSchema('items ARRAY<STRUCT<>>'))).rejects.toMatchObject({ path: 'items.element' });
  await expect(parquetWriter(structOf([]))).rejects.toThrow(/a table with no columns/);
});

test('text that is not UTF-8 is refused, not written', async () => {
  const batch = columnOfCells(structOf([fieldOf('text', STRING)]), [[Uint8Array.of(0xff)]]);
  await expect(written(batch)).rejects.toMatchObject({ code: 'PARQUET_WRITE_FAILED' });
});

test('a dictionary is chosen for values that repeat, in cycles or in runs, and for no others', () => {
  const chosen = (valueAt) => repeatsOften(columnOfCells(INTEGER, counting(30_000, valueAt)));
  expect([(row) => row % 3000, (row) => row >> 6, (row) => (row % 9 ? null : 1)].map(chosen)).toEqual([
    true,
    true,
    true,
  ]);
  expect([(row) => row, (row) => row % 25_000, (row) => (row % 2 ? null : row)].map(chosen)).toEqual([
    false,
    false,
    false,
  ]);
});

test.each(['long-v1', 'long-v2', 'long-indexed'])(
  'the large row group of %s is read in pieces that line up',
  async (name) => {
    const table = await opened(readFileSync(fixturePath(`arrow-forms/${name}.parquet`)));
    let [first, wrong] = [0, 0];
    const ends = [];
    for await (const { length, children } of table.batches) {
      const [step, { children: spot }, { offsets, children: list }] = children;
      const [steps, backs, items] = [step, spot[1], list[0]].map(int32s);
      for (let row = 0; row < length; row++) {
        const expected = Math.floor((first + row) / 997);
        if (steps[row] !== expected || backs[row] !== -expected || getBit(spot[0].data, row) !== (expected % 2 === 0))
          wrong++;
        if (offsets[row + 1] - offsets[row] !== Math.floor(expected / 50) % 4) wrong++;
        for (let item = offsets[row]; item < offsets[row + 1]; item++) if (items[item] !== expected) wrong++;
      }
      first += length;
      ends.push(first);
    }
    expect({ wrong, ends }).toEqual({ wrong: 0, ends: [131_072, 262_144, 393_216, 400_000] });
  },
);

test('a file that is cut short, encrypted or of another format says so', async () => {
  const whole = readFileSync(fixturePath('producers/pandas.parquet'));
  for (const size of [0, 3, 4, 11, 500, whole.length - 1])
    expect((await failureOf(opened(whole.subarray(0, size)))).code).toBe('TRUNCATED_FILE');
  expect((await failureOf(opened(Buffer.from('PARE........PARE')))).message).toMatch(/is encrypted/);
  expect((await failureOf(opened(Buffer.from('id,note\n1,one\n')))).message).toMatch(/not a Parquet file/);
});

test("a changed value in one of Spark's files is caught by its page's checksum", async () => {
  const folder = fixturePath('producers/spark-parquet');
  const bytes = readFileSync(`${folder}/${readdirSync(folder).find((name) => name.endsWith('c000.snappy.parquet'))}`);
  expect(await cellsIn(await opened(bytes))).toHaveLength(2);
  for (let at = bytes.indexOf('oak'); at >= 0; at = bytes.indexOf('oak')) bytes.write('yak', at);
  expect((await failureOf(opened(bytes))).message).toMatch(/does not match its checksum/);
});

test('damaged bytes give a table or a SchemacastError, and sound files are read as before afterwards', async () => {
  const files = ['producers', 'arrow-forms'].flatMap((folder) =>
    readdirSync(fixturePath(folder))
      .filter((name) => name.endsWith('.parquet') && !/^long|cut-short/.test(name))
      .map((name) => readFileSync(fixturePath(`${folder}/${name}`))),
  );
  const before = await cellsIn(await opened(files[0]));
  await fc.assert(
    fc.asyncProperty(damaged(files), async (bytes) => {
      const error = await failureOf(opened(bytes));
      if (error !== undefined && !(error instanceof SchemacastError)) throw error;
    }),
    { numRuns: fc.readConfigureGlobal().numRuns * 3 },
  );
  expect(await cellsIn(await opened(files[0]))).toEqual(before);
});
