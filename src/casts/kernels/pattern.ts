import { blankColumn, type Column, int32s, isValid } from '../../columns/column.js';
import { viewOf } from '../../scalars/bytes.js';
import { type DateLayout, dateLayoutOf } from '../../scalars/patterns/date-layout.js';
import { PatternReader } from '../../scalars/patterns/pattern-reader.js';
import { type QuickReader, quickReaderOf } from '../../scalars/patterns/quick-reader.js';
import { stepsOf } from '../../scalars/patterns/steps.js';
import { tokensOf } from '../../scalars/patterns/tokens.js';
import { Moment } from '../../scalars/time/moment.js';
import type { Zone } from '../../scalars/zones/zone.js';
import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import type { DataType } from '../../types/model.js';
import { type Kernel, Mark, type Marks } from '../kernel.js';
import { FIRST_DAY, isFarByPattern } from '../plausible.js';
import { storeDay, storeInstant, storeLocal } from './time/moments.js';

const UNPARSED = 'CANNOT_PARSE_TIMESTAMP';

/** The readers of one pattern, fastest first. The last takes whatever the others leave. */
interface Readers {
  readonly layout: DateLayout | null;
  readonly quick: QuickReader | null;
  readonly general: PatternReader;
}

/** Stores the dates of the year 1 or later that suit a layout, from `first` on, and returns the first row that does not. */
function storeLaidOut(source: Column, view: DataView, days: Int32Array, first: number, layout: DateLayout): number {
  const { length, data, offsets } = source;
  for (let row = first; row < length; row++) {
    const found = layout.read(data, view, offsets[row], offsets[row + 1]);
    if (found >= FIRST_DAY) days[row] = found;
    else if (isValid(source, row)) return row;
  }
  return length;
}

function readByPattern(source: Column, target: DataType, marks: Marks, zone: Zone, readers: Readers): Column {
  const { length, validity, data, offsets } = source;
  const { quick, general } = readers;
  const { audited } = marks;
  const result = blankColumn(target, length, validity);
  const words = int32s(result);
  const view = viewOf(data);
  const [isDate, isLocal] = [target.kind === 'date', target.kind === 'timestamp_ntz'];
  // Only at a fixed offset is every written date a day that the zone had.
  const layout = isDate && zone.isFixed ? readers.layout : null;
  const moment = new Moment();
  for (let row = 0; row < length; row++) {
    if (layout !== null) row = storeLaidOut(source, view, words, row, layout);
    if (row === length || !isValid(source, row)) continue;
    const start = offsets[row];
    const end = offsets[row + 1];
    const isQuick = quick?.read(data, start, end, moment);
    if (!isQuick && !general.read(data, start, end, moment, isLocal)) {
      marks.set(row, Mark.Malformed);
      continue;
    }
    let mark: Mark;
    if (isDate) mark = storeDay(words, row, moment, zone, audited);
    else if (isLocal) mark = storeLocal(words, row, moment, zone, audited);
    else mark = storeInstant(words, row, moment, zone, audited);
    const isInvented = audited && ((!isQuick && general.isEmpty) || isFarByPattern(moment.days, data, start, end));
    // Spark's functions raise an error of their own here. In a plan it is one more text that does not fit, on both engines.
    if (mark === Mark.Overflow) marks.setWithCondition(row, Mark.Fatal, audited ? UNPARSED : 'DATETIME_OVERFLOW');
    else if (isInvented) marks.setWithCondition(row, Mark.Corrupted, UNPARSED);
    else if (audited && !isQuick && general.isMisread) marks.set(row, Mark.Corrupted);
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
  const readers = { layout: dateLayoutOf(steps), quick: quickReaderOf(steps), general: new PatternReader(steps) };
  return (source, target, marks, { timeZone }) => readByPattern(source, target, marks, zoneOf(timeZone), readers);
}
