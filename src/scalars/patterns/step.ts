import { isDigit } from '../ascii.js';
import type { Fields } from './fields.js';
import type { Words } from './words.js';

/** Reads one part of a text into `fields`, and returns where it stopped, or -1. */
export type PartReader = (bytes: Uint8Array, start: number, end: number, fields: Fields) => number;

export const BYTE = 0;
export const NUMBER = 1;
export const FRACTION = 2;
export const PART = 3;
export const OPTIONAL = 4;

export const NO_FIELD = -1;
/** By the count of digits in a fraction of a second. */
export const NANOS_PER_UNIT = [0, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

/** The signs that a number may have. A `wide` one needs a plus when, and only when, it has more than its least digits. */
export type Signs = 'none' | 'minus' | 'wide';

/** One class for every kind of step, so that the loop over them sees one shape. */
export class PatternStep {
  kind = BYTE;
  /** A byte matches if it equals `byte` once the bits of `fold` are set. */
  byte = 0;
  fold = 0;
  field = NO_FIELD;
  least = 0;
  most = 0;
  signs: Signs = 'none';
  /** Digits to leave for the fixed-width numbers that follow without a separator. */
  reserved = 0;
  /** Added to the number: the century of a two-digit year. */
  base = 0;
  /** For a part that is one of some words, which `read` matches. */
  words: Words | null = null;
  read: PartReader | null = null;
  section: readonly PatternStep[] | null = null;
}

/** Whether a step is one byte that stands for itself alone, and is no digit. */
export const isSeparator = (step?: PatternStep): boolean =>
  step?.kind === BYTE && step.fold === 0 && !isDigit(step.byte);
