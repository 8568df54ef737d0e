export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };
export type Metadata = { readonly [key: string]: Json };

export interface PlainType<Kind extends string> {
  readonly kind: Kind;
}

export type PlainKind =
  | 'void'
  | 'boolean'
  | 'byte'
  | 'short'
  | 'integer'
  | 'long'
  | 'float'
  | 'double'
  | 'string'
  | 'binary'
  | 'date'
  | 'timestamp'
  | 'timestamp_ntz'
  | 'variant';

export interface DecimalType<Precision extends number = number, Scale extends number = number> {
  readonly kind: 'decimal';
  readonly precision: Precision;
  readonly scale: Scale;
}

export interface StringType extends PlainType<'string'> {
  /** How values compare, in Spark's spelling. Absent means UTF8_BINARY. */
  readonly collation?: string;
}

export interface CharType<Length extends number = number> {
  readonly kind: 'char';
  readonly length: Length;
  readonly collation?: string;
}

export interface VarcharType<Length extends number = number> {
  readonly kind: 'varchar';
  readonly length: Length;
  readonly collation?: string;
}

export type TextType = StringType | CharType | VarcharType;

/** A time of day, with `precision` digits after the second. */
export interface TimeType<Precision extends number = number> {
  readonly kind: 'time';
  readonly precision: Precision;
}

export const DAY_TIME_FIELDS = ['day', 'hour', 'minute', 'second'] as const;
export type DayTimeField = (typeof DAY_TIME_FIELDS)[number];

export interface DayTimeIntervalType {
  readonly kind: 'day_time_interval';
  readonly startField: DayTimeField;
  readonly endField: DayTimeField;
}

export const YEAR_MONTH_FIELDS = ['year', 'month'] as const;
export type YearMonthField = (typeof YEAR_MONTH_FIELDS)[number];

export interface YearMonthIntervalType {
  readonly kind: 'year_month_interval';
  readonly startField: YearMonthField;
  readonly endField: YearMonthField;
}

export interface ArrayType<Element extends DataType = DataType, ContainsNull extends boolean = boolean> {
  readonly kind: 'array';
  readonly elementType: Element;
  readonly containsNull: ContainsNull;
}

export interface MapType<
  Key extends DataType = DataType,
  Value extends DataType = DataType,
  ValueContainsNull extends boolean = boolean,
> {
  readonly kind: 'map';
  readonly keyType: Key;
  readonly valueType: Value;
  readonly valueContainsNull: ValueContainsNull;
}

export interface StructField<
  Name extends string = string,
  Type extends DataType = DataType,
  Nullable extends boolean = boolean,
> {
  readonly name: Name;
  readonly dataType: Type;
  readonly nullable: Nullable;
  readonly metadata: Metadata;
}

export interface StructType<Fields extends readonly StructField[] = readonly StructField[]> {
  readonly kind: 'struct';
  readonly fields: Fields;
}

export type ScalarType =
  | { [Kind in PlainKind]: PlainType<Kind> }[Exclude<PlainKind, 'string'>]
  | DecimalType
  | TextType
  | TimeType
  | DayTimeIntervalType
  | YearMonthIntervalType;

export type NestedType = AnyArrayType | AnyMapType | AnyStructType;

/** A Spark type: frozen plain data, told apart by `kind`. */
export type DataType = ScalarType | NestedType;

export type Kind = DataType['kind'];

// Interfaces, since an alias may not name itself through a generic's defaults.
interface AnyArrayType extends ArrayType<DataType, boolean> {}
interface AnyMapType extends MapType<DataType, DataType, boolean> {}
interface AnyStructType extends StructType<readonly StructField<string, DataType, boolean>[]> {}

interface SparkFieldJson {
  readonly name: string;
  readonly type: SparkJson;
  readonly nullable?: boolean;
  readonly metadata?: Metadata;
}

export interface SparkStructJson {
  readonly type: 'struct';
  readonly fields: readonly SparkFieldJson[];
}

/** A type as Spark's `json()` and Delta's log have it. */
export type SparkJson =
  | string
  | SparkStructJson
  | { readonly type: 'array'; readonly elementType: SparkJson; readonly containsNull?: boolean }
  | {
      readonly type: 'map';
      readonly keyType: SparkJson;
      readonly valueType: SparkJson;
      readonly valueContainsNull?: boolean;
    };
