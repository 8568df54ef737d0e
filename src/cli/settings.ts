// From the flags that commands share to the options that the library takes.

import { Option } from 'commander';
import type { Contract } from '../contracts/contract.js';
import { CONTRACT_KEYS, type ContractOptions } from '../dialects/options.js';
import { flagOf } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import type { KeySpec } from '../errors/options.js';
import type { ReadOptions } from '../formats/read-options.js';
import { READ_KEYS } from '../formats/read-options.js';
import { readContract } from '../node/functions.js';
import type { PlanOptions } from '../pipeline/options.js';
import { POLICY_KEYS, SPELLING_KEYS } from '../reconcile/policy/keys.js';
import type { Policy, Spellings } from '../reconcile/policy/policy.js';
import type { StructType } from '../types/model.js';
import { warn } from './terminal.js';

export interface ReadingFlags extends ReadOptions {
  readonly nullValue?: readonly string[];
}

export interface TargetFlags extends ReadingFlags, ContractOptions, Spellings, Omit<Policy, 'nullValues' | 'columns'> {
  readonly schema?: string;
}

export const usageError = (message: string): SchemacastError => new SchemacastError('INVALID_OPTIONS', message);

/** The options of a table whose flags were given. A flag that starts `--no-` is true until it is given. */
function optionsOf<Options>(flags: object, keys: Readonly<Record<keyof Options, KeySpec>>): Options {
  const given = Object.entries<KeySpec>(keys).flatMap(([key, { flag }]) => {
    const name = flagOf(key);
    const value = flag && Reflect.get(flags, new Option(name).attributeName());
    return value === undefined || (value === true && name.startsWith('--no-')) ? [] : [[key, value]];
  });
  return Object.fromEntries(given);
}

export const readOptionsOf = (flags: ReadingFlags): ReadOptions => optionsOf<ReadOptions>(flags, READ_KEYS);
export const contractOptionsOf = (flags: ContractOptions): ContractOptions =>
  optionsOf<ContractOptions>(flags, CONTRACT_KEYS);
export const policyOf = (flags: TargetFlags): Policy => optionsOf<Policy>(flags, POLICY_KEYS);
export const spellingsOf = (flags: TargetFlags): Spellings => optionsOf<Spellings>(flags, SPELLING_KEYS);

export function planOptionsOf(flags: TargetFlags, contract: Policy = {}): PlanOptions {
  return { ...readOptionsOf(flags), ...spellingsOf(flags), policy: { ...contract, ...policyOf(flags) } };
}

/** Reads a schema as the flags say, and tells what was assumed. */
export async function contractOf(source: string, flags: ContractOptions): Promise<Contract> {
  const contract = await readContract(source, contractOptionsOf(flags));
  warn(contract.notes ?? []);
  return contract;
}

/** The target that `--schema` names, and the options under which an input is planned against it. */
export async function targetOf(flags: TargetFlags): Promise<{ target: StructType; options: PlanOptions }> {
  if (flags.schema === undefined)
    throw usageError('Name the target with --schema, such as --schema "id INT, name STRING" or --schema orders.yaml.');
  const { schema, policy } = await contractOf(flags.schema, flags);
  return { target: schema, options: planOptionsOf(flags, policy) };
}
