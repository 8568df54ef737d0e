import { type Column, isValid, makeColumn } from '../../../columns/column.js';
import { arrayOf, STRING } from '../../../types/nodes.js';

function holdsRestAt(data: Uint8Array, at: number, end: number, separator: Uint8Array): boolean {
  if (at + separator.length > end) return false;
  for (let nth = 1; nth < separator.length; nth++) if (data[at + nth] !== separator[nth]) return false;
  return true;
}

/** Each text as the array of its pieces between separators. The empty text has no pieces. */
export function splitTexts(source: Column, separatorText: string): Column {
  const { data, offsets, length, validity } = source;
  const separator = new TextEncoder().encode(separatorText);
  const first = separator[0];
  const output = new Uint8Array(data.length);
  const starts = new Int32Array(length + 1);
  let ends = new Int32Array(4 * length + 2);
  let pieces = 0;
  let written = 0;
  for (let row = 0; row < length; row++) {
    const end = offsets[row + 1];
    let at = offsets[row];
    if (at < end && isValid(source, row)) {
      // A text has at most one piece more than it has bytes.
      if (pieces + end - at + 2 > ends.length) {
        const larger = new Int32Array(2 * ends.length + end - at + 2);
        larger.set(ends);
        ends = larger;
      }
      while (at < end) {
        const byte = data[at];
        if (byte === first && holdsRestAt(data, at, end, separator)) {
          ends[++pieces] = written;
          at += separator.length;
        } else {
          output[written++] = byte;
          at++;
        }
      }
      ends[++pieces] = written;
    }
    starts[row + 1] = pieces;
  }
  const elements = makeColumn(STRING, pieces, {
    data: output.subarray(0, written),
    offsets: ends.subarray(0, pieces + 1),
  });
  return makeColumn(arrayOf(STRING), length, { validity, offsets: starts, children: [elements] });
}
