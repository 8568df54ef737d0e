// Claims about static types. infer.test.ts has the compiler check them against the built package; nothing runs.

import type { Decimal } from 'decimal.js';
import * as sc from 'schemacast';
import {
  ArrayType,
  col,
  createDataFrame,
  type DataFrame,
  type Infer,
  MapType,
  StructField,
  StructType,
} from 'schemacast';

type Same<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false;
declare function same<Left, Right>(...proof: Same<Left, Right> extends true ? [] : [never]): void;

const Order = StructType([
  StructField('id', sc.LongType(), false),
  StructField('price', sc.DecimalType(9, 2)),
  StructField('tags', ArrayType(sc.StringType())),
]);
type Order = Infer<typeof Order>;
same<Order, { id: bigint; price: Decimal | null; tags: (string | null)[] | null }>();
same<(typeof Order)['fields'][1]['dataType']['precision'], 9>();
// @ts-expect-error `same` must be able to fail.
same<Order, { id: bigint }>();

type Made<Name extends keyof typeof sc> = (typeof sc)[Name] extends (...args: never[]) => infer Type
  ? Infer<Extract<Type, sc.DataType>>
  : never;
same<Made<'ByteType' | 'ShortType' | 'IntegerType' | 'FloatType' | 'DoubleType' | 'YearMonthIntervalType'>, number>();
same<Made<'LongType' | 'DayTimeIntervalType'>, bigint>();
same<Made<'StringType' | 'CharType' | 'VarcharType' | 'DateType' | 'TimestampType' | 'TimestampNTZType'>, string>();
same<[Made<'BinaryType'>, Made<'BooleanType'>, Made<'NullType'>], [Uint8Array, boolean, null]>();

const Nested = MapType(
  'date',
  ArrayType(StructType([StructField('n', 'INT', false), StructField('d', 'array<decimal(9,2)>')]), false),
);
same<Infer<typeof Nested>, Map<string, { n: number; d: (Decimal | null)[] | null }[] | null>>();
same<Infer<typeof Nested, Date> extends Map<infer Key, unknown> ? Key : never, Date>();

// What the compiler cannot read is unknown, never any.
const Opaque = StructType([StructField('m', 'map<string,int>', false)]);
same<Infer<typeof Opaque>, { m: unknown }>();
same<Infer<StructType>, { [name: string]: unknown }>();

const loose = createDataFrame([{ id: 1 }]);
const orders = loose.to(Order);
const widened: DataFrame = orders;
const rows = {
  loose: widened.select('id').collect(),
  to: orders.collect(),
  created: createDataFrame([], Order).collect(),
  selected: orders.select('id').collect(),
  dropped: orders.drop('price', 'TAGS').collect(),
  cast: orders.drop('tags').withColumn('price', col('price').cast('double')).collect(),
  dates: orders.select('id').withColumn('day', sc.toDate('id')).collect({ dates: 'date' }),
  added: loose.withColumn('n', col('id').tryCast(sc.ShortType())).collect()[0].n,
};
same<typeof rows.loose, { [name: string]: unknown }[]>();
same<[typeof rows.to, typeof rows.created], [Order[], Order[]]>();
same<[typeof rows.selected, typeof rows.dropped], [{ id: bigint }[], { id: bigint }[]]>();
same<typeof rows.cast, { id: bigint; price: number | null }[]>();
same<typeof rows.dates, { id: bigint; day: Date | null }[]>();
same<typeof rows.added, number | null>();

// @ts-expect-error A mistyped setting does not compile.
createDataFrame([], Order, { timezone: 'UTC' });
