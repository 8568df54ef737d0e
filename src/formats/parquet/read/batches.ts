// A file's rows as batches: whole, or without decoding the columns that the caller has no use for.

import { concatWithFlaws, takeWithFlaws } from '../../../columns/arrow/flaws.js';
import { type BatchImporter, batchImporter } from '../../../columns/arrow/importer.js';
import type { ArrowField } from '../../../columns/arrow/model.js';
import { type Batch, batchOf, type Column, nullColumn } from '../../../columns/column.js';
import type { PrunedBatch, RandomAccess } from '../../table.js';
import { damagedParquet } from '../faults.js';
import { Chunk, ChunkMeta, RowGroup, Statistics } from '../ids.js';
import { asList, asNumber, asSize, asStruct, type Value } from '../thrift.js';
import { RowGroupReader } from './row-group.js';
import type { SchemaNode } from './schema.js';

export interface Contents {
  readonly file: RandomAccess;
  readonly rowGroups: readonly Value[];
  readonly nodes: readonly SchemaNode[];
  /** The fields of the nodes, with what they mean restored. */
  readonly fields: readonly ArrowField[];
  readonly importer: BatchImporter;
}

interface Group {
  readonly rows: number;
  readonly chunks: readonly Value[];
}

function* groupsIn({ rowGroups, nodes }: Contents): Generator<Group> {
  const leafCount = nodes.reduce((count, { leaves }) => count + leaves.length, 0);
  for (const rowGroup of rowGroups) {
    const group = asStruct(rowGroup);
    const [rows, chunks] = [asSize(group.get(RowGroup.rows)), asList(group.get(RowGroup.chunks))];
    if (chunks.length !== leafCount) throw damagedParquet('a row group does not match the schema');
    if (rows > 0 && chunks.length > 0) yield { rows, chunks };
  }
}

/** The rows of one group, in the columns at the given positions. */
async function* runsOf(contents: Contents, { rows, chunks }: Group, columns: readonly number[]): AsyncGenerator<Batch> {
  const { file, nodes, fields } = contents;
  const importer =
    columns.length === nodes.length ? contents.importer : batchImporter(columns.map((index) => fields[index]));
  const reader = new RowGroupReader(
    file,
    chunks,
    columns.map((index) => nodes[index]),
  );
  for (let left = rows; left > 0; ) {
    const length = await reader.nextRun(left);
    left -= length;
    yield importer.read({ length, offset: 0, children: reader.take(length) });
  }
  await reader.requireEnd();
}

export async function* wholeBatches(contents: Contents): AsyncGenerator<Batch> {
  for (const group of groupsIn(contents)) yield* runsOf(contents, group, [...contents.nodes.keys()]);
}

/** How many of a column's values in a row group are not null, if the footer tells. */
function statedValues({ field, children, leaves }: SchemaNode, { rows, chunks }: Group): number | undefined {
  if (!field.nullable) return rows;
  if (children.length > 0) return undefined;
  const meta = asStruct(asStruct(chunks[leaves[0].index]).get(Chunk.meta));
  const nulls = asNumber(asStruct(meta.get(ChunkMeta.statistics)).get(Statistics.nulls));
  return nulls !== undefined && nulls >= 0 && nulls <= rows ? rows - nulls : undefined;
}

/** Picks rows, asked for in rising order, from runs that are read only as far as they must be. */
function rowPicker(runs: AsyncIterator<Batch>): (rows: readonly number[]) => Promise<Column> {
  let [run, start]: [Batch | undefined, number] = [undefined, 0];
  return async (rows) => {
    const pieces: Column[] = [];
    for (let at = 0; at < rows.length; ) {
      while (!run || rows[at] >= start + run.length) {
        start += run?.length ?? 0;
        run = (await runs.next()).value as Batch;
      }
      const first = at;
      while (at < rows.length && rows[at] < start + run.length) at++;
      pieces.push(
        takeWithFlaws(
          run,
          Int32Array.from(rows.slice(first, at), (row) => row - start),
        ),
      );
    }
    return concatWithFlaws(pieces[0].type, pieces);
  };
}

export async function* prunedBatches(contents: Contents, unused: readonly number[]): AsyncGenerator<PrunedBatch> {
  const {
    nodes,
    importer: { schema },
  } = contents;
  const blanks = new Map<string, Column>();
  function blank(index: number, length: number): Column {
    const { dataType } = schema.fields[index];
    const key = JSON.stringify([dataType, length]);
    const column = blanks.get(key) ?? nullColumn(dataType, length);
    blanks.set(key, column);
    return column;
  }

  for (const group of groupsIn(contents)) {
    const stated = unused.map((index) => [index, statedValues(nodes[index], group)] as const);
    const skipped = new Map(stated.filter((entry): entry is [number, number] => entry[1] !== undefined));
    const read = [...nodes.keys()].filter((index) => !skipped.has(index));
    const pick = rowPicker(runsOf(contents, group, [...skipped.keys()]));
    let end = 0;
    for await (const { length, children } of runsOf(contents, group, read)) {
      const start = end;
      end += length;
      const decoded = new Map(read.map((index, nth) => [index, children[nth]]));
      yield {
        batch: batchOf(
          schema,
          length,
          nodes.map((_, index) => decoded.get(index) ?? blank(index, length)),
        ),
        valueCounts: end === group.rows ? skipped : undefined,
        async skippedColumns(rows) {
          if (skipped.size === 0) return new Map();
          const { children: columns } = await pick(rows.map((row) => start + row));
          return new Map(Array.from(skipped.keys(), (index, nth) => [index, columns[nth]]));
        },
      };
    }
    blanks.clear();
  }
}
