import { textOf } from '../casts/text.js';
import { type Batch, batchOf, blankColumn, type Column, makeColumn } from '../columns/column.js';
import { batchOfRows } from '../columns/rows-in.js';
import { type Row, rowsOf } from '../columns/rows-out.js';
import { changeLine } from '../contracts/change-text.js';
import { SchemacastError } from '../errors/error.js';
import { type Accepted, oneOf, satisfying, withDefaults } from '../errors/options.js';
import { asRows, asTable, type Data, type Table } from '../reconcile/data.js';
import { readLooseRows } from '../rows/loose/read-rows.js';
import { diff } from '../schemas/diff.js';
import { childFields, withChildFields } from '../types/children.js';
import type { StructType } from '../types/model.js';
import { fieldOf, structOf } from '../types/nodes.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { isNested } from '../types/traits.js';
import { type RowComparison, requireSameRows } from './same-rows.js';

export interface SchemaEqualOptions {
  /** True by default. When false, metadata is compared too. */
  readonly ignoreNullable?: boolean;
  readonly ignoreColumnOrder?: boolean;
  readonly ignoreColumnName?: boolean;
}

export interface DataFrameEqualOptions extends SchemaEqualOptions, Partial<RowComparison> {
  /** Compares the values as text. */
  readonly ignoreColumnType?: boolean;
}

const FLAG = oneOf(true, false);
const AMOUNT: Accepted = satisfying('a number from 0', (value) => typeof value === 'number' && value >= 0);
const SCHEMA_DEFAULTS = { ignoreNullable: true, ignoreColumnOrder: false, ignoreColumnName: false };
const SCHEMA_OPTIONS = { ignoreNullable: FLAG, ignoreColumnOrder: FLAG, ignoreColumnName: FLAG };
const ROW_DEFAULTS = {
  ignoreColumnType: false,
  checkRowOrder: false,
  rtol: 1e-5,
  atol: 1e-8,
  maxErrors: Infinity,
  showOnlyDiff: false,
  includeDiffRows: false,
};
const ROW_OPTIONS = {
  ignoreColumnType: FLAG,
  checkRowOrder: FLAG,
  rtol: AMOUNT,
  atol: AMOUNT,
  maxErrors: AMOUNT,
  showOnlyDiff: FLAG,
  includeDiffRows: FLAG,
};

/** The column with whatever is to be ignored made uniform, at every depth. */
function levelled(column: Column, options: SchemaEqualOptions): Column {
  const { type } = column;
  if (!isNested(type)) return column;
  const isStruct = type.kind === 'struct';
  const parts = childFields(type).map((field, index) => ({ field, child: levelled(column.children[index], options) }));
  if (isStruct && options.ignoreColumnOrder)
    parts.sort(({ field: left }, { field: right }) => Number(left.name > right.name) - Number(left.name < right.name));
  const fields = parts.map(({ field: { name, nullable, metadata }, child }, index) => {
    const shown = isStruct && options.ignoreColumnName ? `#${index + 1}` : name;
    return options.ignoreNullable ? fieldOf(shown, child.type) : fieldOf(shown, child.type, nullable, metadata);
  });
  return makeColumn(withChildFields(type, fields), column.length, {
    ...column,
    children: parts.map(({ child }) => child),
  });
}

function arranged(batch: Batch, options: DataFrameEqualOptions): Batch {
  const level = levelled(batch, options) as Batch;
  if (!options.ignoreColumnType) return level;
  const texts = level.children.map((child) => textOf(child, 'UTC'));
  return batchOf(
    structOf(level.type.fields.map((field, at) => ({ ...field, dataType: texts[at].type }))),
    level.length,
    texts,
  );
}

function requireSameSchema(actual: StructType, expected: StructType, options: DataFrameEqualOptions): void {
  const [found, wanted] = [actual, expected].map((schema) => arranged(blankColumn(schema, 0, null), options).type);
  const lines = diff(wanted, found, { match: 'exact' }).map((change) => `  ${changeLine(change)}`);
  if (lines.length > 0)
    throw new SchemacastError(
      'DIFFERENT_SCHEMA',
      ['The schemas differ. From expected to actual:', ...lines].join('\n'),
    );
}

/**
 * Throws, with the differences, unless two schemas are equal. The options are PySpark's, and reach nested fields.
 *
 * @example
 * assertSchemaEqual(frame.schema, 'id BIGINT, name STRING', { ignoreColumnOrder: true });
 */
export function assertSchemaEqual(actual: SchemaLike, expected: SchemaLike, options?: SchemaEqualOptions): void {
  requireSameSchema(
    parseSchema(actual),
    parseSchema(expected),
    withDefaults('option', options, SCHEMA_DEFAULTS, SCHEMA_OPTIONS),
  );
}

/** Plain rows are read by the other side's schema where they fit it unchanged, so that 1 equals the long 1n. */
function batchesOfRows(data: Data, other: Table | undefined): readonly Batch[] {
  const rows = asRows(data);
  try {
    if (other) return [batchOfRows(rows, other.schema, { refuseUnknownKeys: true })];
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
  }
  return rows.length === 0
    ? []
    : [readLooseRows(rows, other?.schema ?? structOf([]), { match: 'exact', legacy: false })];
}

/**
 * Throws, with the rows that differ, unless two frames are equal. The options and their defaults are PySpark's. Either
 * side may be plain rows, and then only values are compared.
 *
 * @example
 * assertDataFrameEqual(frame, [{ id: 1, weight: 0.3 }], { checkRowOrder: true, rtol: 1e-3 });
 */
export function assertDataFrameEqual(actual: Data, expected: Data, options?: DataFrameEqualOptions): void {
  const settled = withDefaults(
    'option',
    options,
    { ...SCHEMA_DEFAULTS, ...ROW_DEFAULTS },
    { ...SCHEMA_OPTIONS, ...ROW_OPTIONS },
  );
  const [found, wanted] = [asTable(actual), asTable(expected)];
  if (found && wanted) requireSameSchema(found.schema, wanted.schema, settled);
  const [ours, theirs] = [
    found?.batches ?? batchesOfRows(actual, wanted),
    wanted?.batches ?? batchesOfRows(expected, found),
  ].map((batches) => batches.map((batch) => arranged(batch, settled)));
  const rows = (batches: readonly Batch[]): Row[] => batches.flatMap((batch) => rowsOf(batch));
  requireSameRows(rows(ours), rows(theirs), ours[0]?.type ?? structOf([]), settled);
}
