// PySpark's constructors. Each keeps its arguments' literal types, which is what `Infer` reads.

import { described } from '../errors/described.js';
import { collationOf } from './collations.js';
import type { TypeOf } from './infer.js';
import type * as model from './model.js';
import * as nodes from './nodes.js';
import { parseType, type TypeLike } from './parse.js';
import { invalidTypeAt, locating } from './shapes.js';
import { verified, verifiedField } from './verify.js';

/** A whole number of 8 bits, TINYINT in DDL: a `number` in a row. */
export const ByteType = (): model.PlainType<'byte'> => nodes.BYTE;

/** A whole number of 16 bits, SMALLINT in DDL: a `number` in a row. */
export const ShortType = (): model.PlainType<'short'> => nodes.SHORT;

/** A whole number of 32 bits, INT in DDL: a `number` in a row. */
export const IntegerType = (): model.PlainType<'integer'> => nodes.INTEGER;

/** A whole number of 64 bits, BIGINT in DDL: a `bigint` in a row. */
export const LongType = (): model.PlainType<'long'> => nodes.LONG;

/** A floating-point number of 32 bits: a `number` in a row. */
export const FloatType = (): model.PlainType<'float'> => nodes.FLOAT;

/** A floating-point number of 64 bits: a `number` in a row. */
export const DoubleType = (): model.PlainType<'double'> => nodes.DOUBLE;

/**
 * Text of any length. A collation says how values compare; the default, UTF8_BINARY, compares their bytes.
 *
 * @example
 * StringType('UTF8_LCASE'); // 'a' equals 'A'
 */
export function StringType(collation?: string): model.StringType {
  if (collation === undefined) return nodes.STRING;
  const type = verified({ kind: 'string', collation }) as model.StringType;
  return collationOf(type) === undefined ? nodes.STRING : type;
}

/** Bytes: a `Uint8Array` in a row. */
export const BinaryType = (): model.PlainType<'binary'> => nodes.BINARY;

/** True or false. */
export const BooleanType = (): model.PlainType<'boolean'> => nodes.BOOLEAN;

/** A day of the calendar: `'2024-02-29'` in a row. */
export const DateType = (): model.PlainType<'date'> => nodes.DATE;

/** An instant, to the microsecond: ISO 8601 text in UTC in a row. */
export const TimestampType = (): model.PlainType<'timestamp'> => nodes.TIMESTAMP;

/** A date and a time of day with no zone: ISO 8601 text in a row. */
export const TimestampNTZType = (): model.PlainType<'timestamp_ntz'> => nodes.TIMESTAMP_NTZ;

/**
 * A time of day with no zone: ISO 8601 text such as `'13:45:07.250'` in a row.
 *
 * @example
 * TimeType(3); // to the millisecond
 */
export function TimeType<Precision extends number = 6>(
  precision: Precision = 6 as Precision,
): model.TimeType<NoInfer<Precision>> {
  return verified({ kind: 'time', precision }) as model.TimeType<Precision>;
}

/** A value of any shape: its JSON value in a row, with a `bigint` or a `Decimal` where a number would lose digits. */
export const VariantType = (): model.PlainType<'variant'> => nodes.VARIANT;

/** The type whose only value is null, VOID in DDL. */
export const NullType = (): model.PlainType<'void'> => nodes.VOID;

export type DecimalType<Precision extends number = number, Scale extends number = number> = model.DecimalType<
  Precision,
  Scale
>;

/**
 * An exact number of `precision` digits, `scale` of them after the point: a decimal.js `Decimal` in a row.
 *
 * @example
 * DecimalType(5, 2); // from -999.99 to 999.99
 */
export function DecimalType<Precision extends number = 10, Scale extends number = 0>(
  precision: Precision = 10 as Precision,
  scale: Scale = 0 as Scale,
): DecimalType<NoInfer<Precision>, NoInfer<Scale>> {
  return verified({ kind: 'decimal', precision, scale }) as DecimalType<Precision, Scale>;
}

/** Text padded with spaces to `length` characters. */
export function CharType<Length extends number>(length: Length): model.CharType<Length> {
  return verified({ kind: 'char', length }) as model.CharType<Length>;
}

