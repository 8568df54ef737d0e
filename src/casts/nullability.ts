// Whether Spark declares the result of a cast nullable. It errs both ways, so these are its rules and not our grades.

import { childFields, sameType } from '../types/children.js';
import type { DataType, DecimalType, Kind } from '../types/model.js';
import { isFloating, isInteger, isNested, isText } from '../types/traits.js';
import { FLOATS, INTEGERS } from './cast-rule.js';

/** The precision of the decimal that Spark takes for each integer type. */
const INTEGER_PRECISION: Partial<Record<Kind, number>> = { byte: 3, short: 5, integer: 10, long: 20 };
const NUMERIC_PRECEDENCE: readonly Kind[] = [...INTEGERS, ...FLOATS];
const WIDER_TIMES: Partial<Record<Kind, readonly Kind[]>> = {
  date: ['timestamp', 'timestamp_ntz'],
  timestamp: ['timestamp_ntz', 'long'],
  timestamp_ntz: ['timestamp'],
  long: ['timestamp'],
  day_time_interval: ['day_time_interval'],
  year_month_interval: ['year_month_interval'],
};

const wholeDigits = ({ precision, scale }: DecimalType): number => precision - scale;

function holds(to: DecimalType, from: DataType): boolean {
  if (from.kind === 'decimal') return wholeDigits(to) >= wholeDigits(from) && to.scale >= from.scale;
  return wholeDigits(to) >= (INTEGER_PRECISION[from.kind] ?? Infinity);
}

function neverOverflows(from: DataType, to: DecimalType): boolean {
  if (from.kind === 'boolean') return wholeDigits(to) >= 1;
  return holds(to, from) || (from.kind === 'decimal' && wholeDigits(to) > wholeDigits(from));
}

/** Whether a legacy or ANSI cast of a NOT NULL value is declared nullable. */
export function mayGiveNull(from: DataType, to: DataType): boolean {
  if (from.kind === 'variant') return to.kind !== 'variant';
  if (from.kind === 'time' && isInteger(to)) return to.kind === 'byte' || to.kind === 'short';
  if (from.kind === 'void' || isText(to) || sameType(from, to)) return false;
  if (isText(from)) return to.kind !== 'binary';
  if (to.kind === 'date') return from.kind !== 'timestamp';
  if (from.kind === 'date') return to.kind !== 'timestamp';
  if (to.kind === 'decimal') return !neverOverflows(from, to);
  if (to.kind === 'timestamp') return isFloating(from);
  if (from.kind === 'timestamp') return isInteger(to) && to.kind !== 'long';
  return isInteger(to) && (isFloating(from) || from.kind === 'decimal');
}

/** Catalyst's test for a cast that it takes to be safe. */
export function isUpCast(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || sameType(from, to)) return true;
  if (isNested(from)) {
    const [sources, targets] = [childFields(from), childFields(to)];
    return (
      from.kind === to.kind &&
      sources.length === targets.length &&
      sources.every(
        ({ dataType, nullable }, i) => (!nullable || targets[i].nullable) && isUpCast(dataType, targets[i].dataType),
      )
    );
  }
  if (isText(to)) return from.kind !== 'variant';
  if (to.kind === 'decimal') return holds(to, from);
  if (from.kind === 'decimal') return from.scale === 0 && from.precision < (INTEGER_PRECISION[to.kind] ?? 0);
  const rank = NUMERIC_PRECEDENCE.indexOf(from.kind);
  return (
    (rank >= 0 && rank < NUMERIC_PRECEDENCE.indexOf(to.kind)) || (WIDER_TIMES[from.kind]?.includes(to.kind) ?? false)
  );
}

/** Whether a TRY_CAST of a NOT NULL value is declared nullable. */
export function tryMayGiveNull(from: DataType, to: DataType): boolean {
  if (isText(from) && to.kind === 'binary') return false;
  return (from.kind === 'decimal' && isInteger(to)) || !isUpCast(from, to);
}
