// What the values of one column say about its type, and what that type would do to them.

import { printable, quote } from '../../errors/quote.js';
import { isDigit } from '../../scalars/ascii.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { nearestFloating } from '../../scalars/numbers/nearest-floating.js';
import { printsAs } from '../../scalars/numbers/prints-as.js';
import { scanNumber } from '../../scalars/numbers/scan-number.js';
import { digitsEnd } from '../../scalars/time/time-digits.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { catalogString } from '../../types/catalog-string.js';
import type { DataType, Kind, StructType } from '../../types/model.js';
import { DOUBLE, decimalOf, INTEGER, LONG, MAX_PRECISION } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { UNSEEN, widerType } from './merge.js';

export interface Inference {
  readonly schema: StructType;
  /** What the inferred types would lose or refuse, each a sentence or two. */
  readonly warnings: readonly string[];
}

export interface InferenceOptions {
  /** Texts that stand for null, and so say nothing of a column's type. */
  readonly nullValues?: readonly string[];
}

const AS_STRING = 'To keep the text, make the column a STRING.';
const WHOLE: readonly Kind[] = ['integer', 'long', 'decimal'];

/** What can befall a value, and in which types. */
const RISKS = {
  zeros: { kinds: [...WHOLE, 'double'], effect: 'drops the leading zeros of', cure: AS_STRING },
  digits: {
    kinds: ['double'],
    effect: 'drops digits of',
    cure: 'To keep them, make the column a DECIMAL or a STRING.',
  },
  letters: { kinds: ['double'], effect: 'takes the letters for part of the number in', cure: AS_STRING },
  noDay: { kinds: ['timestamp'], effect: 'reads a year and a month in', cure: AS_STRING },
  nanoseconds: { kinds: ['timestamp'], effect: 'drops the digits below the microsecond of', cure: AS_STRING },
  empty: {
    kinds: [...WHOLE, 'double', 'boolean', 'array', 'struct'],
    effect: 'has no value for',
    cure: 'Name the empty string in nullValues, or make the column a STRING.',
  },
} satisfies Record<string, { kinds: readonly Kind[]; effect: string; cure: string }>;

type Risk = keyof typeof RISKS;

/** A double holds any number of this many digits, and needs at most two more to be named. */
const SAFE_DIGITS = 15;

let scratch: Digits | undefined;

function fitsBits(digits: Digits, bits: bigint): boolean {
  const size = BigInt(digits.text().padEnd(digits.point, '0'));
  return size < (1n << (bits - 1n)) + (digits.negative ? 1n : 0n);
}

function integerType(digits: Digits): DataType {
  if (digits.point < 10 || (digits.point === 10 && fitsBits(digits, 32n))) return INTEGER;
  return digits.point < 19 || (digits.point === 19 && fitsBits(digits, 64n)) ? LONG : decimalType(digits);
}

function decimalType({ point }: Digits): DataType {
  return point <= MAX_PRECISION ? decimalOf(Math.max(point, 1), 0) : DOUBLE;
}

/** A fraction of 16 or 17 digits is most likely a double written out, and so comes to no harm. */
function losesAsDouble(digits: Digits): boolean {
  const mayLose = digits.count > SAFE_DIGITS + (digits.scale > 0 ? 2 : 0) || Math.abs(digits.point) > 300;
  if (!mayLose) return false;
  const value = nearestFloating(digits, 'double');
  return !Number.isFinite(value) || !printsAs(value, 'double', digits);
}

export class Evidence {
  type: DataType = UNSEEN;
  /** The first value that runs each risk. */
  private readonly examples: Partial<Record<Risk, string>> = {};

  widen(type: DataType): void {
    if (type !== this.type) this.type = widerType(this.type, type);
  }

  note(risk: Risk, bytes: Uint8Array, start: number, end: number): void {
    this.examples[risk] ??= decodeUtf8(bytes, start, end);
  }

  /**
   * The narrowest type for a number such as `-12.5e3`, or undefined if the text is none. Spark makes a decimal of a
   * whole number that no long holds, and of one written with a point or an exponent but no fraction, such as `2.`.
   */
  typeOfNumber(bytes: Uint8Array, start: number, end: number): DataType | undefined {
    scratch ??= new Digits();
    const scale = scanNumber(bytes, start, end, scratch);
    if (Number.isNaN(scale)) return undefined;
    const first = bytes[start] < 0x2e ? start + 1 : start;
    if (bytes[first] === 0x30 && first + 1 < end && isDigit(bytes[first + 1])) this.note('zeros', bytes, start, end);
    if (this.examples.digits === undefined && losesAsDouble(scratch)) this.note('digits', bytes, start, end);
    if (scale !== 0) return DOUBLE;
    return digitsEnd(bytes, first, end) === end ? integerType(scratch) : decimalType(scratch);
  }

  /** What `type`, which the column ends up with, would do to the values seen. */
  warnings(path: Path, type: DataType): string[] {
    const name = type.kind === 'struct' || type.kind === 'array' ? type.kind : catalogString(type);
    return Object.entries(RISKS).flatMap(([risk, { kinds, effect, cure }]) => {
      const example = this.examples[risk as Risk];
      if (example === undefined || !kinds.some((kind) => kind === type.kind)) return [];
      return `Column ${printable(formatPath(path))} is inferred as ${name.toUpperCase()}, which ${effect} ${quote(example)}. ${cure}`;
    });
  }
}
