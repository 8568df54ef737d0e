// Single values in and out of columns, for messages, defaults and other rare paths. Hot loops use the buffers.

import { ByteSink } from '../scalars/byte-sink.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import { childFields } from '../types/children.js';
import type { DataType } from '../types/model.js';
import { getBit, newBitmap, setBit } from './bitmap.js';
import {
  blankColumn,
  type Column,
  float32s,
  float64s,
  int8s,
  int16s,
  int32s,
  int64s,
  isValid,
  makeColumn,
  widthOf,
} from './column.js';

/**
 * A value as it is stored. Dates are days and year-month intervals months, as numbers. Longs, microseconds, a time's
 * nanoseconds and a decimal's unscaled units are bigints. A variant is its bytes.
 * A struct lists its fields' cells, and a map its `[key, value]` pairs.
 */
export type Cell = null | boolean | number | bigint | string | Uint8Array | readonly Cell[];

function slotsOf(column: Column): { [index: number]: number | bigint } {
  if (column.type.kind === 'float') return float32s(column);
  if (column.type.kind === 'double') return float64s(column);
  const width = widthOf(column.type);
  return width === 1 ? int8s(column) : width === 2 ? int16s(column) : width === 4 ? int32s(column) : int64s(column);
}

export function cellAt(column: Column, index: number): Cell {
  if (!isValid(column, index)) return null;
  const { type, data, offsets, children } = column;
  const items = (item: (position: number) => Cell): Cell[] =>
    Array.from({ length: offsets[index + 1] - offsets[index] }, (_, nth) => item(offsets[index] + nth));
  switch (type.kind) {
    case 'boolean':
      return getBit(data, index);
    case 'string':
    case 'char':
    case 'varchar':
      return decodeUtf8(data, offsets[index], offsets[index + 1]);
    case 'binary':
    case 'variant':
      return Uint8Array.from(data.subarray(offsets[index], offsets[index + 1]));
    case 'decimal': {
      const halves = int64s(column);
      return (halves[2 * index + 1] << 64n) | BigInt.asUintN(64, halves[2 * index]);
    }
    case 'struct':
      return children.map((child) => cellAt(child, index));
    case 'array':
      return items((position) => cellAt(children[0], position));
    case 'map':
      return items((position) => children.map((child) => cellAt(child, position)));
    default:
      return slotsOf(column)[index];
  }
}

export function cellsOf(column: Column): Cell[] {
  return Array.from({ length: column.length }, (_, index) => cellAt(column, index));
}

/** A column of cells that are known to suit `type`. Text may also be given as bytes. */
export function columnOfCells<Type extends DataType>(type: Type, cells: readonly Cell[]): Column<Type> {
  const validity = cells.includes(null) ? newBitmap(cells.length) : null;
  const column = blankColumn(type, cells.length, validity);
  const { data, offsets } = column;
  const slots = widthOf(type) > 0 ? slotsOf(column) : undefined;
  const sink = new ByteSink();
  const items: Cell[] = [];
  for (const [index, cell] of cells.entries()) {
    if (validity && cell !== null) setBit(validity, index);
    if (cell === true) setBit(data, index);
    else if (typeof cell === 'string') sink.text(cell);
    else if (cell instanceof Uint8Array) sink.copy(cell);
    else if (type.kind === 'struct') items.push(cell);
    else if (Array.isArray(cell)) for (const item of cell) items.push(item);
    else if (slots && typeof cell === 'bigint' && type.kind === 'decimal')
      [slots[2 * index], slots[2 * index + 1]] = [BigInt.asIntN(64, cell), cell >> 64n];
    else if (slots && cell !== null) slots[index] = cell as number | bigint;
    if (offsets.length > 0) offsets[index + 1] = sink.length + items.length;
  }
  const children = childFields(type).map(({ dataType }, i) =>
    columnOfCells(dataType, type.kind === 'array' ? items : items.map((item) => (item as Cell[] | null)?.[i] ?? null)),
  );
  return makeColumn(type, cells.length, { ...column, data: sink.length > 0 ? sink.written() : data, children });
}
