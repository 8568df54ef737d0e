import { compileCast } from '../casts/cast.js';
import type { CompiledCast } from '../casts/driver.js';
import { described } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import type { TypeOf } from '../types/infer.js';
import type { DataType, StructField } from '../types/model.js';
import { fieldOf } from '../types/nodes.js';
import { parseType, type TypeLike } from '../types/parse.js';
import { formatPath, type Path } from '../types/path.js';
import { sqlString } from '../types/print.js';
import type { Binding, FrameContext } from './binding.js';
import { columnError, splitName } from './names.js';
import { expandStar, resolvePath } from './references.js';
import type { Settings } from './settings.js';

/** A column, or its name. */
export type ColumnLike = ColumnExpression | string;

/** Only a star gives other than one binding. */
type Bind = (scope: FrameContext) => readonly Binding[];

const binders = new WeakMap<ColumnExpression, Bind>();
/** The expressions that only name a column or a field. */
const references = new WeakMap<ColumnExpression, Path>();

export function requireText(what: string, value: unknown): asserts value is string {
  if (typeof value !== 'string')
    throw new SchemacastError('INVALID_ARGUMENT', `${what} must be a string, not ${described(value)}.`);
}

/**
 * A recipe for a column, as PySpark's `Column` is. `col` makes one, and a frame's `select` or `withColumn` runs it.
 *
 * @example
 * df.select(col('price').cast('decimal(9,2)').alias('cost'));
 */
export class ColumnExpression<Type extends DataType = DataType> {
  /** Only for the compiler: the type of the result. */
  declare readonly resultType?: Type;

  /** Spark's CAST. A value that does not fit raises, unless the frame's `ansi` setting is false. */
  cast<const Target extends TypeLike>(type: Target): ColumnExpression<TypeOf<Target>> {
    return casting(this, parseType(type), false);
  }

  /** Another name for `cast`. */
  astype<const Target extends TypeLike>(type: Target): ColumnExpression<TypeOf<Target>> {
    return this.cast(type);
  }

  /** Spark's TRY_CAST. A value that does not fit becomes null. */
  tryCast<const Target extends TypeLike>(type: Target): ColumnExpression<TypeOf<Target>> {
    return casting(this, parseType(type), true);
  }

  /** The same values under another name. */
  alias(name: string): ColumnExpression<Type> {
    requireText('An alias', name);
    return defineExpression((scope) => {
      const input = bindOne(this, scope);
      const { dataType, nullable, metadata } = input.field;
      return {
        ...input,
        field: fieldOf(name, dataType, nullable, metadata),
        text: `${input.text} AS ${name}`,
        named: true,
      };
    });
  }
}

function expressionOf<Type extends DataType>(bind: Bind): ColumnExpression<Type> {
  const expression = new ColumnExpression<Type>();
  binders.set(expression, bind);
  return expression;
}

/** An expression that `bind` resolves against each frame that it is used in. */
export function defineExpression<Type extends DataType>(
  bind: (scope: FrameContext) => Binding,
): ColumnExpression<Type> {
  return expressionOf((scope) => [bind(scope)]);
}

/**
 * A column by name. Dots lead into structs, and a name that holds a dot goes in backticks.
 *
 * @example
 * df.withColumn('zip', col('address.zip').cast('int'));
 */
export function col(name: string): ColumnExpression {
  requireText("A column's name", name);
  const path = splitName(name);
  if (name === '*' || name.endsWith('.*')) return expressionOf((scope) => expandStar(path.slice(0, -1), scope));
  const reference = defineExpression((scope) => resolvePath(path, scope));
  references.set(reference, path);
  return reference;
}

function notAColumn(value: unknown): SchemacastError {
  return new SchemacastError(
    'NOT_COLUMN_OR_STR',
    `Expected a column's name or col(name), but got ${described(value)}.`,
  );
}

export function bindAll(column: ColumnLike, scope: FrameContext): readonly Binding[] {
  const bind = binders.get(typeof column === 'string' ? col(column) : column);
  if (bind) return bind(scope);
  throw notAColumn(column);
}

export function bindOne(column: ColumnLike, scope: FrameContext): Binding {
  const bindings = bindAll(column, scope);
  if (bindings.length === 1) return bindings[0];
  const message = `One column is needed here, and * stands for ${bindings.length}. Name the column.`;
  throw new SchemacastError('INVALID_USAGE_OF_STAR_OR_REGEX', message);
}

/**
 * The positions that `drop` takes for an argument. As in Spark, a string is a whole name, and an expression counts only
 * if it is a column itself: a nested field, a star or a cast drops nothing.
 */
export function droppedBy(column: ColumnLike, scope: FrameContext): readonly number[] {
  if (typeof column === 'string') return scope.find(column);
  if (!binders.has(column)) throw notAColumn(column);
  const path = references.get(column);
  const found = path ? scope.find(path[0]) : [];
  // Binding refuses a name that is ambiguous, or a field that the column lacks.
  return found.length > 0 && bindOne(column, scope).path.length === 1 ? found : [];
}

/** The binding of an operation on another. A refusal to compile gains the column's name. */
function applied(input: Binding, text: string, name: string, compile: (from: DataType) => CompiledCast): Binding {
  let operation: CompiledCast;
  try {
    operation = compile(input.field.dataType);
  } catch (error) {
    throw error instanceof SchemacastError ? columnError(error.code, input.path, error.message) : error;
  }
  const field: StructField = fieldOf(name, operation.type, input.field.nullable || operation.forcesNullable);
  const path = formatPath(input.path);
  return {
    field,
    text,
    named: false,
    path: input.path,
    evaluate: (batch, firstRow) => operation.run(input.evaluate(batch, firstRow), { path, firstRow }),
  };
}

function casting<Type extends DataType>(column: ColumnLike, to: DataType, tries: boolean): ColumnExpression<Type> {
  return defineExpression((scope) => {
    const input = bindOne(column, scope);
    const { ansi, timeZone } = scope.settings;
    const mode = tries ? 'try' : ansi ? 'ansi' : 'legacy';
    const text = `${tries ? 'TRY_CAST' : 'CAST'}(${input.text} AS ${sqlString(to)})`;
    const name = input.named ? input.field.name : text;
    return { ...applied(input, text, name, (from) => compileCast(from, to, { mode, timeZone })), named: true };
  });
}

/** A call of one of Spark's functions on a column and a format, named as Spark names it: `to_date(day, dd/MM/yyyy)`. */
export function calling<Type extends DataType>(
  functionName: string,
  column: ColumnLike,
  format: string | undefined,
  compile: (from: DataType, settings: Settings) => CompiledCast,
): ColumnExpression<Type> {
  if (format !== undefined) requireText('A format', format);
  return defineExpression((scope) => {
    const input = bindOne(column, scope);
    const text = `${functionName}(${input.text}${format === undefined ? '' : `, ${format}`})`;
    return applied(input, text, text, (from) => compile(from, scope.settings));
  });
}
