// What is refused on Spark and can be known without it. Spark takes many seconds to start, and a cluster may be paid for.

import { blamesPolicy } from '../errors/codes.js';
import { SchemacastError } from '../errors/error.js';
import { problemsError } from '../errors/problems.js';
import { printable, quote } from '../errors/quote.js';
import type { RunSpec } from '../pipeline/run-spec.js';
import { prepare } from '../reconcile/plan/prepare.js';
import { expectedSource } from '../reconcile/policy/expected-source.js';
import { childFields, withChildFields } from '../types/children.js';
import type { DataType, StructType } from '../types/model.js';
import { fieldOf, STRING } from '../types/nodes.js';
import { sqlString } from '../types/print.js';
import { isNested } from '../types/traits.js';
import type { Output } from './places.js';
import type { Cluster } from './submit.js';

const unsupported = (message: string): SchemacastError => new SchemacastError('UNSUPPORTED_SPARK', message);
const OR_SQL = 'or run the SQL of `plan --as sql` in your own session';

/** The driver is a script of ours that talks to Spark's JVM, and trades files with this process. */
export function checkCluster({ master = '', conf = [] }: Cluster): void {
  const odd = conf.find((setting) => !/^[^=]+=/.test(setting));
  if (odd !== undefined) throw new SchemacastError('INVALID_OPTIONS', `--conf takes KEY=VALUE, not ${quote(odd)}.`);
  if (process.platform === 'win32')
    throw unsupported(`On Windows, spark-submit.cmd would hand our arguments to a shell. Use WSL, ${OR_SQL}.`);
  const states = (setting: RegExp): boolean => conf.some((each) => setting.test(each));
  if (master.startsWith('sc://') || process.env.SPARK_REMOTE || states(/^spark\.(remote=|api\.mode=connect$)/i))
    throw unsupported(`Spark Connect cannot run this job. Name a classic master and unset SPARK_REMOTE, ${OR_SQL}.`);
  if (states(/^spark\.submit\.deployMode=cluster$/i))
    throw unsupported(
      `The driver must run on this machine, so the deploy mode is client. Leave that setting out, ${OR_SQL}.`,
    );
}

function asText(type: DataType): DataType {
  if (!isNested(type)) return STRING;
  const fields = childFields(type).map(({ name, dataType, nullable }) => fieldOf(name, asText(dataType), nullable));
  return withChildFields(type, fields);
}

/** A bad zone, format or default is bad for any source, so it need not wait for Spark to fetch a sample of the input. */
export function checkPolicy({ target, policy }: RunSpec): void {
  try {
    prepare(asText(expectedSource(target, policy)) as StructType, target, policy);
  } catch (error) {
    if (!(error instanceof SchemacastError) || !error.problems) throw error;
    // The other problems may come of the source that is assumed here, and be none for the true one.
    const certain = error.problems.filter(({ code }) => blamesPolicy(code) && code !== 'INVALID_POLICY');
    if (certain.length > 0) throw problemsError('The plan has', certain);
  }
}

/** Spark would find this out only when it comes to write, after it has judged every row. */
export function checkWritable({ fields }: StructType, outputs: readonly Output[]): void {
  if (!outputs.some(({ format }) => format === 'csv')) return;
  const field = fields.find(({ dataType }) => isNested(dataType) || dataType.kind === 'variant');
  if (!field) return;
  const message = `column ${field.name}: Spark cannot write ${sqlString(field.dataType)} to CSV. Write Parquet or JSON Lines, or make it a STRING.`;
  throw new SchemacastError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', printable(message), { path: field.name });
}
