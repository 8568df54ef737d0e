import { Misfit } from '../../columns/rows/misfit.js';
import { momentOfText } from '../../columns/rows/moments.js';
import { kindOf } from '../../columns/rows/value-kinds.js';
import type { DataType } from '../../types/model.js';
import { sqlString } from '../../types/print.js';

/** Spark reports whatever fails in a UDF's worker under this one condition. */
export const UDF_FAILURE = 'PYTHON_EXCEPTION';

export function unsuitable(type: DataType): Misfit {
  return new Misfit(
    UDF_FAILURE,
    `cannot be a UDF's result of type ${sqlString(type)}. Convert it, or change the return type.`,
  );
}

/** A bigint or a safe integer that fits 64 bits. */
export function longOf(value: unknown): bigint | undefined {
  if (typeof value !== 'bigint') return Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

/** Whether a value is a date and time in any of its forms. */
export function isMoment(value: unknown): boolean {
  const kind = kindOf(value);
  return (
    kind === 'instant' || kind === 'datetime' || (kind === 'string' && momentOfText(value as string) !== undefined)
  );
}
