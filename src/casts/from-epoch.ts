// The reconciler's conversion under `epoch`: a number counts from the epoch, and other text is read as usual.

import { eitherBits } from '../columns/bitmap.js';
import { type Column, withValidity } from '../columns/column.js';
import type { DataType } from '../types/model.js';
import { isInteger, isText } from '../types/traits.js';
import { joined } from './alternatives.js';
import type { Conversion, Convert } from './convert.js';
import { Mark, Marks } from './kernel.js';
import { integersFromEpoch, textsFromEpoch } from './kernels/reading/epoch.js';
import { markSet, rowsMarked, withNulls } from './marked-rows.js';
import { castToText } from './route.js';
import type { Epoch } from './text-parsing.js';

export interface EpochReading {
  readonly epoch: Epoch;
  readonly hasComma: boolean;
  /** Adds to a conversion the cast from `epochType` to the target. */
  readonly finish: (counting: Convert) => Convert;
  /** For text that is no number. */
  readonly usual: Convert;
}

function conversionOf(column: Column, marks: Marks): Conversion {
  const invalid = rowsMarked(marks, markSet(Mark.Malformed, Mark.Overflow));
  return {
    column: withNulls(column, invalid),
    invalid,
    lost: rowsMarked(marks, markSet(Mark.Lost)),
    codeAt: (index) => (marks.flags?.[index] === Mark.Overflow ? 'DATETIME_OVERFLOW' : 'CAST_INVALID_INPUT'),
  };
}

export function fromEpoch(from: DataType, { epoch, hasComma, finish, usual }: EpochReading): Convert {
  return (source) => {
    const marks = new Marks(source.length, true);
    const finished = (column: Column): Conversion => finish(() => conversionOf(column, marks))(source);
    if (isInteger(from)) return finished(integersFromEpoch(source, epoch, marks));
    // A float counts by its shortest digits, which are those that its writer meant.
    const texts = isText(from) ? source : castToText(source, { timeZone: 'UTC' });
    const { column, others } = textsFromEpoch(texts, epoch, hasComma && isText(from), marks);
    const counted = finished(column);
    if (others === null) return counted;
    if (isText(from)) return joined(counted, usual(withValidity(source, others)), others);
    // NaN and the infinities.
    return { ...counted, invalid: eitherBits(counted.invalid, others) };
  };
}
