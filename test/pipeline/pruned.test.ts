import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnOfCells } from '../../src/columns/cells.js';
import { sliceRows } from '../../src/columns/gather.js';
import { arrowWriter } from '../../src/formats/arrow/writer.js';
import { parquetWriter } from '../../src/formats/parquet/write/writer.js';
import { parseSchema } from '../../src/index.js';
import { reconcileFile } from '../../src/node/index.js';
import { outcomesOf } from '../support/outcomes.js';
import { bytesWrittenBy } from '../support/tables.js';

const schema = parseSchema('note STRING, n BIGINT, sure INT NOT NULL, tags ARRAY<INT>');
const orNull = (arbitrary) => fc.option(arbitrary, { freq: 3 });
const row = fc.tuple(
  orNull(fc.string()),
  orNull(fc.bigInt(0n, 200n)),
  fc.integer(),
  orNull(fc.array(fc.integer(), { maxLength: 2 })),
);

async function resultOf(bytes) {
  const outcomes = await outcomesOf(bytes, 'n TINYINT', { policy: { onInvalid: 'reject' } });
  return {
    rows: outcomes.flatMap(({ frame }) => frame.collect()),
    rejects: outcomes.flatMap(({ rejects }) => rejects),
    report: outcomes.at(-1).report,
  };
}

test('Parquet whose dropped columns are not decoded gives the rows, rejects and counts of Arrow', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), fc.nat(), async (rows, cut) => {
      const table = columnOfCells(schema, rows);
      const parts = [sliceRows(table, 0, cut % rows.length), sliceRows(table, cut % rows.length, rows.length)];
      const [parquet, arrow] = [await parquetWriter(schema), arrowWriter(schema, { stream: true })].map((writer) =>
        bytesWrittenBy(writer, parts),
      );
      expect(await resultOf(parquet)).toEqual(await resultOf(arrow));
    }),
    { numRuns: 30 },
  );
});

test('a dropped column is read only for a rejected row', async () => {
  const bytes = Buffer.from(
    bytesWrittenBy(await parquetWriter(schema), [columnOfCells(schema, [['some', 200n, 1, null]])]),
  );
  // The header of the first column's page.
  bytes.fill(0xff, 4, 12);
  expect((await reconcileFile(bytes, 'n INT')).columns.note.dropped).toBe(1);
  await expect(reconcileFile(bytes, 'n TINYINT', { policy: { onInvalid: 'reject' } })).rejects.toThrow('damaged');
});
