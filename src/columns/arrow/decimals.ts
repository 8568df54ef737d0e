import type { DecimalType } from '../../types/model.js';
import { decimalOf, MAX_PRECISION } from '../../types/nodes.js';
import { bytesOf, type Column, type FlawCause, makeColumn } from '../column.js';
import { flawed } from './flaws.js';
import type { ArrowType, Importer, Span } from './model.js';
import { damagedArrow, holdsValue, wordsOf } from './span.js';

const WIDEST_PRECISION = 76;
/** The fraction that is kept when a decimal wider than Spark's has to give up digits. */
const LEAST_KEPT_SCALE = 18;

interface Rescaled {
  readonly values: ArrayBufferView;
  readonly tooLong: readonly number[];
  readonly rounded: readonly number[];
}

function unitsAt(words: Int32Array, size: number, row: number): bigint {
  let units = BigInt(words[row * size + size - 1]);
  for (let word = size - 2; word >= 0; word--) units = (units << 32n) | BigInt(words[row * size + word] >>> 0);
  return units;
}

const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);

function decimalText(units: bigint, scale: number): string {
  if (scale <= 0) return String(units * 10n ** BigInt(-scale));
  const digits = String(magnitude(units)).padStart(scale + 1, '0');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Values of `size` words as values of four, their sign extended or their top cut off. */
function resized(words: Int32Array, size: number): Int32Array {
  if (size === 4) return words;
  const wide = new Int32Array((words.length / size) * 4);
  for (let from = 0, to = 0; from < words.length; from += size)
    for (let word = 0; word < 4; word++) wide[to++] = word < size ? words[from + word] : words[from + size - 1] >> 31;
  return wide;
}

/** The rows with more than `precision` digits. A double settles all but those at the very edge. */
function rowsTooLong(words: Int32Array, size: number, precision: number): number[] {
  const [safe, limit] = [10 ** precision * (1 - 1e-12), 10n ** BigInt(precision)];
  const rows: number[] = [];
  for (let row = 0, top = size - 1; top < words.length; row++, top += size) {
    const sign = words[top] >> 31;
    let near = 0;
    for (let word = 0; word < size; word++) near = near * 2 ** 32 + ((words[top - word] ^ sign) >>> 0);
    if (near + 1 >= safe && magnitude(unitsAt(words, size, row)) >= limit) rows.push(row);
  }
  return rows;
}

/** Values moved by `shift` decimal places and rounded half up, as Spark rounds. */
function rescaled(span: Span, words: Int32Array, size: number, shift: number, precision: number): Rescaled {
  const [factor, limit] = [10n ** BigInt(Math.abs(shift)), 10n ** BigInt(precision)];
  const halves = new BigInt64Array(span.length * 2);
  const [tooLong, rounded]: number[][] = [[], []];
  for (let row = 0; row < span.length; row++) {
    if (!holdsValue(span, row)) continue;
    const given = unitsAt(words, size, row);
    const moved = shift > 0 ? magnitude(given) * factor : (magnitude(given) + factor / 2n) / factor;
    if (moved >= limit) tooLong.push(row);
    else if (shift < 0 && given % factor !== 0n) rounded.push(row);
    const units = given < 0n ? -moved : moved;
    halves[2 * row] = units;
    halves[2 * row + 1] = units >> 64n;
  }
  return { values: halves, tooLong, rounded };
}

export function nearestDecimal(precision: number, scale: number): DecimalType {
  const whole = Math.max(precision - scale, 0);
  const kept = Math.min(Math.max(scale, 0), Math.max(MAX_PRECISION - whole, LEAST_KEPT_SCALE));
  return decimalOf(Math.min(whole + kept, MAX_PRECISION), kept);
}

export function decimalImporter({ precision = 0, scale = 0, bitWidth = 128 }: ArrowType): Importer {
  const name = `decimal${bitWidth}(${precision}, ${scale})`;
  const isSound = precision >= 1 && Math.max(precision, Math.abs(scale)) <= WIDEST_PRECISION;
  if (!isSound || ![32, 64, 128, 256].includes(bitWidth)) throw damagedArrow(`${name} is not a type`);
  const type = nearestDecimal(precision, scale);
  const [size, shift] = [bitWidth / 32, type.scale - scale];
  const spelled = `DECIMAL(${type.precision},${type.scale})`;
  const overflow: FlawCause = {
    kind: 'invalid',
    code: 'NUMERIC_VALUE_OUT_OF_RANGE',
    reason: `does not fit ${spelled}`,
  };
  const rounding: FlawCause = { kind: 'loss', code: 'VALUE_CHANGED', reason: `is rounded to fit ${spelled}` };

  function read(span: Span): Column {
    const words = wordsOf(span, size * 4);
    const { values, tooLong, rounded } =
      shift === 0
        ? { values: resized(words, size), tooLong: rowsTooLong(words, size, type.precision), rounded: [] }
        : rescaled(span, words, size, shift, type.precision);
    const column = makeColumn(type, span.length, { validity: span.validity, data: bytesOf(values) });
    const textAt = (row: number): string => decimalText(unitsAt(words, size, row), scale);
    return flawed(flawed(column, overflow, tooLong, textAt), rounding, rounded, textAt);
  }

  if (shift < 0) return { type, name, read, change: { loss: `values are rounded to ${type.scale} places` } };
  if (precision + shift > MAX_PRECISION) return { type, name, read, change: { limit: `values must fit ${spelled}` } };
  return { type, name, read };
}
