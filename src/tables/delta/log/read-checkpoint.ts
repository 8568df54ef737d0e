// The actions in a checkpoint's Parquet file, as the objects that a commit's JSON would give.

import { type Cell, cellAt } from '../../../columns/cells.js';
import { isValid } from '../../../columns/column.js';
import { openParquet } from '../../../formats/parquet/reader.js';
import { inFile } from '../../../storage/errors.js';
import type { DataType, Json } from '../../../types/model.js';
import type { TableLocation } from '../location.js';
import { type Action, checkedAction } from './actions.js';
import { exactNumber, stringifyExact } from './exact-json.js';
import { statValue } from './stat-values.js';

function objectOf(cells: readonly Cell[], { fields }: DataType & { kind: 'struct' }): Json {
  const members: Record<string, Json> = {};
  for (const [index, { name, dataType }] of fields.entries()) {
    const cell = cells[index];
    if (cell === null || name === 'partitionValues_parsed') continue;
    if (name === 'stats_parsed') members.stats ??= stringifyExact(statValue(cell, dataType) ?? {});
    else members[name] = jsonOf(cell, dataType);
  }
  return members;
}

function jsonOf(cell: Cell, type: DataType): Json {
  if (typeof cell === 'bigint') return exactNumber(cell);
  if (!Array.isArray(cell)) return cell as Json;
  if (type.kind === 'struct') return objectOf(cell, type);
  if (type.kind === 'array') return cell.map((item) => jsonOf(item, type.elementType));
  return Object.fromEntries(cell);
}

/** Gives `apply` each action of the kinds that are `wanted`. */
export async function readCheckpointFile(
  { platform }: TableLocation,
  path: string,
  wanted: readonly string[],
  apply: (action: Action) => void,
): Promise<void> {
  const file = await platform.storageFor(path).ranges(path);
  try {
    for await (const batch of (await openParquet(file)).batches)
      for (const [index, { name, dataType }] of batch.type.fields.entries()) {
        const column = batch.children[index];
        if (!wanted.includes(name)) continue;
        for (let row = 0; row < batch.length; row++)
          if (isValid(column, row)) apply(checkedAction({ [name]: jsonOf(cellAt(column, row), dataType) }, path));
      }
  } catch (error) {
    throw inFile(error, path);
  } finally {
    await file.close();
  }
}
