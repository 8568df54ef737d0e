// Chooses a column's type from the looks of its text, as a person would who had to keep the data: money is exact, codes
// keep their zeros, and a few strays do not turn a column into text.

import { NULL_WORD } from '../../reconcile/spellings/advice.js';
import { lettersOf, patternsFor } from '../../reconcile/spellings/date-patterns.js';
import type { Settings } from '../../reconcile/spellings/evidence.js';
import { type Numeral, numeralReader } from '../../reconcile/spellings/numerals.js';
import type { DataType } from '../../types/model.js';
import {
  BOOLEAN,
  DATE,
  DOUBLE,
  decimalOf,
  INTEGER,
  LONG,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/nodes.js';
import type { Look, Profile } from './profile.js';

const ISO_DATE =
  /^\s*\d{4}-\d\d?-\d\d?(?<time>[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?(?<zone> ?(Z|UTC|[-+]\d\d(:?\d\d)?))?)?\s*$/;
const BOOLEAN_WORDS = [/^(true|false|yes|no)$/i, /^[yn]$/i, /^[tf]$/i];
const MONEY_NAME =
  /price|amount|cost|total|balance|fee|salary|revenue|tax|paid|spend|betrag|preis|prix|montant|importe|precio/i;
const DATE_NAME = /date|day|datum|fecha|time|(^|[\s_])(dt|on|at)$/i;
/** A double holds any number of this many digits, and prints with at most two more. */
const [DOUBLE_DIGITS, LONG_DIGITS] = [15, 18];

const readNumeral = numeralReader();

/** A type to look for spellings under. That of a number is refined once its decimal mark is known. */
export interface Choice {
  readonly type: DataType;
  /** Texts in the column that stand for no value. */
  readonly nullValues?: readonly string[];
  readonly percent?: boolean;
  /** Why the type is what it is, where that may surprise. */
  readonly reason?: string;
}

/** Whether so few values misfit that they are strays, and not a reason to keep the column as text. */
export const areStrays = (misfits: number, fits: number): boolean =>
  fits > 0 && (misfits === 0 || (misfits === 1 && fits >= 4) || misfits <= fits / 50);

const countOf = (looks: readonly Look[]): number => looks.reduce((sum, { count }) => sum + count, 0);

function nearlyAll(looks: readonly Look[], test: (text: string) => boolean): Look[] | undefined {
  const fitting = looks.filter(({ example }) => test(example));
  return areStrays(countOf(looks) - countOf(fitting), countOf(fitting)) ? fitting : undefined;
}

function timeChoice(looks: readonly Look[], name: string): Choice | undefined {
  const patternsOf = (text: string): string[] => {
    const { time, zone } = ISO_DATE.exec(text)?.groups ?? {};
    if (ISO_DATE.test(text)) return [`${time ? 'H' : ''}${zone ? 'X' : ''}`];
    // Eight digits are a date only if the name says so.
    return /^\s*\d+\s*$/.test(text) && !DATE_NAME.test(name) ? [] : patternsFor([text.trim()]).map(lettersOf);
  };
  const letters = nearlyAll(looks, (text) => /\d/.test(text) && patternsOf(text).length > 0)
    ?.flatMap(({ example }) => patternsOf(example))
    .join('');
  if (letters === undefined) return undefined;
  return { type: /[Xz]/.test(letters) ? TIMESTAMP : /h/i.test(letters) ? TIMESTAMP_NTZ : DATE };
}

function numberChoice(looks: readonly Look[]): Choice | undefined {
  const percent = nearlyAll(looks, (text) => /\d\s*%\s*$/.test(text)) !== undefined;
  const numeralOf = (text: string): Numeral | undefined => readNumeral(percent ? text.replace('%', '') : text);
  const numbers = nearlyAll(looks, (text) => numeralOf(text) !== undefined);
  if (!numbers) return undefined;
  if (numbers.some(({ example }) => /^\s*0\d+\s*$/.test(example)))
    return { type: STRING, reason: 'codes with leading zeros' };
  const isCode = ({ example }: Look): boolean =>
    /^\s*(\+\d{7,}|\d{19,})\s*$/.test(example) || (!numeralOf(example) && /^[A-Z]*-?\d[\dA-Z-]*$/i.test(example));
  if (looks.some(isCode)) return { type: STRING, reason: 'codes, though most are digits' };
  // Beside 870, a comma in 12,540 groups digits, and a whole-number type says so to the search for spellings.
  const numerals = numbers.map(({ example }) => numeralOf(example) as Numeral);
  const isWhole =
    numerals.every(({ decimal, group, ambiguous }) => ambiguous !== '.' && (!decimal || group === ',')) &&
    numerals.some(({ body }) => /^[1-9]\d*$/.test(body));
  return { type: isWhole && !percent ? LONG : DOUBLE, ...(percent && { percent }) };
}

/** What a column of text may be. With `only`, its format has settled whether it is a number. */
export function choose(name: string, profile: Profile, only?: 'time' | 'number'): Choice {
  const all = profile.looks ?? [];
  const markers = all.filter(({ example }) => NULL_WORD.test(example));
  const looks = all.filter((look) => !markers.includes(look));
  const isBoolean = (words: RegExp, nth: number): boolean =>
    // One letter alone may as well be a grade or a sex.
    nearlyAll(looks, (text) => words.test(text.trim())) !== undefined &&
    (nth === 0 || new Set(looks.map(({ example }) => example.trim().toLowerCase())).size === 2);
  const choice =
    (!only && BOOLEAN_WORDS.some(isBoolean) ? { type: BOOLEAN } : undefined) ??
    (only === 'number' ? undefined : timeChoice(looks, name)) ??
    (only === 'time' ? undefined : numberChoice(looks));
  if (!choice || choice.type === STRING) return choice ?? { type: STRING };
  // Empty text is null in a CSV file anyway.
  const nullValues = markers.map(({ example }) => example).filter((text) => only || text !== '');
  return { ...choice, ...(nullValues.length > 0 && { nullValues }) };
}

/** The type that holds every number of a column, with room for larger ones. */
export function numberType(name: string, profile: Profile, settings: Settings & Pick<Choice, 'percent'>): DataType {
  const { decimalSeparator = '.', symbols, accounting, percent } = settings;
  const numbers = (profile.looks ?? []).flatMap(({ example }) => {
    const numeral = readNumeral(percent ? example.replace('%', '') : example);
    if (!numeral || (numeral.decimal ?? decimalSeparator) !== decimalSeparator) return [];
    const [whole, fraction = ''] = numeral.body.split(decimalSeparator);
    return { whole: whole.replace(/\D/g, '').length, fraction, hasExponent: /e/i.test(numeral.body) };
  });
  if (numbers.length === 0 || numbers.some(({ hasExponent }) => hasExponent)) return DOUBLE;
  const whole = Math.max(...numbers.map((number) => number.whole));
  const scales = new Set(numbers.map(({ fraction }) => fraction.length));
  const scale = Math.max(...scales);
  const isMoney = symbols !== undefined || accounting === true || (scale > 0 && MONEY_NAME.test(name));
  const isWhole = numbers.every(({ fraction }) => /^0?$/.test(fraction));
  if (isWhole && !isMoney && !percent && whole <= LONG_DIGITS) return whole < 9 ? INTEGER : LONG;
  const isExact = percent || scale === 2 || (scale <= 6 && (isMoney || scales.size === 1));
  const longest = Math.max(...numbers.map((number) => number.whole + number.fraction.length));
  const isTooLongForDouble = longest > DOUBLE_DIGITS + 4 || (longest > DOUBLE_DIGITS && scale <= 6);
  const kept = Math.max(scale + (percent ? 2 : 0), isMoney ? 2 : 0);
  if (!(isExact || isTooLongForDouble) || whole + kept > MAX_PRECISION) return DOUBLE;
  return decimalOf(whole + kept + 2 <= LONG_DIGITS ? LONG_DIGITS : MAX_PRECISION, kept);
}
