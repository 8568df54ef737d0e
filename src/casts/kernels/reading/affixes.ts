// Takes off what stands around a number: a currency or unit, an accountant's minus, a percent sign.
//
// Before the digits may stand one symbol and one sign or opening bracket, in either order. After them may stand the
// percent sign, and then one symbol and one minus or closing bracket, in either order. White space may part them all.

import { type Bitmap, getBit, newBitmap, setBit } from '../../../columns/bitmap.js';
import { type Column, int32s, isValid, makeColumn, wasUnquoted } from '../../../columns/column.js';
import { SchemacastError } from '../../../errors/error.js';
import { isDigit, MINUS, PLUS, POINT, ZERO } from '../../../scalars/ascii.js';
import { afterWhiteSpace, beforeWhiteSpace } from '../../../scalars/white-space.js';
import type { DecimalType } from '../../../types/model.js';
import { decimalOf, MAX_PRECISION, STRING } from '../../../types/nodes.js';
import type { Kernel } from '../../kernel.js';
import type { TextParsing } from '../../text-parsing.js';
import { resultOf } from '../buffers.js';

const [OPEN, CLOSE, PERCENT] = [0x28, 0x29, 0x25];

export type AffixSettings = Pick<TextParsing, 'symbols' | 'accounting' | 'percent'>;

export function hasAffixes({ symbols = [], accounting = false, percent = false }: AffixSettings): boolean {
  return symbols.length > 0 || accounting || percent;
}

/** The symbols in the order in which they are tried, so that `US$` is not taken for `$`. */
export function longestFirst(symbols: readonly string[] = []): string[] {
  return symbols.toSorted((left, right) => right.length - left.length);
}

/** Whether U+2212, the minus sign of typesetters, starts at a position. */
const isLongMinus = (data: Uint8Array, at: number): boolean =>
  data[at] === 0xe2 && data[at + 1] === 0x88 && data[at + 2] === 0x92;

function holdsAt(data: Uint8Array, at: number, symbol: Uint8Array): boolean {
  for (let nth = 0; nth < symbol.length; nth++) if (data[at + nth] !== symbol[nth]) return false;
  return true;
}

/** Narrows one text at a time to its digits. */
class AffixReader {
  start = 0;
  end = 0;
  isNegative = false;
  readonly #symbols: readonly Uint8Array[];
  readonly #accounting: boolean;
  readonly #percent: boolean;
  /** Whether a symbol ends in a digit, as `m2` does. If none does, a final digit is the number's. */
  readonly #mayEndInDigit: boolean;

  constructor({ symbols = [], accounting = false, percent = false }: AffixSettings) {
    this.#symbols = longestFirst(symbols).map((symbol) => new TextEncoder().encode(symbol));
    this.#accounting = accounting;
    this.#percent = percent;
    this.#mayEndInDigit = symbols.some((symbol) => /\d$/.test(symbol));
  }

  /** Whether the affixes are in order. If so, `start`, `end` and `isNegative` describe the number. */
  read(data: Uint8Array, start: number, end: number): boolean {
    this.start = start;
    this.end = end;
    // No symbol starts with a digit.
    const before = isDigit(data[start]) ? 0 : this.#takePrefix(data);
    const after = isDigit(data[end - 1]) && !this.#mayEndInDigit ? 0 : this.#takeSuffix(data);
    if (this.#percent) {
      if (this.start >= this.end || data[this.end - 1] !== PERCENT) return false;
      this.end = beforeWhiteSpace(data, this.start, this.end - 1);
    }
    this.isNegative = before === MINUS || after !== 0;
    if (before === OPEN ? after !== CLOSE : after === CLOSE || (after === MINUS && before !== 0)) return false;
    return this.start < this.end && data[this.start] > 0x20 && data[this.start] !== MINUS && data[this.start] !== PLUS;
  }

  /** Gives the sign or bracket that it took, or 0. */
  #takePrefix(data: Uint8Array): number {
    this.start = afterWhiteSpace(data, this.start, this.end);
    const hadSymbol = this.#takeLeadingSymbol(data);
    const { start, end } = this;
    let sign = start < end ? data[start] : 0;
    if (sign === MINUS || sign === PLUS || (sign === OPEN && this.#accounting)) this.start++;
    else if (this.#accounting && start + 3 <= end && isLongMinus(data, start)) {
      sign = MINUS;
      this.start += 3;
    } else return 0;
    this.start = afterWhiteSpace(data, this.start, end);
    if (!hadSymbol) this.#takeLeadingSymbol(data);
    return sign;
  }

  #takeSuffix(data: Uint8Array): number {
    this.end = beforeWhiteSpace(data, this.start, this.end);
    const hadSymbol = this.#takeTrailingSymbol(data);
    const { start, end } = this;
    if (!this.#accounting || start >= end) return 0;
    let sign = data[end - 1];
    if (sign === MINUS || sign === CLOSE) this.end--;
    else if (end - 3 >= start && isLongMinus(data, end - 3)) {
      sign = MINUS;
      this.end -= 3;
    } else return 0;
    this.end = beforeWhiteSpace(data, start, this.end);
    if (!hadSymbol) this.#takeTrailingSymbol(data);
    return sign;
  }

  #takeLeadingSymbol(data: Uint8Array): boolean {
    const symbols = this.#symbols;
    for (let nth = 0; nth < symbols.length; nth++) {
      const next = this.start + symbols[nth].length;
      if (next > this.end || !holdsAt(data, this.start, symbols[nth])) continue;
      this.start = afterWhiteSpace(data, next, this.end);
      return true;
    }
    return false;
  }

