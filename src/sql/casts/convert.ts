import { hasWords } from '../../casts/kernels/reading/words.js';
import { ruleFor } from '../../casts/matrix.js';
import { refusal } from '../../casts/refusal.js';
import type { KernelName } from '../../casts/rules.js';
import { countsFromEpoch, formatsOf } from '../../casts/text-parsing.js';
import { sameType } from '../../types/children.js';
import { sqlString } from '../../types/print.js';
import { isNested, isText } from '../../types/traits.js';
import { constant } from '../constants.js';
import { fromEpoch } from '../reading/epoch.js';
import { byEncoding, byFormats, byWords } from '../reading/values.js';
import type { SqlRefusal } from '../refusals.js';
import { ELSEWHERE, unsupportedInSql } from '../refusals.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';
import { numberToNumber } from './numbers.js';
import { textToNumber } from './text-to-number.js';
import { textToTime } from './text-to-time.js';
import { intervalCount, secondsCount, timeToTime } from './times.js';
import { fromTimeOfDay, textToTimeOfDay, timestampToTimeOfDay } from './times-of-day.js';
import { toText } from './to-text.js';
import { toVariant, variantToScalar } from './variants.js';

function textToOther({ source, to, bind }: Request): Conversion {
  const value = bind('value', tryCast(source.sql, to));
  return { value, errors: to.kind === 'binary' ? [] : [invalidWhen(`${value} IS NULL`, 'CAST_INVALID_INPUT')] };
}

/** The SQL for each kernel of the cast matrix, or the reason why there is none. A function may refuse some of its pairs. */
const SQL_BY_KERNEL: Readonly<Record<KernelName, ((request: Request) => Conversion | SqlRefusal) | SqlRefusal>> = {
  relabel: textToOther,
  binaryToText: toText,
  booleanToText: toText,
  integerToText: toText,
  longToText: toText,
  floatingToText: toText,
  decimalToText: toText,
  dateToText: toText,
  timestampToText: toText,
  intervalToText: toText,
  textToBoolean: textToOther,
  textToInteger: textToNumber,
  textToLong: textToNumber,
  textToFloating: textToNumber,
  textToDecimal: textToNumber,
  textToDate: textToTime,
  textToTimestamp: textToTime,
  booleanToNumber: numberToNumber,
  numberToBoolean: numberToNumber,
  integerToInteger: numberToNumber,
  integerToLong: numberToNumber,
  integerToFloating: numberToNumber,
  integerToDecimal: numberToNumber,
  longToInteger: numberToNumber,
  longToFloating: numberToNumber,
  floatToDouble: numberToNumber,
  doubleToFloat: numberToNumber,
  floatingToInteger: numberToNumber,
  floatingToLong: numberToNumber,
  floatingToDecimal: numberToNumber,
  decimalToDecimal: numberToNumber,
  decimalToInteger: numberToNumber,
  decimalToFloating: numberToNumber,
  dateToTimestamp: timeToTime,
  timestampToDate: timeToTime,
  instantToLocal: timeToTime,
  localToInstant: timeToTime,
  integerToTimestamp: secondsCount,
  floatingToTimestamp: secondsCount,
  decimalToTimestamp: secondsCount,
  timestampToInteger: secondsCount,
  timestampToFloating: secondsCount,
  timestampToDecimal: secondsCount,
  intervalToInterval: intervalCount,
  numberToInterval: intervalCount,
  intervalToNumber: intervalCount,
  textToTime: textToTimeOfDay,
  timeToText: toText,
  timeToTime: fromTimeOfDay,
  timeToInteger: fromTimeOfDay,
  timeToDecimal: fromTimeOfDay,
  timestampToTime: timestampToTimeOfDay,
  timeToTimestamp: 'timeToTimestamp',
  toVariant,
  variantToScalar: (request) => variantToScalar(request, convert),
  textToInterval: 'textToInterval',
  integerToBinary: 'legacyPair',
  dateToNull: 'legacyPair',
  booleanToTimestamp: 'legacyPair',
  timestampToBoolean: 'legacyPair',
};

/** The conversion of a scalar to a scalar, a nested value to text, or void to anything. */
export function convert(request: Request): Conversion {
  const { source, to } = request;
  const from = source.type;
  if (from.kind === 'void') return { value: constant(to, null) };
  const { settings } = request;
  const { epoch, parse } = settings;
  if (epoch && countsFromEpoch(from, to, settings)) return fromEpoch(epoch, request, convert);
  if (isText(from) && formatsOf(settings).length > 1) return byFormats(request, convert);
  if (isText(from) && to.kind === 'boolean' && hasWords(settings)) return byWords(request);
  if (isText(from) && to.kind === 'binary' && (parse === 'base64' || parse === 'hex'))
    return byEncoding(parse, request);
  if (isText(to) && (isText(from) || isNested(from))) return toText(request);
  if (sameType(from, to)) return { value: source.sql };
  if (to.kind === 'variant' && isNested(from)) return toVariant(request);
  const rule = ruleFor(from, to);
  if (!rule) throw refusal(from, to, 'ansi');
  const entry = SQL_BY_KERNEL[rule.kernel];
  const conversion = typeof entry === 'function' ? entry(request) : entry;
  if (typeof conversion === 'object') return conversion;
  const cast = `${request.legacy ? 'the legacy' : 'the'} cast of ${sqlString(from)} to ${sqlString(to)}`;
  throw unsupportedInSql(conversion, `check ${cast}`, `${ELSEWHERE}, or choose another type.`);
}
