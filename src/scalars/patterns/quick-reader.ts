// The fast path for everyday patterns, such as `dd MMM yyyy` and `M/d/yyyy h:mm a`: no optional section, no field
// twice, and in the text no sign and no long number. Then nothing can be at odds, and little needs resolving.

import { isDigit, ZERO } from '../ascii.js';
import { daysOf, isDate } from '../time/calendar.js';
import type { Moment } from '../time/moment.js';
import { twoDigitsAt } from '../time/time-digits.js';
import { fixedZone } from '../zones/zone.js';
import {
  DAY,
  Fields,
  HALF_DAY,
  HALF_DAY_HOUR_FROM_1,
  HOUR,
  MINUTE,
  MONTH,
  NANO,
  OFFSET,
  SECOND,
  YEAR,
} from './fields.js';
import { BYTE, FRACTION, isSeparator, NANOS_PER_UNIT, NUMBER, type PatternStep } from './step.js';

const EVERYDAY_FIELDS = [YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, NANO, OFFSET, HALF_DAY_HOUR_FROM_1, HALF_DAY];

const TWO_DIGITS = 0;
const ONE_OR_TWO_DIGITS = 1;
const FOUR_DIGITS = 2;
const WORD = 3;
const OTHER = 4;
const NO_SEPARATOR = -1;

/** A step, and the byte that follows it. */
interface Move {
  readonly form: number;
  readonly field: number;
  readonly base: number;
  readonly separator: number;
  /** Whether a digit after it would change how Java splits the run of digits. */
  readonly endsRun: boolean;
  readonly step: PatternStep;
}

function readWord(
  { words, field }: PatternStep,
  bytes: Uint8Array,
  start: number,
  end: number,
  values: Int32Array,
): number {
  if (words === null) return -1;
  const at = words.match(bytes, start, end);
  values[field] = words.value;
  return at;
}

function readOther(step: PatternStep, bytes: Uint8Array, start: number, end: number, fields: Fields): number {
  if (step.kind === BYTE) return (bytes[start] | step.fold) === step.byte ? start + 1 : -1;
  if (step.read !== null) {
    fields.present = 0;
    return step.read(bytes, start, end, fields);
  }
  const limit = Math.min(end, start + step.most);
  let at = start;
  let units = 0;
  for (; at < limit && isDigit(bytes[at]); at++) units = (units * 10 + bytes[at] - ZERO) | 0;
  fields.values[NANO] = Math.imul(units, NANOS_PER_UNIT[at - start]);
  return at > start ? at : -1;
}

export class QuickReader {
  private readonly moves: readonly Move[];
  private readonly fields = new Fields();
  private readonly hasHalfDays: boolean;
  private readonly hasOffset: boolean;

  constructor(moves: readonly Move[]) {
    this.moves = moves;
    this.hasHalfDays = moves.some(({ field }) => field === HALF_DAY);
    this.hasOffset = moves.some(({ field }) => field === OFFSET);
  }

  /** False settles nothing: the pattern's own reader may still take the text. */
  read(bytes: Uint8Array, start: number, end: number, moment: Moment): boolean {
    const { moves, fields } = this;
    const { values } = fields;
    let at = start;
    for (let i = 0; i < moves.length; i++) {
      if (at >= end) return false;
      const move = moves[i];
      if (move.form >= WORD) {
        at =
          move.form === WORD
            ? readWord(move.step, bytes, at, end, values)
            : readOther(move.step, bytes, at, end, fields);
        if (at < 0) return false;
      } else {
        let value = bytes[at] - ZERO;
        const next = at + 1 < end ? bytes[at + 1] - ZERO : -1;
        // 1 for a digit and 0 otherwise, without a branch: the processor cannot guess which it is.
        const isPair = (~next & (next - 10)) >>> 31;
        if (value >>> 0 > 9 || (move.form !== ONE_OR_TWO_DIGITS && isPair === 0)) return false;
        value += -isPair & (9 * value + next);
        at += 1 + isPair;
        if (move.form === FOUR_DIGITS) {
          const rest = twoDigitsAt(bytes, at, end);
          if (rest < 0) return false;
          value = value * 100 + rest;
          at += 2;
        }
        values[move.field] = value + move.base;
      }
      if (move.separator !== NO_SEPARATOR) {
        if (at >= end || bytes[at++] !== move.separator) return false;
      } else if (move.endsRun && at < end && isDigit(bytes[at])) return false;
    }
    return at === end && this.resolve(values, moment);
  }

  private resolve(values: Int32Array, moment: Moment): boolean {
    let hour = values[HOUR];
    if (this.hasHalfDays) {
      if ((values[HALF_DAY_HOUR_FROM_1] - 1) >>> 0 > 11) return false;
      hour = (values[HALF_DAY_HOUR_FROM_1] % 12) + 12 * values[HALF_DAY];
    }
    if (hour > 23 || values[MINUTE] > 59 || values[SECOND] > 59) return false;
    if (!isDate(values[YEAR], values[MONTH], values[DAY])) return false;
    moment.days = daysOf(values[YEAR], values[MONTH], values[DAY]);
    moment.second = hour * 3600 + values[MINUTE] * 60 + values[SECOND];
    moment.micros = (values[NANO] / 1000) | 0;
    moment.isCut = moment.micros * 1000 !== values[NANO];
    moment.zone = this.hasOffset ? fixedZone(values[OFFSET]) : null;
    return !this.hasOffset || moment.zone !== null;
  }
}

const isFixedNumber = (step?: PatternStep): boolean => step?.kind === NUMBER && step.least === step.most;

function formOf({ kind, field, least, words }: PatternStep): number {
  if (kind !== NUMBER) return words === null ? OTHER : WORD;
  return field === YEAR && least !== 2 ? FOUR_DIGITS : least === 1 ? ONE_OR_TWO_DIGITS : TWO_DIGITS;
}

function isEveryday(steps: readonly PatternStep[]): boolean {
  const fields = steps.filter(({ kind }) => kind !== BYTE).map(({ field }) => field);
  const [has24, has12, hasHalf] = [HOUR, HALF_DAY_HOUR_FROM_1, HALF_DAY].map((field) => fields.includes(field));
  const isKnown = fields.every((field, i) => EVERYDAY_FIELDS.includes(field) && fields.indexOf(field) === i);
  return isKnown && has12 === hasHalf && !(has24 && has12) && steps.every(({ least }) => least <= 4);
}

export function quickReaderOf(steps: readonly PatternStep[]): QuickReader | null {
  if (!isEveryday(steps)) return null;
  const moves: Move[] = [];
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    const endsRun = step.kind === FRACTION || (step.kind === NUMBER && !isFixedNumber(steps[i + 1]));
    const separator = isSeparator(steps[i + 1]) ? steps[++i].byte : NO_SEPARATOR;
    moves.push({ form: formOf(step), field: step.field, base: step.base, separator, endsRun, step });
  }
  return new QuickReader(moves);
}
