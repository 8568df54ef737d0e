import { blankColumn, type Column, int32s, isValid } from '../../../columns/column.js';
import { IntervalText } from '../../../scalars/time/interval-text.js';
import type { IntervalType } from '../../../scalars/time/interval-units.js';
import { fitsMicros, MICROS_PER_SECOND, storeMicros } from '../../../scalars/time/micros.js';
import type { DataType } from '../../../types/model.js';
import { Mark, type Marks } from '../../kernel.js';
import { sinkFor, textResultOf } from '../buffers.js';

const OUT_OF_RANGE = 'INVALID_INTERVAL_FORMAT.INTERVAL_PARSING';
const UNMATCHED = {
  day_time_interval: 'INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING_WITH_NOTICE',
  year_month_interval: 'INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING',
} as const;

function storeMonths(months: Int32Array, row: number, { isNegative, size }: IntervalText): boolean {
  months[row] = isNegative ? -size : size;
  return size <= (isNegative ? 2 ** 31 : 2 ** 31 - 1);
}

function storeDuration(words: Int32Array, row: number, { isNegative, size, micros }: IntervalText): boolean {
  const borrows = isNegative && micros > 0;
  const seconds = isNegative ? -size - (borrows ? 1 : 0) : size;
  const past = borrows ? MICROS_PER_SECOND - micros : micros;
  storeMicros(words, row, seconds, past);
  return fitsMicros(seconds, past);
}

function storeInterval(words: Int32Array, row: number, text: IntervalText, type: IntervalType): Mark {
  if (text.hasOverfullField) return Mark.Fatal;
  if (type.kind === 'year_month_interval') return storeMonths(words, row, text) ? Mark.Fits : Mark.Fatal;
  if (type.startField === 'second' && text.isNegative && text.size === 0 && text.micros > 0) {
    // Spark takes the sign of lone seconds from their whole part, so -0.5 loses it.
    storeMicros(words, row, 0, text.micros);
    return Mark.Corrupted;
  }
  if (storeDuration(words, row, text)) return text.isCut ? Mark.Lost : Mark.Fits;
  // Spark multiplies a lone count of days, hours or minutes without a check.
  return type.startField === type.endField && type.endField !== 'second' ? Mark.Corrupted : Mark.Fatal;
}

/** Text that is no interval raises in legacy mode too. */
export function textToInterval(source: Column, target: DataType, marks: Marks): Column {
  const { length, validity, data, offsets } = source;
  const type = target as IntervalType;
  const result = blankColumn(target, length, validity);
  const words = int32s(result);
  const text = new IntervalText(type);
  for (let row = 0; row < length; row++) {
    if (!isValid(source, row)) continue;
    const isRead = text.read(data, offsets[row], offsets[row + 1]);
    const mark = isRead ? storeInterval(words, row, text, type) : Mark.Fatal;
    if (mark === Mark.Fatal) marks.setWithCondition(row, mark, isRead ? OUT_OF_RANGE : UNMATCHED[type.kind]);
    else if (marks.audited && mark !== Mark.Fits) marks.set(row, mark);
  }
  return result;
}

export function intervalToText(source: Column, target: DataType, marks: Marks): Column {
  const { length, type } = source;
  const words = int32s(source);
  const text = new IntervalText(type as IntervalType);
  const sink = sinkFor(source, 32);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (isValid(source, row)) {
      const isWhole =
        type.kind === 'year_month_interval'
          ? text.write(sink, words[row] < 0, Math.abs(words[row]), 0)
          : text.writeDuration(sink, words[2 * row], words[2 * row + 1]);
      if (marks.audited && !isWhole) marks.set(row, Mark.Lost);
    }
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}
