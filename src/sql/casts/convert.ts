import { canCast } from '../../casts/matrix.js';
import { familyOf } from '../../reconcile/families.js';
import { isText, sameType } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import { sqlString } from '../../types/print.js';
import { constant } from '../constants.js';
import { inexpressible } from '../operand.js';
import { type Conversion, ELSEWHERE, fault, type Request, tryCast } from './conversion.js';
import { numberToNumber } from './numbers.js';
import { textToNumber } from './text-to-number.js';
import { textToTime } from './text-to-time.js';
import { intervalCount, secondsCount, timeToTime } from './times.js';
import { toText } from './to-text.js';

type Family = 'text' | 'number' | 'time' | 'interval' | 'boolean' | 'other';

function family(type: DataType): Family {
  if (isText(type)) return 'text';
  if (type.kind.endsWith('interval')) return 'interval';
  return type.kind === 'boolean' ? 'boolean' : (familyOf(type) ?? 'other');
}

function textToOther({ source, to, bind }: Request): Conversion {
  const value = bind('value', tryCast(source.sql, to));
  return { value, faults: to.kind === 'binary' ? [] : [fault(`${value} IS NULL`, 'CAST_INVALID_INPUT')] };
}

/** A pair that is not here is refused. A function may also decline, by giving nothing. */
const CONVERSIONS: Partial<Record<`${Family} to ${Family}`, (request: Request) => Conversion | undefined>> = {
  'text to number': textToNumber,
  'text to time': textToTime,
  'text to boolean': textToOther,
  'text to other': textToOther,
  'number to number': numberToNumber,
  'number to boolean': numberToNumber,
  'boolean to number': numberToNumber,
  'time to time': timeToTime,
  'number to time': secondsCount,
  'time to number': secondsCount,
  'interval to interval': intervalCount,
  'interval to number': intervalCount,
  'number to interval': intervalCount,
};

/** The conversion of a scalar to a scalar, a nested value to text, or void to anything. */
export function convert(request: Request): Conversion {
  const { source, to } = request;
  const from = source.type;
  if (from.kind === 'void') return { value: constant(to, null) };
  if (isText(to)) return toText(request);
  if (sameType(from, to)) return { value: source.sql };
  const conversion = canCast(from, to, 'ansi') && CONVERSIONS[`${family(from)} to ${family(to)}`]?.(request);
  if (conversion) return conversion;
  const cast = `${request.legacy ? 'the legacy' : 'the'} cast of ${sqlString(from)} to ${sqlString(to)}`;
  throw inexpressible(`check ${cast}`, `${ELSEWHERE}, or choose another type.`);
}
