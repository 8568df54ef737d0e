import { type Column, int32s, isValid } from '../../../columns/column.js';
import { SPACE } from '../../../scalars/ascii.js';
import { MOST_DATETIME_BYTES, putDateAndClock, writeIsoDate } from '../../../scalars/time/iso.js';
import { microsPast, secondsOf } from '../../../scalars/time/micros.js';
import { putFraction } from '../../../scalars/time/time-digits.js';
import type { DataType } from '../../../types/model.js';
import { type KernelSettings, Mark, type Marks } from '../../kernel.js';
import { sinkFor, textResultOf } from '../buffers.js';
import { clockZone } from './between.js';

export function dateToText(source: Column, target: DataType): Column {
  const { length } = source;
  const days = int32s(source);
  const sink = sinkFor(source, 10);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (isValid(source, row)) writeIsoDate(sink, days[row]);
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}

export function timestampToText(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const { length } = source;
  const words = int32s(source);
  const zone = clockZone(source.type, settings);
  const sink = sinkFor(source, 26);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (isValid(source, row)) {
      const instant = secondsOf(words[2 * row], words[2 * row + 1]);
      const offset = zone.offsetAt(instant);
      const bytes = sink.reserve(MOST_DATETIME_BYTES);
      const clockEnd = putDateAndClock(bytes, sink.length, instant + offset, SPACE);
      sink.length = putFraction(bytes, clockEnd, microsPast(words[2 * row], instant));
      if (marks.audited && zone.offsetOfLocal(instant + offset) !== offset) marks.set(row, Mark.Lost);
    }
    offsets[row + 1] = sink.length;
  }
  return textResultOf(source, target, sink.written(), offsets);
}
