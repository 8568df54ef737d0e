// Casts between types that count in fixed steps, where one side is an interval or a decimal. They are rare in bulk
// and their products pass 64 bits, so they take the plainly right way, through BigInt.

import { blankColumn, type Column, int8s, int16s, int32s, int64s, isValid, widthOf } from '../../../columns/column.js';
import { unitOf } from '../../../scalars/time/interval-units.js';
import type { DataType } from '../../../types/model.js';
import { Mark, type Marks } from '../../kernel.js';
import { bitsOf } from '../buffers.js';

interface Rescaling {
  /** The stored count is multiplied by the first and divided by the second. */
  readonly ratio: readonly [bigint, bigint];
  readonly rounding: 'half-up' | 'toward-zero';
  /** The mark of a count that the target cannot hold. The wrapped count is written. */
  readonly overflow: Mark;
  /** A count is first cut to a multiple of this. */
  readonly sourceStep?: bigint;
  /** A result that is no multiple of this is kept, but does not show in full. */
  readonly targetStep?: bigint;
}

/** The stored count that stands for the number 1. */
const oneOf = (type: DataType): bigint => (type.kind === 'decimal' ? 10n ** BigInt(type.scale) : BigInt(unitOf(type)));

/** The least amount that an interval type shows: its last field, or for seconds a microsecond. */
const stepOf = (type: DataType): bigint =>
  type.kind === 'day_time_interval' && type.endField === 'second' ? 1n : oneOf(type);

function narrowSlots(column: Column): Int8Array | Int16Array | Int32Array {
  const width = widthOf(column.type);
  return width === 1 ? int8s(column) : width === 2 ? int16s(column) : int32s(column);
}

function readerOf(column: Column): (row: number) => bigint {
  if (widthOf(column.type) < 8) {
    const slots = narrowSlots(column);
    return (row) => BigInt(slots[row]);
  }
  const longs = int64s(column);
  if (column.type.kind !== 'decimal') return (row) => longs[row];
  return (row) => (longs[2 * row + 1] << 64n) | BigInt.asUintN(64, longs[2 * row]);
}

function writerOf(column: Column): (row: number, count: bigint) => void {
  const slots = narrowSlots(column);
  const longs = widthOf(column.type) < 8 ? null : int64s(column);
  return (row, count) => {
    if (longs === null) slots[row] = Number(count);
    else if (column.type.kind !== 'decimal') longs[row] = count;
    else {
      longs[2 * row] = count;
      longs[2 * row + 1] = count >> 64n;
    }
  };
}

function rangeOf(type: DataType): readonly [bigint, bigint] {
  const limit = type.kind === 'decimal' ? 10n ** BigInt(type.precision) : 1n << BigInt(bitsOf(type) - 1);
  return [type.kind === 'decimal' ? 1n - limit : -limit, limit - 1n];
}

function rescale(source: Column, target: DataType, marks: Marks, rescaling: Rescaling): Column {
  const { ratio, rounding, overflow, sourceStep = 1n, targetStep = 1n } = rescaling;
  const result = blankColumn(target, source.length, source.validity);
  const [read, write] = [readerOf(source), writerOf(result)];
  const [least, most] = rangeOf(target);
  const [times, by] = ratio;
  const half = rounding === 'half-up' ? by / 2n : 0n;
  for (let row = 0; row < source.length; row++) {
    if (!isValid(source, row)) continue;
    const stored = read(row);
    const product = (sourceStep === 1n ? stored : stored - (stored % sourceStep)) * times;
    const count = (product < 0n ? product - half : product + half) / by;
    write(row, count);
    if (count < least || count > most) marks.set(row, overflow);
    else if (marks.audited && (count * by !== stored * times || count % targetStep !== 0n)) marks.set(row, Mark.Lost);
  }
  return result;
}

const byValue = (from: DataType, to: DataType): Rescaling['ratio'] => [oneOf(to), oneOf(from)];

export function decimalToTimestamp(source: Column, target: DataType, marks: Marks): Column {
  const ratio = byValue(source.type, target);
  return rescale(source, target, marks, { ratio, rounding: 'toward-zero', overflow: Mark.Corrupted });
}

export function timestampToDecimal(source: Column, target: DataType, marks: Marks): Column {
  const ratio = byValue(source.type, target);
  return rescale(source, target, marks, { ratio, rounding: 'half-up', overflow: Mark.Overflow });
}

/** Spark stores 1.5 in an `INTERVAL DAY` as 36 hours, and then shows and casts it as one day. */
export function numberToInterval(source: Column, target: DataType, marks: Marks): Column {
  const [ratio, targetStep] = [byValue(source.type, target), stepOf(target)];
  return rescale(source, target, marks, { ratio, rounding: 'half-up', overflow: Mark.Fatal, targetStep });
}

export function intervalToNumber(source: Column, target: DataType, marks: Marks): Column {
  const [ratio, sourceStep] = [byValue(source.type, target), stepOf(source.type)];
  const rounding = target.kind === 'decimal' ? 'half-up' : 'toward-zero';
  return rescale(source, target, marks, { ratio, rounding, overflow: Mark.Fatal, sourceStep });
}

export function intervalToInterval(source: Column, target: DataType, marks: Marks): Column {
  const sourceStep = stepOf(target);
  return rescale(source, target, marks, { ratio: [1n, 1n], rounding: 'toward-zero', overflow: Mark.Fatal, sourceStep });
}
