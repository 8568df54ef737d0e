// What a run finds in a batch. Findings hold bitmaps; words are made later, for the few values that need any.

import type { Bitmap } from '../../columns/bitmap.js';
import type { Column } from '../../columns/column.js';
import { childPositions, parentIndex } from '../../columns/nesting.js';
import type { ErrorCode } from '../../errors/codes.js';
import type { OnInvalid } from '../plan/steps.js';
import type { Rule } from '../rules/rule.js';

/** Why one value was invalid or changed. The message starts with the value, and does not give its place. */
export interface Explanation {
  readonly code: ErrorCode;
  /** The source value as text. */
  readonly value: string | null;
  readonly message: string;
}

export type Explain = (positions: readonly number[]) => Explanation[];

/** The positions of one nesting level: a batch's rows, or the items of its arrays or maps. */
export interface Level {
  readonly length: number;
  /** The positions that are not under a null parent. Null stands for all. */
  readonly visible: Bitmap | null;
  readonly rowOf: (position: number) => number;
  /** Within an array: the position of the element that a position is, or lies in. */
  readonly indexOf?: (position: number) => number;
  /** Shared by all the scopes of a batch. */
  readonly findings: Finding[];
  /** The level above, with its source columns and the one among them whose children these positions are. */
  readonly outer?: { readonly level: Level; readonly sources: readonly Column[]; readonly column: Column };
}

interface Found {
  readonly path: string;
  readonly level: Level;
  /** Null stands for all. */
  readonly positions: Bitmap | null;
}

export type Finding =
  /** Its path is the rule's name. */
  | (Found & {
      readonly kind: 'broken';
      readonly rule: Rule;
      readonly outcome: Rule['outcome'];
      readonly explain: Explain;
    })
  | (Found & { readonly kind: 'invalid'; readonly outcome: OnInvalid; readonly explain: Explain })
  | (Found & {
      readonly kind: 'lost' | 'markedNull' | 'trimmed' | 'replaced' | 'filled' | 'dropped' | 'rescued';
      readonly explain?: Explain;
    });

const itself = (position: number): number => position;

export function batchLevel(length: number): Level {
  return { length, visible: null, rowOf: itself, findings: [] };
}

export function childLevel(parent: Level, column: Column): Level {
  const { indexOf } = parent;
  return {
    indexOf:
      column.type.kind === 'array'
        ? (position) => position - column.offsets[parentIndex(column, position)]
        : indexOf && ((position) => indexOf(parentIndex(column, position))),
    length: column.children[0]?.length ?? column.length,
    visible: childPositions(column, column.validity),
    rowOf: (position) => parent.rowOf(parentIndex(column, position)),
    findings: parent.findings,
  };
}

/** The positions of a finding in order, up to `most` of those that `accept` takes. */
export function positionsOf(
  { positions, level }: Finding,
  most = Infinity,
  accept?: (row: number) => boolean,
): number[] {
  const found: number[] = [];
  for (let position = 0; position < level.length && found.length < most; position++) {
    const byte = positions === null ? 0xff : positions[position >> 3];
    if (byte === 0) position |= 7;
    else if (byte & (1 << (position & 7)) && (!accept || accept(level.rowOf(position)))) found.push(position);
  }
  return found;
}
