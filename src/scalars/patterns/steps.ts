// Compiles tokens to steps, by the rules of Java's DateTimeFormatterBuilder.

import { LOWER_CASE } from '../ascii.js';
import {
  DAY,
  DAY_OF_YEAR,
  ERA,
  HALF_DAY,
  HALF_DAY_HOUR,
  HALF_DAY_HOUR_FROM_1,
  HOUR,
  HOUR_FROM_1,
  JULIAN_DAY,
  MINUTE,
  MONTH,
  NANO,
  OFFSET,
  SECOND,
  YEAR,
  YEAR_OF_ERA,
} from './fields.js';
import { localMonthNames, sparkMonthNames } from './month-names.js';
import { BYTE, FRACTION, NO_FIELD, NUMBER, OPTIONAL, PART, type PartReader, PatternStep, type Signs } from './step.js';
import type { Token } from './tokens.js';
import { Words } from './words.js';
import { gmtOffsetReader, offsetReader, zoneReader } from './zone-readers.js';

type FieldToken = Extract<Token, { kind: 'field' }>;

const MOST_DIGITS = 19;
const TWO_DIGIT_FIELDS: Readonly<Record<string, number>> = {
  M: MONTH,
  L: MONTH,
  d: DAY,
  H: HOUR,
  k: HOUR_FROM_1,
  K: HALF_DAY_HOUR,
  h: HALF_DAY_HOUR_FROM_1,
  m: MINUTE,
  s: SECOND,
};

const stepOf = (parts: Partial<PatternStep>): PatternStep => Object.assign(new PatternStep(), parts);
const partStep = (field: number, read: PartReader): PatternStep => stepOf({ kind: PART, field, read });

function numberStep(field: number, least: number, most: number, signs: Signs = 'none', base = 0): PatternStep {
  return stepOf({ kind: NUMBER, field, least, most, signs, base });
}

function wordStep(field: number, entries: readonly (readonly [string, number])[]): PatternStep {
  const words = new Words(entries);
  const read: PartReader = (bytes, start, end, fields) => {
    const at = words.match(bytes, start, end);
    return at >= 0 && fields.set(field, words.value) ? at : -1;
  };
  return stepOf({ kind: PART, field, words, read });
}

function choiceStep(field: number, ...words: string[]): PatternStep {
  const entries = words.map((word, i) => [word, i] as const);
  return wordStep(field, entries);
}

/** Literal text matches in any case. */
function literalStep(char: string): PatternStep {
  const code = char.charCodeAt(0);
  const fold = /[A-Za-z]/.test(char) ? LOWER_CASE : 0;
  if (code < 0x80) return stepOf({ kind: BYTE, byte: code | fold, fold });
  const cases = [char, char.toLowerCase(), char.toUpperCase()].filter((form) => form.length === char.length);
  const words = new Words(cases.map((form) => [form, 0]));
  return partStep(NO_FIELD, (bytes, start, end) => words.match(bytes, start, end));
}

function offsetStep({ letter, count }: FieldToken): PatternStep {
  if (letter === 'O' || (letter === 'Z' && count === 4)) return partStep(OFFSET, gmtOffsetReader(count === 4));
  // Z to ZZZ are spelled as xx, and ZZZZZ as XXXXX.
  const width = letter === 'Z' && count < 4 ? 2 : count;
  const colons = width === 3 || width === 5;
  const takesZ = letter === 'X' || (letter === 'Z' && count === 5);
  const zeroText = takesZ ? 'Z' : width === 1 ? '+00' : colons ? '+00:00' : '+0000';
  return partStep(OFFSET, offsetReader({ colons, least: width === 1 ? 1 : 2, most: width < 4 ? 2 : 3 }, zeroText));
}

function fieldStep(token: FieldToken, yearField: number, monthStep: (isFull: boolean) => PatternStep): PatternStep {
  const { letter, count } = token;
  if (letter in TWO_DIGIT_FIELDS) {
    const field = TWO_DIGIT_FIELDS[letter];
    if (count > 2) return monthStep(count === 4);
    return count === 1 ? numberStep(field, 1, MOST_DIGITS, 'minus') : numberStep(field, 2, 2);
  }
  switch (letter) {
    case 'y':
      if (count === 2) return numberStep(yearField, 2, 2, 'none', 2000);
      return numberStep(yearField, count, MOST_DIGITS, count < 4 ? 'minus' : 'wide');
    case 'D':
      return count === 1 ? numberStep(DAY_OF_YEAR, 1, MOST_DIGITS, 'minus') : numberStep(DAY_OF_YEAR, count, 3);
    case 'g':
      return numberStep(JULIAN_DAY, count, MOST_DIGITS, 'minus');
    case 'S':
      return stepOf({ kind: FRACTION, field: NANO, least: 1, most: count });
    case 'a':
      return choiceStep(HALF_DAY, 'AM', 'PM');
    case 'G':
      return count < 4 ? choiceStep(ERA, 'BC', 'AD') : choiceStep(ERA, 'Before Christ', 'Anno Domini');
    case 'V':
      return partStep(NO_FIELD, zoneReader('id'));
    case 'z':
    case 'v':
      return partStep(NO_FIELD, zoneReader(count === 4 ? 'long' : 'short'));
    default:
      return offsetStep(token);
  }
}

/** In a run of numbers such as `yyyyMMdd`, the last of free width leaves room for those of fixed width after it. */
function reserveDigits(steps: readonly PatternStep[]): readonly PatternStep[] {
  let first: PatternStep | undefined;
  for (const step of steps) {
    const isFixed = step.least === step.most && step.signs === 'none';
    if (step.kind !== NUMBER && !(step.kind === FRACTION && isFixed)) first = undefined;
    else if (first && isFixed) first.reserved += step.most;
    else {
      if (first) first.reserved = 0;
      first = step;
    }
  }
  return steps;
}

export function stepsOf(tokens: readonly Token[], locale: string | undefined): readonly PatternStep[] {
  const yearField = tokens.some((token) => token.kind === 'field' && token.letter === 'G') ? YEAR_OF_ERA : YEAR;
  const outer: PatternStep[][] = [];
  let steps: PatternStep[] = [];
  for (const [i, token] of tokens.entries()) {
    const next: Token | undefined = tokens[i + 1];
    const takesDot = next?.kind !== 'literal' || !next.text.startsWith('.');
    const monthStep = (isFull: boolean): PatternStep =>
      wordStep(MONTH, locale === undefined ? sparkMonthNames(isFull) : localMonthNames(locale, takesDot));
    if (token.kind === 'field') steps.push(fieldStep(token, yearField, monthStep));
    else if (token.kind === 'literal') steps.push(...Array.from(token.text, literalStep));
    else if (token.kind === 'open') {
      outer.push(steps);
      steps = [];
    } else steps = [...(outer.pop() ?? []), stepOf({ kind: OPTIONAL, section: reserveDigits(steps) })];
  }
  return reserveDigits(steps);
}
