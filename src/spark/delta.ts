// A Delta table as the output of a run on Spark. The plan is fitted to the table here, and the cluster's Delta commits.

import { optionName } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import { nodeHost } from '../node/host.js';
import type { WriteOptions } from '../pipeline/options.js';
import type { Job } from '../pipeline/plan.js';
import type { RunSpec } from '../pipeline/run-spec.js';
import { loadIdOf } from '../pipeline/sinks/delta-destination.js';
import { type Destination, destinationOf, isDeltaOutput } from '../pipeline/sinks/destination.js';
import { holds } from '../sql/casts/zones.js';
import type { Resources } from '../storage/resources.js';
import { constraintsOf, expressionOf, identityOf } from '../tables/delta/definition.js';
import { loadSnapshot } from '../tables/delta/log/snapshot.js';
import { indexOfName, storedSchema, withoutInternals } from '../tables/delta/schema.js';
import { withNullsWithin } from '../tables/delta/write/evolution.js';
import type { StructField } from '../types/model.js';
import { structOf } from '../types/nodes.js';
import { toSparkJson } from '../types/spark-json.js';
import { forSpark, isUrl, type Output, sampled } from './places.js';
import type { Cluster } from './submit.js';

export interface TableOutput extends Pick<Destination, 'spec' | 'done'> {
  settle(job: Job): { readonly output: Output; readonly notes: readonly string[] };
}

function refuse(cause: string): never {
  throw new SchemacastError('UNSUPPORTED_ON_SPARK', printable(`${cause} Use the embedded engine for this load.`));
}

/** Undefined for an output that is no table. A URL is taken for one only where a `mode` is given. */
export async function tableOutputOf(
  out: string,
  options: Pick<WriteOptions, 'outputFormat' | 'mode' | 'evolve' | 'txn'>,
  spec: RunSpec,
  cluster: Cluster,
  resources: Resources,
): Promise<TableOutput | undefined> {
  const { outputFormat, mode, evolve, txn } = options;
  const isAsked = outputFormat === 'delta' || mode !== undefined || evolve || txn !== undefined;
  if (!isAsked && (isUrl(out) || !(await isDeltaOutput(out, {}, nodeHost)))) return undefined;
  if (evolve) refuse(`With ${optionName('evolve')}, Spark would decide for itself how the table changes.`);
  const absent = (): never => refuse(`Spark loads only a Delta table that exists, and ${out} is none.`);
  const { path } = isUrl(out)
    ? await sampled(out, cluster, resources).catch((error) =>
        error?.code === 'PATH_NOT_FOUND' ? absent() : Promise.reject(error),
      )
    : { path: out };
  const isTable = await isDeltaOutput(path, {}, nodeHost);
  const snapshot = (isTable ? await loadSnapshot({ path, platform: nodeHost }, false) : undefined) ?? absent();
  const stored = storedSchema(snapshot);
  const isComputed = (field: StructField): boolean => expressionOf(field, 'generated') !== undefined;
  const hasExpressions =
    constraintsOf(snapshot, stored).length > 0 ||
    stored.fields.some((field) => isComputed(field) || expressionOf(field, 'default') !== undefined);
  if (spec.policy.timeZone !== 'UTC' && hasExpressions && holds(stored, 'timestamp'))
    refuse(`Spark would work out the expressions of ${out} in UTC, and not in ${spec.policy.timeZone}.`);

  const destination = await destinationOf(path, options, spec, nodeHost);
  const id = txn === undefined ? undefined : loadIdOf(txn);
  // A cluster's own settings must not let the load change the schema, or replace only some partitions.
  const fixed = { mergeSchema: false, ...(mode === 'overwrite' && { partitionOverwriteMode: 'static' }) };
  const writing = { ...fixed, ...(id && { txnAppId: id.appId, txnVersion: String(id.version) }) };
  return {
    ...destination,
    settle(job) {
      const { notes } = destination.settle(job);
      const isRead = ({ name }: StructField): boolean =>
        job.parts.some(({ program }) =>
          program.tree.children.some(({ kind, field }) => kind !== 'fill' && indexOfName([field], name) === 0),
        );
      const given = stored.fields.filter((field) =>
        identityOf(field) ? isRead(field) : !isComputed(field) && indexOfName(job.output.fields, field.name) >= 0,
      );
      const schema = toSparkJson(withNullsWithin(withoutInternals(structOf(given)), true));
      const table = { mode, schema };
      return { notes, output: { query: 'accepted', path: forSpark(out), format: 'delta', options: writing, table } };
    },
  };
}
