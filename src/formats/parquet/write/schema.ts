// How each Spark type is stored in Parquet, and the schema that a file's footer states.

import { STORED_VARIANT } from '../../../columns/variant/stored.js';
import { VARIANT_VERSION } from '../../../scalars/variant/reader.js';
import { childFields } from '../../../types/children.js';
import type { DataType, DecimalType, ScalarType, StructField, StructType } from '../../../types/model.js';
import { isNested } from '../../../types/traits.js';
import { Converted, Element, Logical, Physical, Repetition, TimeUnitId } from '../ids.js';
import { bool, i8, i32, struct, text, type Value } from '../thrift.js';

/** Spark's key for a field's id, in the field's metadata. */
export const FIELD_ID = 'parquet.field.id';

export interface Stored {
  readonly physical: number;
  /** For fixed bytes. */
  readonly length?: number;
  /** The fields of the schema element that say what the values mean. */
  readonly annotation?: Readonly<Record<number, Value | undefined>>;
}

const EMPTY = struct({});

/** Older readers know only the converted type, so both are written where both exist. */
function annotated(logical: number, converted?: number, parameters = EMPTY): Stored['annotation'] {
  return {
    [Element.logical]: struct({ [logical]: parameters }),
    [Element.converted]: converted === undefined ? undefined : i32(converted),
  };
}

function smallInteger(bits: number, converted: number): Stored {
  return {
    physical: Physical.Int32,
    annotation: annotated(Logical.Integer, converted, struct({ 1: i8(bits), 2: bool(true) })),
  };
}

const inMicros = (isUtc: boolean): Value => struct({ 1: bool(isUtc), 2: struct({ [TimeUnitId.Micros]: EMPTY }) });

function decimal({ precision, scale }: DecimalType): Stored {
  const annotation = {
    ...annotated(Logical.Decimal, Converted.Decimal, struct({ 1: i32(scale), 2: i32(precision) })),
    [Element.scale]: i32(scale),
    [Element.precision]: i32(precision),
  };
  if (precision <= 18) return { physical: precision <= 9 ? Physical.Int32 : Physical.Int64, annotation };
  return { physical: Physical.FixedBytes, length: Math.ceil((precision * Math.log2(10) + 1) / 8), annotation };
}

const TEXT: Stored = { physical: Physical.Bytes, annotation: annotated(Logical.String, Converted.Utf8) };

const STORED: Readonly<Record<Exclude<ScalarType['kind'], 'decimal' | 'time' | 'variant'>, Stored>> = {
  void: { physical: Physical.Int32, annotation: annotated(Logical.Unknown) },
  boolean: { physical: Physical.Boolean },
  byte: smallInteger(8, Converted.Int8),
  short: smallInteger(16, Converted.Int16),
  integer: { physical: Physical.Int32 },
  long: { physical: Physical.Int64 },
  float: { physical: Physical.Float },
  double: { physical: Physical.Double },
  string: TEXT,
  char: TEXT,
  varchar: TEXT,
  binary: { physical: Physical.Bytes },
  date: { physical: Physical.Int32, annotation: annotated(Logical.Date, Converted.Date) },
  timestamp: {
    physical: Physical.Int64,
    annotation: annotated(Logical.Timestamp, Converted.TimestampMicros, inMicros(true)),
  },
  timestamp_ntz: { physical: Physical.Int64, annotation: annotated(Logical.Timestamp, undefined, inMicros(false)) },
  day_time_interval: { physical: Physical.Int64 },
  year_month_interval: { physical: Physical.Int32 },
};

export function storedAs(type: ScalarType): Stored {
  if (type.kind === 'decimal') return decimal(type);
  if (type.kind === 'variant') return STORED.binary;
  if (type.kind !== 'time') return STORED[type.kind];
  const unit = type.precision > 6 ? TimeUnitId.Nanos : TimeUnitId.Micros;
  return {
    physical: Physical.Int64,
    annotation: annotated(Logical.Time, undefined, struct({ 1: bool(false), 2: struct({ [unit]: EMPTY }) })),
  };
}

/** Void has nothing but nulls, whatever its field says. */
export const isOptional = ({ nullable, dataType }: StructField): boolean => nullable || dataType.kind === 'void';

/** The name of the repeated group between a list or a map and what it holds. */
export const repeatedName = ({ kind }: DataType): string => (kind === 'array' ? 'list' : 'key_value');

function elementsOf(field: StructField): Value[] {
  const { name, dataType, metadata } = field;
  const id = metadata[FIELD_ID];
  const common = {
    [Element.name]: text(name),
    [Element.repetition]: i32(isOptional(field) ? Repetition.Optional : Repetition.Required),
    [Element.id]: typeof id === 'number' && id === (id | 0) ? i32(id) : undefined,
  };
  if (dataType.kind === 'variant') {
    const annotation = annotated(Logical.Variant, undefined, struct({ 1: i8(VARIANT_VERSION) }));
    const parts = STORED_VARIANT.fields;
    return [struct({ ...common, ...annotation, [Element.children]: i32(parts.length) }), ...parts.flatMap(elementsOf)];
  }
  if (!isNested(dataType)) {
    const { physical, length, annotation } = storedAs(dataType);
    const size = length === undefined ? undefined : i32(length);
    return [struct({ ...common, ...annotation, [Element.type]: i32(physical), [Element.length]: size })];
  }
  const children = childFields(dataType);
  const [count, within] = [i32(children.length), children.flatMap(elementsOf)];
  if (dataType.kind === 'struct') return [struct({ ...common, [Element.children]: count }), ...within];
  const annotation =
    dataType.kind === 'array' ? annotated(Logical.List, Converted.List) : annotated(Logical.Map, Converted.Map);
  const repeated = struct({
    [Element.name]: text(repeatedName(dataType)),
    [Element.repetition]: i32(Repetition.Repeated),
    [Element.children]: count,
  });
  return [struct({ ...common, ...annotation, [Element.children]: i32(1) }), repeated, ...within];
}

/** The schema as Parquet lists it: each group, followed by all that is in it. */
export function schemaElements({ fields }: StructType): Value[] {
  return [
    struct({ [Element.name]: text('schema'), [Element.children]: i32(fields.length) }),
    ...fields.flatMap(elementsOf),
  ];
}
