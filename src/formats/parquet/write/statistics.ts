// The least and greatest value of a column chunk. Readers skip a row group by these, so they are true or left out.

import { bytesOf } from '../../../columns/column.js';
import { viewOf } from '../../../scalars/bytes.js';
import { Physical, Statistics } from '../ids.js';
import { binary, i64, struct, type Value } from '../thrift.js';
import { type Values, wordsIn } from '../values.js';

/** Longer text would swell the footer. */
const LONGEST_BOUND = 1024;

type Bounds = readonly [least: Uint8Array, greatest: Uint8Array];

function integerBounds(values: Values): Bounds {
  const [words, size] = [wordsIn(values), values.width >> 2];
  const high = size - 1;
  // With its top bit flipped, a low word orders as a signed number does.
  const FLIP = 1 << 31;
  let leastHigh = words[high];
  let leastLow = words[0] ^ FLIP;
  let greatestHigh = leastHigh;
  let greatestLow = leastLow;
  for (let at = size; at < words.length; at += size) {
    const top = words[at + high];
    const low = words[at] ^ FLIP;
    if (top < leastHigh || (top === leastHigh && low < leastLow)) {
      leastHigh = top;
      leastLow = low;
    } else if (top > greatestHigh || (top === greatestHigh && low > greatestLow)) {
      greatestHigh = top;
      greatestLow = low;
    }
  }
  const bound = (low: number, top: number): Uint8Array => bytesOf(Int32Array.of(low ^ FLIP, top).subarray(0, size));
  return [bound(leastLow, leastHigh), bound(greatestLow, greatestHigh)];
}

/** To Spark and DuckDB, NaN is greater than all else, and Parquet's bounds cannot say so. With a NaN there are none. */
function floatingBounds({ data, count, width }: Values): Bounds | undefined {
  const Floats = width === 4 ? Float32Array : Float64Array;
  const numbers = new Floats(data.buffer as ArrayBuffer, data.byteOffset, count);
  let [least, greatest] = [Infinity, -Infinity];
  for (let at = 0; at < count; at++) {
    const number = numbers[at];
    if (Number.isNaN(number)) return undefined;
    if (number < least) least = number;
    if (number > greatest) greatest = number;
  }
  // The two zeros are equal, so the bounds must take in both.
  return [bytesOf(Floats.of(least === 0 ? -0 : least)), bytesOf(Floats.of(greatest === 0 ? 0 : greatest))];
}

/** `signBit` is 0x80 for decimals, whose first byte has a sign, and otherwise 0. */
function compare(
  view: DataView,
  left: number,
  leftEnd: number,
  right: number,
  rightEnd: number,
  signBit: number,
): number {
  const shared = Math.min(leftEnd - left, rightEnd - right);
  let at = 0;
  while (at + 4 <= shared && view.getInt32(left + at, true) === view.getInt32(right + at, true)) at += 4;
  for (; at < shared; at++) {
    const flip = at === 0 ? signBit : 0;
    const difference = (view.getUint8(left + at) ^ flip) - (view.getUint8(right + at) ^ flip);
    if (difference !== 0) return difference;
  }
  return leftEnd - left - (rightEnd - right);
}

function byteBounds({ count, width, data, offsets }: Values, signBit: number): Bounds | undefined {
  const view = viewOf(data);
  let [leastStart, leastEnd] = width > 0 ? [0, width] : [offsets[0], offsets[1]];
  let [greatestStart, greatestEnd] = [leastStart, leastEnd];
  for (let at = 1, start = leastEnd; at < count; at++) {
    const end = width > 0 ? start + width : offsets[at + 1];
    if (compare(view, greatestStart, greatestEnd, start, end, signBit) < 0) {
      greatestStart = start;
      greatestEnd = end;
    } else if (compare(view, start, end, leastStart, leastEnd, signBit) < 0) {
      leastStart = start;
      leastEnd = end;
    }
    start = end;
  }
  if (Math.max(leastEnd - leastStart, greatestEnd - greatestStart) > LONGEST_BOUND) return undefined;
  return [data.subarray(leastStart, leastEnd), data.subarray(greatestStart, greatestEnd)];
}

function boundsOf(values: Values, physical: number): Bounds | undefined {
  if (values.count === 0) return undefined;
  if (physical === Physical.Int32 || physical === Physical.Int64) return integerBounds(values);
  if (physical === Physical.Float || physical === Physical.Double) return floatingBounds(values);
  return byteBounds(values, physical === Physical.FixedBytes ? 0x80 : 0);
}

export function statisticsOf(values: Values, physical: number, nulls: number): Value {
  const [least, greatest] = boundsOf(values, physical)?.map(binary) ?? [];
  return struct({ [Statistics.nulls]: i64(nulls), [Statistics.least]: least, [Statistics.greatest]: greatest });
}
