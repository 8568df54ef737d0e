// Runs one case on each engine, and gives results of the same shape.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cellsOf, columnOfCells } from '../../../src/columns/cells.js';
import { jsonOf as jsonOfColumn } from '../../../src/columns/json-text.js';
import { parquetWriter } from '../../../src/formats/parquet/write/writer.js';
import { plan, toSparkSql } from '../../../src/index.js';
import { programOf } from '../../../src/reconcile/plan/plan.js';
import { SeenKeys } from '../../../src/reconcile/rules/key-set.js';
import { keyChecks } from '../../../src/reconcile/rules/keys.js';
import { processBatch } from '../../../src/reconcile/run/settle.js';
import { auditOf, runQueriesOf } from '../../../src/spark/audit.js';
import { countsOf } from '../../../src/spark/tally.js';
import { holds } from '../../../src/sql/casts/zones.js';
import { constant } from '../../../src/sql/constants.js';
import { jsonOf, withLowerEscapes } from '../../../src/sql/json.js';
import { Names } from '../../../src/sql/scope.js';
import { identifier, valueType } from '../../../src/sql/text.js';
import { fieldOf, INTEGER, structOf } from '../../../src/types/nodes.js';
import { parseSchema } from '../../../src/types/parse.js';

const NUMBER = fieldOf('n', INTEGER);
let files = 0;

/** The case with a first column that numbers its rows. */
export function prepared({ source, target, policy, rows }) {
  const [from, to] = [source, target].map(({ fields }) => structOf([NUMBER, ...fields]));
  const batch = columnOfCells(
    from,
    rows.map((row, n) => [n, ...row]),
  );
  return {
    batch,
    steps: plan(from, to, policy),
    // The same plan, but that it names every invalid value in a reject.
    strict: plan(from, to, { ...policy, onInvalid: 'reject' }),
  };
}

function summed(counts) {
  const sums = new Map();
  for (const [path, counter, count] of counts)
    if (count > 0) sums.set(`${path} ${counter}`, (sums.get(`${path} ${counter}`) ?? 0) + count);
  return Object.fromEntries(sums);
}

/** Only the errors of a plan with rules have a field for the rule. */
const withRule = (error) => (error.length === 5 ? error : error.toSpliced(1, 0, null));
const errorLines = (n, errors) =>
  errors.map(([column, rule, code, value]) => JSON.stringify({ n, column, rule, code, value }));
const valueLines = (fields, [n, ...values]) => values.map((json, at) => `row ${n}, ${fields[at + 1].name}: ${json}`);

function run(steps, batch) {
  const program = programOf(steps);
  return processBatch(program, batch, keyChecks(program.tree.rules, new SeenKeys().findRepeats));
}

export function embedded({ batch, steps, strict }) {
  const { output, tally } = run(steps, batch);
  const columns = output.children.map((column) => cellsOf(jsonOfColumn(column)));
  const rows = columns[0].map((_, row) => columns.map((cells) => cells[row]));
  const rejects = Array.from(run(strict, batch).rejects);
  return {
    type: valueType(output.type),
    accepted: rows.flatMap((row) => valueLines(output.type.fields, row)),
    rejected: rejects
      .flatMap(({ row, errors }) =>
        errorLines(
          row,
          errors.map(({ column, rule = null, code, value }) => [column, rule, code, value]),
        ),
      )
      .sort(),
    counts: { written: tally.written, rejected: tally.rejected, ...summed(tally.counts) },
  };
}

/** Makes the batch the view `source`: from Parquet, so that Spark compiles the queries and does not fold them. */
export async function load(session, { batch }) {
  const { type } = batch;
  let rows = `SELECT inline(array(${cellsOf(batch).map((row) => constant(type, row))}))`;
  if (!holds(type, 'day_time_interval') && !holds(type, 'year_month_interval')) {
    const writer = await parquetWriter(type);
    const path = join(session.folder, `${files++}.parquet`);
    writeFileSync(path, Buffer.concat([writer.begin(), writer.place(writer.encode(batch)), writer.end()]));
    rows = `SELECT * FROM parquet.\`${path}\``;
  }
  await session.run(`CREATE OR REPLACE TEMPORARY VIEW source AS ${rows}`);
}

async function countsOn(session, tree) {
  const sources = tree.source.fields.map(({ name, dataType }) => ({ sql: identifier(name), type: dataType }));
  const place = "0 AS _part, '' AS _file, n AS _row, n AS _line, '{}' AS _values";
  const query = `SELECT *, ${place}, string(NULL) AS _malformed, string(NULL) AS _unusual FROM source`;
  const audit = auditOf(tree, { query, sources }, 'VIEW');
  const { findings, sql } = audit;
  const { repeats } = runQueriesOf(tree, [audit]);
  if (repeats) await session.run(`CREATE OR REPLACE TEMPORARY VIEW repeats AS ${repeats}`);
  const { rows } = await session.run(sql.totals.replace(/VIEW$/, () => `(${sql.judged})`));
  const [[written, rejected, , , inAll, inWritten]] = rows;
  return { written, rejected, ...summed(countsOf(findings, { inAll, inWritten })) };
}

export async function onSpark(session, { steps, strict }) {
  const { tree } = programOf(steps);
  const { fields } = tree.output;
  const { setup, accepted } = toSparkSql(steps);
  for (const statement of setup) await session.run(statement);
  const names = new Names([]);
  const texts = fields.map(({ name, dataType }) =>
    withLowerEscapes(jsonOf({ sql: identifier(name), type: dataType }, names)),
  );
  const kept = await session.run(`SELECT ${texts}, IF(false, struct(*), NULL) AS shape FROM (${accepted})`);
  const rejected = await session.run(`SELECT \`values\`.n, errors FROM (${toSparkSql(strict).rejected})`);
  return {
    type: valueType(parseSchema(kept.schema.fields.at(-1).type)),
    accepted: kept.rows.flatMap((row) => valueLines(fields, row.slice(0, -1))),
    rejected: rejected.rows.flatMap(([n, errors]) => errorLines(n, errors.map(withRule))).sort(),
    counts: await countsOn(session, tree),
  };
}
