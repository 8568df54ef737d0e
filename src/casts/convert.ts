// The reconciler's casts. They never throw for a value: they say which values did not fit, and which changed.

import { type Bitmap, eitherBits, getBit, withoutBits } from '../columns/bitmap.js';
import { type Column, withValidity } from '../columns/column.js';
import type { ErrorCode } from '../errors/codes.js';
import type { DataType } from '../types/model.js';
import { STRING } from '../types/nodes.js';
import { isDateOrTimestamp, isNumber, isText } from '../types/traits.js';
import { firstFitting } from './alternatives.js';
import { fromEpoch } from './from-epoch.js';
import { type Kernel, Mark, Marks } from './kernel.js';
import { fitLength } from './kernels/fit-length.js';
import { numberFormatRoute } from './kernels/number-format.js';
import { patternKernel } from './kernels/pattern.js';
import { formatWithAffixes, typeAfterAffixes, withAffixes } from './kernels/reading/affixes.js';
import { findAmbiguous } from './kernels/reading/ambiguous.js';
import { base64ToBinary, hexToBinary } from './kernels/reading/binary.js';
import { epochType } from './kernels/reading/epoch.js';
import { hasWords, wordsKernel } from './kernels/reading/words.js';
import { withSeparators } from './kernels/respell.js';
import { timePatternKernel } from './kernels/time/by-pattern.js';
import { variantToScalar } from './kernels/variant.js';
import { markSet, rowsMarked, withNulls } from './marked-rows.js';
import { withPlausibleSeconds, withPlausibleYears } from './plausible.js';
import { conditionAt, type Route, routeFor } from './route.js';
import { countsFromEpoch, type Epoch, formatsOf, type TextParsing } from './text-parsing.js';

export interface ConversionSettings extends TextParsing {
  /** Whether the values are those of the legacy cast. */
  readonly legacy: boolean;
  readonly timeZone: string;
}

export interface Conversion {
  /** The values, with null for each invalid one. */
  readonly column: Column;
  /** The values that do not fit, or null if all do. */
  readonly invalid: Bitmap | null;
  /** The values that fit but changed, or null if none did. */
  readonly lost: Bitmap | null;
  /** Spark's condition for an invalid value. */
  codeAt(index: number): ErrorCode;
}

export type Convert = (column: Column) => Conversion;

function stage(route: Route, to: DataType, { legacy, timeZone }: ConversionSettings): Convert {
  const nulled = markSet(Mark.Malformed, Mark.Overflow, Mark.Vanished, Mark.Fatal);
  const mangled = markSet(Mark.Wrapped, Mark.CutFraction, Mark.Corrupted);
  const invalidMarks = nulled | (legacy ? 0 : mangled);
  const lostMarks = markSet(Mark.Lost) | (legacy ? mangled : 0);
  const settings = { timeZone, legacy };
  return (source) => {
    const marks = new Marks(source.length, true);
    const result = route.kernel(source, to, marks, settings);
    const invalid = rowsMarked(marks, invalidMarks);
    const codeAt = (index: number): ErrorCode => conditionAt(route, marks, index);
    return { column: withNulls(result, invalid), invalid, lost: rowsMarked(marks, lostMarks), codeAt };
  };
}

/** Two stages in a row. A value that the second finds invalid does not count as lost in the first. */
function chain(first: Convert, second: Convert): Convert {
  return (source) => {
    const before = first(source);
    const after = second(before.column);
    const { length } = source;
    const lostBefore = before.lost && after.invalid ? withoutBits(before.lost, after.invalid, length) : before.lost;
    return {
      column: after.column,
      invalid: eitherBits(before.invalid, after.invalid),
      lost: eitherBits(lostBefore, after.lost),
      codeAt: (index) => (before.invalid && getBit(before.invalid, index) ? before : after).codeAt(index),
    };
  };
}

