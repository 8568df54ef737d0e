// The statistics by which readers skip a data file. They are taken from the footer that its writer has just made.

import type { Cell } from '../../../columns/cells.js';
import { type ChunkStatistics, chunkStatistics } from '../../../formats/parquet/column-facts.js';
import { footerOf } from '../../../formats/parquet/footer.js';
import { viewOf } from '../../../scalars/bytes.js';
import { isWithin } from '../../../sql/references.js';
import type { DataType, Json, StructType } from '../../../types/model.js';
import { type Path, parsePath } from '../../../types/path.js';
import { isDateOrTimestamp, isNested, isNumber, isText } from '../../../types/traits.js';
import { stringifyExact } from '../log/exact-json.js';
import { statValue } from '../log/stat-values.js';
import { mappingModeOf, propertyOf, type TableState } from '../protocol.js';
import { partitionIndices, physicalName } from '../schema.js';

const USUAL_COLUMN_COUNT = 32;
const PREFIX_CODE_POINTS = 32;
const LAST_CODE_POINT = '\u{10ffff}';

/** A column that has statistics, at the top or within structs. */
export interface IndexedColumn {
  /** Physical names. */
  readonly path: Path;
  readonly type: DataType;
}

export const hasBounds = (type: DataType): boolean => isNumber(type) || isText(type) || isDateOrTimestamp(type);

/** Those that the table's properties choose, and those that it is clustered by. */
export function indexedColumns(state: TableState, stored: StructType, clustering: readonly Path[]): IndexedColumn[] {
  const isMapped = mappingModeOf(state) !== 'none';
  const partitions = partitionIndices(state, stored);
  const leavesOf = (
    fields: StructType['fields'],
    logical: Path,
    physical: Path,
  ): (IndexedColumn & { logical: Path })[] =>
    fields.flatMap((field) => {
      const [type, path] = [field.dataType, [...physical, physicalName(field, isMapped)]];
      if (type.kind === 'struct') return leavesOf(type.fields, [...logical, field.name], path);
      return [{ path, type, logical: [...logical, field.name] }];
    });
  const named = propertyOf(state, 'delta.dataSkippingStatsColumns')?.match(/(?:`[^`]*`|[^,`])+/g);
  const chosen = [...clustering, ...(named ?? []).map((name) => parsePath(name.trim()))];
  const count = named ? 0 : Number(propertyOf(state, 'delta.dataSkippingNumIndexedCols') ?? USUAL_COLUMN_COUNT);
  const data = stored.fields.filter((_, index) => !partitions.includes(index));
  return leavesOf(data, [], []).filter(
    ({ logical, type }, index) =>
      !isNested(type) && (count < 0 || index < count || chosen.some((path) => isWithin(logical, path))),
  );
}

/** Parquet stores a decimal of many digits as big-endian bytes, and one of few as an integer. */
function unitsOf(bytes: Uint8Array, isInteger: boolean): bigint {
  const ordered = isInteger ? bytes.toReversed() : bytes;
  return BigInt.asIntN(
    8 * bytes.length,
    ordered.reduce((units, byte) => (units << 8n) | BigInt(byte), 0n),
  );
}

/** Text stays bytes, since it is ordered by them. */
function boundOf(bytes: Uint8Array, type: DataType, isInteger: boolean): number | bigint | Uint8Array {
  if (isText(type)) return bytes;
  if (type.kind === 'float') return viewOf(bytes).getFloat32(0, true);
  if (type.kind === 'double') return viewOf(bytes).getFloat64(0, true);
  const units = unitsOf(bytes, isInteger);
  return type.kind === 'date' ? Number(units) : units;
}

function isLess(left: Cell, right: Cell): boolean {
  if (!(left instanceof Uint8Array && right instanceof Uint8Array)) return (left as number) < (right as number);
  const at = left.findIndex((byte, index) => byte !== right[index]);
  return at < 0 ? left.length < right.length : left[at] < (right[at] ?? -1);
}

/** A short text that is still a bound, if there is one. */
function textBound(bytes: Uint8Array, isUpper: boolean): string | undefined {
  const points = Array.from(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, 256)));
  const prefix = points.slice(0, PREFIX_CODE_POINTS).join('');
  if (prefix.includes('\ufffd')) return undefined;
  if (!isUpper || points.length <= PREFIX_CODE_POINTS) return prefix;
  return points[PREFIX_CODE_POINTS] === LAST_CODE_POINT ? undefined : prefix + LAST_CODE_POINT;
}

function extremeOf(chunks: readonly ChunkStatistics[], type: DataType, side: 'min' | 'max'): Json | undefined {
  let extreme: Cell = null;
  for (const { [side]: bytes, nulls, rows, isInteger } of chunks) {
    if (nulls === rows) continue;
    if (!bytes) return undefined;
    const bound = boundOf(bytes, type, isInteger);
    if (extreme === null || (side === 'min' ? isLess(bound, extreme) : isLess(extreme, bound))) extreme = bound;
  }
  return extreme instanceof Uint8Array ? textBound(extreme, side === 'max') : statValue(extreme, type, side === 'max');
}

type Tree = { [name: string]: Tree | Json };

function place(tree: Tree, [name, ...rest]: Path, value: Json): void {
  if (rest.length > 0) tree[name] ??= Object.create(null);
  if (rest.length > 0) place(tree[name] as Tree, rest, value);
  else tree[name] = value;
}

/**
 * The `stats` of a data file, from the end of it that holds the footer. A chunk with a NaN has no bounds there, and so
 * its column has none here: Spark orders NaN above every number, and JSON cannot say so.
 */
export function statisticsOf(tail: Uint8Array, rows: number, columns: readonly IndexedColumn[]): string {
  const leaves = chunkStatistics(footerOf(tail));
  const [minValues, maxValues, nullCount]: Tree[] = [0, 1, 2].map(() => Object.create(null));
  for (const { path, type } of columns) {
    const chunks = leaves.get(JSON.stringify(path));
    if (!chunks) continue;
    const nulls = chunks.reduce((sum, chunk) => sum + (chunk.nulls ?? Number.NaN), 0);
    if (nulls >= 0) place(nullCount, path, nulls);
    if (!hasBounds(type)) continue;
    const [min, max] = [extremeOf(chunks, type, 'min'), extremeOf(chunks, type, 'max')];
    if (min === undefined || max === undefined) continue;
    place(minValues, path, min);
    place(maxValues, path, max);
  }
  return stringifyExact({ numRecords: rows, minValues, maxValues, nullCount });
}
