// Takes nested columns apart into Parquet's leaves. For each value, or null or empty list above one, a leaf has a
// definition level (how many of its optional and repeated ancestors are there) and a repetition level (which list it
// continues; 0 starts a row).

import { type Bitmap, getBit, newBitmap, setBit } from '../../../columns/bitmap.js';
import { type Batch, type Column, withValidity } from '../../../columns/column.js';
import { childFields } from '../../../types/children.js';
import type { ScalarType, StructField } from '../../../types/model.js';
import { isNested } from '../../../types/traits.js';
import { isOptional, repeatedName } from './schema.js';

export interface Levels {
  readonly count: number;
  readonly maxDefinition: number;
  readonly maxRepetition: number;
  /** Null while every entry is at the highest level. */
  readonly definitions: Uint8Array | null;
  /** For a top-level leaf, whose levels are 0 or 1: the same as bits, in place of `definitions`. */
  readonly presence?: Bitmap;
  /** Null outside lists and maps. */
  readonly repetitions: Uint8Array | null;
  /** Each entry's position in the column, where it is at the highest level. Null while that is the entry's own. */
  readonly positions: Int32Array | null;
}

export interface LeafColumn {
  /** The names from the top of the file's schema. */
  readonly path: readonly string[];
  readonly levels: Levels;
  /** Null wherever the leaf has no value. */
  readonly column: Column<ScalarType>;
}

function throughOptional(levels: Levels, validity: Bitmap | null): Levels {
  const { count, maxDefinition, definitions: above, positions } = levels;
  if (validity === null && above === null) return { ...levels, maxDefinition: maxDefinition + 1 };
  const definitions = above ? above.slice() : new Uint8Array(count).fill(maxDefinition);
  for (let entry = 0; entry < count; entry++)
    if (
      definitions[entry] === maxDefinition &&
      (validity === null || getBit(validity, positions ? positions[entry] : entry))
    )
      definitions[entry]++;
  return { ...levels, maxDefinition: maxDefinition + 1, definitions };
}

function throughRepeated(levels: Levels, offsets: Int32Array): Levels {
  const { maxDefinition, definitions: above } = levels;
  const maxRepetition = levels.maxRepetition + 1;
  const room = levels.count + offsets[offsets.length - 1];
  const [definitions, repetitions, positions] = [new Uint8Array(room), new Uint8Array(room), new Int32Array(room)];
  let count = 0;
  for (let entry = 0; entry < levels.count; entry++) {
    const definition = above ? above[entry] : maxDefinition;
    const position = levels.positions ? levels.positions[entry] : entry;
    repetitions[count] = levels.repetitions ? levels.repetitions[entry] : 0;
    if (definition < maxDefinition || offsets[position] === offsets[position + 1]) {
      definitions[count++] = definition;
      continue;
    }
    for (let item = offsets[position]; item < offsets[position + 1]; item++) {
      if (item > offsets[position]) repetitions[count] = maxRepetition;
      definitions[count] = maxDefinition + 1;
      positions[count++] = item;
    }
  }
  return { count, maxDefinition: maxDefinition + 1, maxRepetition, definitions, repetitions, positions };
}

function withPresence(column: Column, { count, maxDefinition, definitions, positions }: Levels): Column {
  if (definitions === null) return withValidity(column, null);
  const present = newBitmap(column.length);
  for (let entry = 0; entry < count; entry++)
    if (definitions[entry] === maxDefinition) setBit(present, positions ? positions[entry] : entry);
  return withValidity(column, present);
}

function* leavesWithin(
  column: Column,
  field: StructField,
  parent: readonly string[],
  above: Levels,
): Generator<LeafColumn> {
  const { name, dataType } = field;
  const path = [...parent, name];
  if (parent.length === 0 && !isNested(dataType) && isOptional(field) && column.validity) {
    yield {
      path,
      levels: { ...above, maxDefinition: 1, presence: column.validity },
      column: column as Column<ScalarType>,
    };
    return;
  }
  const levels = isOptional(field) ? throughOptional(above, column.validity) : above;
  if (!isNested(dataType)) {
    yield { path, levels, column: withPresence(column, levels) as Column<ScalarType> };
    return;
  }
  const isStruct = dataType.kind === 'struct';
  const within = isStruct ? levels : throughRepeated(levels, column.offsets);
  for (const [index, child] of childFields(dataType).entries())
    yield* leavesWithin(column.children[index], child, isStruct ? path : [...path, repeatedName(dataType)], within);
}

/** The leaves of a batch, in the order of the file's schema. */
export function* leafColumns({ type, length, children }: Batch): Generator<LeafColumn> {
  const top = {
    count: length,
    maxDefinition: 0,
    maxRepetition: 0,
    definitions: null,
    repetitions: null,
    positions: null,
  };
  for (const [index, field] of type.fields.entries()) yield* leavesWithin(children[index], field, [], top);
}
