// Counts from an epoch, as casts/kernels/reading/epoch.ts reads them. They pass through decimals, never doubles.

import { EXCEL_1970, EXCEL_LEAP_DAY, epochType, SUBSECOND_DIGITS } from '../../casts/kernels/reading/epoch.js';
import { FIRST_SECOND, LAST_SECOND } from '../../casts/plausible.js';
import type { Epoch } from '../../casts/text-parsing.js';
import { DOUBLE, decimalOf, LONG, STRING } from '../../types/nodes.js';
import { isText } from '../../types/traits.js';
import { type Conversion, invalidWhen, type Request, tryCast } from '../casts/conversion.js';
import { digitsIn, digitsOf } from '../casts/numbers.js';
import type { Bind } from '../scope.js';
import { type Branch, call, regex } from '../text.js';
import { firstOf, isQuoted, withoutBlanks } from './values.js';

const NUMERAL = '\\A[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\z';
const MILLIS_PER_DAY = 86_400_000;

/** Microseconds since 1970, or null where they are far out of range. */
interface Count {
  readonly micros: string;
  readonly errors?: readonly Branch[];
  readonly lost?: string;
}

/** A numeral times a power of ten, as a decimal. Its exponent is bounded, since Spark takes long over a vast one. */
function scaled(numeral: string, power: number, precision: number, scale: number): string {
  const written = tryCast(`regexp_extract(${numeral}, '[eE](.*)')`, DOUBLE);
  const exponent = `int(greatest(-999, least(999, coalesce(${written}, 0)))) + ${power}`;
  return tryCast(
    call('concat', `regexp_extract(${numeral}, '^([^eE]*)')`, "'e'", exponent),
    decimalOf(precision, scale),
  );
}

function instantCount(numeral: string, subsecondDigits: number, bind: Bind): Count {
  const exact = bind('count', scaled(numeral, 6 - subsecondDigits, 38, 19));
  const micros = bind('micros', tryCast(`floor(${exact})`, LONG));
  // The digits show what lies even below the decimal's scale.
  return { micros, lost: `${exact} <> floor(${exact}) OR ${digitsIn(numeral)} <> ${digitsOf(micros)}` };
}

function dayCount(numeral: string, isExcel: boolean, bind: Bind): Count {
  const count = bind('count', scaled(numeral, 0, 31, 24));
  const days = bind('days', tryCast(`floor(${count})`, LONG));
  const fraction = tryCast(`${count} - floor(${count})`, decimalOf(25, 24));
  if (!isExcel) {
    const past = bind('past', `${fraction} * ${1000 * MILLIS_PER_DAY}BD`);
    return {
      micros: bind('micros', `${days} * ${1000 * MILLIS_PER_DAY} + ${tryCast(`floor(${past})`, LONG)}`),
      lost: `${past} <> floor(${past}) OR ${digitsIn(numeral)} <> ${digitsOf(count)}`,
    };
  }
  const millis = bind(
    'millis',
    `${days} * ${MILLIS_PER_DAY} + ${tryCast(`floor(${fraction} * ${MILLIS_PER_DAY}BD + 0.5)`, LONG)}`,
  );
  const serial = bind('serial', `${millis} DIV ${MILLIS_PER_DAY}`);
  const start = `IF(${serial} < ${EXCEL_LEAP_DAY}, ${EXCEL_1970 - 1}L, ${EXCEL_1970}L) * ${MILLIS_PER_DAY}`;
  return {
    micros: bind('micros', `IF(${serial} < 1, NULL, (${millis} - ${start}) * 1000)`),
    errors: [invalidWhen(`${serial} = ${EXCEL_LEAP_DAY}`, 'CAST_INVALID_INPUT')],
  };
}

/** `convert` is the conversion without an epoch. It takes the count's time to the target, and reads all other text. */
export function fromEpoch(epoch: Epoch, request: Request, convert: (request: Request) => Conversion): Conversion {
  const { source, bind } = request;
  const settings = { ...request.settings, epoch: undefined };
  const fromText = isText(source.type);
  const bare = fromText ? withoutBlanks(source.sql) : tryCast(source.sql, STRING);
  const local = fromText && settings.decimalSeparator === ',' && `translate(${bare}, ',.', '.,')`;
  const text = bind('text', local ? call('IF', isQuoted(source), local, bare) : bare);
  const numeral = bind('numeral', call('IF', `${text} RLIKE ${regex(NUMERAL)}`, text, 'NULL'));

  const digits = SUBSECOND_DIGITS[epoch];
  const count = digits === undefined ? dayCount(numeral, epoch === 'excel', bind) : instantCount(numeral, digits, bind);
  const isInRange = `${count.micros} BETWEEN ${FIRST_SECOND}000000 AND ${LAST_SECOND}999999`;
  const type = epochType(epoch);
  const time = bind('time', tryCast(`timestamp_micros(IF(${isInRange}, ${count.micros}, NULL))`, type));
  const { value, errors = [], lost } = convert({ ...request, settings, source: { sql: time, type } });
  const counted = {
    value,
    errors: [...(count.errors ?? []), invalidWhen(`${time} IS NULL`, 'DATETIME_OVERFLOW'), ...errors],
    lost: [count.lost, lost].filter(Boolean).join('\nOR ') || undefined,
  };
  const usual = fromText
    ? convert({ ...request, settings })
    : { value: 'NULL', errors: [invalidWhen(`${numeral} IS NULL`, 'CAST_INVALID_INPUT')] };
  return firstOf([[`${numeral} IS NOT NULL`, counted]], usual, bind);
}
