// Which Spark type holds each Arrow type, and how it is read.

import { LIMITS, tooDeep } from '../../errors/limits.js';
import type { StructType } from '../../types/model.js';
import { fieldOf, VOID } from '../../types/nodes.js';
import { READ_AS_STORED, withOrigin } from '../../types/origin.js';
import { type Batch, type Column, makeColumn, nullColumn, withType } from '../column.js';
import { variantImporter } from '../variant/importer.js';
import { isMarkedAsVariant } from '../variant/stored.js';
import {
  binaryImporter,
  boundedTextImporter,
  fixedBinaryImporter,
  textImporter,
  uuidImporter,
  viewImporter,
} from './bytes.js';
import { decimalImporter } from './decimals.js';
import { dictionaryImporter, runsImporter } from './encoded.js';
import { flawed, settle } from './flaws.js';
import { EXTENSION_NAME, exactTypeOf, sparkMetadataOf } from './metadata.js';
import { type ArrowArray, type ArrowField, type ArrowType, type Importer, type Span, TypeId } from './model.js';
import {
  adjacentItems,
  evenItems,
  listImporter,
  type Member,
  mapImporter,
  structImporter,
  viewedItems,
} from './nested.js';
import { bool8Importer, booleanImporter, floatImporter, integerImporter } from './numbers.js';
import { damagedArrow, spanOf } from './span.js';
import { spatialImporter } from './spatial.js';
import {
  dateImporter,
  durationImporter,
  intervalImporter,
  timeImporter,
  timestampImporter,
  typedTimeImporter,
} from './temporal.js';

/** A type that Spark lacks. Each of its values is refused, so the other columns can still be read without it. */
function refusingImporter(name: string, cure = 'write it as another type'): Importer {
  const reason = `has no Spark type. Leave the column out, or ${cure}.`;
  function read({ length, validity }: Span): Column {
    const fault = { kind: 'invalid', code: 'UNSUPPORTED_ARROWTYPE', reason } as const;
    const rows = Array.from({ length }, (_, row) => row);
    const { flaws } = flawed(makeColumn(VOID, length, { validity }), fault, rows, () => `Arrow ${name}`);
    return makeColumn(VOID, length, { ...nullColumn(VOID, length), flaws });
  }
  return { type: VOID, name, change: { limit: 'Spark has no such type, so no value can be read' }, read };
}

/** Polars' own integers of 128 bits. */
function int128Importer({ isSigned }: ArrowType): Importer {
  if (!isSigned) return refusingImporter('uint128');
  return { ...decimalImporter({ typeId: TypeId.Decimal, precision: 39 }), name: 'int128' };
}

function childOf({ children }: ArrowType, index: number): ArrowField {
  if (!children?.[index]) throw damagedArrow('a nested type lacks a child');
  return children[index];
}

function importerOfType(type: ArrowType, depth: number): Importer {
  const member = (index: number, parent = type): Member => memberOf(childOf(parent, index), depth + 1);
  switch (type.typeId) {
    case TypeId.Null:
      return { type: VOID, name: 'null', read: ({ length }) => nullColumn(VOID, length) };
    case TypeId.Bool:
      return booleanImporter();
    case TypeId.Int:
      return type.bitWidth === 128 ? int128Importer(type) : integerImporter(type);
    case TypeId.Float:
      return floatImporter(type);
    case TypeId.Decimal:
      return decimalImporter(type);
    case TypeId.Binary:
      return binaryImporter('binary', 4);
    case TypeId.LargeBinary:
      return binaryImporter('large_binary', 8);
    case TypeId.BinaryView:
      return viewImporter();
    case TypeId.FixedSizeBinary:
      return fixedBinaryImporter(type.byteWidth ?? -1);
    case TypeId.Utf8:
      return textImporter('string', binaryImporter('binary', 4));
    case TypeId.LargeUtf8:
      return textImporter('large_string', binaryImporter('large_binary', 8));
    case TypeId.Utf8View:
      return textImporter('string_view', viewImporter());
    case TypeId.Date:
      return dateImporter(type);
    case TypeId.Time:
      return timeImporter(type);
    case TypeId.Timestamp:
      return timestampImporter(type);
    case TypeId.Duration:
      return durationImporter(type);
    case TypeId.Interval:
      return intervalImporter(type);
    case TypeId.List:
    case TypeId.LargeList:
      return listImporter(member(0), adjacentItems(type.typeId === TypeId.List ? 4 : 8));
    case TypeId.ListView:
    case TypeId.LargeListView:
      return listImporter(member(0), viewedItems(type.typeId === TypeId.ListView ? 4 : 8));
    case TypeId.FixedSizeList:
      return listImporter(member(0), evenItems(type.listSize ?? -1));
    case TypeId.Map:
      return mapImporter(member(0, childOf(type, 0).type), member(1, childOf(type, 0).type));
    case TypeId.Struct:
      return structImporter((type.children ?? []).map((_, index) => member(index)));
    case TypeId.RunEndEncoded:
      return runsImporter(integerImporter(childOf(type, 0).type), member(1).importer);
    default:
      return refusingImporter(type.typeId === TypeId.Union ? 'union' : `type number ${type.typeId}`);
  }
}

