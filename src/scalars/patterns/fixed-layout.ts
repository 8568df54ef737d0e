// The fast path for patterns such as `dd/MM/yyyy HH:mm`, whose every field has a fixed place in the text.

import { ZERO } from '../ascii.js';
import { daysOf, isDate } from '../calendar.js';
import { Moment } from '../moment.js';
import { fractionIn } from '../time-digits.js';
import type { PatternReader } from './pattern-reader.js';
import type { Token } from './tokens.js';

const FIXED_FIELD = /^(?:yyyy|yy|MM|dd|HH|mm|ss|S{1,6})$/;
const TOP_BITS = 0x80808080 | 0;

const pairAt = (bytes: Uint8Array, at: number): number => bytes[at] * 10 + bytes[at + 1] - 11 * ZERO;

export class FixedLayout {
  private readonly length: number;
  /** Three numbers for each four bytes: their place, their template, and their margin, as in canonical-datetime.ts. */
  private readonly checks: Int32Array;
  /** Each field's place, or -1. */
  private readonly century: number;
  private readonly year: number;
  private readonly month: number;
  private readonly day: number;
  private readonly hour: number;
  private readonly minute: number;
  private readonly second: number;
  private readonly fraction: number;
  private readonly fractionEnd: number;

  /** `template` has a 0 for each digit, and `letters` has the field's letter there. */
  constructor(template: Uint8Array, letters: string) {
    const margins = template.map((byte) => (byte === ZERO ? 0x76 : 0x7f));
    const wordAt = (bytes: Uint8Array, at: number): number => new DataView(bytes.buffer).getInt32(at, true);
    const places = Array.from({ length: Math.ceil(letters.length / 4) }, (_, i) => Math.min(4 * i, letters.length - 4));
    this.length = letters.length;
    this.checks = Int32Array.from(places.flatMap((at) => [at, wordAt(template, at), wordAt(margins, at)]));
    this.century = letters.indexOf('yyyy');
    this.year = letters.lastIndexOf('yy');
    this.month = letters.indexOf('M');
    this.day = letters.indexOf('d');
    this.hour = letters.indexOf('H');
    this.minute = letters.indexOf('m');
    this.second = letters.indexOf('s');
    this.fraction = letters.indexOf('S');
    this.fractionEnd = letters.lastIndexOf('S') + 1;
  }

  /** False settles nothing: the pattern's reader may still take the text. */
  read(bytes: Uint8Array, view: DataView, at: number, end: number, moment: Moment): boolean {
    if (end - at !== this.length) return false;
    const { checks } = this;
    let excess = 0;
    for (let i = 0; i < checks.length; i += 3) {
      const word = view.getInt32(at + checks[i], true) ^ checks[i + 1];
      excess |= word | (word + checks[i + 2]);
    }
    if ((excess & TOP_BITS) !== 0) return false;

    const year = 100 * (this.century < 0 ? 20 : pairAt(bytes, at + this.century)) + pairAt(bytes, at + this.year);
    const month = pairAt(bytes, at + this.month);
    const day = pairAt(bytes, at + this.day);
    if (!isDate(year, month, day)) return false;
    moment.setMidnight(daysOf(year, month, day));
    return this.readClock(bytes, at, moment);
  }

  private readClock(bytes: Uint8Array, at: number, moment: Moment): boolean {
    const hour = this.hour < 0 ? 0 : pairAt(bytes, at + this.hour);
    const minute = this.minute < 0 ? 0 : pairAt(bytes, at + this.minute);
    const second = this.second < 0 ? 0 : pairAt(bytes, at + this.second);
    moment.second = hour * 3600 + minute * 60 + second;
    if (this.fraction >= 0) moment.micros = fractionIn(bytes, at + this.fraction, at + this.fractionEnd);
    return hour < 24 && minute < 60 && second < 60;
  }
}

/** The layout of a pattern that has a whole date, fields of fixed width that come once, and plain separators. */
export function fixedLayoutOf(tokens: readonly Token[], reader: PatternReader): FixedLayout | null {
  let [template, letters] = ['', ''];
  for (const token of tokens) {
    if (token.kind === 'literal' && /^[^\d\u0080-\uffff]+$/.test(token.text)) {
      template += token.text;
      letters += ' '.repeat(token.text.length);
    } else if (token.kind === 'field' && FIXED_FIELD.test(token.letter.repeat(token.count))) {
      if (letters.includes(token.letter)) return null;
      template += '0'.repeat(token.count);
      letters += token.letter.repeat(token.count);
    } else return null;
  }
  if (![...'yMd'].every((letter) => letters.includes(letter))) return null;
  // Some runs of digits, such as yyyyMMddHHmmssSSS, are more than Java can split.
  const sample = new TextEncoder().encode(template.replaceAll('0', '1'));
  if (!reader.read(sample, 0, sample.length, new Moment())) return null;
  return new FixedLayout(new TextEncoder().encode(template), letters);
}
