// The words for values that Spark would cast, but not to what their writer meant. casts/plausible.ts finds them.

import { FAR_YEAR, MISREAD_ZONES, misreadZoneIn } from '../../casts/plausible.js';
import type { ErrorCode } from '../../errors/codes.js';
import { isDateOrTimestamp, isNumber, isText } from '../../types/traits.js';
import type { CastNode } from '../plan/steps.js';

const OUTSIDE = 'it lies outside the years 1 to 9999';

/** The unit in which a number would be a time of this age. */
function likelyEpoch(value: string): string {
  const size = Math.abs(Number(value));
  if (size < 1e6) return "If it is a spreadsheet's serial number, set the column's `epoch` to excel.";
  const unit = size < 1e14 ? 'millis' : size < 1e17 ? 'micros' : 'nanos';
  return `If it counts ${unit === 'millis' ? 'milli' : unit.slice(0, -1)}seconds, set the column's \`epoch\` to ${unit}.`;
}

/** Why a value is not a date or a timestamp, if the cause is of this kind. It follows the quoted value in a message. */
export function whyImplausible(
  value: string,
  code: ErrorCode,
  { field, source, settings }: CastNode,
): string | undefined {
  const from = source.field.dataType;
  if (!isDateOrTimestamp(field.dataType) || settings.format !== undefined || settings.epoch) return undefined;
  if (isNumber(from) && code === 'CAST_OVERFLOW') return `is no time: as seconds, ${OUTSIDE}. ${likelyEpoch(value)}`;
  if (!isText(from)) return undefined;
  if (value.trim().length <= 5 && new RegExp(FAR_YEAR).test(value) && Number(value) > 0)
    return `is no date: as a year, ${OUTSIDE}. ${likelyEpoch(value)}`;
  const zone = misreadZoneIn(value);
  if (zone === undefined) return undefined;
  const [usual, spark] = MISREAD_ZONES[zone];
  return `has the zone ${zone}, which mostly means ${usual}, but which Spark takes for ${spark}. Write an offset, or quote ${zone} in the column's \`format\` and set its \`timeZone\`.`;
}
