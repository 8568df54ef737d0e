// A key that can do nothing for its column is a mistake in the contract, whatever the source holds.

import { appliesTo, type TextParsing } from '../../casts/text-parsing.js';
import type { Problem } from '../../errors/error.js';
import { shorten } from '../../errors/quote.js';
import type { DataType, StructType } from '../../types/model.js';
import { formatPath } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { problemAt } from '../plan/problems.js';
import { type ColumnPolicies, fieldsWithin } from './columns.js';

/** The keys that are checked, each with what it reads. A locale or a separator has always been let pass. */
const READS = {
  symbols: 'numbers',
  accounting: 'numbers',
  percent: 'numbers',
  epoch: 'dates and timestamps',
  trueValues: 'booleans',
  falseValues: 'booleans',
  parse: 'binary',
} as const satisfies Partial<Record<keyof TextParsing, string>>;

function reaches(key: keyof TextParsing, type: DataType): boolean {
  const types = [type, ...Array.from(fieldsWithin(type), ([, { dataType }]) => dataType)];
  return types.some((each) => appliesTo(key, each));
}

export function misplacedKeys(target: StructType, columns: ColumnPolicies): Problem[] {
  const problems: Problem[] = [];
  if (columns.size === 0) return problems;
  for (const [path, { dataType }] of fieldsWithin(target)) {
    const own = columns.get(formatPath(path)) ?? {};
    for (const key of Object.keys(READS) as (keyof typeof READS)[]) {
      if (!own[key] || reaches(key, dataType)) continue;
      const text = `\`${key}\` reads ${READS[key]}, not ${shorten(sqlString(dataType))}. Remove it, or change the type.`;
      problems.push(problemAt(path, 'INVALID_POLICY', text));
    }
  }
  return problems;
}
