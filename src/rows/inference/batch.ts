import { type Batch, batchOf } from '../../columns/column.js';
import { topPlace } from '../../columns/place.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { errorAt, Misfit, wrongLength } from '../../columns/rows/misfit.js';
import { RecordSplitter } from '../../columns/rows/records.js';
import { entriesOf, itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { isBottomless } from '../../columns/rows/value-text.js';
import { batchOfRows, type Coercion, columnOfValues } from '../../columns/rows-in.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { fieldOf, structOf, VOID } from '../../types/nodes.js';
import { formatPath, type Path, shownPath } from '../../types/path.js';
import { pysparkCoercion } from '../python/coercions.js';
import { isTuple } from '../python/py.js';
import { nanAsNull, pandasField } from './pandas.js';
import { compareNames, type InferenceRules, mergeTypes, typeOfValue } from './value-types.js';

interface InferenceSettings {
  readonly timeZone?: string;
  readonly timestampType?: 'timestamp' | 'timestamp_ntz';
  readonly inferNestedDictAsStruct?: boolean;
  readonly inference?: 'pyspark' | 'pandas';
}

interface NamedValues {
  readonly name: string;
  readonly values: readonly unknown[];
}

const LENGTH_MISMATCH = 'STRUCT_ARRAY_LENGTH_MISMATCH';

/** The columns of the rows. PySpark sorts the keys that each object brings in; pandas leaves them as they come. */
function splitRows(rows: readonly unknown[], names: readonly string[], { likePandas }: InferenceRules): NamedValues[] {
  const firstRows: number[] = [];
  const splitter = new RecordSplitter(rows.length, [], (_key, _value, index) => firstRows.push(index) > 0);
  const keys = distinctNames(names);
  for (const [index, row] of rows.entries()) {
    const kind = kindOf(row);
    if (kind === 'object') splitter.add(row as object, index, []);
    else if (kind === 'map') splitter.addEntries(entriesOf(row), index);
    else if (kind === 'list')
      splitter.addItems(itemsOf(row), index, (nth) => keys[nth] ?? (likePandas ? `${nth}` : `_${nth + 1}`));
    else
      throw errorAt(
        topPlace(1),
        index,
        row,
        new Misfit('CANNOT_INFER_SCHEMA_FOR_TYPE', 'is not a row. Give an object or an array.'),
      );
  }
  const columns = splitter.names.map((name, nth) => ({
    name,
    values: splitter.columns[nth],
    firstRow: firstRows[nth],
  }));
  const odd = rows.findIndex((row) => kindOf(row) === 'list' && itemsOf(row).length !== columns.length);
  if (odd >= 0)
    throw errorAt(topPlace(1), odd, rows[odd], wrongLength(itemsOf(rows[odd]).length, columns.length, LENGTH_MISMATCH));
  if (likePandas) return columns;
  return columns.sort(
    (left, right) =>
      left.firstRow - right.firstRow ||
      (kindOf(rows[left.firstRow]) === 'list' ? 0 : compareNames(left.name, right.name)),
  );
}

function renamed(columns: readonly NamedValues[], names: readonly string[]): NamedValues[] {
  if (names.length <= columns.length)
    return columns.map(({ name, values }, nth) => ({ name: names[nth] ?? name, values }));
  throw new SchemacastError(
    'AXIS_LENGTH_MISMATCH',
    `There are ${names.length} names for ${columns.length} columns. Give one for each.`,
  );
}

function typeOfColumn({ name, values }: NamedValues, rules: InferenceRules): DataType {
  let common: DataType = VOID;
  for (const [index, value] of values.entries()) {
    const own = isBottomless(value)
      ? new Misfit('LIMIT_EXCEEDED', `holds itself, or nests more than ${LIMITS.depth} levels deep.`)
      : typeOfValue(value, rules);
    const merged: DataType | Misfit = own instanceof Misfit ? own : mergeTypes(common, own, rules);
    if (merged instanceof Misfit) throw errorAt(topPlace(1, [name]), index, value, merged);
    common = merged;
  }
  return common;
}

function requireDetermined(type: DataType, at: Path): void {
  for (const { name, dataType } of childFields(type)) requireDetermined(dataType, [...at, name]);
  if (type.kind !== 'void') return;
  const path = formatPath(at);
  throw new SchemacastError(
    'CANNOT_DETERMINE_TYPE',
    `column ${shownPath(at)}: it has no value to take a type from. Give a schema.`,
    { path },
  );
}

/** Brings each value to the type that its column was merged into. */
function mergedCoercion(timeZone: string): Coercion {
  const coerce = pysparkCoercion(timeZone);
  return (value, type) => {
    if (type.kind === 'double' && typeof value === 'bigint') return Number(value);
    const isRagged = type.kind === 'struct' && Array.isArray(value) && value.length !== type.fields.length;
    return isRagged ? wrongLength(value.length, type.fields.length, LENGTH_MISMATCH) : coerce(value, type);
  };
}

function pandasColumns(rows: readonly unknown[], names: readonly string[], rules: InferenceRules): NamedValues[] {
  const isRecord = (row: unknown): boolean =>
    kindOf(row) === 'object' || isTuple(row) || (names.length > 0 && Array.isArray(row));
  const columns = rows.some(isRecord) ? splitRows(rows, names, rules) : [{ name: '0', values: rows }];
  return columns.map(({ name, values }) => ({ name, values: Array.from(values, nanAsNull) }));
}

/** Rows as a batch of the schema that PySpark infers for them. `names` go to the first columns, by position. */
export function batchFromValues(
  rows: readonly unknown[],
  names: readonly string[] | undefined,
  settings: InferenceSettings = {},
): Batch {
  if (rows.length === 0)
    throw new SchemacastError('CANNOT_INFER_EMPTY_SCHEMA', 'There are no rows to infer a schema from. Give a schema.');
  const { timeZone = 'UTC' } = settings;
  const likePandas = settings.inference === 'pandas';
  const rules = {
    likePandas,
    dictsAreStructs: likePandas || Boolean(settings.inferNestedDictAsStruct),
    naiveIsNtz: settings.timestampType === 'timestamp_ntz',
  };
  const columns = renamed((likePandas ? pandasColumns : splitRows)(rows, names ?? [], rules), names ?? []);
  const fields = columns.map((column) => {
    const type = typeOfColumn(column, rules);
    return likePandas ? pandasField(column.name, type, column.values) : fieldOf(column.name, type);
  });
  const schema = structOf(fields);
  if (!likePandas) requireDetermined(schema, []);
  const options = { timeZone, coerce: mergedCoercion(timeZone) };
  const children = fields.map(({ name, dataType }, nth) =>
    columnOfValues(dataType, columns[nth].values, topPlace(1, [name]), options),
  );
  return batchOf(schema, rows.length, children);
}

/** Rows as a batch of a stated schema, with the few conversions that PySpark's `createDataFrame` makes. */
export function batchForSchema(
  rows: readonly unknown[],
  schema: StructType,
  { timeZone = 'UTC' }: InferenceSettings = {},
): Batch {
  return batchOfRows(rows, schema, { timeZone, coerce: pysparkCoercion(timeZone) });
}
