// The fastest path, for dates whose parts all have fixed places, such as `dd/MM/yyyy`, `yyyyMMdd` and `dd-MMM-yy`.

import { fourDigits } from '../digit-words.js';
import { daysOf, isDate } from '../time/calendar.js';
import { NOT_CANONICAL } from '../time/canonical-datetime.js';
import { DAY, MONTH, YEAR } from './fields.js';
import { isSeparator, NUMBER, type PatternStep } from './step.js';
import type { Words } from './words.js';

const NAME_BYTES = 3;

/** The bytes that a step takes in a layout, or 0 if it has no place in one. */
function bytesOf(step: PatternStep): number {
  if (isSeparator(step)) return 1;
  if (step.words !== null) return step.field === MONTH ? NAME_BYTES : 0;
  return step.kind === NUMBER && (step.least === 2 || (step.least === 4 && step.field === YEAR)) ? step.least : 0;
}

export class DateLayout {
  private width = 0;
  /** Where each number ends, counted from the start of the text. */
  private yearEnd = 0;
  private monthEnd = 0;
  private dayEnd = 0;
  private readonly year: PatternStep;
  private readonly monthNames: Words | null;
  /** Each separator's place, times 256, plus its byte. */
  private readonly separators: number[] = [];

  constructor(steps: readonly PatternStep[], year: PatternStep, month: PatternStep) {
    this.year = year;
    this.monthNames = month.words;
    for (const step of steps) {
      if (isSeparator(step)) this.separators.push((this.width << 8) | step.byte);
      this.width += bytesOf(step);
      if (step.field === YEAR) this.yearEnd = this.width;
      if (step.field === MONTH) this.monthEnd = this.width;
      if (step.field === DAY) this.dayEnd = this.width;
    }
  }

  /** The days in a text, or `NOT_CANONICAL`, which settles nothing. */
  read(bytes: Uint8Array, view: DataView, start: number, end: number): number {
    // Four bytes are loaded for two digits, so the buffer's first text is left out.
    if (end - start !== this.width || start < 2) return NOT_CANONICAL;
    const { separators } = this;
    for (let i = 0; i < separators.length; i++)
      if (bytes[start + (separators[i] >> 8)] !== (separators[i] & 0xff)) return NOT_CANONICAL;
    const digits = fourDigits(view, start + this.yearEnd, this.year.least);
    const year = digits + this.year.base;
    const month = this.readMonth(bytes, view, start + this.monthEnd, end);
    const day = fourDigits(view, start + this.dayEnd, 2);
    return digits >= 0 && isDate(year, month, day) ? daysOf(year, month, day) : NOT_CANONICAL;
  }

  private readMonth(bytes: Uint8Array, view: DataView, monthEnd: number, end: number): number {
    const names = this.monthNames;
    if (names === null) return fourDigits(view, monthEnd, 2);
    return names.match(bytes, monthEnd - NAME_BYTES, end) === monthEnd ? names.value : -1;
  }
}

export function dateLayoutOf(steps: readonly PatternStep[]): DateLayout | null {
  const parts = steps.filter((step) => !isSeparator(step));
  const [year, month, day] = [YEAR, MONTH, DAY].map((field) => parts.find((step) => step.field === field));
  const isFixed = parts.length === 3 && parts.every((step) => bytesOf(step) > 0);
  return isFixed && year && month && day ? new DateLayout(steps, year, month) : null;
}
