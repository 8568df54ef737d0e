import { gradeOf } from '../../casts/matrix.js';
import type { DataType, Kind } from '../../types/model.js';
import { DOUBLE, decimalOf, INTEGER, LONG, MAX_PRECISION, STRING } from '../../types/nodes.js';
import { isFloating } from '../../types/traits.js';
import type { Operand } from '../operand.js';
import { call, regex } from '../text.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';

const BITS: Partial<Record<Kind, number>> = { byte: 8, short: 16, integer: 32, long: 64 };
export const OUT_OF_DECIMAL = 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION';

export const isInfinite = (sql: string): string => `abs(${sql}) = double('Infinity')`;

/** The significant digits in the text of a number. */
export function digitsIn(text: string): string {
  return `btrim(regexp_replace(${text}, ${regex('[eE].*|\\D')}, ''), '0')`;
}

export const digitsOf = (number: string): string => digitsIn(tryCast(number, STRING));

/** Rounding or cutting a number always changes its significant digits, so these tell a loss at any size. */
export const differs = (before: string, after: string): string => `${digitsOf(before)}\n<> ${digitsOf(after)}`;

function lossOf({ sql, type: from }: Operand, to: DataType, value: string): string | undefined {
  if (gradeOf(from, to) !== 'lossy') return undefined;
  if (to.kind === 'boolean') return `${value} AND ${tryCast(sql, STRING)} NOT RLIKE ${regex('^1(\\.0*)?$')}`;
  if (from.kind === 'double' && to.kind === 'float')
    return `${sql} <> ${tryCast(value, DOUBLE)}\nAND ${differs(sql, value)}`;
  if (from.kind !== 'float' || to.kind !== 'decimal') return differs(sql, value);
  // Spark widens a float first. The digits that it gains so are not its own, and rounding them away loses nothing.
  const ownDigits = tryCast(tryCast(sql, STRING), decimalOf(MAX_PRECISION, to.scale));
  return `${differs(tryCast(sql, DOUBLE), value)}\nAND ${differs(sql, ownDigits)}`;
}

/** What a legacy cast makes of a number that is too large for an integer: it clamps a float, and wraps the rest. */
function mangled({ sql, type: from }: Operand, to: DataType, bits: number): string {
  let whole = sql;
  if (isFloating(from)) {
    const [wide, limit] = bits === 64 ? [LONG, 2n ** 63n] : [INTEGER, 2n ** 31n];
    whole = `coalesce(${tryCast(sql, wide)}, CASE WHEN isnan(${sql}) THEN 0 WHEN ${sql} > 0 THEN ${limit - 1n} WHEN ${sql} < 0 THEN ${-limit} END)`;
  } else if (from.kind === 'decimal') {
    const cut = tryCast(`IF(${sql} < 0, ceil(${sql}), floor(${sql}))`, decimalOf(MAX_PRECISION, 0));
    whole = `pmod(pmod(${cut}, ${2n ** 64n}) + ${2n ** 63n}, ${2n ** 64n}) - ${2n ** 63n}`;
  }
  return tryCast(`shiftright(shiftleft(${tryCast(whole, LONG)}, ${64 - bits}), ${64 - bits})`, to);
}

/** Between numbers, and between them and booleans. */
export function numberToNumber({ source, to, legacy, bind }: Request): Conversion {
  const { sql, type: from } = source;
  const value = bind('value', tryCast(sql, to));
  if (gradeOf(from, to) === 'exact') return { value };
  const lost = lossOf(source, to, value);
  if (to.kind === 'decimal') {
    const noNumber = isFloating(from) ? [invalidWhen(`isnan(${sql}) OR ${isInfinite(sql)}`, 'CAST_INVALID_INPUT')] : [];
    return { value, lost, errors: [...noNumber, invalidWhen(`${value} IS NULL`, OUT_OF_DECIMAL)] };
  }
  const bits = BITS[to.kind];
  if (bits === undefined) {
    if (from.kind !== 'double' || to.kind !== 'float' || legacy) return { value, lost };
    return { value, lost, errors: [invalidWhen(`${isInfinite(value)} AND NOT ${isInfinite(sql)}`, 'CAST_OVERFLOW')] };
  }
  // Spark lets 2^63 through to a long, clamped.
  const overflows = `${value} IS NULL${isFloating(from) && bits === 64 ? ` OR ${sql} >= ${2n ** 63n}D` : ''}`;
  if (!legacy) return { value, lost, errors: [invalidWhen(overflows, 'CAST_OVERFLOW')] };
  return {
    value: bind('wrapped', call('coalesce', value, mangled(source, to, bits))),
    lost: `${sql} IS NOT NULL AND ${call('', lost ? `${overflows} OR ${lost}` : overflows)}`,
  };
}
