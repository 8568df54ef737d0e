// How large some rows of an array become as a column. With dictionaries, runs and views, many rows can point at one
// long value, so this can be far more than the array's buffers. Damaged offsets are left for the importer to refuse.

import { type ArrowArray, type ArrowType, TypeId } from '../../columns/arrow/model.js';
import { bytesOf } from '../../columns/column.js';
import { viewOf } from '../../scalars/bytes.js';

const SHARING: readonly number[] = [
  TypeId.Dictionary,
  TypeId.RunEndEncoded,
  TypeId.BinaryView,
  TypeId.Utf8View,
  TypeId.ListView,
  TypeId.LargeListView,
];
const USUAL_BYTES = 8;

export function sharesValues({ typeId, children }: ArrowType): boolean {
  return SHARING.includes(typeId) || (children ?? []).some(({ type }) => sharesValues(type));
}

/** The lowest 32 bits of each item of `width` bytes, unsigned, and 0 past the end. */
function numbersIn(buffer: ArrayBufferView | null | undefined, width: number): (index: number) => number {
  const view = viewOf(buffer ? bytesOf(buffer) : new Uint8Array(0));
  return (index) => {
    const at = index * width;
    if (at + width > view.byteLength) return 0;
    return width === 1 ? view.getUint8(at) : width === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
}

/** The bytes of the rows from `start` to `end`. Once they pass `limit`, counting may stop. */
type Measure = (start: number, end: number, limit: number) => number;

const byRow =
  (bytesAt: (row: number, limit: number) => number): Measure =>
  (start, end, limit) => {
    let total = 0;
    for (let row = start; row < end && total <= limit; row++) total += 4 + bytesAt(row, limit - total);
    return total;
  };

function dictionaryMeasure({ indices, dictionary }: ArrowType, array: ArrowArray): Measure {
  const indexAt = numbersIn(array.values, (indices?.bitWidth ?? 32) / 8);
  const chunks = (array.dictionary?.data ?? []).map((chunk) => ({
    length: chunk.length,
    measure: measureOf(dictionary, chunk),
  }));
  return byRow((row, limit) => {
    let index = indexAt(row);
    for (const { length, measure } of chunks) {
      if (index < length) return measure(index, index + 1, limit);
      index -= length;
    }
    return 0;
  });
}

function runsMeasure({ children }: ArrowType, { children: [ends, values] }: ArrowArray): Measure {
  const endAt = numbersIn(ends?.values, (children?.[0]?.type.bitWidth ?? 32) / 8);
  const measure = measureOf(children?.[1]?.type, values);
  const runs = Math.min(ends?.length ?? 0, ends?.values?.byteLength ?? 0);
  return (start, end, limit) => {
    let total = 0;
    for (let run = 0, row = start; run < runs && row < end && total <= limit; run++) {
      const last = Math.min(end, endAt(run));
      if (last <= row) continue;
      total += (last - row) * measure(run, run + 1, limit);
      row = last;
    }
    return total;
  };
}

export function measureOf(type: ArrowType | undefined, array: ArrowArray | undefined): Measure {
  if (!type || !array) return () => 0;
  if (type.typeId === TypeId.Dictionary) return dictionaryMeasure(type, array);
  if (type.typeId === TypeId.RunEndEncoded) return runsMeasure(type, array);
  if (type.typeId === TypeId.BinaryView || type.typeId === TypeId.Utf8View) return byRow(numbersIn(array.values, 16));
  const children = (type.children ?? []).map((child, index) => measureOf(child.type, array.children[index]));
  const within: Measure = (start, end, limit) => children.reduce((sum, measure) => sum + measure(start, end, limit), 0);
  const isLarge = ([TypeId.LargeBinary, TypeId.LargeUtf8, TypeId.LargeList, TypeId.LargeListView] as number[]).includes(
    type.typeId,
  );
  const [offsetAt, sizeAt] = [array.valueOffsets, array.valueSizes].map((buffer) => numbersIn(buffer, isLarge ? 8 : 4));
  if (array.valueSizes) return byRow((row, limit) => within(offsetAt(row), offsetAt(row) + sizeAt(row), limit));
  if (array.valueOffsets && children.length > 0)
    return (start, end, limit) => within(offsetAt(start), offsetAt(end), limit);
  if (array.valueOffsets) return (start, end) => Math.max(0, offsetAt(end) - offsetAt(start));
  const { listSize = 1, byteWidth = USUAL_BYTES } = type;
  if (children.length > 0) return (start, end, limit) => within(start * listSize, end * listSize, limit);
  return (start, end) => Math.max(0, end - start) * byteWidth;
}
