import { getBit } from '../../columns/bitmap.js';
import { blankColumn, type Column, int32s } from '../../columns/column.js';
import { PatternReader } from '../../scalars/patterns/pattern-reader.js';
import { type QuickReader, quickReaderOf } from '../../scalars/patterns/quick-reader.js';
import { stepsOf } from '../../scalars/patterns/steps.js';
import { tokensOf } from '../../scalars/patterns/tokens.js';
import { Moment } from '../../scalars/time/moment.js';
import { type Zone, zoneOf } from '../../scalars/zones/zone.js';
import type { DataType } from '../../types/model.js';
import { type Kernel, Mark, type Marks } from '../kernel.js';
import { storeDay, storeInstant, storeLocal } from './time/moments.js';

function readByPattern(
  source: Column,
  target: DataType,
  marks: Marks,
  zone: Zone,
  reader: PatternReader,
  quick: QuickReader | null,
): Column {
  const { length, validity, data, offsets } = source;
  const { audited } = marks;
  const result = blankColumn(target, length, validity);
  const words = int32s(result);
  const [isDate, isLocal] = [target.kind === 'date', target.kind === 'timestamp_ntz'];
  const moment = new Moment();
  for (let row = 0; row < length; row++) {
    if (validity !== null && !getBit(validity, row)) continue;
    const start = offsets[row];
    const end = offsets[row + 1];
    const isQuick = quick?.read(data, start, end, moment);
    if (!isQuick && !reader.read(data, start, end, moment, isLocal)) {
      marks.set(row, Mark.Malformed);
      continue;
    }
    let mark: Mark;
    if (isDate) mark = storeDay(words, row, moment, zone, audited);
    else if (isLocal) mark = storeLocal(words, row, moment, zone, audited);
    else mark = storeInstant(words, row, moment, zone, audited);
    if (mark === Mark.Overflow) marks.setWithCondition(row, Mark.Fatal, 'DATETIME_OVERFLOW');
    else if (audited && !isQuick && reader.isMisread) marks.set(row, Mark.Corrupted);
    else if (mark !== Mark.Fits) marks.set(row, mark);
  }
  return result;
}

/**
 * Reads text by a Spark date pattern, to a date or either timestamp. A bad pattern or locale is refused here, before
 * any row; `forLocal` gives the refusal the condition that `to_timestamp_ntz` has.
 */
export function patternKernel(pattern: string, locale?: string, forLocal = false): Kernel {
  const steps = stepsOf(tokensOf(pattern, forLocal), locale);
  const [reader, quick] = [new PatternReader(steps), quickReaderOf(steps)];
  return (source, target, marks, { timeZone }) => readByPattern(source, target, marks, zoneOf(timeZone), reader, quick);
}
