import { SchemacastError } from '../errors/error.js';
import { shorten } from '../errors/quote.js';
import type { DataType } from '../types/model.js';
import { STRING } from '../types/nodes.js';
import { sqlString } from '../types/print.js';
import { isNested } from '../types/traits.js';
import type { CastMode } from './cast-rule.js';
import { type CompiledCast, compileKernel } from './driver.js';
import { type Kernel, Marks } from './kernel.js';
import { numberFormatRoute } from './kernels/number-format.js';
import { routeFor } from './route.js';

/**
 * `to_number`, or in the mode `try`, `try_to_number`. Any scalar is read through its text.
 * Unlike a cast, `to_number` raises in legacy mode too.
 */
export function compileToNumber(
  from: DataType,
  format: string,
  { mode, timeZone = 'UTC' }: { readonly mode: CastMode; readonly timeZone?: string },
): CompiledCast {
  if (isNested(from)) {
    const message = `A number format reads text, not ${shorten(sqlString(from))}. Pass a column of text.`;
    throw new SchemacastError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
  }
  const route = numberFormatRoute(format);
  const settings = { timeZone, legacy: mode === 'legacy' };
  const toText = routeFor(from, STRING).kernel;
  const kernel: Kernel = (source, target, marks) =>
    route.kernel(toText(source, STRING, new Marks(source.length, false), settings), target, marks, settings);
  // try_to_number treats failures as a legacy cast does: a mismatch gives null, and a fatal value still raises.
  const isTry = mode === 'try';
  return compileKernel({ ...route, kernel, format, timeZone, mode: isTry ? 'legacy' : 'ansi', forcesNullable: isTry });
}
