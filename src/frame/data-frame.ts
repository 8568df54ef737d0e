import type { Table } from 'apache-arrow';
import { type Batch, batchOf } from '../columns/column.js';
import { type Jsonified, jsonConverterOf } from '../columns/json-rows.js';
import { rowsOf } from '../columns/rows-out.js';
import { toArrowTable } from '../columns/to-arrow.js';
import { described } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { FLAG, oneOf, withDefaults } from '../errors/options.js';
import { catalogString } from '../types/catalog-string.js';
import type { Infer } from '../types/infer.js';
import type { DataType, StructType } from '../types/model.js';
import { structOf } from '../types/nodes.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { treeString } from '../types/print.js';
import type { Binding, FrameContext } from './binding.js';
import { bindAll, type ColumnExpression, type ColumnLike, droppedBy, requireText } from './expression.js';
import { positionFinder } from './names.js';
import { entriesOf, named, renamed, withAdded } from './projections.js';
import { columnAt } from './references.js';
import type { ColumnName, Only, SchemaOf, WithColumn, Without } from './row-types.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import { type ShowArguments, showString } from './show.js';
import { compileTo } from './to.js';
import { compileUnion } from './union.js';

interface CollectOptions {
  readonly dates?: 'string' | 'date';
  readonly json?: boolean;
}

class Contents<Schema extends StructType> {
  readonly schema: Schema;
  readonly batches: readonly Batch[];
  readonly settings: Settings;

  constructor(schema: Schema, batches: readonly Batch[], settings: Settings) {
    this.schema = schema;
    this.batches = batches;
    this.settings = settings;
  }
}

/** Kept apart from the frames, so that nothing public leads to buffers that frames share. */
const contents = new WeakMap<object, Contents<StructType>>();

/**
 * A schema and its rows, held as Arrow batches. A frame never changes, and each method does its work at once.
 *
 * @example
 * const df = createDataFrame([{ n: '32767' }]).withColumn('n', col('n').cast('short'));
 * df.collect(); // [{ n: 32767 }]
 */
export class DataFrame<out Schema extends StructType = StructType> {
  // Methods take the schema from `this`, which lets a frame of any schema pass as a plain DataFrame.
  readonly schema: Schema;

  /** Use `createDataFrame`. */
  constructor(made: Contents<Schema>) {
    if (!(made instanceof Contents))
      throw new SchemacastError(
        'INVALID_ARGUMENT',
        'A DataFrame is made by createDataFrame(data, schema), not by new.',
      );
    this.schema = made.schema;
    contents.set(this, made);
    Object.freeze(this);
  }

  /** The names of the columns. */
  get columns(): string[] {
    return this.schema.fields.map(({ name }) => name);
  }

  /** Each column's name and type, such as `['price', 'decimal(9,2)']`. */
  get dtypes(): [name: string, type: string][] {
    return this.schema.fields.map(({ name, dataType }) => [name, catalogString(dataType)]);
  }

  /** The number of rows. */
  count(): number {
    return batchesOf(this).reduce((rows, { length }) => rows + length, 0);
  }

  /** A frame of these columns, in this order. `'*'` stands for them all. */
  select<Own extends StructType, Name extends ColumnName<Own>>(
    this: DataFrame<Own>,
    ...names: Name[]
  ): DataFrame<Only<Own, Name>>;
  select(...columns: (ColumnLike | readonly ColumnLike[])[]): DataFrame;
  select(...columns: (ColumnLike | readonly ColumnLike[])[]): DataFrame {
    const scope = scopeOf(this);
    return project(
      this,
      columns.flat().flatMap((column) => bindAll(column, scope)),
    );
  }

  /** The frame with a column added at the end, or put in the place of the one that has its name. */
  withColumn<Own extends StructType, Name extends string, Type extends DataType>(
    this: DataFrame<Own>,
    name: Name,
    column: ColumnExpression<Type>,
  ): DataFrame<WithColumn<Own, Name, Type>> {
    requireText("A column's name", name);
    return project(this, withAdded(scopeOf(this), [[name, column]]));
  }

  /** As `withColumn`, for several at once. Each expression sees the columns as they were. */
  withColumns(columns: Readonly<Record<string, ColumnExpression>>): DataFrame {
    return project(this, withAdded(scopeOf(this), entriesOf('withColumns', columns)));
  }

  /** The frame with a column under another name. As in Spark, a name that no column has is passed over. */
  withColumnRenamed(existing: string, name: string): DataFrame {
    return project(this, renamed(scopeOf(this), [[existing, name]]));
  }

  /** As `withColumnRenamed`, for each old name and its new one in turn. */
  withColumnsRenamed(names: Readonly<Record<string, string>>): DataFrame {
    return project(this, renamed(scopeOf(this), entriesOf('withColumnsRenamed', names)));
  }

  /** The frame with these names for its columns, in order. */
  toDF(...names: string[]): DataFrame {
    return project(this, named(this.schema, names));
  }

