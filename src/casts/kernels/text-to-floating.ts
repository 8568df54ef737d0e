import { type Column, isValid } from '../../columns/column.js';
import { viewOf } from '../../scalars/bytes.js';
import type { FloatingKind } from '../../scalars/numbers/binary-float.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { isFloatTie, shortfall } from '../../scalars/numbers/nearest-floating.js';
import { BLOCK_ROWS, readPlainNumbers } from '../../scalars/numbers/plain-number.js';
import { EXACT_POWERS, nearestProduct } from '../../scalars/numbers/powers.js';
import { printsAs } from '../../scalars/numbers/prints-as.js';
import { readFloating } from '../../scalars/numbers/read-floating.js';
import type { DataType } from '../../types/model.js';
import { Mark, type Marks } from '../kernel.js';
import { resultOf } from './buffers.js';

const digits = /* @__PURE__ */ new Digits();

/** Text takes the nearest value, which is a loss only where it changes a whole number. */
function audit(value: number, kind: FloatingKind): Mark {
  if (digits.count === 0) return Mark.Fits;
  if (!Number.isFinite(value)) return Mark.Corrupted;
  return digits.scale > 0 || printsAs(value, kind, digits) ? Mark.Fits : Mark.Lost;
}

function readSlowly(source: Column, row: number, kind: FloatingKind, values: Float64Array, marks: Marks): void {
  const value = readFloating(source.data, source.offsets[row], source.offsets[row + 1], kind, digits);
  const mark = value === undefined ? Mark.Malformed : marks.audited ? audit(value, kind) : Mark.Fits;
  if (mark !== Mark.Fits) marks.set(row, mark);
  values[row] = value ?? 0;
}

export function textToFloating(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const isFloat = target.kind === 'float';
  const values = new Float64Array(length);
  const view = viewOf(data);
  // A plain number has at most 15 whole digits, so only a float can change a whole one.
  const limit = isFloat && marks.audited ? 2 ** 24 : Infinity;
  for (let first = 0; first < length; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, length - first);
    const { units, lowWords, scales } = readPlainNumbers(data, view, offsets, first, count);
    for (let slot = 0, row = first; slot < count; slot++, row++) {
      const scale = scales[slot];
      if (scale >= 0) {
        const head = units[slot];
        // Division is exact up to 2^53, but a column of 17-digit doubles lies on both sides of that, unpredictably.
        const value =
          Math.abs(head) < 1e14
            ? head / EXACT_POWERS[scale]
            : nearestProduct(head, shortfall(head, lowWords[slot]), 0 - scale);
        values[row] = value;
        if (Math.abs(value) < limit && !(isFloat && isFloatTie(value))) continue;
      }
      if (isValid(source, row)) readSlowly(source, row, isFloat ? 'float' : 'double', values, marks);
    }
  }
  return resultOf(source, target, values);
}
