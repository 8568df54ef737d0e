// Spark's `lit`: one value in every row.

import { textOf } from '../../casts/text.js';
import { cellAt } from '../../columns/cells.js';
import { type Column, makeColumn, nullColumn } from '../../columns/column.js';
import { concatColumns, takeRows } from '../../columns/gather.js';
import { topPlace } from '../../columns/place.js';
import type { Decimal } from '../../columns/rows/decimals.js';
import { itemsOf, kindOf, type ValueKind } from '../../columns/rows/value-kinds.js';
import { describeValue, isBottomless } from '../../columns/rows/value-text.js';
import { columnOfValues } from '../../columns/rows-in.js';
import { SchemacastError } from '../../errors/error.js';
import { exponentOf } from '../../rows/python/py.js';
import { hexOf } from '../../scalars/bytes.js';
import type { DataType } from '../../types/model.js';
import * as nodes from '../../types/nodes.js';
import type { Binding } from '../binding.js';
import { ColumnExpression, defineExpression } from '../expression.js';
import type { Settings } from '../settings.js';
import { widerType } from '../widening.js';
import { implicitCast } from './arguments.js';

const TYPES: Partial<Record<ValueKind, DataType>> = {
  null: nodes.VOID,
  boolean: nodes.BOOLEAN,
  string: nodes.STRING,
  bytes: nodes.BINARY,
  bigint: nodes.LONG,
  float: nodes.DOUBLE,
  date: nodes.DATE,
  instant: nodes.TIMESTAMP,
  datetime: nodes.TIMESTAMP,
  timedelta: /* @__PURE__ */ nodes.dayTimeOf(),
};

function refused(value: unknown, why: string): SchemacastError {
  return new SchemacastError('INVALID_ARGUMENT', `lit cannot take ${describeValue(value)}: ${why}.`, { value });
}

function typeOf(value: unknown): DataType {
  const kind = kindOf(value);
  if (kind === 'number' && !Number.isSafeInteger(value)) return nodes.DOUBLE;
  if (kind === 'number') return ((value as number) | 0) === value ? nodes.INTEGER : nodes.LONG;
  if (kind === 'decimal' && (value as Decimal).isFinite()) {
    const scale = Math.max(0, -exponentOf(value as Decimal));
    const digits = Math.max(1, scale, (value as Decimal).isZero() ? 0 : (value as Decimal).e + 1 + scale);
    if (digits <= nodes.MAX_PRECISION) return nodes.decimalOf(digits, scale);
  }
  const type = TYPES[kind];
  if (type) return type;
  throw refused(value, 'a literal is a single value that a Spark type holds, or an array of such');
}

/** A value as a column of one row, with the text that Spark names it by. */
function literalOf(value: unknown, settings: Settings): { one: Column; text: string } {
  if (kindOf(value) === 'list') return arrayOf(value, settings);
  const type = typeOf(value);
  if (type.kind === 'void') return { one: nullColumn(type, 1), text: 'NULL' };
  const one = columnOfValues(type, [value], topPlace(1), settings);
  if (type.kind === 'binary') return { one, text: `X'${hexOf(value as Uint8Array).toUpperCase()}'` };
  const text = cellAt(textOf(one, settings.timeZone), 0) as string;
  return {
    one,
    text: type.kind === 'date' || type.kind === 'timestamp' ? `${type.kind.toUpperCase()} '${text}'` : text,
  };
}

function arrayOf(value: unknown, settings: Settings): { one: Column; text: string } {
  const items = itemsOf(value).map((item) => literalOf(item, settings));
  let common: DataType | undefined = nodes.VOID;
  for (const { one } of items) common &&= widerType(common, one.type, settings);
  if (common === undefined) throw refused(value, 'its items have no type in common');
  const site = { path: 'element', firstRow: 1 };
  const casts = items.map(({ one }) => implicitCast(one.type, common, settings));
  const elements = concatColumns(
    common,
    items.map(({ one }, nth) => casts[nth].run(one, site)),
  );
  const mayBeNull = items.some(({ one }, nth) => one.type.kind === 'void' || casts[nth].forcesNullable);
  const one = makeColumn(nodes.arrayOf(common, mayBeNull), 1, {
    offsets: Int32Array.of(0, items.length),
    children: [elements],
  });
  return { one, text: `array(${items.map(({ text }) => text).join(', ')})` };
}

/**
 * Spark's `lit`: a column of one value. A whole number is an INT if it fits, and a `bigint` a BIGINT.
 *
 * @example
 * df.withColumn('source', lit('web')).withColumn('note', lit(null).cast('string'));
 */
export function lit(value: unknown): ColumnExpression {
  if (value instanceof ColumnExpression) return value;
  if (isBottomless(value)) throw refused(value, 'it holds itself, or nests too deep');
  return defineExpression(({ settings }): Binding => {
    const { one, text } = literalOf(value, settings);
    const field = nodes.fieldOf(text, one.type, one.type.kind === 'void');
    return { field, text, named: false, path: [text], evaluate: ({ length }) => takeRows(one, new Int32Array(length)) };
  });
}
