import { type Column, isValid } from '../../columns/column.js';
import { trimmedEnd, trimmedStart } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { PlainNumber } from '../../scalars/numbers/plain-number.js';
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

export function textToDecimal(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const { precision, scale } = target as DecimalType;
  const output = new DecimalOutput(target as DecimalType, length);
  const plain = new PlainNumber(data);
  const view = viewOf(data);
  const isNarrow = scale < WIDE_SCALE;
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (isNarrow && plain.read(start, end) && plain.units < 2 ** 52)
      markRow(source, marks, row, output.putSmall(row, plain.units * plain.sign, plain.scale));
    else if (readWideDecimal(view, start, end, precision, scale, output.value))
      output.value.storeDecimal(output.words, 4 * row);
    else if (isValid(source, row)) readSlowly(source, row, output, marks);
  }
  return resultOf(source, target, output.words);
}
