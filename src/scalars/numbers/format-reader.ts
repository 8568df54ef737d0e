import { isDigit, MINUS, PLUS, POINT, ZERO } from '../ascii.js';
import { Digits } from './digits.js';
import type { DigitGroup, NumberFormat, SignToken } from './number-format.js';
import { digitValue, wideCharacterAt, wideCharacterSize } from './unicode-digits.js';

const [DOLLAR, COMMA, OPENING, CLOSING] = [0x24, 0x2c, 0x3c, 0x3e];
/** Java's white space outside ASCII, which leaves out the spaces that do not break. */
const WIDE_SPACE = /[\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]/;

function isSpace(unit: number): boolean {
  if (unit > 0x7f) return WIDE_SPACE.test(String.fromCharCode(unit));
  return (unit >= 0x09 && unit <= 0x0d) || (unit >= 0x1c && unit <= 0x20);
}

/** Reads the texts in one buffer by a number format, as Spark's `to_number` does. */
export class FormatReader {
  /** The number last read. */
  readonly digits = new Digits();
  /** Whether it had a group mark with too few digits after it, or none before, as `12,50` has. Spark reads 1250. */
  isMisgrouped = false;
  private readonly bytes: Uint8Array;
  private readonly format: NumberFormat;
  private readonly fraction: readonly DigitGroup[];
  /** Digits in each group of the run being read, from the left. */
  private readonly sizes: Int32Array;
  private at = 0;
  private end = 0;
  /** Digits read, and those of them that follow the leading zeros. */
  private seen = 0;
  private kept = 0;

  constructor(bytes: Uint8Array, format: NumberFormat) {
    this.bytes = bytes;
    this.format = format;
    this.fraction = format.scale > 0 ? [{ size: format.scale, exact: false }] : [];
    this.sizes = new Int32Array(format.groups.length + 1);
  }

  /** Whether a range matches the format. */
  read(start: number, end: number): boolean {
    const { format, digits } = this;
    this.at = start;
    this.end = end;
    this.seen = 0;
    this.kept = 0;
    this.isMisgrouped = false;
    const bracketed = format.brackets && this.skip(OPENING);
    const minusBefore = this.readSign(format.leadingSign);
    if ((format.dollar && !this.skip(DOLLAR)) || !this.readGroups(format.groups)) return false;
    const hasPoint = format.point && this.skip(POINT);
    const wholeCount = this.seen;
    if (!this.readGroups(this.fraction)) return false;
    const minusAfter = this.readSign(format.trailingSign);
    if ((bracketed && !this.skip(CLOSING)) || this.at < end || this.seen === 0) return false;
    // Each sign turns the number round. Without a point, Spark takes the digits of the fraction for whole ones.
    digits.negative = (bracketed !== minusBefore) !== minusAfter;
    digits.settle(this.kept, this.kept - (hasPoint ? this.seen - wholeCount : 0));
    return true;
  }

  private skip(byte: number): boolean {
    if (this.at === this.end || this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  /** Whether there was a minus sign. */
  private readSign(token: SignToken | undefined): boolean {
    return token !== undefined && !(token === 'S' && this.skip(PLUS)) && this.skip(MINUS);
  }

  /** Takes the next character if it is a digit or white space. Gives a digit's count, 1 or 0, or -1 for neither. */
  private readCharacter(): number {
    const byte = this.bytes[this.at];
    const unit = byte < 0x80 ? byte : wideCharacterAt(this.bytes, this.at, this.end);
    const value = isDigit(byte) ? byte - ZERO : byte < 0x80 ? -1 : digitValue(unit);
    if (value < 0 && !isSpace(unit)) return -1;
    this.at += byte < 0x80 ? 1 : wideCharacterSize(unit);
    if (value < 0) return 0;
    this.seen++;
    if ((value > 0 || this.kept > 0) && this.kept < this.format.precision)
      this.digits.bytes[this.kept++] = ZERO + value;
    return 1;
  }

  /** Reads digits, commas and white space, and matches their groups with the format's from the right. */
  private readGroups(groups: readonly DigitGroup[]): boolean {
    if (groups.length === 0) return true;
    const { sizes } = this;
    let last = 0;
    sizes[0] = 0;
    while (this.at < this.end) {
      if (this.skip(COMMA)) {
        if (++last === groups.length) return false;
        sizes[last] = 0;
        continue;
      }
      const count = this.readCharacter();
      if (count < 0) break;
      sizes[last] += count;
    }
    if (last > 0 && sizes[0] === 0) this.isMisgrouped = true;
    for (let group = groups.length - 1; group >= 0; group--, last--) {
      const size = last >= 0 ? sizes[last] : 0;
      if (groups[group].exact ? size !== groups[group].size : size > groups[group].size) return false;
      if (last > 0 && size < groups[group].size) this.isMisgrouped = true;
    }
    return true;
  }
}
