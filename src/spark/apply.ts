import { SchemacastError } from '../errors/error.js';
import { type Accepted, checkOptions, listOf, STRING_VALUE } from '../errors/options.js';
import type { FormatName } from '../formats/registry.js';
import { nodeHost } from '../node/host.js';
import { inspectInput } from '../pipeline/inspect.js';
import { PLAN_KEYS, type PlanOptions, WRITE_KEYS, type WriteOptions } from '../pipeline/options.js';
import { planJob } from '../pipeline/plan.js';
import { runSpecOf } from '../pipeline/run-spec.js';
import { rejecting } from '../reconcile/policy/policy.js';
import type { Report } from '../reconcile/report.js';
import { ANALYZER_PASSES } from '../sql/rules/rules.js';
import { withResources } from '../storage/resources.js';
import type { SchemaLike } from '../types/parse.js';
import { toSparkJson } from '../types/spark-json.js';
import { runQueriesOf } from './audit.js';
import { tableOutputOf } from './delta.js';
import { groupsOf } from './groups.js';
import { checkPlaces, folderOutputOf, isUrl, locate, rejectsOutputOf } from './places.js';
import { checkCluster, checkPolicy, checkWritable } from './preflight.js';
import { reportOf } from './report.js';
import { type Cluster, submit } from './submit.js';
import type { Found } from './tally.js';

/** Settings that change values, and so are not left to the cluster. */
const SETTINGS = {
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.caseSensitive': 'true',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
  'spark.sql.legacy.timeParserPolicy': 'CORRECTED',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.lateralColumnAlias.enableImplicitResolution': 'true',
  'spark.sql.variant.allowDuplicateKeys': 'true',
  'spark.sql.timeType.enabled': 'true',
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS',
};

/** Defaults for speed, which `conf` may override. */
const TUNING = [
  // Java compiles no longer method to machine code, and the checks of a few columns already make one.
  'spark.sql.codegen.hugeMethodLimit=8000',
  // It finds nothing in these queries, and its time grows steeply with their chains of aliases.
  'spark.sql.constraintPropagation.enabled=false',
  'spark.sql.inMemoryColumnarStorage.compressed=false',
];

export interface SparkOptions
  extends PlanOptions,
    Cluster,
    Pick<WriteOptions, 'outputFormat' | 'mode' | 'evolve' | 'txn'> {
  /** The folder for the rows that conform, or with `mode` a Delta table. */
  readonly out: string;
  /** The folder for rejected rows. It turns `onInvalid: fail` into `reject`. */
  readonly rejects?: string;
}

const SPARK_KEYS: Readonly<Record<keyof SparkOptions, Accepted>> = {
  ...PLAN_KEYS,
  out: STRING_VALUE,
  rejects: STRING_VALUE,
  outputFormat: WRITE_KEYS.outputFormat,
  mode: WRITE_KEYS.mode,
  evolve: WRITE_KEYS.evolve,
  txn: WRITE_KEYS.txn,
  master: STRING_VALUE,
  conf: listOf(STRING_VALUE),
};

/** As `reconcileFile`, but that the plan runs on Spark, and the outputs are folders. */
export async function applyOnSpark(input: string, target: SchemaLike, options: SparkOptions): Promise<Report> {
  checkOptions(options, SPARK_KEYS);
  const { out, rejects, outputFormat, mode, evolve, txn, master, conf, ...planning } = options;
  const writing = { outputFormat, mode, evolve, txn };
  if (typeof input !== 'string' || out === undefined)
    throw new SchemacastError('INVALID_OPTIONS', 'Spark needs the path or URL of its input, and of a folder as `out`.');
  checkCluster({ master, conf });
  checkPlaces([input, out, ...(rejects === undefined ? [] : [rejects])]);
  const stated = runSpecOf(target, planning);
  const asked = rejects === undefined ? stated : { ...stated, policy: rejecting(stated.policy) };
  const cluster = { signal: options.signal, master, conf: [...TUNING, ...(conf ?? [])] };
  return withResources(async (resources) => {
    const table = await tableOutputOf(out, writing, asked, cluster, resources);
    if (table?.done) return table.done;
    const spec = table?.spec ?? asked;
    const outputs = table ? [] : [await folderOutputOf(out, outputFormat as FormatName | undefined, resources)];
    if (rejects !== undefined) outputs.unshift(await rejectsOutputOf(rejects, resources));
    checkWritable(spec.target, outputs);
    if (isUrl(input)) checkPolicy(spec);
    const job = planJob(
      await inspectInput(await locate(input, cluster, resources), {
        host: nodeHost,
        spec,
        options: planning,
        needsEveryColumn: true,
      }),
    );
    checkWritable(job.output, outputs);
    const load = table?.settle(job);
    if (load) outputs.push(load.output);
    const groups = await groupsOf(job);
    const request = {
      task: 'apply',
      settings: { ...SETTINGS, ...ANALYZER_PASSES },
      groups: groups.map((group) => group.request),
      ...runQueriesOf(job.parts[0].program.tree, groups),
      maxRejects: spec.policy.maxRejects,
      // Parquet can say NOT NULL, which Spark's queries lose.
      outputs: outputs.map((output) =>
        output.format === 'parquet' ? { ...output, schema: toSparkJson(job.output) } : output,
      ),
    };
    const notes = [...job.notes, ...(load?.notes ?? [])];
    return reportOf({ ...job, notes }, groups, await submit<Found[]>(request, cluster, resources));
  });
}
