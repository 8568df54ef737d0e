import { spelledAs } from '../../casts/text-parsing.js';
import type { ValueSettings } from '../../reconcile/plan/steps.js';
import type { DataType } from '../../types/model.js';
import { DOUBLE } from '../../types/nodes.js';
import { isFloating, isText } from '../../types/traits.js';
import type { Operand } from '../operand.js';
import { trimmed } from '../reading/values.js';
import type { Bind } from '../scope.js';
import { call, literal } from '../text.js';
import { tryCast } from './conversion.js';

/** The source with null for what stands for null, or the very same operand when nothing does. */
function withoutMarkers(source: Operand, to: DataType, { nullValues, nanAsNull }: ValueSettings, bind: Bind): Operand {
  const { sql, type } = source;
  const tests: string[] = [];
  if (isText(type) && nullValues.length > 0) tests.push(call(`${sql} IN `, ...nullValues.map(literal)));
  if (nanAsNull && isText(type) && spelledAs(to) === 'number') tests.push(`isnan(${tryCast(sql, DOUBLE)})`);
  else if (nanAsNull && isText(type) && source.json) tests.push(`${source.json.written} = 'NaN'`);
  if (nanAsNull && isFloating(type)) tests.push(`isnan(${sql})`);
  return tests.length > 0 ? { ...source, sql: bind('given', call('IF', tests.join(' OR '), 'NULL', sql)) } : source;
}

export interface Cleaned {
  readonly operand: Operand;
  /** The conditions under which a value became null, and under which it lost white space, where it may. */
  readonly markedNull?: string;
  readonly trimmed?: string;
}

/** What happens to a value before it is read: it is trimmed, and nulled if it stands for null. */
export function cleaned(source: Operand, to: DataType, settings: ValueSettings, bind: Bind): Cleaned {
  const bare = settings.trim && isText(source.type) ? { ...source, sql: bind('trimmed', trimmed(source.sql)) } : source;
  const operand = withoutMarkers(bare, to, settings, bind);
  return {
    operand,
    markedNull: operand === source ? undefined : `${source.sql} IS NOT NULL AND ${operand.sql} IS NULL`,
    trimmed: bare === source ? undefined : `(octet_length(${operand.sql}) < octet_length(${source.sql})) IS TRUE`,
  };
}
