import { type Column, isValid } from '../../columns/column.js';
import { trimmedEnd, trimmedStart } from '../../scalars/ascii.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { PlainNumber } from '../../scalars/numbers/plain-number.js';
import { scanNumber } from '../../scalars/numbers/scan-number.js';
import { withAsciiDigits } from '../../scalars/numbers/unicode-digits.js';
import type { DataType, DecimalType } from '../../types/model.js';
import { MAX_PRECISION } from '../../types/nodes.js';
import { Mark, type Marks } from '../kernel.js';
import { resultOf } from './buffers.js';
import { DecimalOutput } from './decimal-output.js';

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
  const { offsets, length } = source;
  const output = new DecimalOutput(target as DecimalType, length);
  const plain = new PlainNumber(source.data);
  for (let row = 0; row < length; row++) {
    if (plain.read(offsets[row], offsets[row + 1]) && plain.units < 2 ** 52) {
      const mark = output.putSmall(row, plain.units * plain.sign, plain.scale);
      if (mark !== Mark.Fits && isValid(source, row)) marks.set(row, mark);
    } else if (isValid(source, row)) readSlowly(source, row, output, marks);
  }
  return resultOf(source, target, output.words);
}
