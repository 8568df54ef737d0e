// The session's zone is UTC and each column's own is named in its expressions, so one query can serve several zones.

import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import { childFields } from '../../types/children.js';
import type { DataType, Kind } from '../../types/model.js';
import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/nodes.js';
import type { Operand } from '../operand.js';
import { literal } from '../text.js';
import { tryCast } from './conversion.js';

export const isUtc = (zone: string): boolean => zoneOf(zone) === zoneOf('UTC');

/** Whether a type is of some kind, or has one within it. */
export function holds(type: DataType, kind: Kind): boolean {
  return type.kind === kind || childFields(type).some(({ dataType }) => holds(dataType, kind));
}

/**
 * A timestamp, or null where working it out overflows. Spark's conversions raise then, even `try_to_timestamp`, and one
 * value would end the job. `try_add` is the one function that catches whatever its arguments raise.
 */
export const unlessOverflowing = (timestamp: string): string => `try_add(${timestamp}, INTERVAL '0' SECOND)`;

/** The instant at which the clocks of a zone show a local time. */
export function instantAt(local: string, zone: string): string {
  const inUtc = tryCast(local, TIMESTAMP);
  return isUtc(zone) ? inUtc : unlessOverflowing(`to_utc_timestamp(${inUtc}, ${literal(zone)})`);
}

/** What the clocks of a zone show at an instant. */
export function localAt(instant: string, zone: string): string {
  return tryCast(
    isUtc(zone) ? instant : unlessOverflowing(`from_utc_timestamp(${instant}, ${literal(zone)})`),
    TIMESTAMP_NTZ,
  );
}

/** A value as the text that a reject or an example shows. */
export function shown({ sql, type }: Operand, zone: string): string {
  if (type.kind === 'string') return sql;
  if (type.kind === 'variant') return `to_json(${sql})`;
  const text = tryCast(type.kind === 'timestamp' ? localAt(sql, zone) : sql, STRING);
  // At the very ends of its range, Spark can give a timestamp only in UTC.
  if (type.kind === 'timestamp' && !isUtc(zone)) return `coalesce(${text}, ${tryCast(sql, STRING)} || 'Z')`;
  return holds(type, 'binary') ? `make_valid_utf8(${text})` : text;
}
