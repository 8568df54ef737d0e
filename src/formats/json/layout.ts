import type { StructType } from '../../types/model.js';
import type { Match } from '../../types/name-match.js';

/** How a file's records are told apart. */
export interface Framing {
  /** In JSON Lines a fault spoils its line. Elsewhere it spoils the brackets that it lies in. */
  readonly byLine: boolean;
  readonly holdsRejects: boolean;
}

/** All that `parseJsonBlock` needs besides a block, as plain data. */
export interface JsonLayout extends Framing {
  /** Gives each column its shape: a struct, an array, a map, binary, or else text. */
  readonly expected: StructType;
  readonly match: Match;
  readonly byRow?: boolean;
  /** The columns at the file's start. Every batch has them, and has this very type unless it has more. */
  readonly schema: StructType;
}
