import { type Column, isValid } from '../../columns/column.js';
import { trimmedEnd, trimmedStart } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { BLOCK_ROWS, readPlainNumbers } from '../../scalars/numbers/plain-number.js';
import { scanNumber } from '../../scalars/numbers/scan-number.js';
import { withAsciiDigits } from '../../scalars/numbers/unicode-digits.js';
import { readWideDecimal } from '../../scalars/numbers/wide-decimal.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { MAX_PRECISION } from '../../types/nodes.js';
import { Mark, type Marks } from '../kernel.js';
import { markRow, resultOf } from './buffers.js';
import { DecimalOutput } from './decimal-output.js';

/** From this scale on, the units of everyday numbers are too large for a double. */
const WIDE_SCALE = 12;

const digits = /* @__PURE__ */ new Digits();

/** Reads text as Java's BigDecimal does: in the digits of any script, with a scale that fits 32 bits. */
function scanDecimal({ data, offsets }: Column, row: number): boolean {
  const start = trimmedStart(data, offsets[row], offsets[row + 1], false);
  const end = trimmedEnd(data, start, offsets[row + 1], false);
  let scale = scanNumber(data, start, end, digits);
  const ascii = Number.isNaN(scale) && withAsciiDigits(data, start, end);
  if (ascii) scale = scanNumber(ascii, 0, ascii.length, digits);
  return scale === (scale | 0);
}

function readSlowly(source: Column, row: number, output: DecimalOutput, marks: Marks): void {
  if (!scanDecimal(source, row)) marks.set(row, Mark.Malformed);
  else if (digits.point > MAX_PRECISION) marks.setWithCondition(row, Mark.Overflow, 'NUMERIC_OUT_OF_SUPPORTED_RANGE');
  else {
    const mark = output.putDigits(row, digits);
    if (mark !== Mark.Fits) marks.set(row, mark);
  }
}

/** Reads a row whose units may be too large for a double. */
function readWide(source: Column, view: DataView, row: number, output: DecimalOutput, marks: Marks): void {
  const { offsets } = source;
  const { precision, scale, value, words } = output;
  if (readWideDecimal(view, offsets[row], offsets[row + 1], precision, scale, value))
    value.storeDecimal(words, 4 * row);
  else readSlowly(source, row, output, marks);
}

function readMostlySmall(source: Column, view: DataView, output: DecimalOutput, marks: Marks): void {
  const { data, offsets, length } = source;
  for (let first = 0; first < length; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, length - first);
    const block = readPlainNumbers(data, view, offsets, first, count);
    const { units, scales } = block;
    for (let slot = 0; ; slot++) {
      slot = output.putExact(block, first, slot, count);
      if (slot === count) break;
      const row = first + slot;
      if (scales[slot] >= 0 && Math.abs(units[slot]) < 2 ** 52)
        markRow(source, marks, row, output.putSmall(row, units[slot], scales[slot]));
      else if (isValid(source, row)) readWide(source, view, row, output, marks);
    }
  }
}

export function textToDecimal(source: Column, target: DataType, marks: Marks): Column {
  const output = new DecimalOutput(target as DecimalType, source.length);
  const view = viewOf(source.data);
  if (output.scale < WIDE_SCALE) readMostlySmall(source, view, output, marks);
  else
    for (let row = 0; row < source.length; row++) if (isValid(source, row)) readWide(source, view, row, output, marks);
  return resultOf(source, target, output.words);
}
