import { putLongWords } from '../../scalars/numbers/small-words.js';
import { SECONDS_PER_DAY } from '../../scalars/time/calendar.js';
import { nanosPerDigit } from '../../scalars/time/time-of-day.js';
import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import { type Column, int32s, int64s } from '../column.js';
import { outOfRange, type Store, tooFine, wrongKind } from './misfit.js';
import { type Moment, momentOfDate, momentOfText, nanosOfText } from './moments.js';
import { untag } from './tagged.js';
import { kindOf } from './value-kinds.js';

/** Within this many seconds of 1970, a count of microseconds is exact as a double. */
const EXACT_SECONDS = 9e9;

function momentOf(value: unknown, tag: 'date' | 'datetime'): Moment | undefined {
  const text = untag(value, tag);
  if (typeof text === 'string') return momentOfText(text);
  return kindOf(value) === 'instant' ? momentOfDate(value as Date) : undefined;
}

/** The clock reading that gives a `Date` its day: UTC's at its midnight, as `collect` has it, or else the zone's. */
export function secondsForDay({ seconds, micros }: Moment, timeZone: string): number {
  return seconds % SECONDS_PER_DAY === 0 && micros === 0 ? seconds : seconds + zoneOf(timeZone).offsetAt(seconds);
}

export function dateStore(column: Column, timeZone: string): Store {
  const { type } = column;
  const slots = int32s(column);
  return (value, index) => {
    const moment = momentOf(value, 'date');
    if (moment === undefined || (moment.hasTime && typeof value === 'string')) return wrongKind(type);
    const days = secondsForDay(moment, timeZone) / SECONDS_PER_DAY;
    if (!Number.isInteger(days) || moment.micros > 0) return tooFine(type);
    slots[index] = days;
    return slots[index] === days ? undefined : outOfRange(type);
  };
}

export function timeStore(column: Column, precision: number): Store {
  const words = int32s(column);
  const unit = nanosPerDigit(precision);
  return (value, index) => {
    const nanos = typeof value === 'string' ? nanosOfText(value) : undefined;
    if (nanos === undefined) return wrongKind(column.type);
    putLongWords(words, 2 * index, nanos);
    return nanos % unit === 0 ? undefined : tooFine(column.type);
  };
}

export function timestampStore(column: Column, timeZone: string): Store {
  const { type } = column;
  const words = int32s(column);
  const isLocal = type.kind === 'timestamp_ntz';
  const zone = zoneOf(isLocal ? 'UTC' : timeZone);
  return (value, index) => {
    const moment = momentOf(value, 'datetime');
    if (moment === undefined) return wrongKind(type);
    if (isLocal && moment.offset !== undefined && kindOf(value) !== 'instant') return wrongKind(type);
    const seconds = moment.seconds - (moment.offset ?? zone.offsetOfLocal(moment.seconds));
    if (Math.abs(seconds) < EXACT_SECONDS) {
      putLongWords(words, 2 * index, seconds * 1e6 + moment.micros);
      return undefined;
    }
    const micros = BigInt(seconds) * 1_000_000n + BigInt(moment.micros);
    int64s(column)[index] = micros;
    return BigInt.asIntN(64, micros) === micros ? undefined : outOfRange(type);
  };
}
