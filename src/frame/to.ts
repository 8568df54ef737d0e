import { compileCast } from '../casts/cast.js';
import { type Batch, batchOf } from '../columns/column.js';
import { sliceRows } from '../columns/gather.js';
import { below, topPlace } from '../columns/place.js';
import { failingInRowOrder } from '../errors/row-order.js';
import { childFields, sameType } from '../types/children.js';
import type { DataType, StructType } from '../types/model.js';
import { formatPath, type Path } from '../types/path.js';
import { arrange } from './arrange.js';
import { columnError } from './names.js';
import { refuseMergedKeys, sealed } from './sealing.js';
import type { Settings } from './settings.js';

type Convert = (batch: Batch, firstRow: number) => Batch;

function refuseLengths(type: DataType, path: Path): void {
  if (type.kind === 'char' || type.kind === 'varchar') {
    const message = `Spark's to does not take ${type.kind}(${type.length}). Use string, or use reconcile, which checks lengths.`;
    throw columnError('UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING', path, message);
  }
  for (const { name, dataType } of childFields(type)) refuseLengths(dataType, [...path, name]);
}

/** Spark's `DataFrame.to`. Values are cast as under ANSI, whatever the frame's setting. */
export function compileTo(
  source: StructType,
  target: StructType,
  settings: Settings,
): { schema: StructType; run: Convert } {
  refuseLengths(target, []);
  const arrangement = arrange(source, target, [], settings.caseSensitive);
  const schema = arrangement.result as StructType;
  const casts = childFields(arrangement.arranged).map(({ dataType }, at) => {
    const to = schema.fields[at].dataType;
    return sameType(dataType, to)
      ? undefined
      : compileCast(dataType, to, { mode: 'assign', timeZone: settings.timeZone });
  });
  const convert: Convert = (batch, firstRow) => {
    const place = topPlace(firstRow);
    const children = arrangement.run(batch).children.map((column, at) => {
      const { name } = schema.fields[at];
      const cast = casts[at]?.run(column, { path: formatPath([name]), firstRow }) ?? column;
      refuseMergedKeys(cast, below(place, batch, name));
      return cast;
    });
    return sealed(batchOf(schema, batch.length, children), schema, place);
  };
  const run: Convert = (batch, firstRow) =>
    failingInRowOrder(batch.length, firstRow, (end) => convert(sliceRows(batch, 0, end), firstRow));
  return { schema, run };
}
