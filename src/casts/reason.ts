import { quote } from '../errors/quote.js';
import type { DataType } from '../types/model.js';
import { sqlString } from '../types/print.js';
import type { CastMode } from './cast-rule.js';
import { Mark } from './kernel.js';
import { isOutOfRange } from './route.js';

function wayRound(mode: CastMode, hasFormat: boolean): string {
  if (mode === 'assign') return 'use `reconcile` to set such rows aside';
  return hasFormat ? 'use the `try` form of the function to get null' : 'use `tryCast` to get null';
}

/** Why a value with this mark failed, and the cure. It follows the quoted value in a message. */
export function reasonFor(
  mark: number,
  type: DataType,
  mode: CastMode,
  format: string | undefined,
  cure?: string,
): string {
  const name = sqlString(type);
  const named = `${/^[AI]/.test(name) ? 'an' : 'a'} ${name}`;
  const instead = cure ?? wayRound(mode, format !== undefined);
  if (format !== undefined && !isOutOfRange(mark))
    return `is not ${named} in the format ${quote(format)}. Correct the value or the format, or ${instead}.`;
  if (mark === Mark.Fatal)
    return `cannot be held by ${named}. ${format === undefined ? `Correct the value, or ${instead}` : 'Correct the value or the format'}.`;
  if (isOutOfRange(mark)) return `is out of the range of ${named}. Choose a wider type, or ${instead}.`;
  if (mark === Mark.CutFraction || mark === Mark.ZeroFraction)
    return `is not ${named}, since it has a decimal point. Cast it to a decimal first, or ${instead}.`;
  return `is not ${named}. Correct the value, or ${instead}.`;
}
