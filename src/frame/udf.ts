import type { Batch, Column } from '../columns/column.js';
import { topPlace } from '../columns/place.js';
import { columnOfValues } from '../columns/rows-in.js';
import { valuesOf } from '../columns/rows-out.js';
import { described } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { FLAG, withDefaults } from '../errors/options.js';
import { printable } from '../errors/quote.js';
import { arrowCoercion } from '../rows/udf/arrow.js';
import { pickledCoercion } from '../rows/udf/pickled.js';
import { UDF_FAILURE } from '../rows/udf/results.js';
import type { TypeOf } from '../types/infer.js';
import { fieldOf, STRING } from '../types/nodes.js';
import { parseType, type TypeLike } from '../types/parse.js';
import type { Binding } from './binding.js';
import { bindOne, type ColumnExpression, type ColumnLike, defineExpression } from './expression.js';

export interface UdfOptions {
  /** Converts a result of the wrong type, or else raises, as Spark's Arrow UDFs do. By default it becomes null. */
  readonly arrow?: boolean;
}

type RowFunction = (...values: unknown[]) => unknown;

function callForEachRow(
  fn: RowFunction,
  text: string,
  inputs: readonly Binding[],
  batch: Batch,
  firstRow: number,
): unknown[] {
  const columns = inputs.map(({ evaluate }) => valuesOf(evaluate(batch, firstRow)));
  return Array.from({ length: batch.length }, (_, index) => {
    const row = firstRow + index;
    let result: unknown;
    try {
      result = fn(...columns.map((values) => values[index]));
    } catch (cause) {
      const said = printable(cause instanceof Error ? cause.message : described(cause));
      throw new SchemacastError(UDF_FAILURE, `row ${row}: ${printable(text)} threw: ${said}`, { row, cause });
    }
    if (!(result instanceof Promise)) return result;
    // Nothing else can reach this promise, so its rejection would end the process.
    result.catch(() => undefined);
    throw new SchemacastError('INVALID_ARGUMENT', `${printable(text)} returned a promise. A UDF must be synchronous.`, {
      row,
    });
  });
}

/**
 * Makes a function of columns from a function of values, which takes and returns them as rows hold them, nulls
 * included. The return type is STRING unless given.
 *
 * @example
 * const doubled = udf((n: number | null) => (n === null ? null : n * 2), 'int');
 * df.withColumn('twice', doubled('n'));
 */
export function udf<Values extends unknown[], const Returns extends TypeLike = typeof STRING>(
  fn: (...values: Values) => unknown,
  returnType?: Returns,
  options?: UdfOptions,
): (...columns: ColumnLike[]) => ColumnExpression<TypeOf<Returns>> {
  if (typeof fn !== 'function')
    throw new SchemacastError('NOT_CALLABLE', `udf takes a function, not ${described(fn)}.`);
  const type = parseType(returnType ?? STRING);
  const { arrow } = withDefaults('option', options, { arrow: false }, { arrow: FLAG });
  return (...columns) =>
    defineExpression((scope) => {
      const inputs = columns.map((column) => bindOne(column, scope));
      const text = `${fn.name || '<lambda>'}(${inputs.map((input) => input.text).join(', ')})`;
      const { timeZone } = scope.settings;
      const coerce = (arrow ? arrowCoercion : pickledCoercion)(timeZone);
      const evaluate = (batch: Batch, firstRow: number): Column => {
        const results = callForEachRow(fn as RowFunction, text, inputs, batch, firstRow);
        return columnOfValues(type, results, topPlace(firstRow, [text]), { timeZone, coerce });
      };
      return { field: fieldOf(text, type), text, named: false, path: [text], evaluate };
    });
}
