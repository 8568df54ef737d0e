// From the flags that commands share to the options that the library takes.

import { SchemacastError } from '../errors/error.js';
import { readContract } from '../node/contract-file.js';
import type { PlanOptions, ReadOptions } from '../node/options.js';
import { type Policy, withoutUndefined } from '../reconcile/policy.js';
import type { Spellings } from '../reconcile/sampling.js';
import type { StructType } from '../types/model.js';

export interface ReadingFlags extends ReadOptions {
  readonly nullValue?: readonly string[];
}

export interface TargetFlags extends ReadingFlags, Spellings, Omit<Policy, 'maxRejects' | 'nullValues' | 'columns'> {
  readonly schema?: string;
  readonly model?: string;
  readonly maxRejects?: string;
}

export const usageError = (message: string): SchemacastError => new SchemacastError('INVALID_OPTIONS', message);

export function readOptionsOf({
  inputFormat,
  encoding,
  delimiter,
  quote,
  escape: escapeMark,
  skipLines,
  header,
}: ReadingFlags): ReadOptions {
  return withoutUndefined({
    inputFormat,
    encoding,
    delimiter,
    quote,
    escape: escapeMark,
    skipLines,
    header: header ? undefined : header,
  });
}

export function policyOf(flags: TargetFlags): Policy {
  const {
    casts,
    onInvalid,
    onLoss,
    missing,
    extra,
    match,
    timeZone,
    nanAsNull,
    nullValue: nullValues,
    maxRejects: limit,
  } = flags;
  const maxRejects = limit !== undefined && /^\d*\.?\d+$/.test(limit) ? Number(limit) : (limit as Policy['maxRejects']);
  return withoutUndefined({
    casts,
    onInvalid,
    onLoss,
    missing,
    extra,
    match,
    timeZone,
    nanAsNull,
    nullValues,
    maxRejects,
  });
}

export function spellingsOf({
  decimalSeparator,
  groupSeparator,
  dateFormat,
  timestampFormat,
  locale,
}: TargetFlags): Spellings {
  return withoutUndefined({ decimalSeparator, groupSeparator, dateFormat, timestampFormat, locale });
}

export function planOptionsOf(flags: TargetFlags, contract: Policy = {}): PlanOptions {
  return { ...readOptionsOf(flags), ...spellingsOf(flags), policy: { ...contract, ...policyOf(flags) } };
}

/** The target that `--schema` names, and the options under which an input is planned against it. */
export async function targetOf(flags: TargetFlags): Promise<{ target: StructType; options: PlanOptions }> {
  if (flags.schema === undefined)
    throw usageError('Name the target with --schema, such as --schema "id INT, name STRING" or --schema orders.yaml.');
  const { schema, policy } = await readContract(flags.schema, { model: flags.model });
  return { target: schema, options: planOptionsOf(flags, policy) };
}
