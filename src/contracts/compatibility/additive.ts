// What breaks the SQL that reads a table, though the new schema could read the earlier rows. A query names its columns and
// relies on the sort of value in each, so none may go, change its name, or leave its family of types.

import { columnOfCells } from '../../columns/cells.js';
import { type Row, valueAt } from '../../columns/rows-out.js';
import { printable } from '../../errors/quote.js';
import type { Change } from '../../schemas/diff.js';
import { catalogString } from '../../types/catalog-string.js';
import { collationOf } from '../../types/collations.js';
import type { DataType, StructType } from '../../types/model.js';
import { familyOf, isInterval, isNested, isTimestamp } from '../../types/traits.js';
import { cellWith } from './candidates.js';
import type { BreakingChange } from './check.js';

/** An instant is not a wider wall-clock time, nor a collation wider than another: the same query would give other answers. */
function isWidening(from: DataType, to: DataType): boolean {
  if (from.kind === 'void') return true;
  if (familyOf(from) !== familyOf(to) || collationOf(from) !== collationOf(to)) return false;
  if (isTimestamp(from) || isInterval(from) || isNested(from)) return from.kind === to.kind;
  // Padding changes what text is equal to.
  return to.kind !== 'char' || (from.kind === 'char' && from.length === to.length);
}

function reasonFor(change: Change): string | undefined {
  if (change.kind === 'removed') return 'It was dropped. Keep it, and mark it as no longer used.';
  if (change.kind === 'name')
    return `It was renamed from ${change.source.name}. Keep that column, and add the new one beside it.`;
  if (change.kind !== 'type' || isWidening(change.source.dataType, change.target.dataType)) return undefined;
  const [from, to] = [change.source, change.target].map(({ dataType }) => catalogString(dataType));
  return `${to} is not a wider ${from}. Keep the earlier type, and add a column of the new one.`;
}

/** `version` is the position of `earlier`. No value is the witness of these breaks, so the row is any that it holds. */
export function additiveBreaksOf(earlier: StructType, changes: readonly Change[], version: number): BreakingChange[] {
  return changes.flatMap((change) => {
    const reason = reasonFor(change);
    if (reason === undefined) return [];
    return {
      kind: change.kind === 'type' || change.kind === 'name' ? change.kind : 'required',
      path: change.path,
      witness: null,
      direction: 'backward',
      version,
      message: printable(`column ${change.path}: queries that use it would break. ${reason}`),
      get row() {
        return valueAt(columnOfCells(earlier, [cellWith(earlier, [''], null)]), 0) as Row;
      },
    };
  });
}
