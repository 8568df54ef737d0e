// Spark's to_date and to_timestamp families. Each is a few casts in a row, or a pattern.

import { withType } from '../columns/column.js';
import { SchemacastError } from '../errors/error.js';
import type { DataType } from '../types/model.js';
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../types/nodes.js';
import { sqlString } from '../types/print.js';
import { isDateOrTimestamp, isNested, isNumber, isText } from '../types/traits.js';
import { compileCast } from './cast.js';
import { type CastSettings, type CompiledCast, compileKernel } from './driver.js';
import { patternKernel } from './kernels/pattern.js';

export type DatetimeFunction = 'to_date' | 'try_to_date' | 'to_timestamp' | 'try_to_timestamp' | 'to_timestamp_ntz';

export interface DatetimeSettings {
  readonly ansi: boolean;
  readonly timeZone: string;
  readonly timestampType?: 'timestamp' | 'timestamp_ntz';
}

function resultType(name: DatetimeFunction, { timestampType }: DatetimeSettings): DataType {
  if (name === 'to_date' || name === 'try_to_date') return DATE;
  return name === 'to_timestamp_ntz' || timestampType === 'timestamp_ntz' ? TIMESTAMP_NTZ : TIMESTAMP;
}

function inTurn(first: CompiledCast, second: CompiledCast): CompiledCast {
  return { ...second, run: (column, place) => second.run(first.run(column, place), place) };
}

function wrongInput(name: DatetimeFunction, from: DataType, cure: string): SchemacastError {
  const message = `${name} cannot read ${sqlString(from)}. ${cure}`;
  return new SchemacastError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
}

/**
 * Given a date or a timestamp, Spark ignores the pattern. It takes either kind of timestamp for an instant, and gives
 * that instant as either kind, without a shift.
 */
function pastThePattern(from: DataType, type: DataType, settings: CastSettings): CompiledCast {
  const relabel = (as: DataType): CompiledCast => ({
    type: as,
    forcesNullable: false,
    run: (column) => withType(column, as),
  });
  const toInstant = from.kind === 'date' ? compileCast(from, TIMESTAMP, settings) : relabel(TIMESTAMP);
  return inTurn(toInstant, type.kind === 'date' ? compileCast(TIMESTAMP, DATE, settings) : relabel(type));
}

/** Prepares a call for any number of columns, or throws Spark's refusal of the source type or of the pattern. */
export function compileToDatetime(
  name: DatetimeFunction,
  from: DataType,
  format: string | undefined,
  options: DatetimeSettings,
): CompiledCast {
  if (isNested(from)) throw wrongInput(name, from, 'Pass text, a date or a timestamp.');
  const type = resultType(name, options);
  // The try forms are the legacy cast and not TRY_CAST, which shows in their nullability.
  const raises = options.ansi && !name.startsWith('try_');
  const settings: CastSettings = { mode: raises ? 'ansi' : 'legacy', timeZone: options.timeZone };
  const isSeconds = type.kind === 'timestamp' && isNumber(from);
  const asText = (read: CompiledCast): CompiledCast =>
    isText(from)
      ? read
      : inTurn(compileCast(from, STRING, { ...settings, mode: options.ansi ? 'ansi' : 'legacy' }), read);

  if (format === undefined)
    return isSeconds || isDateOrTimestamp(from)
      ? compileCast(from, type, settings)
      : asText(compileCast(STRING, type, settings));
  if (isSeconds)
    throw wrongInput(name, from, 'A number counts seconds: leave out the pattern, or cast it to a string first.');
  const forcesNullable = !raises;
  if (isDateOrTimestamp(from)) return { ...pastThePattern(from, type, settings), forcesNullable };
  const kernel = patternKernel(format, undefined, type.kind === 'timestamp_ntz');
  return asText(
    compileKernel({ ...settings, kernel, type, format, forcesNullable, malformed: 'CANNOT_PARSE_TIMESTAMP' }),
  );
}
