import { MINUS, PLUS, ZERO } from '../ascii.js';
import type { Moment } from '../time/moment.js';
import { digitsEnd } from '../time/time-digits.js';
import { Fields, NANO } from './fields.js';
import { resolve } from './resolve.js';
import { BYTE, FRACTION, NANOS_PER_UNIT, NUMBER, type PatternStep } from './step.js';

/** Past the range of every field, and within 32 bits. */
const TOO_LARGE = 2_000_000_000;

function readNumber(step: PatternStep, bytes: Uint8Array, from: number, end: number, fields: Fields): number {
  const { least, most, signs, reserved } = step;
  const sign = signs !== 'none' && from < end && (bytes[from] === MINUS || bytes[from] === PLUS) ? bytes[from] : 0;
  const start = sign === 0 ? from : from + 1;
  let limit = Math.min(end, start + most + reserved);
  if (reserved > 0) limit = Math.min(end, Math.max(start + least, digitsEnd(bytes, start, limit) - reserved));
  let at = start;
  let value = 0;
  for (; at < limit; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) break;
    value = value < TOO_LARGE / 10 ? value * 10 + digit : TOO_LARGE;
  }
  if (at - start < least) return -1;
  if (sign === MINUS) return value !== 0 && fields.set(step.field, 0 - value) ? at : -1;
  const needsPlus = signs === 'wide' && at - start > least;
  return needsPlus === (sign === PLUS) && fields.set(step.field, value + step.base) ? at : -1;
}

function readFraction(step: PatternStep, bytes: Uint8Array, start: number, end: number, fields: Fields): number {
  const stop = digitsEnd(bytes, start, Math.min(end, start + step.most));
  let units = 0;
  for (let at = start; at < stop; at++) units = units * 10 + bytes[at] - ZERO;
  return stop > start && fields.set(step.field, units * NANOS_PER_UNIT[stop - start]) ? stop : -1;
}

/** A section that does not match leaves no trace. One that does is never given up for the sake of later steps. */
function readOptional(
  section: readonly PatternStep[],
  bytes: Uint8Array,
  start: number,
  end: number,
  fields: Fields,
): number {
  const { present, zone, isMisread } = fields;
  const at = readSteps(section, bytes, start, end, fields);
  if (at >= 0) return at;
  fields.keepOnly(present);
  fields.zone = zone;
  fields.isMisread = isMisread;
  return start;
}

function readSteps(
  steps: readonly PatternStep[],
  bytes: Uint8Array,
  start: number,
  end: number,
  fields: Fields,
): number {
  let at = start;
  for (let i = 0; i < steps.length && at >= 0; i++) {
    const step = steps[i];
    if (step.kind === BYTE) at = at < end && (bytes[at] | step.fold) === step.byte ? at + 1 : -1;
    else if (step.kind === NUMBER) at = readNumber(step, bytes, at, end, fields);
    else if (step.kind === FRACTION) at = readFraction(step, bytes, at, end, fields);
    else if (step.read !== null) at = step.read(bytes, at, end, fields);
    else if (step.section !== null) at = readOptional(step.section, bytes, at, end, fields);
  }
  return at;
}

/** Reads text by any pattern, as Spark does: without trimming, and to its very end. */
export class PatternReader {
  private readonly steps: readonly PatternStep[];
  private readonly fields = new Fields();

  constructor(steps: readonly PatternStep[]) {
    this.steps = steps;
  }

  /** Whether the last moment read, though Spark's, is not the one that its text states. */
  get isMisread(): boolean {
    return this.fields.isMisread;
  }

  /** Whether the last text filled no field, as it may where all are optional. Spark then gives the start of 1970. */
  get isEmpty(): boolean {
    return this.fields.present === 0;
  }

  /** The whole fraction of the second last read, of which a moment keeps only the microseconds. */
  get nanos(): number {
    return this.fields.values[NANO];
  }

  read(bytes: Uint8Array, start: number, end: number, moment: Moment, forLocal = false): boolean {
    const { fields } = this;
    fields.keepOnly(0);
    fields.zone = null;
    fields.isMisread = false;
    return readSteps(this.steps, bytes, start, end, fields) === end && resolve(fields, moment, forLocal);
  }
}
