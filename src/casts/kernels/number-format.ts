import { type Column, isValid } from '../../columns/column.js';
import type { ErrorCode } from '../../errors/codes.js';
import { FormatReader } from '../../scalars/numbers/format-reader.js';
import { type NumberFormat, parseNumberFormat } from '../../scalars/numbers/number-format.js';
import type { DecimalType } from '../../types/model.js';
import { decimalOf } from '../../types/nodes.js';
import { TO_DECIMAL } from '../cast-rule.js';
import { type Kernel, Mark, type Marks } from '../kernel.js';
import { resultOf } from './buffers.js';
import { DecimalOutput } from './decimal-output.js';

const MISMATCH = 'INVALID_FORMAT.MISMATCH_INPUT';

function readFormatted(source: Column, type: DecimalType, marks: Marks, format: NumberFormat): Column {
  const { offsets, length } = source;
  const reader = new FormatReader(source.data, format);
  const output = new DecimalOutput(type, length);
  for (let row = 0; row < length; row++) {
    if (!isValid(source, row)) continue;
    if (!reader.read(offsets[row], offsets[row + 1])) marks.set(row, Mark.Malformed);
    // `5` matches `.99` but does not fit its type, and even try_to_number raises.
    else if (output.putDigits(row, reader.digits) !== Mark.Fits) marks.set(row, Mark.Fatal);
    else if (reader.isMisgrouped && marks.audited) marks.setWithCondition(row, Mark.Corrupted, MISMATCH);
  }
  return resultOf(source, type, output.words);
}

export interface FormatRoute {
  /** The decimal that the format describes, which is what the kernel gives. */
  readonly type: DecimalType;
  readonly kernel: Kernel;
  readonly malformed: ErrorCode;
  readonly overflow: ErrorCode;
}

export function numberFormatRoute(text: string): FormatRoute {
  const format = parseNumberFormat(text);
  const type = decimalOf(format.precision, format.scale);
  return {
    type,
    kernel: (source, _target, marks) => readFormatted(source, type, marks, format),
    malformed: MISMATCH,
    ...TO_DECIMAL,
  };
}