function byNumberFormat(format: string, to: DataType, settings: ConversionSettings): Convert {
  const route = numberFormatRoute(format);
  const type = typeAfterAffixes(route.type, settings);
  const kernel = formatWithAffixes(withSeparators(route.kernel, settings, true), type, settings);
  return chain(stage({ ...route, kernel }, type, settings), stage(routeFor(type, to), to, settings));
}

function textToNumber(to: DataType, settings: ConversionSettings): Convert {
  if (settings.format !== undefined)
    return firstFitting(formatsOf(settings).map((format) => byNumberFormat(format, to, settings)));
  const route = routeFor(STRING, to);
  const kernel = withAffixes(route.kernel, settings, (plain) => withSeparators(plain, settings, false));
  const convert = stage({ ...route, kernel }, to, settings);
  return settings.rejectAmbiguous ? chain(withoutAmbiguous, convert) : convert;
}

function withoutAmbiguous(source: Column): Conversion {
  const invalid = findAmbiguous(source);
  const column = invalid ? withValidity(source, withoutBits(source.validity, invalid, source.length)) : source;
  return { column, invalid, lost: null, codeAt: () => 'CAST_INVALID_INPUT' };
}

function byPattern(pattern: string, to: DataType, settings: ConversionSettings): Convert {
  return stage({ kernel: patternKernel(pattern, settings.locale), malformed: 'CANNOT_PARSE_TIMESTAMP' }, to, settings);
}

/** Spark's cast, but that a number or bare digits must give a date in the years 1 to 9999. */
function plausibleRoute(from: DataType, to: DataType): Route {
  if (from.kind === 'variant' && to.kind !== 'variant')
    return { kernel: variantToScalar((held, target) => plausibleRoute(held, target).kernel) };
  const route = routeFor(from, to);
  if (isText(from) && isDateOrTimestamp(to)) return { ...route, kernel: withPlausibleYears(route.kernel) };
  return isNumber(from) && to.kind === 'timestamp' ? { ...route, kernel: withPlausibleSeconds(route.kernel) } : route;
}

function byEpoch(epoch: Epoch, from: DataType, to: DataType, settings: ConversionSettings): Convert {
  const toTarget = compileConversion(epochType(epoch), to, settings);
  return fromEpoch(from, {
    epoch,
    hasComma: settings.decimalSeparator === ',',
    finish: (counting) => chain(counting, toTarget),
    usual: compileConversion(STRING, to, { ...settings, epoch: undefined }),
  });
}

/** Prepares the conversion of a scalar to a scalar, a nested value to text, or void to anything. */
export function compileConversion(from: DataType, to: DataType, settings: ConversionSettings): Convert {
  if (to.kind === 'char' || to.kind === 'varchar') {
    const kernel: Kernel = (source, _target, marks) => fitLength(source, to, marks);
    const checkLength = stage({ kernel, overflow: 'EXCEED_LIMIT_LENGTH' }, to, settings);
    return chain(stage(routeFor(from, STRING), STRING, settings), checkLength);
  }
  const { epoch, parse } = settings;
  if (epoch && countsFromEpoch(from, to, settings)) return byEpoch(epoch, from, to, settings);
  if (isText(from) && to.kind === 'boolean' && hasWords(settings))
    return stage({ kernel: wordsKernel(settings) }, to, settings);
  if (isText(from) && to.kind === 'binary' && (parse === 'base64' || parse === 'hex'))
    return stage({ kernel: parse === 'hex' ? hexToBinary : base64ToBinary }, to, settings);
  if (isText(from) && to.kind === 'time' && settings.format !== undefined)
    return firstFitting(
      formatsOf(settings).map((pattern) =>
        stage({ kernel: timePatternKernel(pattern), malformed: 'CANNOT_PARSE_TIME' }, to, settings),
      ),
    );
  if (isText(from) && isNumber(to)) return textToNumber(to, settings);
  if (isText(from) && isDateOrTimestamp(to) && settings.format !== undefined)
    return firstFitting(formatsOf(settings).map((pattern) => byPattern(pattern, to, settings)));
  return stage(plausibleRoute(from, to), to, settings);
}
