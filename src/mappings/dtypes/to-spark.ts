import { described, isObject } from '../../errors/described.js';
import { type Problem, SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { problemsError } from '../../errors/problems.js';
import { shorten } from '../../errors/quote.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { structOf } from '../../types/nodes.js';
import { originOf, withoutOrigins } from '../../types/origin.js';
import { parseType } from '../../types/parse.js';
import { formatPath, type Path } from '../../types/path.js';
import { atColumn, checkMappingOptions, checkSystem, invalid, type MappingOptions } from './options.js';
import { pastedColumns } from './pasted-dtypes.js';
import { readArrow } from './read-arrow.js';
import { readPython } from './read-python.js';
import { readR } from './read-r.js';
import { type Context, fieldFrom } from './reading.js';
import { stringOf } from './syntax.js';
import type { TypeSystem } from './tables.js';

/** Each level of nesting reads its text again, so one type may have less of it than a schema. */
const LONGEST_TYPE = 2 ** 18;

const LOOKED_IN: Readonly<Record<TypeSystem, readonly TypeSystem[]>> = {
  python: ['python', 'numpy', 'pandas'],
  numpy: ['numpy', 'python'],
  pandas: ['pandas', 'numpy', 'python'],
  r: ['r'],
  arrow: ['arrow'],
};

function contextOf(system: TypeSystem, options: MappingOptions, assumes: boolean): Context {
  checkSystem(system);
  checkMappingOptions(options);
  const { profile, timestampType = system === 'arrow' ? undefined : 'timestamp' } = options;
  return { systems: LOOKED_IN[system], timestampType, profile, assumes, depth: 0 };
}

function requireLength(text: string, most: number): void {
  if (text.length > most)
    throw new SchemacastError('LIMIT_EXCEEDED', `The text may have ${most} characters, and it has ${text.length}.`);
}

function readField(name: string, given: unknown, context: Context): StructField {
  if (typeof given !== 'string') throw invalid(`A type is given as text, such as "int64", not ${described(given)}.`);
  requireLength(given, LONGEST_TYPE);
  const [text, [system]] = [given.trim(), context.systems];
  const read = system === 'r' ? readR : system === 'arrow' ? readArrow : readPython;
  return fieldFrom(name, stringOf(text) ?? text, read(text, context), context);
}

/** What a field, and each within it, can lose on the way from its origin. */
export function* originWarnings(field: StructField, path: Path): Generator<string> {
  const { type = '', loss, limit } = originOf(field) ?? {};
  for (const note of [loss, limit]) if (note) yield atColumn(path, `${shorten(type)}: ${note}`);
  for (const child of childFields(field.dataType)) yield* originWarnings(child, [...path, child.name]);
}

/**
 * The Spark type of a Python, NumPy, pandas, R or Arrow type. With no system, it reads what a Python user would type.
 *
 * @example
 * asSparkType('Optional[List[np.int32]]'); // ArrayType(IntegerType())
 * asSparkType('integer64', 'r'); // LongType()
 */
export function asSparkType(text: string, system: TypeSystem = 'python', options: MappingOptions = {}): DataType {
  const field = readField('', text, contextOf(system, options, false));
  const type = parseType(withoutOrigins(field.dataType));
  for (const warning of originWarnings(field, [])) options.onWarning?.(warning);
  return type;
}

type Columns = Readonly<Record<string, string>> | Iterable<readonly [name: string, type: string]> | string;

function entriesOf(columns: Columns): (readonly [string, unknown])[] {
  if (typeof columns === 'string') {
    requireLength(columns, LIMITS.schemaLength);
    return pastedColumns(columns);
  }
  const isIterable = typeof columns === 'object' && columns !== null && Symbol.iterator in columns;
  const entries: unknown[] = isIterable ? [...columns] : isObject(columns) ? Object.entries(columns) : [columns];
  if (entries.every((entry) => Array.isArray(entry) && typeof entry[0] === 'string'))
    return entries as [string, unknown][];
  throw invalid('The columns must be {name: type}, pairs of a name and a type, or what df.dtypes prints.');
}

/**
 * A schema from columns described in another system's terms. Each field keeps what it was, and `plan` shows that.
 *
 * @example
 * plan(schemaFrom('pandas', { id: 'Int64', at: 'datetime64[ns]' }), 'id INT, at TIMESTAMP');
 */
export function schemaFrom(system: TypeSystem, columns: Columns, options: MappingOptions = {}): StructType {
  const context = contextOf(system, options, true);
  const problems: Problem[] = [];
  const fields = entriesOf(columns).flatMap(([name, text]) => {
    try {
      return [readField(name, text, context)];
    } catch (error) {
      if (!(error instanceof SchemacastError)) throw error;
      problems.push({ code: error.code, path: formatPath([name]), message: atColumn([name], error.message) });
      return [];
    }
  });
  if (problems.length > 0) throw problemsError('The columns have', problems);
  const schema = parseType(structOf(fields));
  for (const field of fields) for (const warning of originWarnings(field, [field.name])) options.onWarning?.(warning);
  return schema;
}
