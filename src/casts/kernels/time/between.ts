// Between dates, timestamps and timestamps without a zone.

import { blankColumn, type Column, int32s, isValid, withType } from '../../../columns/column.js';
import { SECONDS_PER_DAY } from '../../../scalars/time/calendar.js';
import { fitsMicros, microsPast, secondsOf, storeMicros } from '../../../scalars/time/micros.js';
import type { Zone } from '../../../scalars/zones/zone.js';
import { zoneOf } from '../../../scalars/zones/zone-lookup.js';
import type { DataType } from '../../../types/model.js';
import { type KernelSettings, Mark, type Marks } from '../../kernel.js';

/** The zone in which a type's microseconds show as a date and a time. */
export function clockZone(type: DataType, { timeZone }: KernelSettings): Zone {
  return zoneOf(type.kind === 'timestamp' ? timeZone : 'UTC');
}

const dayAt = (instant: number, zone: Zone): number => Math.floor((instant + zone.offsetAt(instant)) / SECONDS_PER_DAY);

export function dateToTimestamp(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const result = blankColumn(target, source.length, source.validity);
  const [days, words] = [int32s(source), int32s(result)];
  const zone = clockZone(target, settings);
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const instant = zone.startOfDay(days[row]);
    storeMicros(words, row, instant, 0);
    if (!fitsMicros(instant, 0)) marks.set(row, Mark.Fatal);
    // A zone that crossed the date line skipped a whole day, and Spark gives the next.
    else if (marks.audited && dayAt(instant, zone) !== days[row]) marks.set(row, Mark.Corrupted);
  }
  return result;
}

export function timestampToDate(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const result = blankColumn(target, source.length, source.validity);
  const [words, days] = [int32s(source), int32s(result)];
  const zone = clockZone(source.type, settings);
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const instant = secondsOf(words[2 * row], words[2 * row + 1]);
    days[row] = dayAt(instant, zone);
    if (marks.audited && (microsPast(words[2 * row], instant) !== 0 || zone.startOfDay(days[row]) !== instant))
      marks.set(row, Mark.Lost);
  }
  return result;
}

function shift(source: Column, target: DataType, marks: Marks, zone: Zone, toLocal: boolean): Column {
  if (zone === zoneOf('UTC')) return withType(source, target);
  const result = blankColumn(target, source.length, source.validity);
  const [words, shifted] = [int32s(source), int32s(result)];
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const from = secondsOf(words[2 * row], words[2 * row + 1]);
    const micros = microsPast(words[2 * row], from);
    const to = toLocal ? from + zone.offsetAt(from) : from - zone.offsetOfLocal(from);
    storeMicros(shifted, row, to, micros);
    if (!fitsMicros(to, micros)) marks.set(row, Mark.Fatal);
    // The way back ends elsewhere from a gap, and from the second pass through an overlap.
    else if (marks.audited && (toLocal ? to - zone.offsetOfLocal(to) : to + zone.offsetAt(to)) !== from)
      marks.set(row, Mark.Lost);
  }
  return result;
}

export function instantToLocal(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  return shift(source, target, marks, zoneOf(settings.timeZone), true);
}

export function localToInstant(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  return shift(source, target, marks, zoneOf(settings.timeZone), false);
}
