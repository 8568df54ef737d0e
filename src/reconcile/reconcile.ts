import { padded } from '../columns/padding.js';
import { SchemacastError } from '../errors/error.js';
import { readLooseRows } from '../rows/loose/read-rows.js';
import type { StructType } from '../types/model.js';
import { readByRow } from './by-row.js';
import { asRows, asTable, type Data, isIterable, type Table } from './data.js';
import { type Outcome, runBatches } from './outcome.js';
import type { SchemaOf } from './plan/plan.js';
import { prepare, preparer } from './plan/prepare.js';
import { usedSource } from './plan/used-source.js';
import { expectedSource, sourceHints } from './policy/expected-source.js';
import type { Policy, ResolvedPolicy } from './policy/policy.js';
import { resolvePolicy } from './policy/resolve.js';
import { contractOf, type Target } from './policy/target.js';
import { ReportBuilder } from './run/report-builder.js';

/** Reads one piece of an input. Its rows are given the keys in `seen`, which earlier pieces had. */
function tableReader(target: StructType, policy: ResolvedPolicy): (data: unknown, seen?: StructType) => Table {
  const hints = sourceHints(target, policy);
  return (data, seen) => {
    const table = asTable(data);
    if (table) return table;
    const rows = asRows(data);
    if (policy.missing === 'row') return readByRow(rows, hints, policy);
    // No rows have no schema of their own, and so lack no column.
    if (rows.length === 0) return { schema: seen ?? expectedSource(target, policy), batches: [] };
    const batch = readLooseRows(rows, hints, { match: policy.match, legacy: policy.casts === 'legacy' });
    const whole = seen ? padded(batch, seen) : batch;
    return { schema: whole.type, batches: [whole] };
  };
}

/**
 * Makes data conform to a schema or a contract: it finds the source's schema, plans, and executes.
 *
 * @example
 * const { frame, rejects, report } = reconcile([{ id: '1' }, { id: 'two' }], 'id INT', { onInvalid: 'reject' });
 */
export function reconcile<Given extends Target>(data: Data, target: Given, policy?: Policy): Outcome<SchemaOf<Given>> {
  const { schema, policy: stated } = contractOf(target, policy);
  const settled = resolvePolicy(stated);
  const table = tableReader(schema, settled)(data);
  const builder = new ReportBuilder(settled.maxRejects);
  const { frame, rejects } = runBatches<SchemaOf<Given>>(prepare(table.schema, schema, settled), table, builder);
  return { frame, rejects, report: builder.close() };
}

/**
 * As `reconcile`, batch by batch. Each outcome holds its own rows and rejects, and the report of the stream so far.
 *
 * @example
 * for await (const { frame, rejects } of reconcileStream(batches, Order, { onInvalid: 'reject' })) await save(frame);
 */
export async function* reconcileStream<Given extends Target>(
  batches: AsyncIterable<Data | object> | Iterable<Data | object>,
  target: Given,
  policy?: Policy,
): AsyncGenerator<Outcome<SchemaOf<Given>>, void> {
  const { schema, policy: stated } = contractOf(target, policy);
  const settled = resolvePolicy(stated);
  if (!isIterable(batches) && !(Symbol.asyncIterator in Object(batches)))
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      'reconcileStream takes an iterable of batches. For one batch, use reconcile.',
    );
  const read = tableReader(schema, settled);
  const programFor = preparer(schema, settled);
  const builder = new ReportBuilder(settled.maxRejects);
  let seen: StructType | undefined;
  for await (const piece of batches) {
    // An object stream gives one row at a time.
    const typed = asTable(piece);
    const table = typed ?? read(isIterable(piece) && !(piece instanceof Map) ? piece : [piece], seen);
    const program = programFor(table.schema);
    // Keys that lead nowhere are forgotten, or each batch would pay for all that the stream has ever had.
    if (!typed && table.batches.length > 0) seen = usedSource(program.tree);
    const { frame, rejects } = runBatches<SchemaOf<Given>>(program, table, builder);
    yield { frame, rejects, report: builder.report() };
  }
  // A stream of no batches has met no plan, and may still have too few rows.
  if (builder.rowsRead === 0 && (settled.rowCount || settled.strict)) builder.open(programFor(read([]).schema).tree);
  builder.close();
}
