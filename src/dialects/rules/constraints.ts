// The constraints on one value that JSON Schema, ODCS, dbt and pydantic share, as column rules or as conditions.

import { Decimal } from 'decimal.js';
import type { Members } from '../../errors/described.js';
import type { ColumnRules, RuleValue } from '../../reconcile/policy/rules.js';
import { catalogString } from '../../types/catalog-string.js';
import type { DataType } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { quoteIdentifier } from '../../types/print.js';
import {
  hasLength,
  isDateOrTimestamp,
  isFloating,
  isInteger,
  isNested,
  isNumber,
  isText,
  TRAITS,
} from '../../types/traits.js';

const BOUNDS = {
  minimum: { key: 'min', operator: '>=', isExclusive: false },
  exclusiveMinimum: { key: 'min', operator: '>', isExclusive: true },
  maximum: { key: 'max', operator: '<=', isExclusive: false },
  exclusiveMaximum: { key: 'max', operator: '<', isExclusive: true },
} as const;

type BoundKind = keyof typeof BOUNDS;
export type ConstraintKind = BoundKind | 'multipleOf' | 'minLength' | 'maxLength' | 'pattern' | 'enum' | 'notIn';

/** Under JSON Schema's names, with the values as the document has them. */
export type Constraints = Partial<Record<ConstraintKind, unknown>>;

export interface ConstrainedColumn {
  readonly type: DataType;
  /** It is text only because no type was stated. */
  readonly isUntyped: boolean;
  readonly isRepeated: boolean;
  readonly timeZone?: string;
}

const Exact = /* @__PURE__ */ Decimal.clone({ precision: 100 });
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?$/i;
const DAY = /^\d{4}-\d\d-\d\d$/;

export const columnSql = (path: Path): string => path.map(quoteIdentifier).join('.');
export const textSql = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

const isNumeric = (value: unknown): value is number | string =>
  typeof value === 'number' ? Number.isFinite(value) : typeof value === 'string' && NUMBER.test(value);
const isScalar = (value: unknown): value is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isBound = (kind: ConstraintKind): kind is BoundKind => kind in BOUNDS;

/** The bounds among some keywords. JSON Schema's draft 4 and ODCS 3.0 make one exclusive with a flag beside it. */
export function boundsOf({ minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below }: Members): Constraints {
  return {
    ...(above === true
      ? { exclusiveMinimum: minimum }
      : { minimum, exclusiveMinimum: above === false ? undefined : above }),
    ...(below === true
      ? { exclusiveMaximum: maximum }
      : { maximum, exclusiveMaximum: below === false ? undefined : below }),
  };
}

/** Null breaks no rule, so it need not be listed. */
function listedValues(value: unknown): (string | number | boolean)[] | undefined {
  const values = Array.isArray(value) ? value.filter((each) => each !== null) : [];
  return values.length > 0 && values.every(isScalar) ? values : undefined;
}

/**
 * A bound on integers or decimals as the nearest value that the column can hold and the bound allows. One that no value of
 * the type can break is no rule at all.
 */
function exactBound(kind: BoundKind, value: number | string, type: DataType): ColumnRules | undefined {
  const { key, isExclusive } = BOUNDS[kind];
  const scale = type.kind === 'decimal' ? type.scale : 0;
  const step = new Exact(10).pow(-scale);
  const beyond =
    type.kind === 'decimal'
      ? new Exact(10).pow(type.precision - scale)
      : new Exact(2).pow((TRAITS[type.kind].width ?? 8) * 8 - 1);
  const [least, most] = [type.kind === 'decimal' ? step.minus(beyond) : beyond.neg(), beyond.minus(step)];
  let bound = new Exact(value).toDecimalPlaces(scale, key === 'min' ? Decimal.ROUND_CEIL : Decimal.ROUND_FLOOR);
  if (isExclusive && bound.eq(value)) bound = key === 'min' ? bound.plus(step) : bound.minus(step);
  if (key === 'min' ? bound.lte(least) : bound.gte(most)) return {};
  if (bound.lt(least) || bound.gt(most)) return undefined;
  const text = bound.toFixed();
  return { [key]: String(Number(text)) === text ? Number(text) : text };
}

/** The double next to a value, towards `direction`. */
function nextDouble(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(direction * Math.sign(value));
  return new Float64Array(bits.buffer)[0];
}

function boundRule(kind: BoundKind, value: unknown, { type, isRepeated }: ConstrainedColumn): ColumnRules | undefined {
  const { key, isExclusive } = BOUNDS[kind];
  const direction = key === 'min' ? 1 : -1;
  if (isInteger(type) || type.kind === 'decimal') return isNumeric(value) ? exactBound(kind, value, type) : undefined;
  if (!isScalar(value) || isText(type) || isNested(type)) return undefined;
  if (!isExclusive) return { [key]: value };
  // A check reads better than a bound of 5e-324, but reaches into no array.
  if (type.kind === 'double' && isRepeated && isNumeric(value)) return { [key]: nextDouble(Number(value), direction) };
  const day = type.kind === 'date' && DAY.test(String(value)) ? Date.parse(String(value)) : Number.NaN;
  return Number.isNaN(day) ? undefined : { [key]: new Date(day + direction * 86_400_000).toISOString().split('T')[0] };
}

