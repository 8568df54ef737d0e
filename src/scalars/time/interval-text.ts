// Intervals as text: `1 02:03:04.5` or `1-2`, bare or as a literal such as `INTERVAL '1-2' YEAR TO MONTH`.

import { COLON, MINUS, PLUS, POINT, SPACE, trimmedEnd, trimmedStart } from '../ascii.js';
import type { ByteSink } from '../byte-sink.js';
import { FIELD_SIZES, fieldsOf, type IntervalField, type IntervalType } from './interval-units.js';
import { MICROS_PER_SECOND, microsPast, secondsOf } from './micros.js';
import { digitsEnd, fractionIn, isBelowMicros, numberIn, putFraction, putNumber } from './time-digits.js';

const QUOTE = 0x27;
const BAR = 0x7c;
const MOST_FRACTION_DIGITS = 9;

/** How a field is written: what stands before it, and how many digits it may have in front and further on. */
const SPELLINGS: Readonly<Record<IntervalField, { before: number; leading: number; inner: number; padded: number }>> = {
  day: { before: 0, leading: 9, inner: 0, padded: 1 },
  hour: { before: SPACE, leading: 10, inner: 2, padded: 2 },
  minute: { before: COLON, leading: 12, inner: 2, padded: 2 },
  second: { before: COLON, leading: 13, inner: 2, padded: 2 },
  year: { before: 0, leading: Infinity, inner: 0, padded: 1 },
  month: { before: MINUS, leading: Infinity, inner: Infinity, padded: 1 },
};

// Spark's expression for a sign is [+|-], which lets a bar in.
const isSign = (byte: number): boolean => byte === PLUS || byte === MINUS || byte === BAR;
const isBlank = (byte: number): boolean => byte === SPACE || (byte >= 0x09 && byte <= 0x0d);

function blanksEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isBlank(bytes[at])) at++;
  return at;
}

/** The end of an upper-case word that stands at `start` in any case, or -1. */
function wordEnd(bytes: Uint8Array, start: number, end: number, word: string): number {
  if (start + word.length > end) return -1;
  for (let i = 0; i < word.length; i++) if ((bytes[start + i] & ~0x20) !== word.charCodeAt(i)) return -1;
  return start + word.length;
}

/** Reads and writes the intervals of one type. `read` leaves its findings in the public fields. */
export class IntervalText {
  isNegative = false;
  /** Whole seconds or months, without the sign. */
  size = 0;
  micros = 0;
  /** Whether digits below the microsecond were dropped. */
  isCut = false;
  /** Whether a field spills into the one before it, as 60 minutes do. */
  hasOverfullField = false;

  private readonly fields: readonly ((typeof SPELLINGS)[IntervalField] & { size: number })[];
  private readonly hasFraction: boolean;
  private readonly qualifier: readonly string[];
  private readonly tail: string;

  constructor(type: IntervalType) {
    const { startField, endField } = type;
    this.fields = fieldsOf(type).map((field) => ({ ...SPELLINGS[field], size: FIELD_SIZES[field] }));
    this.hasFraction = endField === 'second';
    this.qualifier = (startField === endField ? [endField] : [startField, 'to', endField]).map((word) =>
      word.toUpperCase(),
    );
    this.tail = `' ${this.qualifier.join(' ')}`;
  }

  /** Whether the text has the form of this type. */
  read(bytes: Uint8Array, from: number, to: number): boolean {
    const start = trimmedStart(bytes, from, to, true);
    const end = trimmedEnd(bytes, start, to, true);
    this.isNegative = false;
    const keywordEnd = wordEnd(bytes, start, end, 'INTERVAL');
    if (keywordEnd < 0) return this.readFields(bytes, start, end) === end;

    let at = blanksEnd(bytes, keywordEnd, end);
    if (at === keywordEnd) return false;
    at = this.readSign(bytes, at, end);
    if (at === end || bytes[at] !== QUOTE) return false;
    at = this.readFields(bytes, at + 1, end);
    if (at < 0 || at === end || bytes[at++] !== QUOTE) return false;
    for (const word of this.qualifier) {
      const wordStart = blanksEnd(bytes, at, end);
      at = wordStart === at ? -1 : wordEnd(bytes, wordStart, end, word);
      if (at < 0) return false;
    }
    return at === end;
  }

  /** Appends a literal. Returns whether it shows all of the value: fields past the type's last are left out. */
  write(sink: ByteSink, isNegative: boolean, size: number, micros: number): boolean {
    sink.text(isNegative ? "INTERVAL '-" : "INTERVAL '");
    const bytes = sink.reserve(32);
    let at = sink.length;
    let rest = size;
    for (const field of this.fields) {
      if (at > sink.length) bytes[at++] = field.before;
      at = putNumber(bytes, at, Math.floor(rest / field.size), field.padded);
      rest %= field.size;
    }
    sink.length = this.hasFraction ? putFraction(bytes, at, micros) : at;
    sink.text(this.tail);
    return this.hasFraction || (rest === 0 && micros === 0);
  }

  /** As `write`, for microseconds given as two words. */
  writeDuration(sink: ByteSink, low: number, high: number): boolean {
    const seconds = secondsOf(low, high);
    const micros = microsPast(low, seconds);
    if (seconds >= 0 || micros === 0) return this.write(sink, seconds < 0, Math.abs(seconds), micros);
    return this.write(sink, true, -seconds - 1, MICROS_PER_SECOND - micros);
  }

  private readSign(bytes: Uint8Array, at: number, end: number): number {
    if (at === end || !isSign(bytes[at])) return at;
    if (bytes[at] === MINUS) this.isNegative = !this.isNegative;
    return at + 1;
  }

  private readFields(bytes: Uint8Array, start: number, end: number): number {
    let at = this.readSign(bytes, start, end);
    this.size = 0;
    this.micros = 0;
    this.isCut = false;
    this.hasOverfullField = false;
    for (let i = 0; i < this.fields.length; i++) {
      const { before, leading, inner, size } = this.fields[i];
      if (i > 0 && (at === end || bytes[at++] !== before)) return -1;
      const next = digitsEnd(bytes, at, end);
      if (next === at || next - at > (i === 0 ? leading : inner)) return -1;
      const amount = numberIn(bytes, at, next) * size;
      if (i > 0 && amount >= this.fields[i - 1].size) this.hasOverfullField = true;
      this.size += amount;
      at = next;
    }
    if (!this.hasFraction || at === end || bytes[at] !== POINT) return at;
    const next = digitsEnd(bytes, ++at, end);
    this.micros = fractionIn(bytes, at, next);
    this.isCut = isBelowMicros(bytes, at, next);
    return next === at || next - at > MOST_FRACTION_DIGITS ? -1 : next;
  }
}
