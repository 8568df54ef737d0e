// The least and greatest value of a column chunk. Readers skip a row group by these, so they are true or left out.

import { bytesOf } from '../../../columns/column.js';
import { Physical, Statistics } from '../ids.js';
import { binary, i64, struct, type Value } from '../thrift.js';
import { type Values, wordsIn } from '../values.js';

/** Longer text would swell the footer. */
const LONGEST_BOUND = 1024;

type Bounds = readonly [least: Uint8Array, greatest: Uint8Array];

function integerBounds(values: Values): Bounds {
  const [words, size] = [wordsIn(values), values.width >> 2];
  const high = size - 1;
  let [least, greatest] = [0, 0];
  for (let at = size; at < words.length; at += size) {
    const top = words[at + high];
    if (top < words[least + high] || (top === words[least + high] && words[at] >>> 0 < words[least] >>> 0)) least = at;
    else if (
      top > words[greatest + high] ||
      (top === words[greatest + high] && words[at] >>> 0 > words[greatest] >>> 0)
    )
      greatest = at;
  }
  return [bytesOf(words.subarray(least, least + size)), bytesOf(words.subarray(greatest, greatest + size))];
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
function precedes(
  data: Uint8Array,
  left: number,
  leftEnd: number,
  right: number,
  rightEnd: number,
  signBit: number,
): boolean {
  for (let flip = signBit; left < leftEnd && right < rightEnd; left++, right++, flip = 0)
    if (data[left] !== data[right]) return (data[left] ^ flip) < (data[right] ^ flip);
  return right < rightEnd;
}

function byteBounds({ count, width, data, offsets }: Values, signBit: number): Bounds | undefined {
  let [leastStart, leastEnd] = width > 0 ? [0, width] : [offsets[0], offsets[1]];
  let [greatestStart, greatestEnd] = [leastStart, leastEnd];
  for (let at = 1, start = leastEnd; at < count; at++) {
    const end = width > 0 ? start + width : offsets[at + 1];
    if (precedes(data, greatestStart, greatestEnd, start, end, signBit)) {
      greatestStart = start;
      greatestEnd = end;
    } else if (precedes(data, start, end, leastStart, leastEnd, signBit)) {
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