  /**
   * The rows of this frame and then those of another, matched by name and widened as Spark widens them. The result has
   * this frame's settings. With `allowMissingColumns`, a column or a field that either lacks is null there.
   */
  unionByName(other: DataFrame, options?: boolean | { readonly allowMissingColumns?: boolean }): DataFrame {
    if (!(other instanceof DataFrame))
      throw new SchemacastError('INVALID_ARGUMENT', `unionByName takes a DataFrame, not ${described(other)}.`);
    const given = typeof options === 'boolean' ? { allowMissingColumns: options } : options;
    const { allowMissingColumns } = withDefaults(
      'option',
      given,
      { allowMissingColumns: false },
      { allowMissingColumns: FLAG },
    );
    const { schema, fromLeft, fromRight } = compileUnion(
      this.schema,
      other.schema,
      allowMissingColumns,
      settingsOf(this),
    );
    const sides = [mapBatches(this, schema, fromLeft), mapBatches(other, schema, fromRight)];
    return frameOf(schema, sides.flatMap(batchesOf), settingsOf(this));
  }

  /** The frame without these columns. As in Spark, a name that no column has is passed over. */
  drop<Own extends StructType, Name extends string>(
    this: DataFrame<Own>,
    ...names: Name[]
  ): DataFrame<Without<Own, Name>>;
  drop(...columns: ColumnLike[]): DataFrame;
  drop(...columns: ColumnLike[]): DataFrame {
    const scope = scopeOf(this);
    const dropped = new Set(columns.flatMap((column) => droppedBy(column, scope)));
    return project(
      this,
      this.schema.fields.flatMap((_, at) => (dropped.has(at) ? [] : [columnAt(this.schema, at)])),
    );
  }

  /**
   * Spark's `to`: columns and nested fields are matched by name, reordered and cast. Those that the target lacks are
   * dropped, and nullable ones that the frame lacks are null. Text is not parsed; `reconcile` does that.
   */
  to<Target extends SchemaLike>(target: Target): DataFrame<SchemaOf<Target>> {
    const { schema, run } = compileTo(this.schema, parseSchema(target), settingsOf(this));
    return mapBatches(this, schema, run);
  }

  /**
   * The rows as objects. Dates and timestamps are ISO 8601 text, or `Date`s, which end at the millisecond. With `json`
   * the rows suit `JSON.stringify`: longs and decimals are text, binary is Base64, and maps are objects.
   */
  collect<Own extends StructType>(this: DataFrame<Own>, options: { readonly json: true }): Jsonified<Infer<Own>>[];
  collect<Own extends StructType>(this: DataFrame<Own>, options?: { readonly dates?: 'string' }): Infer<Own>[];
  collect<Own extends StructType>(this: DataFrame<Own>, options: { readonly dates: 'date' }): Infer<Own, Date>[];
  collect(options?: CollectOptions): unknown[] {
    const keys = { dates: oneOf('string', 'date'), json: FLAG };
    const { dates, json } = withDefaults<CollectOptions>('option', options, {}, keys);
    if (json && dates === 'date')
      throw new SchemacastError('INVALID_ARGUMENT', 'In JSON a date is text. Leave out one of json and dates.');
    const parts = batchesOf(this).map((batch) => rowsOf(batch, { dates }));
    const rows = parts.length === 1 ? parts[0] : parts.flat();
    return json ? rows.map(jsonConverterOf(this.schema)) : rows;
  }

  /** An apache-arrow `Table` on the frame's own buffers. */
  toArrow(): Table {
    return toArrowTable(this.schema, batchesOf(this));
  }

  /** Prints the schema as a tree. */
  printSchema(): void {
    console.log(treeString(this.schema));
  }

  /** Prints the first rows as a table. It takes `{ n, truncate, vertical }`, or those three in order. */
  show(...options: ShowArguments): void {
    console.log(this.showString(...options));
  }

  /** What `show` prints. */
  showString(...options: ShowArguments): string {
    return showString(this.schema, batchesOf(this), settingsOf(this).timeZone, options);
  }
}

/** A frame of batches that are known to have this schema. */
export function frameOf<Schema extends StructType>(
  schema: Schema,
  batches: readonly Batch[],
  settings?: Partial<Settings>,
): DataFrame<Schema> {
  return new DataFrame(new Contents(schema, batches, { ...DEFAULT_SETTINGS, ...settings }));
}

export const batchesOf = (frame: DataFrame): readonly Batch[] => (contents.get(frame) as Contents<StructType>).batches;
export const settingsOf = (frame: DataFrame): Settings => (contents.get(frame) as Contents<StructType>).settings;

function scopeOf(frame: DataFrame): FrameContext {
  const settings = settingsOf(frame);
  return { schema: frame.schema, settings, find: positionFinder(frame.schema, settings.caseSensitive) };
}

function mapBatches<Result extends StructType>(
  frame: DataFrame,
  schema: StructType,
  convert: (batch: Batch, firstRow: number) => Batch,
): DataFrame<Result> {
  let nextRow = 1;
  const batches = batchesOf(frame).map((batch) => {
    const converted = convert(batch, nextRow);
    nextRow += batch.length;
    return converted;
  });
  return frameOf(schema as Result, batches, settingsOf(frame));
}

function project<Result extends StructType>(frame: DataFrame, bindings: readonly Binding[]): DataFrame<Result> {
  const schema = structOf(bindings.map(({ field }) => field));
  return mapBatches(frame, schema, (batch, firstRow) =>
    batchOf(
      schema,
      batch.length,
      bindings.map(({ evaluate }) => evaluate(batch, firstRow)),
    ),
  );
}
