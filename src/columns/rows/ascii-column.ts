import type { DataType } from '../../types/model.js';
import type { Bitmap } from '../bitmap.js';
import { type Column, makeColumn } from '../column.js';

/** Well below the longest string that an engine allows. */
const MOST_JOINED = 2 ** 27;
let encoder: TextEncoder | undefined;

/**
 * A column of strings and nulls in one allocation and one call to the encoder, which is most of the cost of a small
 * batch. It gives up on anything but ASCII, where a string's length is not that of its bytes.
 */
export function asciiColumn(type: DataType, values: readonly unknown[], validity: Bitmap | null): Column | undefined {
  let total = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === 'string') total += value.length;
    else if (value !== null && value !== undefined) return undefined;
  }
  if (total > MOST_JOINED) return undefined;
  const start = 8 * Math.ceil((values.length + 1) / 2);
  const buffer = new ArrayBuffer(start + total);
  const data = new Uint8Array(buffer, start, total);
  encoder ??= new TextEncoder();
  if (encoder.encodeInto(values.join(''), data).read < total) return undefined;
  const offsets = new Int32Array(buffer, 0, values.length + 1);
  for (let index = 0; index < values.length; index++)
    offsets[index + 1] = offsets[index] + ((values[index] as string | null | undefined)?.length ?? 0);
  return makeColumn(type, values.length, { validity, offsets, data });
}
