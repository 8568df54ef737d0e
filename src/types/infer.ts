import type { Decimal } from 'decimal.js';
import type { ArrayType, DataType, MapType, ScalarType, StructField, StructType } from './model.js';
import type { PLAIN_TYPES } from './type-names.js';

/** What a variant is in a row: its JSON value, with a `bigint` or a `Decimal` where a number would lose digits. */
export type VariantValue =
  null | boolean | number | bigint | Decimal | string | VariantValue[] | { [key: string]: VariantValue };

interface ScalarValues {
  void: null;
  boolean: boolean;
  byte: number;
  short: number;
  integer: number;
  long: bigint;
  float: number;
  double: number;
  decimal: Decimal;
  string: string;
  char: string;
  varchar: string;
  binary: Uint8Array;
  time: string;
  variant: VariantValue;
  day_time_interval: bigint;
  year_month_interval: number;
}

type OrNull<Value, Nullable extends boolean> = true extends Nullable ? Value | null : Value;

type RowOf<Field extends StructField, Moment> = {
  [Each in Field as Each['name']]: OrNull<Infer<Each['dataType'], Moment>, Each['nullable']>;
};

/**
 * What a value of a type is in a row. `Moment` stands for dates and timestamps, which are ISO 8601 text by default.
 *
 * @example
 * const Order = StructType([StructField('id', LongType(), false), StructField('note', StringType())]);
 * type Order = Infer<typeof Order>; // { id: bigint; note: string | null }
 */
export type Infer<Type extends DataType, Moment = string> = DataType extends Type
  ? unknown
  : Type extends StructType<infer Fields>
    ? { [Name in keyof RowOf<Fields[number], Moment>]: RowOf<Fields[number], Moment>[Name] }
    : Type extends ArrayType<infer Element, infer ContainsNull>
      ? OrNull<Infer<Element, Moment>, ContainsNull>[]
      : Type extends MapType<infer Key, infer Value, infer ValueContainsNull>
        ? Map<Infer<Key, Moment>, OrNull<Infer<Value, Moment>, ValueContainsNull>>
        : Type['kind'] extends keyof ScalarValues
          ? ScalarValues[Type['kind']]
          : Moment;

type Scalar<Kind> = Extract<ScalarType, { kind: Kind }>;

type TypeOfText<Text extends string> = Text extends keyof typeof PLAIN_TYPES
  ? (typeof PLAIN_TYPES)[Text]
  : Text extends `array<${infer Element}>`
    ? ArrayType<TypeOfText<Element>, true>
    : Text extends 'decimal' | `${'decimal' | 'numeric' | 'dec'}(${string})`
      ? Scalar<'decimal'>
      : Text extends 'time'
        ? Scalar<'time'>
        : Text extends `${infer Kind extends 'char' | 'varchar' | 'time'}(${number})`
          ? Scalar<Kind>
          : DataType;

/** The type that an argument stands for. Of text, the compiler reads scalars and arrays; the rest is any type. */
export type TypeOf<Given> = Given extends DataType
  ? Given
  : Given extends string
    ? TypeOfText<Lowercase<Given>>
    : DataType;