  #takeTrailingSymbol(data: Uint8Array): boolean {
    const symbols = this.#symbols;
    for (let nth = 0; nth < symbols.length; nth++) {
      const at = this.end - symbols[nth].length;
      if (at < this.start || !holdsAt(data, at, symbols[nth])) continue;
      this.end = beforeWhiteSpace(data, this.start, at);
      return true;
    }
    return false;
  }
}

/**
 * The numbers alone. One whose affixes are wrong is left empty, and so fails. A negative one gets a plain minus,
 * unless `negatives` is given, in which it is then marked.
 */
function stripAffixes(source: Column, reader: AffixReader, negatives: Bitmap | null): Column {
  const { data, offsets, length, validity, unquoted } = source;
  const output = new Uint8Array(data.length);
  const ends = new Int32Array(length + 1);
  let written = 0;
  for (let row = 0; row < length; row++) {
    if (wasUnquoted(source, row)) for (let at = offsets[row]; at < offsets[row + 1]; at++) output[written++] = data[at];
    else if (isValid(source, row) && reader.read(data, offsets[row], offsets[row + 1])) {
      if (reader.isNegative && negatives) setBit(negatives, row);
      else if (reader.isNegative) output[written++] = MINUS;
      for (let at = reader.start, { end } = reader; at < end; at++) output[written++] = data[at];
    }
    ends[row + 1] = written;
  }
  return makeColumn(STRING, length, { validity, data: output.subarray(0, written), offsets: ends, unquoted });
}

/** Moves each number's point two places to the left, in its text, so that no digit is rounded. */
function hundredths(source: Column, typed: Bitmap | undefined): Column {
  const { data, offsets, length, validity } = source;
  const output = new Uint8Array(data.length + 3 * length);
  const ends = new Int32Array(length + 1);
  let written = 0;
  for (let row = 0; row < length; row++) {
    let at = offsets[row];
    const end = offsets[row + 1];
    if (at < end && !(typed && getBit(typed, row))) {
      if (data[at] === MINUS) output[written++] = data[at++];
      let point = at;
      while (point < end && isDigit(data[point])) point++;
      if (point > at || (at + 1 < end && data[at] === POINT && isDigit(data[at + 1]))) {
        if (point - at <= 2) output[written++] = ZERO;
        while (at < point - 2) output[written++] = data[at++];
        output[written++] = POINT;
        for (let missing = 2 - (point - at); missing > 0; missing--) output[written++] = ZERO;
        while (at < point) output[written++] = data[at++];
        if (at < end && data[at] === POINT) at++;
      } else {
        at = end;
        written = ends[row];
      }
    }
    while (at < end) output[written++] = data[at++];
    ends[row + 1] = written;
  }
  return makeColumn(STRING, length, { validity, data: output.subarray(0, written), offsets: ends });
}

/** A kernel that reads plain numbers, made to read them among affixes. `respelled` adds the separators to a kernel. */
export function withAffixes(kernel: Kernel, settings: AffixSettings, respelled: (kernel: Kernel) => Kernel): Kernel {
  if (!hasAffixes(settings)) return respelled(kernel);
  const reader = new AffixReader(settings);
  const plain = respelled(kernel);
  return (source, target, marks, kernelSettings) => {
    const shifting: Kernel = (texts, ...rest) => kernel(hundredths(texts, source.unquoted), ...rest);
    const read = settings.percent ? respelled(shifting) : plain;
    return read(stripAffixes(source, reader, null), target, marks, kernelSettings);
  };
}

function negate(words: Int32Array, row: number): void {
  let carry = 1;
  for (let at = 4 * row; at < 4 * row + 4; at++) {
    words[at] = ~words[at] + carry;
    carry &= +(words[at] === 0);
  }
}

/** The type of what a number format reads, once a percentage's point is moved. */
export function typeAfterAffixes(type: DecimalType, { percent }: AffixSettings): DecimalType {
  if (!percent) return type;
  const scale = type.scale + 2;
  if (scale <= MAX_PRECISION) return decimalOf(Math.max(type.precision, scale), scale);
  throw new SchemacastError('INVALID_POLICY', `a percentage's format can have at most ${MAX_PRECISION - 2} decimals.`);
}

/**
 * As `withAffixes`, for the kernel of a number format. The format reads the digits alone, so it need not have a sign.
 * The decimal that it gives is relabelled as `type`, from `typeAfterAffixes`.
 */
export function formatWithAffixes(kernel: Kernel, type: DecimalType, settings: AffixSettings): Kernel {
  if (!hasAffixes(settings)) return kernel;
  const reader = new AffixReader(settings);
  return (source, target, marks, kernelSettings) => {
    const negatives = newBitmap(source.length);
    // Relabelling moves every point, so here a bare JSON number needs the percent sign as text does.
    const texts = makeColumn(STRING, source.length, {
      ...source,
      unquoted: settings.percent ? undefined : source.unquoted,
    });
    const words = int32s(kernel(stripAffixes(texts, reader, negatives), target, marks, kernelSettings));
    for (let row = 0; row < source.length; row++) if (getBit(negatives, row)) negate(words, row);
    return resultOf(source, type, words);
  };
}
