// The cast matrix. The planner, the drivers, the SQL compiler, the docs and the coverage test all read this table.

import type { Kind, ScalarType } from '../types/model.js';
import {
  type CastRule,
  EVERY,
  EXPLICIT,
  FLOATS,
  type Grade,
  INTEGERS,
  LEGACY,
  NUMBERS,
  row,
  SMALL_INTEGERS,
  TEXT,
  TO_DECIMAL,
} from './cast-rule.js';
import type { TimeKernelName } from './time-rules.js';
import { TIME_RULES } from './time-rules.js';
import { VARIANT_RULES, type VariantKernelName } from './variant-rules.js';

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

/** Spark has one condition for text that is no integer and text that is out of range. */
const TEXT_TO_INTEGER = { overflow: 'CAST_INVALID_INPUT' } as const;

const PLAIN_RULES = [
  row(TEXT, TEXT, EVERY, 'exact', 'relabel'),
  row(TEXT, ['binary'], EXPLICIT, 'exact', 'relabel'),
  row(TEXT, ['boolean'], EXPLICIT, 'checked', 'textToBoolean'),
  row(TEXT, SMALL_INTEGERS, EXPLICIT, 'checked', 'textToInteger', TEXT_TO_INTEGER),
  row(TEXT, ['long'], EXPLICIT, 'checked', 'textToLong', TEXT_TO_INTEGER),
  row(TEXT, FLOATS, EXPLICIT, 'lossy', 'textToFloating'),
  row(TEXT, ['decimal'], EXPLICIT, 'lossy', 'textToDecimal', TO_DECIMAL),
  row(['binary'], TEXT, EVERY, 'checked', 'binaryToText'),

  row(['boolean'], TEXT, EVERY, 'exact', 'booleanToText'),
  row(['boolean'], [...INTEGERS, ...FLOATS], EXPLICIT, 'exact', 'booleanToNumber'),
  row(['boolean'], ['decimal'], EXPLICIT, byDigits, 'booleanToNumber', TO_DECIMAL),
  row(NUMBERS, ['boolean'], EXPLICIT, 'lossy', 'numberToBoolean'),

  row(SMALL_INTEGERS, SMALL_INTEGERS, EVERY, byDigits, 'integerToInteger'),
  row(SMALL_INTEGERS, ['long'], EVERY, 'exact', 'integerToLong'),
  row(SMALL_INTEGERS, FLOATS, EVERY, bySignificantDigits, 'integerToFloating'),
  row(SMALL_INTEGERS, TEXT, EVERY, 'exact', 'integerToText'),
  row(['long'], SMALL_INTEGERS, EVERY, 'checked', 'longToInteger'),
  row(['long'], FLOATS, EVERY, 'lossy', 'longToFloating'),
  row(['long'], TEXT, EVERY, 'exact', 'longToText'),
  row(INTEGERS, ['decimal'], EVERY, byDigits, 'integerToDecimal', TO_DECIMAL),
  row(INTEGERS, ['binary'], LEGACY, 'exact', 'integerToBinary'),

  row(['float'], ['double'], EVERY, 'exact', 'floatToDouble'),
  row(['double'], ['float'], EVERY, 'lossy', 'doubleToFloat'),
  row(FLOATS, SMALL_INTEGERS, EVERY, 'lossy', 'floatingToInteger'),
  row(FLOATS, ['long'], EVERY, 'lossy', 'floatingToLong'),
  row(FLOATS, ['decimal'], EVERY, 'lossy', 'floatingToDecimal', TO_DECIMAL),
  row(FLOATS, TEXT, EVERY, 'exact', 'floatingToText'),

  row(['decimal'], ['decimal'], EVERY, byDigits, 'decimalToDecimal', TO_DECIMAL),
  row(['decimal'], INTEGERS, EVERY, byDigits, 'decimalToInteger'),
  row(['decimal'], FLOATS, EVERY, bySignificantDigits, 'decimalToFloating'),
  row(['decimal'], TEXT, EVERY, 'exact', 'decimalToText'),
] as const;

/** The rule for a type to itself, whatever the table says of its kind. */
export const UNCHANGED: CastRule<'relabel'> = row([], [], EVERY, 'exact', 'relabel');

export type PlainKernelName = (typeof PLAIN_RULES)[number]['kernel'];

export type KernelName = PlainKernelName | TimeKernelName | VariantKernelName;

export const CAST_RULES: readonly CastRule<KernelName>[] = [...PLAIN_RULES, ...TIME_RULES, ...VARIANT_RULES];
