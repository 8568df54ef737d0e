import type { Plan } from '../reconcile/plan/plan.js';
import { stepTree } from '../reconcile/plan/plan.js';
import { catalogString } from '../types/catalog-string.js';
import { toSparkSql } from './spark-sql.js';
import { sqlComment } from './text.js';

/** A plan as one script for `spark-sql`. */
export function sqlScript(plan: Plan): string {
  const { setup, accepted, rejected } = toSparkSql(plan);
  const columns = stepTree(plan).source.fields.map(({ name, dataType }) => `  ${name} ${catalogString(dataType)}`);
  return [
    ['Reads a table or view named source, with these columns:', ...columns].map(sqlComment).join('\n'),
    ...setup.map((statement) => `${statement};`),
    `${sqlComment('The rows that conform.')}\n${accepted};`,
    `${sqlComment('The other rows, each with all that is wrong in it.')}\n${rejected};`,
  ].join('\n\n');
}
