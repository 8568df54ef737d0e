import { batchImporter } from '../../columns/arrow/importer.js';
import type { BatchReader } from '../reader.js';
import type { RandomAccess, TypedTable } from '../table.js';
import { damagedParquet } from './faults.js';
import { restoreFields } from './fields.js';
import { keyValuesOf, readFooter } from './footer.js';
import { FileMeta, RowGroup } from './ids.js';
import { leavesOf } from './leaves.js';
import { prunedBatches, wholeBatches } from './read/batches.js';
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
  const fields = restoreFields(
    nodes.map(({ field }) => field),
    leaves,
    metadata,
  );
  const contents = { file, rowGroups, nodes, fields, importer: batchImporter(fields) };
  return {
    schema: contents.importer.schema,
    rowCount,
    metadata,
    batches: wholeBatches(contents),
    pruned: (unused) => prunedBatches(contents, unused),
  };
}

export const parquetReader: BatchReader = {
  kind: 'batches',
  open: async (source) => openParquet(await source.ranges()),
};
