import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { rejecting } from '../../reconcile/policy.js';
import type { Report } from '../../reconcile/report.js';
import type { SchemaLike } from '../../types/parse.js';
import type { Format } from '../format-names.js';
import { checkOptions, PLAN_KEYS, type PlanOptions } from '../options.js';
import { aimOf, planJob } from '../pipeline/job.js';
import { withResources } from '../resources.js';
import { groupsOf } from './groups.js';
import { checkPlaces, locate, outputsOf } from './places.js';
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
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS',
};

/** Defaults for speed, which `conf` may override. */
const TUNING = [
  // Java compiles no longer method to machine code, and the checks of a few columns already make one.
  'spark.sql.codegen.hugeMethodLimit=8000',
  'spark.sql.inMemoryColumnarStorage.compressed=false',
];

export interface SparkOptions extends PlanOptions, Cluster {
  /** The folder for the rows that conform. */
  readonly out: string;
  /** The folder for rejected rows. It turns `onInvalid: fail` into `reject`. */
  readonly rejects?: string;
  readonly outputFormat?: Format;
}

/** As `reconcileFile`, but that the plan runs on Spark, and the outputs are folders. */
export async function applyOnSpark(input: string, target: SchemaLike, options: SparkOptions): Promise<Report> {
  const { out, rejects, outputFormat, master, conf, ...planning } = options;
  checkOptions(planning, PLAN_KEYS);
  const odd = conf?.find((setting) => !/^[^=]+=/.test(setting));
  if (odd !== undefined) throw new SchemacastError('INVALID_OPTIONS', `--conf takes KEY=VALUE, not ${quote(odd)}.`);
  checkPlaces([input, out, ...(rejects === undefined ? [] : [rejects])]);
  const stated = aimOf(target, planning);
  const aim = rejects === undefined ? stated : { ...stated, policy: rejecting(stated.policy) };
  const cluster = { master, conf: [...TUNING, ...(conf ?? [])] };
  return withResources(async (resources) => {
    const outputs = await outputsOf(out, outputFormat, rejects, resources);
    const job = await planJob(await locate(input, cluster, resources), aim, planning, true);
    const groups = await groupsOf(job);
    const request = {
      task: 'apply',
      settings: SETTINGS,
      groups: groups.map((group) => group.request),
      maxRejects: aim.policy.maxRejects,
      outputs,
    };
    return reportOf(job, groups, await submit<Found[]>(request, cluster, resources));
  });
}
