import type { DataType, StructField } from '../../types/model.js';
import { arrayOf, mapOf, structOf } from '../../types/nodes.js';
import { type Column, makeColumn } from '../column.js';
import { evenOffsets } from './bytes.js';
import { takeWithFlaws } from './flaws.js';
import type { Importer, Span } from './model.js';
import { damagedArrow, holdsValue, numberAt, offsetsOf, requireAddressable, spanOf, wordsOf } from './span.js';

/** An Arrow field as a Spark field, and how its values are read. */
export interface Member {
  readonly field: StructField;
  readonly importer: Importer;
}

type ReadItems = (span: Span, items: Importer) => { offsets: Int32Array; child: Column };

const itemCount = ({ data }: Span): number => data.children[0]?.length ?? 0;

const readChild = (span: Span, items: Importer, from: number, to: number): Column =>
  items.read(spanOf(span.data.children[0], from, to - from));

/** Lists that lie end to end, with offsets of `width` bytes. */
export function adjacentItems(width: 4 | 8): ReadItems {
  return (span, items) => {
    const { offsets, from, to } = offsetsOf(span, width, itemCount(span));
    return { offsets, child: readChild(span, items, from, to) };
  };
}

export function evenItems(size: number): ReadItems {
  if (size < 0) throw damagedArrow('a fixed size is negative');
  return (span, items) => ({
    child: readChild(span, items, span.start * size, (span.start + span.length) * size),
    offsets: evenOffsets(span.length, size),
  });
}

/** List views: each has a start and a size of `width` bytes, so they may overlap and come in any order. */
export function viewedItems(width: 4 | 8): ReadItems {
  const at = (words: Int32Array, row: number): number => (width === 4 ? words[row] : numberAt(words, row));
  return (span, items) => {
    const [starts, sizes] = [span.data.valueOffsets, span.data.valueSizes].map((part) => wordsOf(span, width, part));
    const offsets = new Int32Array(span.length + 1);
    let [from, to] = [itemCount(span), 0];
    for (let row = 0; row < span.length; row++) {
      const [start, size] = [at(starts, row), holdsValue(span, row) ? at(sizes, row) : 0];
      if (size < 0 || (size > 0 && (start < 0 || start + size > itemCount(span))))
        throw damagedArrow('a view lies outside its buffer');
      if (size > 0) [from, to] = [Math.min(from, start), Math.max(to, start + size)];
      requireAddressable(offsets[row] + size);
      offsets[row + 1] = offsets[row] + size;
    }
    const positions = new Int32Array(offsets[span.length]);
    for (let row = 0; row < span.length; row++)
      for (let item = offsets[row]; item < offsets[row + 1]; item++)
        positions[item] = at(starts, row) - from + item - offsets[row];
    return { offsets, child: takeWithFlaws(readChild(span, items, Math.min(from, to), to), positions) };
  };
}

function listLike(type: DataType, items: Importer, readItems: ReadItems): Importer['read'] {
  return (span) => {
    const { offsets, child } = readItems(span, items);
    const children = type.kind === 'map' ? child.children : [child];
    return makeColumn(type, span.length, { validity: span.validity, offsets, children });
  };
}

// Elements, keys and values have no metadata of their own, so their changes are told of the field that holds them.

export function listImporter({ field, importer }: Member, readItems: ReadItems): Importer {
  const type = arrayOf(field.dataType, field.nullable);
  return { type, name: `list<${importer.name}>`, change: importer.change, read: listLike(type, importer, readItems) };
}

export function mapImporter(key: Member, value: Member): Importer {
  const type = mapOf(key.field.dataType, value.field.dataType, value.field.nullable);
  const changes = [key.importer.change, value.importer.change];
  return {
    type,
    name: `map<${key.importer.name}, ${value.importer.name}>`,
    change: changes.some(Boolean) ? { ...changes[0], ...changes[1] } : undefined,
    read: listLike(type, structImporter([key, value]), adjacentItems(4)),
  };
}

export function structImporter(members: readonly Member[]): Importer {
  const type = structOf(members.map(({ field }) => field));
  function read({ data, start, length, validity }: Span): Column {
    const children = members.map(({ importer }, i) => importer.read(spanOf(data.children[i], start, length)));
    return makeColumn(type, length, { validity, children });
  }
  return { type, name: 'struct', read };
}
