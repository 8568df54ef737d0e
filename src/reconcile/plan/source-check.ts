// A plan runs only on data of the schema that it was made for.

import { type Bitmap, countBits } from '../../columns/bitmap.js';
import type { Batch, Column } from '../../columns/column.js';
import { childPositions, visibleChildren } from '../../columns/nesting.js';
import type { Problem } from '../../errors/error.js';
import { problemsError } from '../../errors/problems.js';
import { printable } from '../../errors/quote.js';
import { type Change, diff } from '../../schemas/diff.js';
import { childFields, sameType } from '../../types/children.js';
import { withoutCollation } from '../../types/collations.js';
import type { DataType, StructType } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';

function mismatch(path: string, text: string): Problem {
  const message = `column ${path}: ${text}. Make a plan for this data, or use reconcile.`;
  return { code: 'SCHEMA_MISMATCH', path, message: printable(message) };
}

function describe(change: Change): string | undefined {
  switch (change.kind) {
    case 'added':
      return "the data has it, and the plan's source does not";
    case 'removed':
      return "the plan's source has it, and the data does not";
    case 'type':
      // A collation orders values, and does not change how they are stored.
      if (sameType(withoutCollation(change.source.dataType), withoutCollation(change.target.dataType)))
        return undefined;
      return `the plan is for ${sqlString(change.source.dataType)}, and the data is ${sqlString(change.target.dataType)}`;
    case 'position':
      return "it is at another position in the plan's source";
    default:
      return undefined;
  }
}

function* strayNulls(column: Column, type: DataType, parent: Path): Generator<Problem> {
  const visible = childPositions(column, column.validity);
  for (const [index, child] of visibleChildren(column).entries()) {
    const { name, nullable, dataType } = childFields(type)[index];
    const count = (bits: Bitmap | null): number => (bits ? countBits(bits, child.length) : child.length);
    if (!nullable && count(child.validity) < count(visible))
      yield mismatch(formatPath([...parent, name]), "it is NOT NULL in the plan's source, and the data has nulls");
    yield* strayNulls(child, dataType, [...parent, name]);
  }
}

/** Refuses data of other names, types or order. A field may be declared nullable, so long as it holds no null. */
export function requireSource(planned: StructType, actual: StructType, batches: readonly Batch[] = []): void {
  if (sameType(planned, actual)) return;
  const problems = diff(planned, actual, { match: 'exact' }).flatMap((change) => {
    const text = describe(change);
    return text ? [mismatch(change.path, text)] : [];
  });
  for (const batch of batches) if (problems.length === 0) problems.push(...strayNulls(batch, planned, []));
  if (problems.length > 0) throw problemsError('The data has', problems);
}
