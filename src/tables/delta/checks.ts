// What a table asks of every row, as checks of a policy, and the defaults that it gives.

import { compileConversion } from '../../casts/convert.js';
import { textOf } from '../../casts/text.js';
import { cellAt } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { SchemacastError } from '../../errors/error.js';
import { analyzeCondition, analyzeExpression } from '../../expressions/analyze.js';
import { evaluate } from '../../expressions/evaluate.js';
import { readsColumn, referenceTo, replaceColumns } from '../../sql/references.js';
import { sameType } from '../../types/children.js';
import type { DataType, Json, StructField, StructType } from '../../types/model.js';
import { structOf } from '../../types/nodes.js';
import type { Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { hasLength, isNested, isText } from '../../types/traits.js';
import { constraintsOf, expressionOf, identityOf } from './definition.js';
import type { TableState } from './protocol.js';
import { declaredSchema, indexOfName, storedSchema } from './schema.js';

/** The functions whose value is the time of the load. */
const NOW = /^\s*(?:current_timestamp|current_date|now(?=\())(?:\(\s*\))?\s*$/i;

export interface TableCheck {
  readonly name: string;
  /** As the table states it. */
  readonly stated: string;
  /** On the columns of the target. It is false for a row that the table would refuse. */
  readonly condition: string;
  /** Whether it reads an identity column, which has its value only as the row is written. */
  readonly isLate: boolean;
}

export const castTo = (sql: string, type: DataType): string =>
  isNested(type) ? `(${sql})` : `CAST((${sql}) AS ${isText(type) ? 'STRING' : sqlString(type)})`;

export const isVolatile = (expression: string): boolean => NOW.test(expression);

/** The expression of a column's DEFAULT, with the time of the load in place of a call for it. */
export function defaultOf(field: StructField, now: Date): string | undefined {
  const expression = expressionOf(field, 'default');
  if (expression === undefined || /^\s*null\s*$/i.test(expression)) return undefined;
  const moment = `TIMESTAMP '${now.toISOString()}'`;
  const fixed = /current_date/i.test(expression) ? `CAST(${moment} AS DATE)` : moment;
  return castTo(isVolatile(expression) ? fixed : expression, field.dataType);
}

/** A column of one row, or undefined for an expression that cannot be worked out here. */
export function constantOf(expression: string, type: DataType, timeZone: string): Column | undefined {
  try {
    const { column, failures } = evaluate(analyzeExpression(expression, structOf([]), timeZone), {
      length: 1,
      children: [],
    });
    if (failures?.[0] || isNested(type)) return undefined;
    return hasLength(type) ? compileConversion(column.type, type, { legacy: false, timeZone })(column).column : column;
  } catch (error) {
    if (error instanceof SchemacastError) return undefined;
    throw error;
  }
}

/** A constant as a policy's `default`. */
export function asDefault(constant: Column): Json {
  const cell = cellAt(constant, 0);
  if (cell === null || typeof cell === 'boolean') return cell;
  if (cell instanceof Uint8Array) return [...cell];
  return `${cellAt(textOf(constant, 'UTC'), 0)}${constant.type.kind === 'timestamp' ? 'Z' : ''}`;
}

/** The reason why a condition cannot be evaluated, if there is one. */
export function obstacleTo(condition: string, target: StructType, timeZone: string): string | undefined {
  try {
    analyzeCondition(condition, target, timeZone);
    return undefined;
  } catch (error) {
    if (error instanceof SchemacastError) return error.message;
    throw error;
  }
}

export function fieldAt(type: DataType, [name, ...rest]: Path): StructField | undefined {
  const field = type.kind === 'struct' ? type.fields[indexOfName(type.fields, name)] : undefined;
  return field && rest.length > 0 ? fieldAt(field.dataType, rest) : field;
}

/**
 * The table's constraints, invariants and generated columns, for rows of `target`. Wherever the table will hold
 * something other than the target's own value, the condition reads that: a default, a generated value, a wider type.
 */
export function checksOf(
  state: TableState,
  target: StructType,
  now: Date,
  more: [string, string][] = [],
): TableCheck[] {
  const stored = storedSchema(state);
  const declared = declaredSchema(stored);

  function given(path: Path, field: StructField): string | undefined {
    const own = fieldAt(target, path)?.dataType;
    if (!own) return (path.length === 1 ? defaultOf(field, now) : undefined) ?? castTo('NULL', field.dataType);
    const isAlike = isNested(own) || sameType(own, field.dataType) || (isText(own) && isText(field.dataType));
    return isAlike ? undefined : castTo(referenceTo(path), field.dataType);
  }

  // A generated column is made from plain ones, so one round of replacing is enough for its expression.
  const onTarget = (expression: string, isGenerating = false): string =>
    replaceColumns(expression, (path) => {
      const field = fieldAt(declared, path);
      const generated = field && !isGenerating ? expressionOf(field, 'generated') : undefined;
      return (
        field && (generated === undefined ? given(path, field) : castTo(onTarget(generated, true), field.dataType))
      );
    });

  const identities = declared.fields.filter(identityOf);
  const isLate = (stated: string): boolean => identities.some(({ name }) => readsColumn(stated, [name]));
  const constraints = [...constraintsOf(state, stored), ...more].map(([name, stated]) => ({
    name,
    stated,
    condition: `(${onTarget(stated)}) IS TRUE`,
    isLate: isLate(stated),
  }));
  const generated = declared.fields.flatMap((field) => {
    const { name, dataType, nullable } = field;
    const stated = expressionOf(field, 'generated');
    if (stated === undefined) return [];
    const value = castTo(onTarget(stated, true), dataType);
    const parts = [
      `coalesce(${given([name], field) ?? referenceTo([name])}, ${value}) <=> ${value}`,
      ...(nullable ? [] : [`${value} IS NOT NULL`]),
      ...(hasLength(dataType) ? [`coalesce(length(${value}), 0) <= ${dataType.length}`] : []),
    ];
    return [{ name: `${name}_generated`, stated, condition: parts.join(' AND '), isLate: isLate(stated) }];
  });
  return [...constraints, ...generated];
}
