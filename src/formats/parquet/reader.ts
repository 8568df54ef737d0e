import { batchImporter } from '../../columns/arrow/importer.js';
import type { Batch } from '../../columns/column.js';
import type { BatchReader } from '../reader.js';
import type { RandomAccess, TypedTable } from '../table.js';
import { damagedParquet } from './faults.js';
import { restoreFields } from './fields.js';
import { keyValuesOf, readFooter } from './footer.js';
import { FileMeta, RowGroup } from './ids.js';
import { leavesOf } from './leaves.js';
import { RowGroupReader } from './read/row-group.js';
import { schemaTree } from './read/schema.js';
import { asList, asSize, asStruct } from './thrift.js';

/** Opens a Parquet file. Only its footer is read until batches are asked for. */
export async function openParquet(file: RandomAccess): Promise<TypedTable> {
  const footer = await readFooter(file);
  const { leaves, schema } = leavesOf(footer.get(FileMeta.schema));
  const [metadata, rowGroups] = [keyValuesOf(footer), asList(footer.get(FileMeta.rowGroups))];
  const rowCount = rowGroups.reduce((count, group) => count + asSize(asStruct(group).get(RowGroup.rows)), 0);
  if (rowCount < asSize(footer.get(FileMeta.rows))) throw damagedParquet('its row groups lack some of its rows');

  const nodes = schemaTree(schema);
  const importer = batchImporter(
    restoreFields(
      nodes.map(({ field }) => field),
      leaves,
      metadata,
    ),
  );

  async function* batches(): AsyncGenerator<Batch> {
    for (const rowGroup of rowGroups) {
      const group = asStruct(rowGroup);
      const [rows, chunks] = [asSize(group.get(RowGroup.rows)), asList(group.get(RowGroup.chunks))];
      if (chunks.length !== leaves.length) throw damagedParquet('a row group does not match the schema');
      if (rows === 0 || chunks.length === 0) continue;
      const reader = new RowGroupReader(file, chunks, nodes);
      for (let left = rows; left > 0; ) {
        const length = await reader.nextRun(left);
        left -= length;
        yield importer.read({ length, offset: 0, children: reader.take(length) });
      }
      await reader.requireEnd();
    }
  }
  return { schema: importer.schema, rowCount, metadata, batches: batches() };
}

export const parquetReader: BatchReader = {
  kind: 'batches',
  open: async (source) => openParquet(await source.ranges()),
};
