// A time of day read by a pattern, and any date or time written by one.

import { blankColumn, type Column, int32s, isValid } from '../../../columns/column.js';
import { numberOfWords } from '../../../scalars/numbers/small-words.js';
import { PatternReader } from '../../../scalars/patterns/pattern-reader.js';
import { stepsOf } from '../../../scalars/patterns/steps.js';
import { tokensOf } from '../../../scalars/patterns/tokens.js';
import { patternWriter, type Shown } from '../../../scalars/patterns/writer.js';
import { civilOf, SECONDS_PER_DAY } from '../../../scalars/time/calendar.js';
import { microsPast, secondsOf } from '../../../scalars/time/micros.js';
import { Moment } from '../../../scalars/time/moment.js';
import { NANOS_PER_SECOND, nanosPerDigit } from '../../../scalars/time/time-of-day.js';
import { zoneOf } from '../../../scalars/zones/zone-lookup.js';
import type { DataType, TimeType } from '../../../types/model.js';
import { STRING } from '../../../types/nodes.js';
import { type Kernel, Mark } from '../../kernel.js';
import { sinkFor, textResultOf } from '../buffers.js';
import { storeTime } from './time-of-day.js';

/** Reads text by a pattern, to a TIME. A date or an offset in the text is dropped, which is a loss. */
export function timePatternKernel(pattern: string): Kernel {
  const reader = new PatternReader(stepsOf(tokensOf(pattern, true), undefined));
  return (source, target, marks) => {
    const { length, validity, data, offsets } = source;
    const result = blankColumn(target, length, validity);
    const words = int32s(result);
    const unit = nanosPerDigit((target as TimeType).precision);
    const moment = new Moment();
    for (let row = 0; row < length; row++) {
      if (!isValid(source, row)) continue;
      if (!reader.read(data, offsets[row], offsets[row + 1], moment, true) || (marks.audited && reader.isEmpty)) {
        marks.set(row, Mark.Malformed);
        continue;
      }
      const mark = storeTime(words, row, moment.second * NANOS_PER_SECOND + reader.nanos, unit);
      if (mark === Mark.Lost || moment.days !== 0 || moment.zone !== null) marks.set(row, Mark.Lost);
    }
    return result;
  };
}

/** Writes dates, times or timestamps by a pattern. A bad pattern is refused here, before any row. */
export function patternTexts(pattern: string, { kind }: DataType, timeZone: string): (source: Column) => Column {
  const [isInstant, isTime] = [kind === 'timestamp', kind === 'time'];
  const available = { clock: kind !== 'date', date: !isTime, zone: isInstant ? timeZone : undefined };
  const write = patternWriter(pattern, tokensOf(pattern, isTime, 'write'), available);
  const zone = zoneOf(isInstant ? timeZone : 'UTC');
  return (source) => {
    const words = int32s(source);
    const [sink, offsets] = [sinkFor(source, pattern.length), new Int32Array(source.length + 1)];
    const shown: Shown = { year: 0, month: 0, day: 0, days: 0, second: 0, nanos: 0, offset: 0 };
    for (let row = 0; row < source.length; row++) {
      if (isValid(source, row)) {
        let seconds = words[row] * SECONDS_PER_DAY;
        if (isTime) {
          shown.nanos = numberOfWords(words, 2 * row) % NANOS_PER_SECOND;
          seconds = (numberOfWords(words, 2 * row) - shown.nanos) / NANOS_PER_SECOND;
        } else if (kind !== 'date') {
          seconds = secondsOf(words[2 * row], words[2 * row + 1]);
          shown.nanos = microsPast(words[2 * row], seconds) * 1000;
        }
        shown.offset = zone.offsetAt(seconds);
        shown.days = Math.floor((seconds + shown.offset) / SECONDS_PER_DAY);
        shown.second = seconds + shown.offset - shown.days * SECONDS_PER_DAY;
        civilOf(shown.days, shown);
        sink.text(write(shown));
      }
      offsets[row + 1] = sink.length;
    }
    return textResultOf(source, STRING, sink.written(), offsets);
  };
}