/** An extension type is read as the closest that Spark has, or else as its storage, with a warning. */
function importerOfExtension(name: string, type: ArrowType, depth: number): Importer {
  if (name === 'arrow.uuid' && type.byteWidth === 16) return uuidImporter();
  if (name === 'arrow.bool8' && type.typeId === TypeId.Int && type.bitWidth === 8) return bool8Importer();
  // A period is stored as a count of months, days or the like, which any cast would take for something else.
  if (name === 'pandas.period') return refusingImporter(name, 'write it after `.dt.to_timestamp()`');
  const storage = importerOfType(type, depth);
  const loss = [READ_AS_STORED, storage.change?.loss].filter(Boolean).join('; ');
  const change = name === 'arrow.json' ? { ...storage.change } : { ...storage.change, loss };
  return { ...storage, name: `${name}<${storage.name}>`, change };
}

/** Restores the text, time or interval type that the field was written from. */
function exactly(field: ArrowField, stored: Importer): Importer {
  const type = exactTypeOf(field);
  const { kind } = stored.type;
  if (type?.kind === 'char' || type?.kind === 'varchar')
    return kind === 'string' ? boundedTextImporter(type, stored) : stored;
  if (type?.kind === 'time') return field.type.typeId === TypeId.Time ? typedTimeImporter(field.type, type) : stored;
  if (type?.kind === 'string' && (kind !== 'string' || type.collation === undefined)) return stored;
  // Parquet has only plain integers for intervals.
  const plain = type?.kind === 'day_time_interval' ? 'int64' : 'int32';
  if (type === undefined || (kind !== type.kind && stored.name !== plain)) return stored;
  return { ...stored, type, read: (span) => withType(stored.read(span), type) };
}

export function importerOf(field: ArrowField, depth = 0): Importer {
  if (depth > LIMITS.depth) throw tooDeep();
  const { indices, dictionary } = field.type;
  if (indices && dictionary)
    return dictionaryImporter(integerImporter(indices), importerOf({ ...field, type: dictionary }, depth));
  if (field.importer) return field.importer;
  if (isMarkedAsVariant(field))
    return variantImporter(
      field,
      (part) => importerOf(part, depth + 1),
      ({ type }) => importerOfType(type, depth),
    );
  const spatial = spatialImporter(field, () => importerOfType(field.type, depth));
  if (spatial) return spatial;
  const extension = field.metadata?.get(EXTENSION_NAME);
  return extension
    ? importerOfExtension(extension, field.type, depth)
    : exactly(field, importerOfType(field.type, depth));
}

function memberOf(arrow: ArrowField, depth: number): Member {
  const importer = importerOf(arrow, depth);
  const { type, name, change } = importer;
  const field = fieldOf(arrow.name, type, arrow.nullable || type.kind === 'void', sparkMetadataOf(arrow));
  return { importer, field: change ? withOrigin(field, { system: 'arrow', type: name, ...change }) : field };
}

/** Reads the record batches of one Arrow schema. */
export interface BatchImporter {
  readonly schema: StructType;
  read(data: ArrowArray, start?: number, length?: number): Batch;
}

export function batchImporter(fields: readonly ArrowField[]): BatchImporter {
  const importer = structImporter(fields.map((field) => memberOf(field, 0)));
  return {
    schema: importer.type as StructType,
    read: (data, start = 0, length = data.length) =>
      settle(importer.read({ ...spanOf(data, start, length), validity: null }), true, null) as Batch,
  };
}
