import { blankColumn, type Column, int32s, isValid, makeColumn } from '../../../columns/column.js';
import { ByteSink } from '../../../scalars/byte-sink.js';
import { IntervalText } from '../../../scalars/interval-text.js';
import type { IntervalType } from '../../../scalars/interval-units.js';
import { fitsMicros, MICROS_PER_SECOND, storeMicros } from '../../../scalars/micros.js';
import type { DataType } from '../../../types/model.js';
import { Mark, type Marks } from '../../kernel.js';

const OUT_OF_RANGE = 'INVALID_INTERVAL_FORMAT.INTERVAL_PARSING';
const UNMATCHED = {
  day_time_interval: 'INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING_WITH_NOTICE',
  year_month_interval: 'INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING',
};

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

/** Text that is no interval raises in legacy mode too. */
export function textToInterval(source: Column, target: DataType, marks: Marks): Column {
  const { length, validity, data, offsets } = source;
  const type = target as IntervalType;
  const result = blankColumn(target, length, validity);
  const words = int32s(result);
  const text = new IntervalText(type);
  const isMonths = type.kind === 'year_month_interval';
  // Spark multiplies a lone count of days, hours or minutes without a check.
  const wraps = !isMonths && type.startField === type.endField && type.endField !== 'second';
  for (let row = 0; row < length; row++) {
    if (!isValid(source, row)) continue;
    if (!text.read(data, offsets[row], offsets[row + 1])) marks.setWithCondition(row, Mark.Fatal, UNMATCHED[type.kind]);
    else if (!text.hasOverfullField && (isMonths ? storeMonths(words, row, text) : storeDuration(words, row, text))) {
      if (marks.audited && text.isCut) marks.set(row, Mark.Lost);
    } else if (wraps) marks.set(row, Mark.Corrupted);
    else marks.setWithCondition(row, Mark.Fatal, OUT_OF_RANGE);
  }
  return result;
}

export function intervalToText(source: Column, target: DataType, marks: Marks): Column {
  const { length, validity, type } = source;
  const words = int32s(source);
  const text = new IntervalText(type as IntervalType);
  const sink = new ByteSink(32 * length);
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
  return makeColumn(target, length, { validity, offsets, data: sink.written() });
}
