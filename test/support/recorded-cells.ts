// Converts between columns and the JSON cells of the recorded answers (see test/fixtures/README.md).

import { cellAt, columnOfCells } from '../../src/columns/cells.js';
import { isValid, widthOf } from '../../src/columns/column.js';
import { firstInvalidUtf8 } from '../../src/scalars/utf8.js';
import { childFields } from '../../src/types/children.js';
import { isText } from '../../src/types/traits.js';

const isFloat = (type) => type.kind === 'float' || type.kind === 'double';
const isBytes = (type) => type.kind === 'binary' || type.kind === 'variant';
const floatText = (number) => (Object.is(number, -0) ? '-0' : String(number));
const hex = (bytes) => Buffer.from(bytes).toString('hex');

function mapScalars(type, cell, convert) {
  if (cell === null || cell?.error) return cell;
  const types = childFields(type).map((field) => field.dataType);
  const each = (cells) => cells.map((item, i) => mapScalars(types[i], item, convert));
  if (type.kind === 'struct') return each(cell);
  if (type.kind === 'map') return cell.map(each);
  if (type.kind === 'array') return cell.map((item) => mapScalars(types[0], item, convert));
  return convert(type, cell);
}

function stored(type, cell) {
  if (isFloat(type)) return Number(cell);
  if (widthOf(type) >= 8) return BigInt(cell.replace('.', ''));
  return isBytes(type) || cell.hex ? Uint8Array.from(Buffer.from(cell.hex ?? cell, 'hex')) : cell;
}

export const columnOfRecorded = (type, cells) =>
  columnOfCells(
    type,
    cells.map((cell) => mapScalars(type, cell, stored)),
  );

/** Recorded cells with floats spelled as `recordedOf` spells them, so that the two compare with `toEqual`. */
export const normalized = (type, cells) =>
  cells.map((cell) => mapScalars(type, cell, (leaf, value) => (isFloat(leaf) ? floatText(Number(value)) : value)));

function recordedAt(column, index) {
  if (!isValid(column, index)) return null;
  const { type, data, offsets, children } = column;
  const fields = (position) => children.map((child) => recordedAt(child, position));
  if (type.kind === 'struct') return fields(index);
  if (children.length > 0) {
    const items = Array.from({ length: offsets[index + 1] - offsets[index] }, (_, nth) => fields(offsets[index] + nth));
    return type.kind === 'array' ? items.map(([item]) => item) : items;
  }
  if (isText(type) && firstInvalidUtf8(data, offsets[index], offsets[index + 1]) >= 0)
    return { hex: hex(data.subarray(offsets[index], offsets[index + 1])) };
  const cell = cellAt(column, index);
  if (isFloat(type)) return floatText(cell);
  if (isBytes(type)) return hex(cell);
  if (type.kind !== 'decimal') return typeof cell === 'bigint' ? String(cell) : cell;
  const digits = String(cell < 0n ? -cell : cell).padStart(type.scale + 1, '0');
  return (
    (cell < 0n ? '-' : '') + (type.scale ? `${digits.slice(0, -type.scale)}.${digits.slice(-type.scale)}` : digits)
  );
}

export const recordedOf = (column) => Array.from({ length: column.length }, (_, index) => recordedAt(column, index));
