import { familyOf } from '../../reconcile/families.js';
import type { ValueRules } from '../../reconcile/steps.js';
import { isText } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import { DOUBLE } from '../../types/nodes.js';
import type { Operand } from '../operand.js';
import type { Bind } from '../scope.js';
import { call, literal } from '../text.js';
import { tryCast } from './conversion.js';

/** The source with null for what stands for null, or the very same operand when nothing does. */
export function withoutMarkers(
  source: Operand,
  to: DataType,
  { nullValues, nanAsNull }: ValueRules,
  bind: Bind,
): Operand {
  const { sql, type } = source;
  const tests: string[] = [];
  if (isText(type) && nullValues.length > 0) tests.push(call(`${sql} IN `, ...nullValues.map(literal)));
  if (nanAsNull && isText(type) && familyOf(to) === 'number') tests.push(`isnan(${tryCast(sql, DOUBLE)})`);
  if (nanAsNull && (type.kind === 'float' || type.kind === 'double')) tests.push(`isnan(${sql})`);
  return tests.length > 0 ? { ...source, sql: bind('given', call('IF', tests.join(' OR '), 'NULL', sql)) } : source;
}
