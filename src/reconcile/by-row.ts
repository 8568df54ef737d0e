// JavaScript rows under `missing: row`. An element that is no object is set aside, as a malformed line of a file is.

import type { Batch } from '../columns/column.js';
import { kindOf } from '../columns/rows/value-kinds.js';
import { describeValue, textOfValue } from '../columns/rows/value-text.js';
import { SchemacastError } from '../errors/error.js';
import type { MalformedRecord } from '../formats/table.js';
import { readLooseRows } from '../rows/loose/read-rows.js';
import type { StructType } from '../types/model.js';
import type { Table } from './data.js';
import type { ResolvedPolicy } from './policy/policy.js';

function isObjectRow(element: unknown): boolean {
  const kind = kindOf(element);
  if (kind !== 'map') return kind === 'object';
  return [...(element as Map<unknown, unknown>).keys()].every((key) => typeof key === 'string');
}

/** A table of the elements that are objects, as `read` makes a batch of them. */
export function tableOfObjects(elements: readonly unknown[], read: (objects: readonly unknown[]) => Batch): Table {
  const objects: unknown[] = [];
  const malformed: MalformedRecord[] = [];
  for (const element of elements) {
    if (isObjectRow(element)) objects.push(element);
    else
      malformed.push({
        position: objects.length,
        line: 0,
        text: textOfValue(element),
        code: 'MALFORMED_RECORD_IN_PARSING',
        message: `The row is ${describeValue(element)}, not an object, so its values have no names.`,
      });
  }
  const batch = read(objects);
  return { schema: batch.type, batches: [batch], malformed };
}

export function readByRow(
  elements: readonly unknown[],
  hints: StructType,
  { match, casts, extra }: ResolvedPolicy,
): Table {
  if (match === 'position') {
    const message = '`missing: row` finds the keys of each object by name, so it cannot go with `match: position`.';
    throw new SchemacastError('INVALID_POLICY', message);
  }
  const manner = { match, legacy: casts === 'legacy', byRow: true, keepsOthers: extra === 'keep' };
  return tableOfObjects(elements, (objects) => readLooseRows(objects, hints, manner));
}
