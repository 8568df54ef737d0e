import { Date as DateTable } from 'apache-arrow/fb/date';
import { Decimal } from 'apache-arrow/fb/decimal';
import { Duration } from 'apache-arrow/fb/duration';
import type { Field } from 'apache-arrow/fb/field';
import { FixedSizeBinary } from 'apache-arrow/fb/fixed-size-binary';
import { FixedSizeList } from 'apache-arrow/fb/fixed-size-list';
import { FloatingPoint } from 'apache-arrow/fb/floating-point';
import { Int } from 'apache-arrow/fb/int';
import { Interval } from 'apache-arrow/fb/interval';
import type { Schema } from 'apache-arrow/fb/schema';
import { Time } from 'apache-arrow/fb/time';
import { Timestamp } from 'apache-arrow/fb/timestamp';
import { Union } from 'apache-arrow/fb/union';
import { type ArrowField, type ArrowType, TypeId } from '../../columns/arrow/model.js';
import { damagedArrow } from '../../columns/arrow/span.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS, tooDeep } from '../../errors/limits.js';
import { listOf } from './flatbuffer.js';

export interface FileSchema {
  readonly fields: readonly ArrowField[];
  readonly metadata: ReadonlyMap<string, string>;
}

const integerOf = (int: Int | null): ArrowType => ({
  typeId: TypeId.Int,
  bitWidth: int?.bitWidth() ?? 32,
  isSigned: int?.isSigned() ?? true,
});

function parametersOf(field: Field): Omit<ArrowType, 'typeId'> {
  function table<Table>(blank: Table): Table {
    if (field.type(blank) === null) throw damagedArrow('a type lacks its parameters');
    return blank;
  }
  switch (field.typeType() as number) {
    case TypeId.Int:
      return integerOf(table(new Int()));
    case TypeId.Float:
      return { precision: table(new FloatingPoint()).precision() };
    case TypeId.Decimal: {
      const decimal = table(new Decimal());
      return { precision: decimal.precision(), scale: decimal.scale(), bitWidth: decimal.bitWidth() };
    }
    case TypeId.Date:
      return { unit: table(new DateTable()).unit() };
    case TypeId.Time:
      return { unit: table(new Time()).unit() };
    case TypeId.Timestamp: {
      const timestamp = table(new Timestamp());
      return { unit: timestamp.unit(), timezone: timestamp.timezone() };
    }
    case TypeId.Interval:
      return { unit: table(new Interval()).unit() };
    case TypeId.Duration:
      return { unit: table(new Duration()).unit() };
    case TypeId.FixedSizeBinary:
      return { byteWidth: table(new FixedSizeBinary()).byteWidth() };
    case TypeId.FixedSizeList:
      return { listSize: table(new FixedSizeList()).listSize() };
    case TypeId.Union:
      return { mode: table(new Union()).mode() };
    default:
      return {};
  }
}

function metadataOf(owner: Field | Schema): Map<string, string> {
  const entries = listOf(owner.customMetadataLength(), (index) => owner.customMetadata(index));
  return new Map(entries.map((entry) => [entry.key() ?? '', entry.value() ?? '']));
}

export function readSchema(schema: Schema | null): FileSchema {
  if (schema === null) throw damagedArrow('it has no schema');
  if (schema.endianness() !== 0)
    throw new SchemacastError('UNSUPPORTED_FILE', 'The Arrow data is big-endian. Write it again as little-endian.');
  // Damaged metadata can point in a circle. Each true field takes at least four bytes.
  let allowance = (schema.bb?.capacity() ?? 0) / 4;

  function fieldOf(field: Field, depth: number): ArrowField {
    if (--allowance < 0) throw damagedArrow('its schema holds itself');
    // A map takes two of Arrow's levels.
    if (depth > 2 * LIMITS.depth) throw tooDeep();
    const children = listOf(field.childrenLength(), (index) => field.children(index)).map((child) =>
      fieldOf(child, depth + 1),
    );
    const stored: ArrowType = { ...parametersOf(field), typeId: field.typeType(), children };
    const encoding = field.dictionary();
    const type = encoding
      ? {
          typeId: TypeId.Dictionary,
          id: Number(encoding.id()),
          indices: integerOf(encoding.indexType()),
          dictionary: stored,
        }
      : stored;
    return { name: field.name() ?? '', type, nullable: field.nullable(), metadata: metadataOf(field) };
  }

  const fields = listOf(schema.fieldsLength(), (index) => schema.fields(index));
  return { fields: fields.map((field) => fieldOf(field, 0)), metadata: metadataOf(schema) };
}
