import { readdirSync, readFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, columnOfCells } from '../../../src/columns/cells.js';
import { int32s } from '../../../src/columns/column.js';
import { fromArrow } from '../../../src/columns/from-arrow.js';
import { sliceRows } from '../../../src/columns/gather.js';
import { SchemacastError } from '../../../src/errors/error.js';
import { openArrow } from '../../../src/formats/arrow/reader.js';
import { arrowWriter } from '../../../src/formats/arrow/writer.js';
import { parseSchema } from '../../../src/types/parse.js';
import { batches } from '../../support/arbitraries.js';
import { fixturePath } from '../../support/fixtures.js';
import { inChunks } from '../../support/streams.js';
import { batchesIn, bytesWrittenBy, cellsIn, damaged, failureOf, randomAccess } from '../../support/tables.js';

const schema = parseSchema('id INT, note STRING, nothing VOID');
const small = columnOfCells(schema, [
  [1, 'one', null],
  [2, null, null],
]);
const written = (stream, parts = [small, small]) => bytesWrittenBy(arrowWriter(schema, { stream }), parts);

test('any table written and read back is equal, for any batches and any chunking of the bytes', async () => {
  await fc.assert(
    fc.asyncProperty(
      batches(),
      fc.nat(20),
      fc.boolean(),
      fc.integer({ min: 3, max: 500 }),
      async (batch, cut, stream, size) => {
        const middle = Math.min(cut, batch.length);
        const parts = [sliceRows(batch, 0, middle), sliceRows(batch, middle, batch.length)];
        const bytes = bytesWrittenBy(arrowWriter(batch.type, { stream }), parts, arrowWriter(batch.type, { stream }));
        const table = await openArrow(size % 4 === 0 ? randomAccess(bytes) : inChunks(bytes, size));
        expect(table.schema).toEqual(batch.type);
        expect(await cellsIn(table)).toEqual(cellsOf(batch));
        expect(fromArrow(tableFromIPC(bytes)).batches.flatMap(cellsOf)).toEqual(cellsOf(batch));
      },
    ),
  );
});

test.each([
  ['many rows', 'id INT, note STRING, flag BOOLEAN', 5001, (at) => [at % 9 ? at : null, `note ${at}`, at % 3 === 0]],
  ['many columns', Array.from({ length: 600 }, (_, at) => `c${at} INT`).join(), 1, () => Array(600).fill(7)],
])('a message of %s, which is written in pieces, is read back whole', async (_, ddl, length, rowAt) => {
  const rows = Array.from({ length }, (_, at) => rowAt(at));
  const batch = columnOfCells(parseSchema(ddl), rows);
  const writer = arrowWriter(batch.type, { stream: false });
  expect(writer.encode(batch).length).toBeGreaterThan(1);
  const bytes = bytesWrittenBy(writer, [batch, batch]);
  expect(await cellsIn(await openArrow(randomAccess(bytes)))).toEqual([...rows, ...rows]);
  expect(fromArrow(tableFromIPC(bytes)).batches.flatMap(cellsOf)).toEqual([...rows, ...rows]);
});

test("apache-arrow's own files and streams are read", async () => {
  for (const kind of ['file', 'stream']) {
    const bytes = tableToIPC(tableFromIPC(written(true, [small])), kind);
    expect(await cellsIn(await openArrow(inChunks(bytes)))).toEqual(cellsOf(small));
  }
});

test('a stream is read no further than the batch that is asked for, and is closed when it is left', async () => {
  const bytes = written(true, Array(10).fill(small));
  const seen = { bytes: 0, closed: false };
  async function* watched() {
    try {
      for await (const chunk of inChunks(bytes, 8)) {
        seen.bytes += chunk.length;
        yield chunk;
      }
    } finally {
      seen.closed = true;
    }
  }
  for await (const _first of (await openArrow(watched())).batches) break;
  expect(seen.bytes).toBeLessThan(bytes.length / 4);
  expect(seen.closed).toBe(true);
});

test('a long batch, compressed in many blocks, comes in pieces', async () => {
  const parts = await batchesIn(await openArrow(randomAccess(readFileSync(fixturePath('arrow-forms/long.arrow')))));
  expect(parts.map(({ length }) => length)).toEqual([131_072, 8928]);
  expect(parts[0].children[0].data.buffer === parts[1].children[0].data.buffer).toBe(false);
  const steps = parts.flatMap(({ children }) => [...int32s(children[0])]);
  expect(steps.findIndex((step, row) => step !== Math.floor(row / 997))).toBe(-1);
});

test('a file or a stream that is cut short anywhere says so', async () => {
  for (const isStream of [true, false]) {
    const bytes = written(isStream);
    for (let size = 0; size < bytes.length; size += size < 8 ? 8 : 13) {
      const opening = openArrow(inChunks(bytes.subarray(0, size)));
      const failure = await failureOf(opening);
      // Only a stream may end without its marker, and only where a message does.
      if (!failure && isStream && size % 8 === 0) expect((await opening).notes).toHaveLength(1);
      else expect(failure?.code, `${size}`).toBe('TRUNCATED_FILE');
    }
  }
});

test('a stream without its end marker gives all its rows, and a note', async () => {
  const [whole, unmarked] = await Promise.all(
    [written(true), written(true).subarray(0, -8)].map((bytes) => openArrow(inChunks(bytes))),
  );
  expect(await cellsIn(unmarked)).toEqual(await cellsIn(whole));
  expect([whole.notes, unmarked.notes]).toEqual([[], [expect.stringContaining('without its end marker')]]);
});

test('a dictionary of long text is expanded a few rows at a time', async () => {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int16());
  const dictionary = arrow.vectorFromArray(['x'.repeat(100_000), 'y'], new arrow.Utf8());
  const data = Int16Array.from({ length: 2000 }, (_, row) => Number(row >= 400));
  const note = new arrow.Vector([arrow.makeData({ type, length: data.length, data, dictionary })]);
  const sizes = [];
  for await (const { children } of (await openArrow(inChunks(arrow.tableToIPC(new arrow.Table({ note })), 2 ** 16)))
    .batches)
    sizes.push(children[0].data.length);
  expect(sizes.reduce((sum, size) => sum + size)).toBe(40_001_600);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(16 * 2 ** 20);
});

test('a second stream after the first is not dropped unseen', async () => {
  const error = await failureOf(openArrow(inChunks(Buffer.concat([written(true), written(true)]))));
  expect(error.message).toMatch(/More data follows/);
});

test('a file of another format is named as such', async () => {
  for (const text of ['id,note\n1,one\n', 'FEA1....', '{"a":1}\n', '1,2\n3,4\n'])
    expect((await failureOf(openArrow(inChunks(Buffer.from(text))))).message).toMatch(/not Arrow IPC/);
});

test('damaged bytes give a table or a SchemacastError', async () => {
  const files = ['producers', 'arrow-forms'].flatMap((folder) =>
    readdirSync(fixturePath(folder))
      .filter((name) => /\.(?:arrows?|feather)$/.test(name) && !name.startsWith('long'))
      .map((name) => readFileSync(fixturePath(`${folder}/${name}`))),
  );
  await fc.assert(
    fc.asyncProperty(damaged(files), async (bytes) => {
      const error = await failureOf(openArrow(randomAccess(bytes)));
      if (error !== undefined && !(error instanceof SchemacastError)) throw error;
    }),
    { numRuns: fc.readConfigureGlobal().numRuns * 5 },
  );
});
