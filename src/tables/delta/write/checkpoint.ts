// Writes a classic checkpoint, which every table accepts, those with V2 checkpoints too.

import { compileConversion } from '../../../casts/convert.js';
import { type Cell, columnOfCells } from '../../../columns/cells.js';
import { type Column, makeColumn } from '../../../columns/column.js';
import { parquetWriter } from '../../../formats/parquet/write/writer.js';
import { withResources } from '../../../storage/resources.js';
import type { DataType, StructField, StructType } from '../../../types/model.js';
import { fieldOf, LONG, STRING, structOf } from '../../../types/nodes.js';
import { parseSchema } from '../../../types/parse.js';
import { clusteringOf } from '../definition.js';
import { LOG_FOLDER, pathIn } from '../location.js';
import type { Action, AddFile } from '../log/actions.js';
import { digitsOf, longOf, parseExact } from '../log/exact-json.js';
import { checkpointName, LAST_CHECKPOINT } from '../log/listing.js';
import type { Snapshot } from '../log/snapshot.js';
import { isSet, mappingModeOf, propertyOf } from '../protocol.js';
import { partitionIndices, physicalName, storedSchema } from '../schema.js';
import { hasBounds, type IndexedColumn, indexedColumns } from './statistics.js';

const ACTIONS_A_BATCH = 20_000;

const TEXTS = 'MAP<STRING, STRING>';
const FILE = `path STRING, partitionValues ${TEXTS}, size BIGINT, dataChange BOOLEAN,
  deletionVector STRUCT<storageType STRING, pathOrInlineDv STRING, offset INT, sizeInBytes INT, cardinality BIGINT>,
  baseRowId BIGINT, defaultRowCommitVersion BIGINT`;
const ADD = `${FILE}, modificationTime BIGINT, tags ${TEXTS}, clusteringProvider STRING`;
const OTHER_ACTIONS = `remove STRUCT<${FILE}, deletionTimestamp BIGINT, extendedFileMetadata BOOLEAN>,
  metaData STRUCT<id STRING, name STRING, description STRING, format STRUCT<provider STRING, options ${TEXTS}>,
    schemaString STRING, partitionColumns ARRAY<STRING>, configuration ${TEXTS}, createdTime BIGINT>,
  protocol STRUCT<minReaderVersion INT, minWriterVersion INT, readerFeatures ARRAY<STRING>, writerFeatures ARRAY<STRING>>,
  txn STRUCT<appId STRING, version BIGINT, lastUpdated BIGINT>,
  domainMetadata STRUCT<domain STRING, configuration STRING, removed BOOLEAN>`;

const HOURS = { week: 168, day: 24, hour: 1 };

/** How long a tombstone is kept. One that is kept too long does no harm, so an unusual duration keeps them all. */
function retentionOf(snapshot: Snapshot): number {
  const text = propertyOf(snapshot, 'delta.deletedFileRetentionDuration') ?? '1 week';
  const [, count, unit] = /^\s*(?:interval\s+)?(\d+)\s+(week|day|hour)s?\s*$/.exec(text.toLowerCase()) ?? [];
  return count ? Number(count) * HOURS[unit as keyof typeof HOURS] * 3_600_000 : Infinity;
}

/** The columns as nested structs, each leaf of the type that `leafType` gives. */
function nested(columns: readonly IndexedColumn[], leafType: (type: DataType) => DataType, depth = 0): StructType {
  const names = new Set(columns.map(({ path }) => path[depth]));
  const fields = Array.from(names, (name) => {
    const within = columns.filter(({ path }) => path[depth] === name);
    const isLeaf = within[0].path.length === depth + 1;
    return fieldOf(name, isLeaf ? leafType(within[0].type) : nested(within, leafType, depth + 1));
  });
  return structOf(fields);
}

/** The fields that `delta.checkpoint.writeStatsAsStruct` asks for. */
function parsedFields(snapshot: Snapshot): StructField[] {
  const stored = storedSchema(snapshot);
  const indexed = indexedColumns(snapshot, stored, clusteringOf(snapshot, stored));
  const bounds = nested(
    indexed.filter(({ type }) => hasBounds(type)),
    (type) => type,
  );
  const partitions = partitionIndices(snapshot, stored).map((index) => {
    const field = stored.fields[index];
    return fieldOf(physicalName(field, mappingModeOf(snapshot) !== 'none'), field.dataType);
  });
  const unlessEmpty = (name: string, type: StructType): StructField[] =>
    type.fields.length > 0 ? [fieldOf(name, type)] : [];
  const stats = structOf([
    ...parseSchema('numRecords BIGINT, tightBounds BOOLEAN').fields,
    ...unlessEmpty('minValues', bounds),
    ...unlessEmpty('maxValues', bounds),
    ...unlessEmpty(
      'nullCount',
      nested(indexed, () => LONG),
    ),
  ]);
  return [fieldOf('stats_parsed', stats), ...unlessEmpty('partitionValues_parsed', structOf(partitions))];
}

