import { ByteSink } from '../scalars/byte-sink.js';
import { numberOfWords } from '../scalars/numbers/small-words.js';
import { MOST_DATETIME_BYTES, writeIsoDate, writeIsoTimestamp } from '../scalars/time/iso.js';
import { writeTime } from '../scalars/time/time-of-day.js';
import { STRING } from '../types/nodes.js';
import { type Column, int32s, isValid, makeColumn } from './column.js';

/** Dates, times or timestamps as ISO 8601 text. An instant is in UTC, and ends in `Z`. */
export function isoTextOf(column: Column): Column {
  const { type, length, validity } = column;
  const isDate = type.kind === 'date';
  const isInstant = type.kind === 'timestamp';
  const words = int32s(column);
  const usual = isDate ? '2020-10-27' : '2020-10-27T01:02:03.123456Z';
  const sink = new ByteSink(length * usual.length + MOST_DATETIME_BYTES);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (isValid(column, row)) {
      if (isDate) writeIsoDate(sink, words[row]);
      else if (type.kind === 'time') writeTime(sink, numberOfWords(words, 2 * row), 3);
      else writeIsoTimestamp(sink, words[2 * row], words[2 * row + 1], isInstant);
    }
    offsets[row + 1] = sink.length;
  }
  return makeColumn(STRING, length, { validity, offsets, data: sink.written() });
}
