// Adds part files to a plain folder. Each appears whole, and none before all are written, but not all in one step.

import { optionName } from '../../errors/advice.js';
import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { FORMATS, type FormatName } from '../../formats/registry.js';
import { namesOf } from '../../schemas/match.js';
import { isHiddenName } from '../../storage/partitions.js';
import { withResources } from '../../storage/resources.js';
import type { PendingFile, PendingFolder, Storage } from '../../storage/storage.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { isNested, isText } from '../../types/traits.js';
import type { Host } from '../host.js';
import { detect, openPart } from '../input/open.js';
import { partsOf } from '../input/parts.js';
import { SINK_LOG } from '../input/sink-log.js';
import type { WriteOptions } from '../options.js';
import { openFolderSink } from './folder-sink.js';
import { partitionKeys, withoutKeys } from './partition-buffer.js';
import { type OpenSink, sinkFor } from './sink.js';
import { writerSpec } from './writers.js';

/** What the parts that are already there have. */
interface Layout {
  readonly format: FormatName;
  readonly partitionBy: readonly string[];
  readonly schema: StructType;
}

function refuse(code: ErrorCode, message: string): never {
  throw new SchemacastError(code, printable(message));
}

/** Taken from the last part. Undefined for a folder that has none. */
function layoutOf(folder: string, host: Host): Promise<Layout | undefined> {
  return withResources(async (resources) => {
    const found = await partsOf(folder, host, resources).catch((error) => {
      if (error?.code !== 'EMPTY_INPUT') throw error;
    });
    const part = found?.parts.findLast(({ partitions }) => partitions.length > 0) ?? found?.parts.at(-1);
    if (!part) return undefined;
    const detected = await detect(part, host);
    const { table } = await openPart(part, { ...detected, host, options: {}, isLast: true }, resources);
    if ('rowCount' in table && table.rowCount === 0 && found?.parts.length === 1) return undefined;
    return { format: detected.format, partitionBy: part.partitions.map(([name]) => name), schema: table.schema };
  });
}

/** Spark reads a folder with the types of one of its files, and fails on a file that has others. */
function requireSameTypes(old: DataType, added: DataType, path: Path, folder: string): void {
  if (isNested(old) && old.kind === added.kind) {
    for (const { name, dataType } of childFields(old)) {
      const other = childFields(added).find((field) => field.name.toLowerCase() === name.toLowerCase());
      if (other) requireSameTypes(dataType, other.dataType, [...path, name], folder);
    }
  } else if (sqlString(old) !== sqlString(added) && !(isText(old) && isText(added)))
    refuse(
      'SCHEMA_MISMATCH',
      `Column ${formatPath(path)} is ${sqlString(old)} in ${folder}, and would be ${sqlString(added)} in the new parts. Give it the folder's type.`,
    );
}

function requireAlike({ format, schema }: Layout, added: StructType, folder: string): void {
  const { holdsText, columnsVary } = FORMATS[format];
  if (!holdsText) requireSameTypes(schema, added, [], folder);
  // Spark reads every CSV file of a folder by the positions of one header.
  else if (!columnsVary && namesOf(schema.fields).join() !== namesOf(added.fields).join())
    refuse(
      'SCHEMA_MISMATCH',
      `The parts of ${folder} have the columns ${namesOf(schema.fields).join(', ')}. Write the same.`,
    );
}

/** New files in an old folder. A part's name gets a suffix that no other run has. */
function additionsTo(storage: Storage, folder: string): PendingFolder {
  const suffix = crypto.randomUUID();
  const waiting: (readonly [path: string, file: PendingFile, isPart: boolean])[] = [];
  const placed: string[] = [];
  return {
    async create(within) {
      const names = within.split('/');
      const isPart = !names.some(isHiddenName);
      if (isPart) names.push((names.pop() as string).replace('.', `-${suffix}.`));
      const path = storage.join(folder, ...names);
      const file = await storage.create(path, { makesFolders: true });
      waiting.push([path, file, isPart]);
      return { write: (bytes) => file.write(bytes), close: () => file.close(), async commit() {}, async abort() {} };
    },
    async commit() {
      for (const [path, file, isPart] of waiting.toSorted((left, right) => Number(right[2]) - Number(left[2]))) {
        await file.commit();
        if (isPart) placed.push(path);
      }
      placed.length = 0;
    },
    async abort() {
      for (const [, file] of waiting) await file.abort();
      for (const path of placed) await storage.remove(path);
    },
  };
}

export async function appendingSink(folder: string, options: WriteOptions, host: Host): Promise<OpenSink> {
  const layout = await layoutOf(folder, host);
  const { outputFormat = layout?.format ?? 'parquet', partitionBy = layout?.partitionBy ?? [], excel } = options;
  const format = outputFormat as FormatName;
  if (layout && format !== layout.format)
    refuse('INVALID_OPTIONS', `The parts of ${folder} are ${layout.format}. Leave ${optionName('outputFormat')} out.`);
  if (layout && partitionBy.join('/').toLowerCase() !== layout.partitionBy.join('/').toLowerCase()) {
    const own =
      layout.partitionBy.length > 0 ? `is partitioned by ${layout.partitionBy.join(', ')}` : 'has no partitions';
    refuse('INVALID_PARTITION_COLUMN', `${folder} ${own}. Leave ${optionName('partitionBy')} out.`);
  }
  const storage = host.storageFor(folder);
  if ((await storage.list(folder, (name) => name === SINK_LOG)).length > 0)
    refuse(
      'UNSUPPORTED_OVERWRITE',
      `${folder} is the output of a streaming query, and its readers would see no new part. Choose another place.`,
    );
  // It refuses what does not suit the format.
  sinkFor(`${folder}/`, { outputFormat: format, excel });
  return async (schema, context) => {
    if (layout) requireAlike(layout, withoutKeys(schema, partitionKeys(schema, partitionBy)), folder);
    return openFolderSink(
      folder,
      writerSpec(format, schema, excel),
      partitionBy,
      context,
      additionsTo(storage, folder),
    );
  };
}
