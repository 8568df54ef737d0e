import type { Column } from '../columns/column.js';
import type { ErrorCode } from '../errors/codes.js';
import type { DataType } from '../types/model.js';

/** What a kernel found in one value. The kernel knows no modes: its driver keeps, nulls or raises by the mark. */
export const Mark = {
  /** The value is unchanged. */
  Fits: 0,
  /** The value fits, but was rounded or cut. */
  Lost: 1,
  /** Not a value of the type: ANSI raises, legacy gives null. */
  Malformed: 2,
  /** Out of range: ANSI raises, legacy gives null. */
  Overflow: 3,
  /** Out of range: ANSI raises, legacy keeps the wrapped or clamped value that the kernel wrote. */
  Wrapped: 4,
  /** Text such as `8.9` for an integer: ANSI raises, legacy keeps the value that the kernel wrote. */
  CutFraction: 5,
  /** Text such as `1.0` for an integer: ANSI raises; legacy and the reconciler keep the value. */
  ZeroFraction: 6,
  /** Spark keeps the wrong value that the kernel wrote, in every mode. The reconciler calls it invalid. */
  Corrupted: 7,
  /** Spark gives null in every mode. The reconciler calls it invalid. */
  Vanished: 8,
  /** Spark raises in legacy mode too. */
  Fatal: 9,
} as const;
export type Mark = (typeof Mark)[keyof typeof Mark];

/** The marks of one run of a kernel. Nothing is allocated until a value earns one. */
export class Marks {
  /** One mark a row, or null while every value fits. */
  flags: Uint8Array | null = null;
  /** Spark's condition for the rows where it is not the rule's usual one. */
  conditions: Map<number, ErrorCode> | null = null;
  readonly length: number;
  /** Whether `Lost` and `Corrupted` are wanted. When not, a kernel may skip work that only serves to find them. */
  readonly audited: boolean;

  constructor(length: number, audited: boolean) {
    this.length = length;
    this.audited = audited;
  }

  set(row: number, mark: Mark): void {
    this.flags ??= new Uint8Array(this.length);
    this.flags[row] = mark;
  }

  setWithCondition(row: number, mark: Mark, condition: ErrorCode): void {
    this.set(row, mark);
    this.conditions ??= new Map();
    this.conditions.set(row, condition);
  }
}

export interface KernelSettings {
  readonly timeZone: string;
  /** For the few values that differ by mode without failing, such as the text of a tiny decimal. */
  readonly legacy?: boolean;
}

/**
 * Casts the non-null values of a scalar column. The result shares the source's validity; null rows get no mark.
 */
export type Kernel = (source: Column, target: DataType, marks: Marks, settings: KernelSettings) => Column;