/** Text of at most `length` characters. */
export function VarcharType<Length extends number>(length: Length): model.VarcharType<Length> {
  return verified({ kind: 'varchar', length }) as model.VarcharType<Length>;
}

/**
 * A length of time: a `bigint` of microseconds in a row. With no units it runs from day to second.
 *
 * @example
 * DayTimeIntervalType('hour', 'minute');
 */
export function DayTimeIntervalType(start?: model.DayTimeField, end = start): model.DayTimeIntervalType {
  const type = { kind: 'day_time_interval', startField: start ?? 'day', endField: end ?? 'second' };
  return verified(type) as model.DayTimeIntervalType;
}

/**
 * A number of months: a `number` in a row. With no units it runs from year to month.
 *
 * @example
 * YearMonthIntervalType('year');
 */
export function YearMonthIntervalType(start?: model.YearMonthField, end = start): model.YearMonthIntervalType {
  const type = { kind: 'year_month_interval', startField: start ?? 'year', endField: end ?? 'month' };
  return verified(type) as model.YearMonthIntervalType;
}

export type ArrayType<
  Element extends model.DataType = model.DataType,
  ContainsNull extends boolean = boolean,
> = model.ArrayType<Element, ContainsNull>;

/**
 * A list of values of one type: an array in a row.
 *
 * @example
 * ArrayType(StringType(), false); // no item is null
 */
export function ArrayType<const Element extends TypeLike, ContainsNull extends boolean = true>(
  elementType: Element,
  containsNull?: ContainsNull,
): ArrayType<TypeOf<Element>, NoInfer<ContainsNull>> {
  const type = verified({ kind: 'array', elementType: parseType(elementType), containsNull });
  return type as ArrayType<TypeOf<Element>, ContainsNull>;
}

export type MapType<
  Key extends model.DataType = model.DataType,
  Value extends model.DataType = model.DataType,
  ValueContainsNull extends boolean = boolean,
> = model.MapType<Key, Value, ValueContainsNull>;

/**
 * Keys, which are never null, with their values: a `Map` in a row.
 *
 * @example
 * MapType(StringType(), 'decimal(9,2)');
 */
export function MapType<
  const Key extends TypeLike,
  const Value extends TypeLike,
  ValueContainsNull extends boolean = true,
>(
  keyType: Key,
  valueType: Value,
  valueContainsNull?: ValueContainsNull,
): MapType<TypeOf<Key>, TypeOf<Value>, NoInfer<ValueContainsNull>> {
  const type = verified({
    kind: 'map',
    keyType: parseType(keyType),
    valueType: parseType(valueType),
    valueContainsNull,
  });
  return type as MapType<TypeOf<Key>, TypeOf<Value>, ValueContainsNull>;
}

export type StructField<
  Name extends string = string,
  Type extends model.DataType = model.DataType,
  Nullable extends boolean = boolean,
> = model.StructField<Name, Type, Nullable>;

/**
 * A column, or a field of a struct.
 *
 * @example
 * StructField('id', LongType(), false, { comment: 'The order number' });
 */
export function StructField<Name extends string, const Type extends TypeLike, Nullable extends boolean = true>(
  name: Name,
  dataType: Type,
  nullable?: Nullable,
  metadata?: model.Metadata,
): StructField<Name, TypeOf<Type>, NoInfer<Nullable>> {
  if (typeof name !== 'string') throw invalidTypeAt([], `A field's name must be a string, not ${described(name)}.`);
  const field = verifiedField({ name, dataType: locating([name], () => parseType(dataType)), nullable, metadata });
  return field as StructField<Name, TypeOf<Type>, Nullable>;
}

export type StructType<Fields extends readonly StructField[] = readonly StructField[]> = model.StructType<Fields>;

/**
 * A schema, or the type of a nested object.
 *
 * @example
 * const Order = StructType([StructField('id', LongType(), false), StructField('price', DecimalType(9, 2))]);
 */
export function StructType<const Fields extends readonly StructField[] = readonly []>(
  fields?: Fields,
): StructType<NoInfer<Fields>> {
  return verified({ kind: 'struct', fields: fields === undefined ? [] : fields }) as StructType<Fields>;
}
