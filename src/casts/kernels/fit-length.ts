import { type Column, isValid } from '../../columns/column.js';
import { SPACE } from '../../scalars/ascii.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { countCharacters } from '../../scalars/utf8.js';
import type { CharType, VarcharType } from '../../types/model.js';
import { Mark, type Marks } from '../kernel.js';
import { textResultOf } from './buffers.js';

/** Spaces to add to each text, or to take from its end if negative; null when all stay as they are. */
function findPadding(source: Column, { kind, length: limit }: CharType | VarcharType, marks: Marks): Int32Array | null {
  const { data, offsets, length } = source;
  let padding: Int32Array | null = null;
  for (let row = 0; row < length; row++) {
    const end = offsets[row + 1];
    if ((kind === 'varchar' && end - offsets[row] <= limit) || !isValid(source, row)) continue;
    const room = limit - countCharacters(data, offsets[row], end);
    if (room === 0 || (room > 0 && kind === 'varchar')) continue;
    let at = end + room;
    while (at < end && data[at] === SPACE) at++;
    if (at < end) marks.set(row, Mark.Overflow);
    else {
      padding ??= new Int32Array(length);
      padding[row] = room;
    }
  }
  return padding;
}

/** Spark's rule for writing to a char or varchar: spaces past the length go, and a char is padded to it. */
export function fitLength(source: Column, target: CharType | VarcharType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const padding = findPadding(source, target, marks);
  if (padding === null) return textResultOf(source, target, data, offsets);
  const sink = new ByteSink(data.length);
  const fitted = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    sink.copy(data, offsets[row], offsets[row + 1] + Math.min(padding[row], 0));
    if (padding[row] > 0) {
      sink.reserve(padding[row]).fill(SPACE, sink.length, sink.length + padding[row]);
      sink.length += padding[row];
    }
    fitted[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), fitted);
}
