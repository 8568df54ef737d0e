// Reads the rows of a snapshot, one data file after another.

import { compileConversion } from '../../casts/convert.js';
import { type Bitmap, getBit, newBitmap, sliceBits } from '../../columns/bitmap.js';
import { columnOfCells } from '../../columns/cells.js';
import { type Batch, batchOf, type Column, hasFlaws, makeColumn } from '../../columns/column.js';
import { filterRows, takeRows } from '../../columns/gather.js';
import { childPositions } from '../../columns/nesting.js';
import { optionName } from '../../errors/advice.js';
import { printable, quote } from '../../errors/quote.js';
import { namesById } from '../../formats/parquet/column-facts.js';
import { readFooter } from '../../formats/parquet/footer.js';
import { openParquet } from '../../formats/parquet/reader.js';
import type { RandomAccess, TypedTable } from '../../formats/table.js';
import { inFile } from '../../storage/errors.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { STRING, structOf } from '../../types/nodes.js';
import { sqlString } from '../../types/print.js';
import { familyOf, isNumber, isText } from '../../types/traits.js';
import { liveRows } from './deletion-vectors.js';
import { resolveUri, unlessMissing } from './location.js';
import { type AddFile, damagedTable } from './log/actions.js';
import type { Snapshot } from './log/snapshot.js';
import { type Projecting, projection, relabelled } from './projection.js';
import { mappingModeOf } from './protocol.js';
import {
  declaredSchema,
  indexOfName,
  KEYS,
  partitionIndices,
  physicalName,
  storedSchema,
  withoutInternals,
} from './schema.js';

export interface ScanOptions {
  /** For a TIMESTAMP partition whose value names no zone. */
  readonly timeZone?: string;
  readonly onBytes?: (count: number) => void;
}

/** Widenings, and what older writers stored without its annotation. Values are checked as well. */
function mayStandFor(from: DataType, to: DataType): boolean {
  if (isNumber(from)) return isNumber(to);
  if (from.kind === 'date') return to.kind === 'timestamp_ntz';
  const isBytes = (type: DataType): boolean => type.kind === 'binary' || isText(type);
  return familyOf(from) === familyOf(to) || (isBytes(from) && isBytes(to));
}

/** `filtered`, with the flaws of those rows of `source` that it kept. */
function withKeptFlaws(filtered: Column, source: Column, kept: Bitmap): Column {
  if (filtered.length === 0 || !hasFlaws(source)) return filtered;
  const positions = new Int32Array(source.length);
  for (let row = 0, next = 0; row < source.length; row++) positions[row] = getBit(kept, row) ? next++ : -1;
  const flaws = source.flaws?.map((flaw) => {
    const live = [...flaw.indices.keys()].filter((nth) => positions[flaw.indices[nth]] >= 0);
    const indices = live.map((nth) => positions[flaw.indices[nth]]);
    return { ...flaw, indices, original: (nth: number) => flaw.original(live[nth]) };
  });
  const children = filtered.children.map((child, index) =>
    withKeptFlaws(child, source.children[index], childPositions(source, kept) ?? newBitmap(child.length, true)),
  );
  const left = flaws?.filter(({ indices }) => indices.length > 0);
  return makeColumn(filtered.type, filtered.length, { ...filtered, children, flaws: left?.length ? left : undefined });
}

class Scan {
  readonly schema: StructType;
  readonly notes: string[] = [];
  readonly #snapshot: Snapshot;
  readonly #options: ScanOptions;
  readonly #declared: StructType;
  readonly #partitions: readonly number[];
  readonly #mode: ReturnType<typeof mappingModeOf>;

  constructor(snapshot: Snapshot, options: ScanOptions) {
    const stored = storedSchema(snapshot);
    this.schema = withoutInternals(stored);
    this.#snapshot = snapshot;
    this.#options = options;
    this.#declared = declaredSchema(stored);
    this.#partitions = partitionIndices(snapshot, stored);
    this.#mode = mappingModeOf(snapshot);
  }

  async *batches(): AsyncGenerator<Batch> {
    const { table, files } = this.#snapshot;
    for (const add of files.values()) {
      const path = resolveUri(table, add.path);
      const file = await table.platform.storageFor(path).ranges(path).catch(unlessMissing);
      if (!file) throw damagedTable(path, 'the log names this data file, and it is missing');
      try {
        yield* this.#rowsOf(add, file, path);
        this.#options.onBytes?.(file.size);
      } catch (error) {
        throw inFile(error, path);
      } finally {
        await file.close();
      }
    }
  }

  async *#rowsOf(add: AddFile, file: RandomAccess, path: string): AsyncGenerator<Batch> {
    const { table } = this.#snapshot;
    const { schema, batches, rowCount = 0 } = await openParquet(file);
    const live = add.deletionVector && (await liveRows(table, add.deletionVector, path, rowCount));
    const { fields } = this.#declared;
    const project = projection(schema, structOf(fields.filter((_, index) => !this.#partitions.includes(index))), {
      find: await this.#finder(file, path),
      allows: mayStandFor,
      misfit: (cause) => damagedTable(path, cause),
      timeZone: 'UTC',
    });
    const constants = new Map(this.#partitions.map((index) => [index, this.#partitionValue(add, fields[index], path)]));
    let first = 0;
    for await (const batch of batches) {
      const kept = live && sliceBits(live, first, batch.length);
      first += batch.length;
      const { children, length } = project(kept ? withKeptFlaws(filterRows(batch, kept), batch, kept) : batch);
      let next = 0;
      const columns = fields.map((_, index) => {
        const constant = constants.get(index);
        return constant ? takeRows(constant, new Int32Array(length)) : children[next++];
      });
      if (length > 0) yield relabelled(batchOf(this.#declared, length, columns), this.schema);
    }
  }

  async #finder(file: RandomAccess, path: string): Promise<Projecting['find']> {
    if (this.#mode !== 'id')
      return (fields, wanted) => indexOfName(fields, physicalName(wanted, this.#mode === 'name'));
    const names = namesById(await readFooter(file));
    if (names.size === 0) throw damagedTable(path, 'the table finds its columns by id, and this file has no ids');
    return (fields, { metadata }) => fields.findIndex(({ name }) => name === names.get(metadata[KEYS.id] as number));
  }

  /** A column of one row. */
  #partitionValue({ partitionValues }: AddFile, field: StructField, path: string): Column {
    const name = physicalName(field, this.#mode !== 'none').toLowerCase();
    const text = Object.entries(partitionValues ?? {}).find(([key]) => key.toLowerCase() === name)?.[1] || null;
    const { timeZone = 'UTC' } = this.#options;
    const convert = compileConversion(STRING, field.dataType, { legacy: false, timeZone });
    const { column, invalid } = convert(columnOfCells(STRING, [text]));
    if (invalid)
      throw damagedTable(path, `its partition value ${quote(text ?? '')} is no ${sqlString(field.dataType)}`);
    if (field.dataType.kind === 'timestamp' && text?.includes(' ')) {
      const note = `Column ${field.name}: its partition values name no time zone, and were read in ${timeZone}. If their writer used another, give it with ${optionName('timeZone')}.`;
      if (!this.notes.includes(printable(note))) this.notes.push(printable(note));
    }
    return column;
  }
}

/** The rows of a snapshot that has its files. As in Spark, CHAR and VARCHAR columns arrive as STRING. */
export function scanSnapshot(snapshot: Snapshot, options: ScanOptions): TypedTable {
  const scan = new Scan(snapshot, options);
  return { schema: scan.schema, notes: scan.notes, metadata: new Map(), batches: scan.batches() };
}
