// What the writers of the dialects share.

import type { TableDefinition } from '../../contracts/table.js';
import type { ColumnPolicy, ResolvedPolicy } from '../../reconcile/policy/policy.js';
import type { DataType, Json, ScalarType, StructType } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { hasLength, TRAITS } from '../../types/traits.js';

/** A contract, ready to be written. */
export interface Subject {
  /** The table's name, for the dialects that need one. */
  readonly name: string;
  readonly schema: StructType;
  readonly policy: ResolvedPolicy;
  readonly table: TableDefinition;
  /** A column's default and rules. Those that only warn are left out, since another tool would enforce them. */
  settingsAt(path: Path): ColumnPolicy<Json>;
}

export type Writer = (subject: Subject) => string;

/** What a dialect writes for each kind of type that holds no other. A new kind does not compile until it is in each. */
export type ByKind<Written> = Readonly<Record<ScalarType['kind'], Written>>;

export const jsonText = (value: unknown): string => JSON.stringify(value, null, 2);

/** Gives each name a form that a dialect allows, and that no other from the same function has in any case. */
export function namer(allowed: (name: string) => string): (name: string) => string {
  const taken = new Set<string>();
  return (given) => {
    const base = allowed(given);
    let name = base;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${base}_${count}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

/** `order_lines` as `OrderLines`. */
export function pascalCase(name: string): string {
  const joined = (name.match(/[a-z\d]+/gi) ?? []).map((word) => word[0].toUpperCase() + word.slice(1)).join('');
  return /^[A-Z]/.test(joined) ? joined : `Record${joined}`;
}

/** A column's bounds and lengths, with those of its type, for a dialect that has one integer and one string. */
export function withTypeLimits(type: DataType, own: ColumnPolicy<Json>): ColumnPolicy<Json> {
  if (hasLength(type)) return { ...own, maxLength: Math.min(type.length, own.maxLength ?? Infinity) };
  const { family, width = 8 } = TRAITS[type.kind];
  const beyond = 2 ** (width * 8 - 1);
  return family === 'integer' && width < 8 ? { ...own, min: own.min ?? -beyond, max: own.max ?? beyond - 1 } : own;
}

/** A bound, a listed value or a default as JSON's own value for the type: the policy may hold a number as text. */
export function jsonValue(value: unknown, { kind }: DataType): unknown {
  const { family } = TRAITS[kind];
  if (value === undefined || typeof value === 'object') return value;
  if (family === 'boolean') return String(value).toLowerCase() === 'true';
  if (family !== 'integer' && family !== 'floating' && family !== 'decimal') return String(value);
  return Number.isFinite(Number(value)) ? Number(value) : undefined;
}

/** The dialects that `printContract` writes. */
export type WrittenDialect =
  'avro' | 'jsonschema' | 'bigquery' | 'odcs' | 'dbt' | 'create-table' | 'pydantic' | 'polars' | 'pyarrow';
