import { SchemacastError } from '../errors/error.js';
import type { Plan } from '../reconcile/plan.js';
import { stepTree } from '../reconcile/step-tree.js';
import { parsePath } from '../types/path.js';
import { Queries } from './queries.js';
import { tableName } from './text.js';

export interface SparkSqlOptions {
  /** The table or view that holds the plan's source columns, such as `raw.orders`. The default is `source`. */
  readonly source?: string;
}

export interface SparkSql {
  /** Statements to run first, in the same session. They set the time zone. */
  readonly setup: readonly string[];
  /** The query for the rows that conform. It raises an error where the policy says `fail`, and past `maxRejects`. */
  readonly accepted: string;
  /** The query for all other rows: their `values` as they arrived, and their `errors`. */
  readonly rejected: string;
}

/**
 * A plan as Spark SQL that gives the same rows as `execute`, with ANSI mode on or off.
 * What SQL cannot express exactly is refused.
 *
 * @example
 * const steps = plan('id STRING', 'id INT NOT NULL', { onInvalid: 'reject' });
 * const { setup, accepted, rejected } = toSparkSql(steps, { source: 'raw.orders' });
 */
export function toSparkSql(plan: Plan, options: SparkSqlOptions = {}): SparkSql {
  const { source = 'source', ...others } = options ?? {};
  if (typeof source !== 'string' || parsePath(source).includes('') || Object.keys(others).length > 0)
    throw new SchemacastError(
      'INVALID_OPTIONS',
      'The one option is `source`: the name of a table or view, such as raw.orders.',
    );
  const queries = new Queries(stepTree(plan), tableName(source));
  return { setup: queries.setup, accepted: queries.accepted(), rejected: queries.rejected() };
}
