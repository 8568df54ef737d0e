import { checkOptions } from '../errors/options.js';
import type { Plan } from '../reconcile/plan/plan.js';
import { stepTree } from '../reconcile/plan/plan.js';
import { Queries } from './queries.js';
import { TABLE_NAME, tableName } from './text.js';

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
  const { source = 'source' } = checkOptions<SparkSqlOptions>(options ?? {}, { source: TABLE_NAME });
  const queries = new Queries(stepTree(plan), tableName(source));
  return { setup: queries.setup, accepted: queries.accepted(), rejected: queries.rejected() };
}
