// Fetches a step's source column, wherever in the batch it lies.

import { andBits, type Bitmap, bitmapOf, eitherBits, newBitmap, withoutBits } from '../../columns/bitmap.js';
import { type Column, isValid, makeColumn, withValidity } from '../../columns/column.js';
import { parentIndices, spread } from '../../columns/spread.js';
import type { Source } from '../plan/steps.js';
import { childLevel, type Level } from './findings.js';

/** The level of a nested column's children, from which the columns around it can still be reached. */
export function levelWithin(level: Level, sources: readonly Column[], column: Column): Level {
  return { ...childLevel(level, column), outer: { level, sources, column } };
}

/** A struct's field as a column of its own. It is null and absent where the struct is null, and shares its faults. */
function fieldWithin(struct: Column, index: number): Column {
  const { length, validity } = struct;
  const child = struct.children[index];
  if (validity === null) return child;
  const inherited = (struct.flaws ?? [])
    .filter(({ kind }) => kind === 'invalid')
    .map((flaw) => ({ ...flaw, isInherited: true }));
  const own = (child.flaws ?? []).map((flaw) => {
    const seen = flaw.indices.flatMap((row, nth) => (isValid(struct, row) ? nth : []));
    return {
      ...flaw,
      indices: seen.map((nth) => flaw.indices[nth]),
      original: (nth: number) => flaw.original(seen[nth]),
    };
  });
  const flawed = bitmapOf(
    inherited.flatMap(({ indices }) => indices),
    length,
  );
  const flaws = [...inherited, ...own];
  return makeColumn(child.type, length, {
    ...child,
    validity: andBits(child.validity, validity, length),
    flaws: flaws.length > 0 ? flaws : undefined,
    absent: withoutBits(eitherBits(child.absent ?? null, withoutBits(null, validity, length)), flawed, length),
  });
}

/** A struct that the source lacks is there in every row, except where an object has none of its parts. */
function builtColumn({ field }: Source, parts: readonly Column[], { length }: Level): Column {
  const absent = parts.reduce<Bitmap | null>(
    (rows, part) => andBits(rows, part.absent ?? newBitmap(length), length),
    null,
  );
  return makeColumn(field.dataType, length, { absent: absent ?? newBitmap(length, true) });
}

function reached({ index, reach }: Source, sources: readonly Column[], level: Level): Column {
  if (!reach) return sources[index];
  let outer: Pick<NonNullable<Level['outer']>, 'level' | 'sources'> = { level, sources };
  /** For each position of `level`, its position in `outer`. Left out while the two are the same. */
  let positions: Int32Array | undefined;
  for (let climbed = 0; climbed < reach.up; climbed++) {
    const next = outer.level.outer as NonNullable<Level['outer']>;
    if (next.column.type.kind !== 'struct') {
      const parents = parentIndices(next.column);
      positions = positions?.map((position) => parents[position]) ?? parents;
    }
    outer = next;
  }
  const [first, ...rest] = [...reach.through, index];
  const column = rest.reduce(fieldWithin, outer.sources[first]);
  return positions ? spread(column, positions) : column;
}

/** A source's values at the positions of a level. Those that the level hides are null. */
export function sourceColumn(source: Source, sources: readonly Column[], level: Level): Column {
  const column = source.parts
    ? builtColumn(
        source,
        source.parts.map((part) => reached(part, sources, level)),
        level,
      )
    : reached(source, sources, level);
  return withValidity(column, andBits(column.validity, level.visible, level.length));
}
