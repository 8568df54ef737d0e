// Booleans by the words that a contract states.

import { getBit, newBitmap, setBit } from '../../../columns/bitmap.js';
import { type Column, isValid, wasUnquoted, withValidity } from '../../../columns/column.js';
import { trimmedEnd, trimmedStart } from '../../../scalars/ascii.js';
import { decodeUtf8 } from '../../../scalars/utf8.js';
import type { DataType } from '../../../types/model.js';
import { type Kernel, Mark, type Marks } from '../../kernel.js';
import type { TextParsing } from '../../text-parsing.js';
import { textToBoolean } from '../booleans.js';
import { resultOf } from '../buffers.js';

const SPARK_TRUE = ['true', 't', 'yes', 'y', '1'];
const SPARK_FALSE = ['false', 'f', 'no', 'n', '0'];

type WordSettings = Pick<TextParsing, 'trueValues' | 'falseValues'>;

export const hasWords = ({ trueValues, falseValues }: WordSettings): boolean =>
  trueValues !== undefined || falseValues !== undefined;

/** A word as values are compared with it. */
export const plainWord = (word: string): string => word.trim().toLowerCase();

/** The words for each value, in lower case. A list that is not stated is Spark's, less the words of the other. */
export function wordsOf(settings: WordSettings): { readonly truths: string[]; readonly falsehoods: string[] } {
  const [truths, falsehoods] = [settings.trueValues?.map(plainWord), settings.falseValues?.map(plainWord)];
  return {
    truths: truths ?? SPARK_TRUE.filter((word) => !falsehoods?.includes(word)),
    falsehoods: falsehoods ?? SPARK_FALSE.filter((word) => !truths?.includes(word)),
  };
}

/** Follows a text byte by byte through the usual spellings of the words. Others are decoded and looked up. */
class WordTable {
  /** For each state and byte, the next state. State 0 is a dead end, and 1 the start. */
  readonly #next: Int32Array;
  /** For each state: 1 where a true word ends, 0 where a false one does, else -1. */
  readonly #meanings: Int8Array;
  readonly #byWord: ReadonlyMap<string, number>;

  constructor(settings: WordSettings) {
    const { truths, falsehoods } = wordsOf(settings);
    this.#byWord = new Map([
      ...truths.map((word) => [word, 1] as const),
      ...falsehoods.map((word) => [word, 0] as const),
    ]);
    const spellings = [...this.#byWord].flatMap(([word, meaning]) =>
      [...new Set([word, word.toUpperCase(), word.replace(/^./u, (first) => first.toUpperCase())])]
        .filter((spelling) => spelling.toLowerCase() === word)
        .map((spelling) => ({ bytes: new TextEncoder().encode(spelling), meaning })),
    );
    const most = spellings.reduce((sum, { bytes }) => sum + bytes.length, 2);
    this.#next = new Int32Array(256 * most);
    this.#meanings = new Int8Array(most).fill(-1);
    let states = 2;
    for (const { bytes, meaning } of spellings) {
      let state = 1;
      for (const byte of bytes) {
        this.#next[256 * state + byte] ||= states++;
        state = this.#next[256 * state + byte];
      }
      this.#meanings[state] = meaning;
    }
  }

  meaningOf(data: Uint8Array, from: number, to: number): number {
    let state = 1;
    for (let at = from; at < to; at++) state = this.#next[256 * state + data[at]];
    if (this.#meanings[state] >= 0) return this.#meanings[state];
    const start = trimmedStart(data, from, to, false);
    return this.#byWord.get(decodeUtf8(data, start, trimmedEnd(data, start, to, false)).toLowerCase()) ?? -1;
  }
}

function readWords(source: Column, target: DataType, marks: Marks, table: WordTable): Column {
  const { data, offsets, length } = source;
  const bits = newBitmap(length);
  let typed: Uint8Array | undefined;
  for (let row = 0; row < length; row++) {
    if (!isValid(source, row)) continue;
    const meaning = table.meaningOf(data, offsets[row], offsets[row + 1]);
    if (meaning >= 0) bits[row >> 3] |= meaning << (row & 7);
    else if (wasUnquoted(source, row)) {
      typed ??= newBitmap(length);
      setBit(typed, row);
    } else marks.set(row, Mark.Malformed);
  }
  if (typed) {
    // JSON's own true and false are booleans already, whatever the words for text are.
    const plain = textToBoolean(withValidity(source, typed), target, marks).data;
    for (let row = 0; row < length; row++) if (getBit(typed, row) && getBit(plain, row)) setBit(bits, row);
  }
  return resultOf(source, target, bits);
}

export function wordsKernel(settings: WordSettings): Kernel {
  const table = new WordTable(settings);
  return (source, target, marks) => readWords(source, target, marks, table);
}