/** A constraint as rules of its column, which are none if its type already holds it. Undefined if no rule says the same. */
export function asColumnRule(kind: ConstraintKind, value: unknown, column: ConstrainedColumn): ColumnRules | undefined {
  const { type, isUntyped } = column;
  if (isBound(kind)) return boundRule(kind, value, column);
  switch (kind) {
    case 'minLength':
      return isCount(value) ? (value === 0 ? {} : { minLength: value }) : undefined;
    case 'maxLength':
      return isCount(value) ? (hasLength(type) && type.length <= value ? {} : { maxLength: value }) : undefined;
    case 'pattern':
      return typeof value === 'string' ? { pattern: value } : undefined;
    case 'enum': {
      const values: RuleValue[] | undefined = listedValues(value);
      if (isUntyped && values && comparedType(values, column) !== undefined) return undefined;
      return values && { in: isText(type) ? values.map(String) : values };
    }
    case 'multipleOf':
      return isInteger(type) && value === 1 ? {} : undefined;
    default:
      return undefined;
  }
}

/** The type as which the text of an untyped column is compared with some values, if that is not as text. */
function comparedType(values: readonly unknown[], { isUntyped }: ConstrainedColumn): string | undefined {
  if (!isUntyped) return undefined;
  if (values.every((value) => typeof value === 'number')) return 'DOUBLE';
  return values.every((value) => typeof value === 'boolean') ? 'BOOLEAN' : undefined;
}

function valueSql(value: string | number | boolean, { type, timeZone }: ConstrainedColumn): string {
  const text = String(value);
  if (isText(type)) return textSql(text);
  if ((isNumber(type) && type.kind !== 'float' && isNumeric(value)) || typeof value === 'boolean') return text;
  const lacksZone = type.kind === 'timestamp' && timeZone && /^[\d-]+(?:[ T][\d:.]+)?$/.test(text);
  const zoned = lacksZone ? `${text}${DAY.test(text) ? ' 00:00:00' : ''} ${timeZone}` : text;
  return `CAST(${textSql(zoned)} AS ${catalogString(type).toUpperCase()})`;
}

function boundCondition(kind: BoundKind, value: unknown, sql: string, column: ConstrainedColumn): string | undefined {
  const { operator } = BOUNDS[kind];
  const { type, isUntyped } = column;
  if (isUntyped && isNumeric(value)) return `CAST(${sql} AS DOUBLE) ${operator} ${value}`;
  if (isUntyped && /^\d{4}-\d\d-\d\d/.test(String(value))) {
    const compared = DAY.test(String(value)) ? 'DATE' : 'TIMESTAMP';
    return `CAST(${sql} AS ${compared}) ${operator} CAST(${textSql(String(value))} AS ${compared})`;
  }
  const suits = isNumber(type)
    ? isNumeric(value)
    : (isDateOrTimestamp(type) || type.kind === 'time') && typeof value === 'string';
  return suits && isScalar(value) ? `${sql} ${operator} ${valueSql(value, column)}` : undefined;
}

/** A constraint as a Spark SQL condition on the column that `sql` names. Undefined if it does not suit the column. */
export function asCondition(
  kind: ConstraintKind,
  value: unknown,
  sql: string,
  column: ConstrainedColumn,
): string | undefined {
  const { type } = column;
  if (isBound(kind)) return boundCondition(kind, value, sql, column);
  switch (kind) {
    case 'minLength':
    case 'maxLength':
      if (!isCount(value)) return undefined;
      return `${isNested(type) ? 'size' : 'length'}(${sql}) ${kind === 'minLength' ? '>=' : '<='} ${value}`;
    case 'pattern':
      return typeof value === 'string' && isText(type) ? `${sql} RLIKE ${textSql(value)}` : undefined;
    case 'multipleOf': {
      if (!isNumber(type) || !isNumeric(value) || Number(value) <= 0) return undefined;
      // In binary, 0.07 is no multiple of 0.01. The decimal that a double prints as is what its writer meant.
      const isInexact = isFloating(type) && !Number.isInteger(Number(value));
      const exact = type.kind === 'float' ? `CAST(${sql} AS STRING)` : sql;
      return `${isInexact ? `CAST(${exact} AS DECIMAL(38,18))` : sql} % ${new Exact(value).toFixed()} = 0`;
    }
    default: {
      const values = listedValues(value);
      if (!values) return undefined;
      const compared = comparedType(values, column);
      const listed = values.map((each) => (compared ? String(each) : valueSql(each, column)));
      return `${compared ? `CAST(${sql} AS ${compared})` : sql} ${kind === 'notIn' ? 'NOT IN' : 'IN'} (${listed.join(', ')})`;
    }
  }
}

/**
 * A pattern of ECMAScript as Java reads the same: within a class, `[` and `&` mean nothing to the one, and nest and intersect
 * for the other. `[^]` is any character.
 */
export function javaPattern(pattern: unknown): unknown {
  if (typeof pattern !== 'string') return pattern;
  const escaped = (inside: string): string =>
    inside.replace(/\\.|\[|&(?=&)/gs, (each) => (each.length > 1 ? each : `\\${each}`));
  return pattern.replace(/\\.|\[((?:\\.|[^\\\]])*)\]?/gs, (whole, inside?: string) =>
    inside === undefined || !whole.endsWith(']') ? whole : inside === '^' ? '[\\s\\S]' : `[${escaped(inside)}]`,
  );
}

/** A column's new rule, with any that it already has under the same key. Undefined if one rule cannot say both. */
export function joined(earlier: ColumnRules, added: ColumnRules): ColumnRules | undefined {
  const [[key, value] = []] = Object.entries(added);
  const stated: unknown = key === undefined ? undefined : Reflect.get(earlier, key);
  if (key === undefined || stated === undefined || JSON.stringify(stated) === JSON.stringify(value)) return added;
  if (key === 'pattern' || !isNumeric(stated) || !isNumeric(value)) return undefined;
  return new Exact(value).gt(stated) === key.startsWith('min') ? added : {};
}
