// Reads a rule's bounds and listed values as values of their column.

import { compileConversion } from '../../casts/convert.js';
import { canCast } from '../../casts/matrix.js';
import { getBit } from '../../columns/bitmap.js';
import { columnOfCells } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import type { DataType } from '../../types/model.js';
import { decimalOf, MAX_PRECISION, STRING } from '../../types/nodes.js';
import { sqlString } from '../../types/print.js';
import { isDateOrTimestamp, isFloating, isInteger } from '../../types/traits.js';
import type { RuleValue } from '../policy/rules.js';

export function invalidRule(message: string): SchemacastError {
  return new SchemacastError('INVALID_POLICY', message);
}

function textOfValue(key: string, value: RuleValue, type: DataType): string {
  if (typeof value !== 'number' || isFloating(type)) return String(value);
  if (isDateOrTimestamp(type))
    throw invalidRule(`\`${key}\` takes a date such as 2024-01-31, not the number ${value}.`);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw invalidRule(`\`${key}\` has the number ${value}, which may have lost digits. Write it in quotes.`);
  return String(value);
}

/** Each value must fit unchanged, so that the rule that is enforced is the rule that was written. */
export function ruleValues(key: string, values: readonly RuleValue[], type: DataType, timeZone: string): Column {
  if (!canCast(STRING, type, 'ansi')) throw invalidRule(`\`${key}\` cannot apply to ${sqlString(type)}.`);
  const texts = values.map((value) => textOfValue(key, value, type));
  // By way of a decimal, `1e3` is an integer too.
  const route = isInteger(type) ? [decimalOf(MAX_PRECISION, 0), type] : [type];
  return route.reduce<Column>(
    (source, to) => {
      const { column, invalid, lost } = compileConversion(source.type, to, { legacy: false, timeZone })(source);
      const unfit = [invalid, isFloating(to) ? null : lost];
      const text = texts.find((_, row) => unfit.some((rows) => rows !== null && getBit(rows, row)));
      if (text === undefined) return column;
      throw invalidRule(
        `\`${key}\` has ${quote(text)}, which is not a value of ${sqlString(type)}. Give one that is, or write a check.`,
      );
    },
    columnOfCells(STRING, texts),
  );
}
