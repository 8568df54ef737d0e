// The fast path: well-formed records of one line, searched four bytes a step. It leaves all others to split.ts.

import { CR, LF, SPACE } from '../../scalars/ascii.js';
import type { FieldTable } from './field-table.js';
import { type CsvLayout, isDump } from './layout.js';
import { afterMark, EMPTY, holdsAt, isCommentAt } from './split.js';

const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const PAST_LINE_ENDS = (CR + 1) * ONES;

/** Sets the high bit of the first byte of `word` that is the one repeated in `pattern`. Later bits mean nothing. */
const marksOf = (word: number, pattern: number): number => (((word ^ pattern) - ONES) | 0) & ~(word ^ pattern);
/** Likewise for the first byte that is a line end or a lower control character. */
const controlMarks = (word: number): number => ((word - PAST_LINE_ENDS) | 0) & ~word;
const firstMarked = (marks: number): number => (31 - Math.clz32(marks & -marks)) >> 3;

export function canScan(layout: CsvLayout): boolean {
  return layout.delimiter.length === 1 && !layout.skipsSpaces && !isDump(layout);
}

/** Whether a well-formed line may be no row: a comment, the header again or only delimiters. Its bounds start at `slot`. */
function needsCare(bytes: Uint8Array, start: number, bounds: Int32Array, slot: number, layout: CsvLayout): boolean {
  if (afterMark(bytes, start) > start || isCommentAt(bytes, start, layout)) return true;
  const { header, names } = layout;
  if (header !== undefined && header.keyField < names.length) {
    const key = slot + 2 * header.keyField;
    if (bounds[key + 1] - bounds[key] === header.keyBytes.length && holdsAt(bytes, bounds[key], header.keyBytes))
      return true;
  }
  for (let at = slot + 2 * names.length - 2; at >= slot; at -= 2) if (bounds[at] !== bounds[at + 1]) return false;
  return true;
}

/**
 * Adds the records from `from` on to `fields`, one a line starting at `firstLine`, up to the first that is unusual or
 * that comes within a few bytes of `limit`. Returns where that one starts.
 */
export function scanRecords(
  bytes: Uint8Array,
  view: DataView,
  from: number,
  limit: number,
  firstLine: number,
  layout: CsvLayout,
  fields: FieldTable,
): number {
  const { quote, escape: mark, spareFields, returnEndsLine } = layout;
  const delimiter = layout.delimiter[0];
  const delimiters = Math.imul(delimiter, ONES);
  const quotes = Math.imul(quote, ONES);
  const escapes = Math.imul(mark, ONES);
  const { stride } = fields;
  const lastWord = limit - 8;
  for (let record = from, line = firstLine; ; line++) {
    fields.reserve();
    const { bounds } = fields;
    let at = record;
    // A line that starts with a blank may be nothing else.
    if (at > lastWord || (stride === 2 && bytes[at] <= SPACE)) return record;
    for (let slot = fields.rows * stride, last = slot + stride - 2; ; slot += 2) {
      const start = at;
      let stop = 0;
      if (bytes[at] === quote) {
        let hasEscapes = false;
        for (at++; ; ) {
          if (at > lastWord) return record;
          const word = view.getInt32(at, true);
          const marks = (marksOf(word, quotes) | marksOf(word, escapes) | controlMarks(word)) & HIGH_BITS;
          if (marks === 0) {
            at += 4;
            continue;
          }
          at += firstMarked(marks);
          const byte = bytes[at];
          if (byte === mark && bytes[at + 1] === quote) {
            hasEscapes = true;
            at += 2;
          } else if (byte === quote) break;
          else return record;
        }
        bounds[slot] = start + 1;
        bounds[slot + 1] = hasEscapes ? ~at : at;
        stop = bytes[++at];
      } else {
        for (; ; at += 4) {
          if (at > lastWord) return record;
          const word = view.getInt32(at, true);
          const marks = (marksOf(word, delimiters) | controlMarks(word)) & HIGH_BITS;
          if (marks === 0) continue;
          const nth = firstMarked(marks);
          at += nth;
          stop = (word >> (nth << 3)) & 0xff;
          break;
        }
        bounds[slot] = at === start ? EMPTY : start;
        bounds[slot + 1] = at === start ? EMPTY : at;
      }
      if (slot === last) break;
      if (stop !== delimiter) return record;
      at++;
    }
    for (let spare = 0; spare < spareFields; spare++) if (bytes[at++] !== delimiter) return record;
    if (bytes[at] === CR && bytes[at + 1] === LF) at++;
    else if (bytes[at] !== LF && !(bytes[at] === CR && returnEndsLine)) return record;
    if (needsCare(bytes, record, bounds, fields.rows * stride, layout)) return record;
    fields.lines[fields.rows++] = line;
    record = at + 1;
  }
}
