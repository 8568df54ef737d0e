// From a moment that a text states to a stored value, with the mark that it earns.

import { SECONDS_PER_DAY } from '../../../scalars/time/calendar.js';
import { fitsMicros, storeMicros } from '../../../scalars/time/micros.js';
import type { Moment } from '../../../scalars/time/moment.js';
import type { Zone } from '../../../scalars/zones/zone.js';
import { Mark } from '../../kernel.js';

/** Days that a timestamp holds with room to spare. */
const SURE_DAYS = 100_000_000;

const localOf = ({ days, second }: Moment): number => days * SECONDS_PER_DAY + second;

/** Whether the stated zone matters: without it, the local time would be read as another instant. */
function needsItsZone(moment: Moment, zone: Zone): boolean {
  return moment.zone !== null && moment.zone.offsetOfLocal(localOf(moment)) !== zone.offsetOfLocal(localOf(moment));
}

/** Whether a moment says more than its date does. */
export function isMoreThanDate(moment: Moment, zone: Zone): boolean {
  return moment.second !== 0 || moment.micros !== 0 || moment.isCut || needsItsZone(moment, zone);
}

/** Stores a `timestamp`. `zone` serves where the text states none. */
export function storeInstant(words: Int32Array, row: number, moment: Moment, zone: Zone, audited: boolean): Mark {
  const stated = moment.zone ?? zone;
  const local = localOf(moment);
  const instant = local - stated.offsetOfLocal(local);
  if (!fitsMicros(instant, moment.micros)) return Mark.Overflow;
  storeMicros(words, row, instant, moment.micros);
  return audited && (moment.isCut || instant + stated.offsetAt(instant) !== local) ? Mark.Lost : Mark.Fits;
}

/** Stores a `timestamp_ntz`, which ignores a stated zone. */
export function storeLocal(words: Int32Array, row: number, moment: Moment, zone: Zone, audited: boolean): Mark {
  const local = localOf(moment);
  if (!fitsMicros(local, moment.micros)) return Mark.Overflow;
  storeMicros(words, row, local, moment.micros);
  return audited && (moment.isCut || needsItsZone(moment, zone)) ? Mark.Lost : Mark.Fits;
}

/** Stores the date that `zone` has at the moment's instant, as `to_date` does with a pattern. */
export function storeDay(days: Int32Array, row: number, moment: Moment, zone: Zone, audited: boolean): Mark {
  days[row] = moment.days;
  if (!zone.isFixed || moment.zone !== null || Math.abs(moment.days) > SURE_DAYS) {
    const local = localOf(moment);
    const instant = local - (moment.zone ?? zone).offsetOfLocal(local);
    if (!fitsMicros(instant, moment.micros)) return Mark.Overflow;
    days[row] = Math.floor((instant + zone.offsetAt(instant)) / SECONDS_PER_DAY);
  }
  return audited && (days[row] !== moment.days || isMoreThanDate(moment, zone)) ? Mark.Lost : Mark.Fits;
}