function schemaFor(snapshot: Snapshot): StructType {
  const asJson = propertyOf(snapshot, 'delta.checkpoint.writeStatsAsJson')?.toLowerCase() !== 'false';
  // With neither, the row counts that deletion vectors need would be lost.
  const asStruct = isSet(snapshot, 'delta.checkpoint.writeStatsAsStruct') || !asJson;
  const add = [
    ...parseSchema(ADD).fields,
    ...(asJson ? [fieldOf('stats', STRING)] : []),
    ...(asStruct ? parsedFields(snapshot) : []),
  ];
  return structOf([fieldOf('add', structOf(add)), ...parseSchema(OTHER_ACTIONS).fields]);
}

function cellOf(value: unknown, type: DataType): Cell {
  if (value === undefined || value === null) return null;
  if (type.kind === 'map') return Object.entries(value) as Cell;
  if (type.kind === 'long') return longOf(value) ?? null;
  return type.kind === 'string' ? (digitsOf(value) ?? String(value)) : (value as Cell);
}

/** JSON values as a column. Those that JSON spells as text, such as dates, are cast as Spark would cast them. */
function columnOf(type: DataType, values: readonly unknown[], isParsed = false): Column {
  if (type.kind === 'struct') {
    const { validity } = columnOfCells(
      structOf([]),
      values.map((value) => (value ? [] : null)),
    );
    const children = type.fields.map(({ name, dataType }) => {
      const members = values.map((value) => (value && Object.hasOwn(value, name) ? Reflect.get(value, name) : null));
      return columnOf(dataType, members, isParsed || name.endsWith('_parsed'));
    });
    return makeColumn(type, values.length, { validity, children });
  }
  const spelled = isParsed ? STRING : type;
  const column = columnOfCells(
    spelled,
    values.map((value) => cellOf(value, spelled)),
  );
  return isParsed ? compileConversion(STRING, type, { legacy: false, timeZone: 'UTC' })(column).column : column;
}

function withParsed(add: AddFile): AddFile & Record<string, unknown> {
  const partitions = Object.entries(add.partitionValues ?? {}).map(([name, text]) => [name, text || null]);
  const stats = add.stats ? parseExact(add.stats) : undefined;
  return { ...add, stats_parsed: stats, partitionValues_parsed: Object.fromEntries(partitions) };
}

function actionsOf(snapshot: Snapshot): Action[] {
  const { protocol, metadata, transactions, domains, files, tombstones } = snapshot;
  const oldest = Date.now() - retentionOf(snapshot);
  const format = { provider: 'parquet', options: {}, ...metadata.format };
  return [
    { protocol },
    { metaData: { ...metadata, format, configuration: metadata.configuration ?? {} } },
    ...Array.from(transactions.values(), (txn) => ({ txn })),
    ...Array.from(domains.values(), (domainMetadata) => ({ domainMetadata })),
    ...Array.from(files.values(), (add) => ({
      add: { ...add, partitionValues: add.partitionValues ?? {}, dataChange: false },
    })),
    ...[...tombstones.values()]
      .filter(({ deletionTimestamp }) => (deletionTimestamp ?? 0) > oldest)
      .map((remove) => ({ remove: { ...remove, dataChange: false } })),
  ];
}

/** The checkpoint of a snapshot that has its files, and then the pointer to it. */
export function writeCheckpoint(snapshot: Snapshot): Promise<void> {
  const { table, version } = snapshot;
  const storage = table.platform.storageFor(table.path);
  const [schema, actions] = [schemaFor(snapshot), actionsOf(snapshot)];
  const isParsed = (schema.fields[0].dataType as StructType).fields.some(({ name }) => name === 'stats_parsed');
  return withResources(async (resources) => {
    const writer = await parquetWriter(schema);
    const file = await storage.create(pathIn(table, LOG_FOLDER, checkpointName(version)));
    resources.defer(() => file.abort());
    await file.write(writer.begin());
    for (let first = 0; first < actions.length; first += ACTIONS_A_BATCH) {
      const rows = actions
        .slice(first, first + ACTIONS_A_BATCH)
        .map((action) => (action.add && isParsed ? { add: withParsed(action.add) } : action));
      await file.write(writer.place(writer.encode(columnOf(schema, rows) as Column<StructType>)));
    }
    await file.write(writer.end());
    await file.close();
    await file.commit();

    const pointer = await storage.create(pathIn(table, LOG_FOLDER, LAST_CHECKPOINT));
    resources.defer(() => pointer.abort());
    await pointer.write(new TextEncoder().encode(`${JSON.stringify({ version, size: actions.length })}\n`));
    await pointer.close();
    // On a local disk Hadoop keeps a checksum beside each file, and would hold the new pointer against the old one's.
    await storage.remove(pathIn(table, LOG_FOLDER, `.${LAST_CHECKPOINT}.crc`));
    await pointer.commit();
  });
}
