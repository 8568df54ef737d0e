// Layouts in which a row points at its value: dictionaries and runs.

import { andBits, getBit, newBitmap, setBit } from '../bitmap.js';
import { type Column, int8s, int16s, int32s, makeColumn, nullColumn, widthOf } from '../column.js';
import { concatWithFlaws, takeWithFlaws, withoutFlawsOutside } from './flaws.js';
import type { ArrowArray, Importer, Span } from './model.js';
import { damagedArrow, holdsValue, numberAt, requireAddressable, spanOf } from './span.js';

/** Integers of any width as positions, with -1 for one that is too large. */
function positionsOf(column: Column): Int32Array {
  const width = widthOf(column.type);
  if (width <= 4) return new Int32Array(width === 1 ? int8s(column) : width === 2 ? int16s(column) : int32s(column));
  const [words, positions] = [int32s(column), new Int32Array(column.length)];
  for (let row = 0; row < positions.length; row++) {
    const position = numberAt(words, (row * width) / 8);
    positions[row] = position === (position | 0) ? position : -1;
  }
  return positions;
}

/** The commonest dictionary by far, and so worth a loop of its own: sound text, with nulls left empty. */
function pickText(values: Column, positions: Int32Array, span: Span): Column {
  const { offsets: bounds, data: source } = values;
  const offsets = new Int32Array(span.length + 1);
  const present = values.validity && newBitmap(span.length);
  let total = 0;
  for (let row = 0; row < span.length; row++) {
    if (holdsValue(span, row)) total += bounds[positions[row] + 1] - bounds[positions[row]];
    if (present && values.validity && getBit(values.validity, positions[row])) setBit(present, row);
    offsets[row + 1] = total;
  }
  requireAddressable(total);
  const data = new Uint8Array(total);
  for (let row = 0, to = 0; row < span.length; row++)
    for (let from = bounds[positions[row]], end = offsets[row + 1]; to < end; ) data[to++] = source[from++];
  return makeColumn(values.type, span.length, {
    validity: andBits(span.validity, present, span.length),
    offsets,
    data,
  });
}

function pick(values: Column, positions: Int32Array, span: Span): Column {
  for (let row = 0; row < span.length; row++) {
    if (!holdsValue(span, row)) positions[row] = 0;
    else if (positions[row] < 0 || positions[row] >= values.length)
      throw damagedArrow('an index lies outside its dictionary');
  }
  if (values.length === 0) return nullColumn(values.type, span.length);
  if (values.type.kind === 'string' && values.flaws === undefined) return pickText(values, positions, span);
  const picked = withoutFlawsOutside(takeWithFlaws(values, positions), span.validity);
  return makeColumn(picked.type, span.length, {
    ...picked,
    validity: andBits(span.validity, picked.validity, span.length),
  });
}

const readWhole = (importer: Importer, data: ArrowArray | undefined): Column =>
  importer.read(spanOf(data, 0, data?.length ?? 0));

/** Each array carries its own dictionary, so ids play no part. One that many batches share is converted once. */
export function dictionaryImporter(indices: Importer, values: Importer): Importer {
  let known: { readonly chunks: readonly ArrowArray[]; readonly column: Column } | undefined;
  function read(span: Span): Column {
    const chunks = span.data.dictionary?.data ?? [];
    const kept = known?.chunks.every((chunk, i) => chunk === chunks[i]) ? known : undefined;
    const added = chunks.slice(kept?.chunks.length).map((chunk) => readWhole(values, chunk));
    known = { chunks, column: concatWithFlaws(values.type, kept ? [kept.column, ...added] : added) };
    return pick(known.column, positionsOf(indices.read(span)), span);
  }
  return { ...values, read };
}

export function runsImporter(runEnds: Importer, values: Importer): Importer {
  function read(span: Span): Column {
    const { data, start, length } = span;
    const ends = positionsOf(readWhole(runEnds, data.children[0]));
    const positions = new Int32Array(length);
    let run = 0;
    for (let row = 0; row < length; row++) {
      while (ends[run] <= start + row) run++;
      positions[row] = run;
    }
    const first = positions[0] ?? 0;
    const used = values.read(spanOf(data.children[1], first, length === 0 ? 0 : run + 1 - first));
    return pick(
      used,
      positions.map((position) => position - first),
      span,
    );
  }
  return { ...values, read };
}
