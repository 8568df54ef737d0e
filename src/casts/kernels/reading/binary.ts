// Text as the bytes that it encodes, by the rules of Spark's to_binary.

import { type Column, isValid } from '../../../columns/column.js';
import { decodeUtf8 } from '../../../scalars/utf8.js';
import type { DataType } from '../../../types/model.js';
import { Mark, type Marks } from '../../kernel.js';
import { textResultOf } from '../buffers.js';

const PAD = 0x3d;

/** By byte: its place in one of the alphabets, or -1. */
function valuesOf(...alphabets: readonly string[]): Int8Array {
  const values = new Int8Array(256).fill(-1);
  for (const alphabet of alphabets) for (let at = 0; at < alphabet.length; at++) values[alphabet.charCodeAt(at)] = at;
  return values;
}

const SEXTETS = /* @__PURE__ */ valuesOf('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const NIBBLES = /* @__PURE__ */ valuesOf('0123456789abcdef', '0123456789ABCDEF');

const WIDE_SPACE = /^[\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]$/;

/** The bytes that Java's white space takes at a place, or 0. */
function spaceAt(data: Uint8Array, at: number, end: number): number {
  const byte = data[at];
  if (byte < 0x80) return (byte >= 0x09 && byte <= 0x0d) || (byte >= 0x1c && byte <= 0x20) ? 1 : 0;
  return at + 3 <= end && WIDE_SPACE.test(decodeUtf8(data, at, at + 3)) ? 3 : 0;
}

/** Writes at `to`, and gives where the bytes end, or -1. The padding may be left out, and white space before it is passed over. */
function decodeBase64(data: Uint8Array, start: number, end: number, output: Uint8Array, to: number): number {
  let at = start;
  let written = to;
  for (; at + 4 <= end; at += 4) {
    const whole =
      (SEXTETS[data[at]] << 18) | (SEXTETS[data[at + 1]] << 12) | (SEXTETS[data[at + 2]] << 6) | SEXTETS[data[at + 3]];
    if (whole < 0) break;
    output[written++] = whole >> 16;
    output[written++] = whole >> 8;
    output[written++] = whole;
  }
  let group = 0;
  let bits = 0;
  let pads = 0;
  while (at < end) {
    const sextet = SEXTETS[data[at]];
    if (sextet >= 0 && pads === 0) {
      group = (group << 6) | sextet;
      bits += 6;
      if (bits >= 8) {
        bits -= 8;
        output[written++] = group >> bits;
      }
      at++;
    } else if (data[at] === PAD) {
      pads++;
      at++;
    } else {
      const space = pads === 0 ? spaceAt(data, at, end) : 0;
      if (space === 0) return -1;
      at += space;
    }
  }
  // Each pad stands for two bits that are left over.
  return bits === 6 || (pads > 0 && bits !== 2 * pads) ? -1 : written;
}

export function base64ToBinary(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const output = new Uint8Array(data.length);
  const ends = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const end = isValid(source, row)
      ? decodeBase64(data, offsets[row], offsets[row + 1], output, ends[row])
      : ends[row];
    if (end < 0) marks.set(row, Mark.Malformed);
    ends[row + 1] = end < 0 ? ends[row] : end;
  }
  return textResultOf(source, target, output.subarray(0, ends[length]), ends);
}

/** An odd number of digits is read as if a 0 stood first. */
export function hexToBinary(source: Column, target: DataType, marks: Marks): Column {
  const { data, offsets, length } = source;
  const output = new Uint8Array((data.length + length) >>> 1);
  const ends = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const end = offsets[row + 1];
    let at = isValid(source, row) ? offsets[row] : end;
    let written = ends[row];
    let signs = 0;
    if ((end - at) & 1) {
      signs = NIBBLES[data[at++]];
      output[written++] = signs;
    }
    for (; at < end; at += 2) {
      const byte = (NIBBLES[data[at]] << 4) | NIBBLES[data[at + 1]];
      output[written++] = byte;
      signs |= byte;
    }
    if (signs < 0) marks.set(row, Mark.Malformed);
    ends[row + 1] = signs < 0 ? ends[row] : written;
  }
  return textResultOf(source, target, output.subarray(0, ends[length]), ends);
}
