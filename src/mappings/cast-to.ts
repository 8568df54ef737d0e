import table from '../../mappings/cast-to.json' with { type: 'json' };
import type { Kind } from '../types/model.js';

export type CastToTarget =
  | 'byte'
  | 'short'
  | 'integer'
  | 'long'
  | 'float'
  | 'double'
  | 'decimal'
  | 'string'
  | 'binary'
  | 'boolean'
  | 'timestamp';

/** The kinds of column that one of the CastTo family casts. */
export interface CastToLists {
  /** Those cast when no column is named, in the order in which they are taken. */
  readonly runForAll: readonly Kind[];
  /** Those cast when named. */
  readonly limit: readonly Kind[];
}

export function castToLists(target: CastToTarget): CastToLists {
  return table.targets[target] as CastToLists;
}
