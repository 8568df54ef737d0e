// The cast matrix. The planner, the drivers, the SQL compiler, the docs and the coverage test all read this table.

import type { Kind, ScalarType } from '../types/model.js';
import type { CastMode, Grade, Rule } from './rule.js';
import { TIME_RULES } from './time-rules.js';

const TEXT: readonly Kind[] = ['string', 'char', 'varchar'];
const SMALL_INTEGERS: readonly Kind[] = ['byte', 'short', 'integer'];
const INTEGERS: readonly Kind[] = [...SMALL_INTEGERS, 'long'];
const FLOATS: readonly Kind[] = ['float', 'double'];
const NUMBERS: readonly Kind[] = [...INTEGERS, ...FLOATS, 'decimal'];

const EVERY: readonly CastMode[] = ['legacy', 'ansi', 'try', 'assign'];
const EXPLICIT: readonly CastMode[] = ['legacy', 'ansi', 'try'];
const LEGACY: readonly CastMode[] = ['legacy'];

/** Digits in the largest value of a type. */
const MOST_DIGITS: Partial<Record<Kind, number>> = { boolean: 1, byte: 3, short: 5, integer: 10, long: 19 };
/** Digits of which every number survives in a type. */
const SURE_DIGITS: Partial<Record<Kind, number>> = { byte: 2, short: 4, integer: 9, long: 18, float: 6, double: 15 };

const scaleOf = (type: ScalarType): number => (type.kind === 'decimal' ? type.scale : 0);

function wholeDigits(type: ScalarType, digits: Partial<Record<Kind, number>>): number {
  return type.kind === 'decimal' ? type.precision - type.scale : (digits[type.kind] ?? 0);
}

/** Between types that count in fixed steps: booleans, integers and decimals. */
function byDigits(from: ScalarType, to: ScalarType): Grade {
  if (scaleOf(from) > scaleOf(to)) return 'lossy';
  return wholeDigits(from, MOST_DIGITS) <= wholeDigits(to, SURE_DIGITS) ? 'exact' : 'checked';
}

function bySignificantDigits(from: ScalarType, to: ScalarType): Grade {
  return wholeDigits(from, MOST_DIGITS) + scaleOf(from) <= wholeDigits(to, SURE_DIGITS) ? 'exact' : 'lossy';
}

function row<Name extends string>(
  from: readonly Kind[],
  to: readonly Kind[],
  modes: readonly CastMode[],
  grade: Rule['grade'],
  kernel: Name,
): Rule<Name> {
  return { from, to, modes, grade, kernel };
}

function toDecimal<Name extends string>(
  from: readonly Kind[],
  modes: readonly CastMode[],
  grade: Rule['grade'],
  kernel: Name,
): Rule<Name> {
  return { ...row(from, ['decimal'], modes, grade, kernel), overflow: 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION' };
}

const PLAIN_RULES = [
  row(TEXT, TEXT, EVERY, 'exact', 'relabel'),
  row(TEXT, ['binary'], EXPLICIT, 'exact', 'relabel'),
  row(TEXT, ['boolean'], EXPLICIT, 'checked', 'textToBoolean'),
  // Spark has one condition for text that is no integer and text that is out of range.
  { ...row(TEXT, SMALL_INTEGERS, EXPLICIT, 'checked', 'textToInteger'), overflow: 'CAST_INVALID_INPUT' },
  { ...row(TEXT, ['long'], EXPLICIT, 'checked', 'textToLong'), overflow: 'CAST_INVALID_INPUT' },
  row(TEXT, FLOATS, EXPLICIT, 'lossy', 'textToFloating'),
  toDecimal(TEXT, EXPLICIT, 'lossy', 'textToDecimal'),
  row(['binary'], TEXT, EVERY, 'checked', 'binaryToText'),

  row(['boolean'], TEXT, EVERY, 'exact', 'booleanToText'),
  row(['boolean'], [...INTEGERS, ...FLOATS], EXPLICIT, 'exact', 'booleanToNumber'),
  toDecimal(['boolean'], EXPLICIT, byDigits, 'booleanToNumber'),
  row(NUMBERS, ['boolean'], EXPLICIT, 'lossy', 'numberToBoolean'),

  row(SMALL_INTEGERS, SMALL_INTEGERS, EVERY, byDigits, 'integerToInteger'),
  row(SMALL_INTEGERS, ['long'], EVERY, 'exact', 'integerToLong'),
  row(SMALL_INTEGERS, FLOATS, EVERY, bySignificantDigits, 'integerToFloating'),
  row(SMALL_INTEGERS, TEXT, EVERY, 'exact', 'integerToText'),
  row(['long'], SMALL_INTEGERS, EVERY, 'checked', 'longToInteger'),
  row(['long'], FLOATS, EVERY, 'lossy', 'longToFloating'),
  row(['long'], TEXT, EVERY, 'exact', 'longToText'),
  toDecimal(INTEGERS, EVERY, byDigits, 'integerToDecimal'),
  row(INTEGERS, ['binary'], LEGACY, 'exact', 'integerToBinary'),

  row(['float'], ['double'], EVERY, 'exact', 'floatToDouble'),
  row(['double'], ['float'], EVERY, 'lossy', 'doubleToFloat'),
  row(FLOATS, SMALL_INTEGERS, EVERY, 'lossy', 'floatingToInteger'),
  row(FLOATS, ['long'], EVERY, 'lossy', 'floatingToLong'),
  toDecimal(FLOATS, EVERY, 'lossy', 'floatingToDecimal'),
  row(FLOATS, TEXT, EVERY, 'exact', 'floatingToText'),

  toDecimal(['decimal'], EVERY, byDigits, 'decimalToDecimal'),
  row(['decimal'], INTEGERS, EVERY, byDigits, 'decimalToInteger'),
  row(['decimal'], FLOATS, EVERY, bySignificantDigits, 'decimalToFloating'),
  row(['decimal'], TEXT, EVERY, 'exact', 'decimalToText'),
] as const;

/** The rule for a type to itself, whatever the table says of its kind. */
export const UNCHANGED: Rule<'relabel'> = row([], [], EVERY, 'exact', 'relabel');

export type PlainKernelName = (typeof PLAIN_RULES)[number]['kernel'];

export const RULES: readonly Rule[] = [...PLAIN_RULES, ...TIME_RULES];
