// What the parts of the planner share.

import type { Problem } from '../../errors/error.js';
import type { ColumnPolicies } from '../policy/columns.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import type { SourceUses } from './extras.js';
import type { Enclosure } from './find-sources.js';

export const RESCUED = '_rescued_data';

export interface Planning {
  readonly policy: ResolvedPolicy;
  readonly match: ResolvedPolicy['match'];
  readonly columns: ColumnPolicies;
  readonly problems: Problem[];
  readonly uses: SourceUses;
  /** Whether the source's types are only those of one batch of JavaScript rows, and so must not stop the plan. */
  readonly isUntyped: boolean;
}

export const isByObject = ({ isInCell }: Enclosure, { policy }: Planning): boolean =>
  policy.missing === 'row' || isInCell === true;
