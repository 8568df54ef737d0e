import { type Batch, batchOf, makeColumn } from '../../columns/column.js';
import { viewOf } from '../../scalars/bytes.js';
import type { StructType } from '../../types/model.js';
import { STRING } from '../../types/nodes.js';
import { copyUnescaped } from './escapes.js';
import type { CsvLayout } from './layout.js';
import { EMPTY } from './split.js';

/** Fields are copied eight bytes a step, so a copy may run this far past a field's end. */
const OVERRUN = 8;
const BYTES_A_FIELD = 8;
const MOST_KEPT_BOUNDS = 2 ** 22;

/** Fresh memory costs about as much as scanning it, so each block borrows the bounds of the one before. */
let spareBounds: Int32Array | undefined;

function roomyBounds(length: number): Int32Array {
  if (spareBounds && spareBounds.length >= length) return spareBounds;
  const bounds = new Int32Array(length + (length >> 3));
  if (length <= MOST_KEPT_BOUNDS) spareBounds = bounds;
  return bounds;
}

/** Where the fields of a block's rows lie, row by row, bounded as in `Split`. Only the newest table is usable. */
export class FieldTable {
  bounds: Int32Array;
  lines: Uint32Array;
  rows = 0;
  /** Numbers a row in `bounds`. */
  readonly stride: number;

  constructor(width: number, byteCount: number) {
    this.stride = 2 * width;
    this.lines = new Uint32Array(Math.ceil(byteCount / (width * BYTES_A_FIELD)) + 1);
    this.bounds = roomyBounds(this.lines.length * this.stride);
  }

  /** Makes room for one more row. */
  reserve(): void {
    if (this.rows < this.lines.length) return;
    const { bounds, lines } = this;
    this.lines = new Uint32Array(lines.length * 2);
    this.bounds = roomyBounds(this.lines.length * this.stride);
    if (this.bounds !== bounds) this.bounds.set(bounds.subarray(0, this.rows * this.stride));
    this.lines.set(lines);
  }

  add(bounds: readonly number[], line: number): void {
    this.reserve();
    for (let nth = 0; nth < this.stride; nth++) this.bounds[this.rows * this.stride + nth] = bounds[nth];
    this.lines[this.rows++] = line;
  }
}

/** Copies one column's fields to `out` from `base` on. Returns whether any is null. */
function fillColumn(
  bytes: Uint8Array,
  source: DataView,
  { bounds, rows, stride }: FieldTable,
  column: number,
  layout: CsvLayout,
  out: Uint8Array,
  target: DataView,
  base: number,
  offsets: Int32Array,
  validity: Uint8Array,
): boolean {
  const { quotedEmptyIsNull } = layout;
  const lastRoomyEnd = bytes.length - OVERRUN;
  let hasNulls = false;
  let to = base;
  for (let row = 0, slot = 2 * column; row < rows; row++, slot += stride) {
    const start = bounds[slot];
    const end = bounds[slot + 1];
    if (start < end && end <= lastRoomyEnd) {
      const shift = to - start;
      for (let at = start; at < end; at += 8) {
        target.setInt32(at + shift, source.getInt32(at, true), true);
        target.setInt32(at + shift + 4, source.getInt32(at + 4, true), true);
      }
      to = end + shift;
    } else if (start === EMPTY || (start === end && quotedEmptyIsNull)) {
      validity[row >> 3] &= ~(1 << (row & 7));
      hasNulls = true;
    } else if (end < 0) to = copyUnescaped(bytes, start, ~end, layout, out, to);
    else for (let at = start; at < end; at++) out[to++] = bytes[at];
    offsets[row + 1] = to - base;
  }
  return hasNulls;
}

/** The fields as columns of text. They share three buffers, since a buffer a column would slow a wide file. */
export function batchOfFields(bytes: Uint8Array, fields: FieldTable, layout: CsvLayout, schema: StructType): Batch {
  const { rows } = fields;
  const width = schema.fields.length;
  const bitmapBytes = (rows + 7) >> 3;
  const allData = new Uint8Array(rows === 0 ? 0 : bytes.length + OVERRUN);
  const allOffsets = new Int32Array(width * (rows + 1));
  const allValidity = new Uint8Array(width * bitmapBytes).fill(0xff);
  const [source, target] = [viewOf(bytes), viewOf(allData)];
  let base = 0;
  const columns = schema.fields.map((_, column) => {
    const offsets = allOffsets.subarray(column * (rows + 1), (column + 1) * (rows + 1));
    const validity = allValidity.subarray(column * bitmapBytes, (column + 1) * bitmapBytes);
    const hasNulls = fillColumn(bytes, source, fields, column, layout, allData, target, base, offsets, validity);
    const data = allData.subarray(base, base + offsets[rows]);
    base += data.length;
    return makeColumn(STRING, rows, { data, offsets, validity: hasNulls ? validity : null });
  });
  return batchOf(schema, rows, columns);
}
