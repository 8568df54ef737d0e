// Puts expressions to Spark twice: as they were written, under ANSI mode, and as they are printed, without it.

import { textOf } from '../../../src/casts/text.js';
import { cellsOf } from '../../../src/columns/cells.js';
import { SchemacastError } from '../../../src/errors/error.js';
import { analyzeExpression } from '../../../src/expressions/analyze.js';
import { unbounded } from '../../../src/expressions/coercion.js';
import { evaluate, failureAt } from '../../../src/expressions/evaluate.js';
import { shown } from '../../../src/sql/casts/zones.js';
import { expressionSql } from '../../../src/sql/rules/expressions.js';
import { Names, Scope } from '../../../src/sql/scope.js';
import { catalogString } from '../../../src/types/catalog-string.js';

const AT_ONCE = 25;
const FAILS = 'fails';

/** These drop an operand, or change the order of two, and with that whether a row raises. */
const REWRITES =
  `BooleanSimplification NullPropagation NullDownPropagation SimplifyConditionals SimplifyBinaryComparison OptimizeIn
  ReorderAssociativeOperator PushFoldableIntoBranches UnwrapCastInBinaryComparison ReplaceNullWithFalseInPredicate`.split(
    /\s+/,
  );

function unlessRefused(make) {
  try {
    return [make()];
  } catch (error) {
    if (error instanceof SchemacastError) return [];
    throw error;
  }
}

/** The expressions that are supported, each with its type and what it gives for each row. */
export function evaluated(texts, batch, timeZone) {
  return texts
    .flatMap((text) => unlessRefused(() => ({ text, expression: analyzeExpression(text, batch.type, timeZone) })))
    .map(({ text, expression }) => {
      const values = evaluate(expression, batch);
      const failures = Array.from({ length: batch.length }, (_, row) => failureAt(values, row));
      const results = cellsOf(textOf(values.column, timeZone));
      return { text, expression, type: catalogString(unbounded(expression.type)), failures, results };
    });
}

/** Asks about many cases in one query, and one by one if that fails. Gives a line for each that Spark answers otherwise. */
async function differences(session, cases, queryOf, expectedOf) {
  const found = [];
  for (let start = 0; start < cases.length; start += AT_ONCE) {
    const some = cases.slice(start, start + AT_ONCE);
    const { rows, error } = await session.attempt(queryOf(some));
    if (error && some.length === 1) found.push(`${some[0].text}: ${error.slice(0, 300)}`);
    else if (error) for (const each of some) found.push(...(await differences(session, [each], queryOf, expectedOf)));
    else
      for (const [at, each] of some.entries()) {
        const odd = rows.find(([n, answers]) => answers[at] !== expectedOf(each, n));
        if (odd) found.push(`${each.text}, row ${odd[0]}: ours ${expectedOf(each, odd[0])}, Spark's ${odd[1][at]}`);
      }
  }
  return found;
}

export async function differencesAsWritten(session, cases, timeZone) {
  await session.run(`SET TIME ZONE '${timeZone}'`);
  await session.run('SET spark.sql.ansi.enabled = true');
  await session.run(
    `SET spark.sql.optimizer.excludedRules = ${REWRITES.map((rule) => `org.apache.spark.sql.catalyst.optimizer.${rule}`)}`,
  );
  const answerOf = ({ text }) => {
    const value = `coalesce(CAST((${text}) AS STRING), 'null')`;
    // Adding to a timestamp, try_add catches whatever its arguments raise.
    const raises = `try_add(timestamp_micros(length(${value})), INTERVAL '0' SECOND) IS NULL`;
    return `concat(typeof(${text}), ' ', IF(${raises}, '${FAILS}', ${value}))`;
  };
  const found = await differences(
    session,
    cases,
    (some) => `SELECT n, array(${some.map(answerOf)}) FROM source`,
    ({ type, failures, results }, n) => `${type} ${failures[n] ? FAILS : results[n]}`,
  );
  await session.run('RESET spark.sql.optimizer.excludedRules');
  await session.run("SET TIME ZONE 'UTC'");
  return found;
}

export async function differencesAsPrinted(session, cases, { type: { fields } }, timeZone) {
  await session.run('SET spark.sql.ansi.enabled = false');
  const columns = fields.map(({ name, dataType }) => ({ sql: name, type: dataType }));
  const queryOf = (some) => {
    const scope = new Scope(new Names([]));
    const answers = some.map(({ expression }) => {
      const { value, failure = 'NULL' } = expressionSql(expression, columns, scope.binder(['case'], ''));
      return `coalesce(${failure}, ${shown({ sql: value, type: expression.type }, timeZone)})`;
    });
    const steps = scope.neededBy(answers.join()).map(({ name, sql }) => `${sql} AS ${name}`);
    return `SELECT n, array(${answers}) FROM (SELECT ${['*', ...steps]} FROM source)`;
  };
  return differences(
    session,
    cases.filter((each) => unlessRefused(() => queryOf([each])).length > 0),
    queryOf,
    ({ failures, results }, n) => (failures[n] ? `CHECK_ERROR.${failures[n]}` : results[n]),
  );
}
