// The tables under mappings/, each validated when it is first used.

import * as z from 'zod/mini';
import arrow from '../../../mappings/arrow.json' with { type: 'json' };
import numpy from '../../../mappings/numpy.json' with { type: 'json' };
import pandas from '../../../mappings/pandas.json' with { type: 'json' };
import python from '../../../mappings/python.json' with { type: 'json' };
import r from '../../../mappings/r.json' with { type: 'json' };
import { SchemacastError } from '../../errors/error.js';

export const SYSTEMS = ['python', 'numpy', 'pandas', 'r', 'arrow'] as const;

/** A type system that maps to Spark's and back. */
export type TypeSystem = (typeof SYSTEMS)[number];

const FORMS = [
  'plain',
  'array',
  'map',
  'tuple',
  'record',
  'union',
  'wrapper',
  'literal',
  'ndarray',
  'dtype',
  'category',
  'zoned',
  'sparse',
  'arrow',
  'series',
  'decimal',
  'encoded',
] as const;
export type Form = (typeof FORMS)[number];

export interface ToSparkRow {
  readonly names: readonly string[];
  /** The Spark type, in DDL. */
  readonly type?: string;
  /** How to read the arguments that follow a name. */
  readonly form?: Form;
  /** It has no zone, so `timestampType` decides its type. */
  readonly naive?: boolean;
  readonly loss?: string;
  readonly limit?: string;
  /** The reason and the way out. With a `type` too, a schema assumes that type, since its plan can say so. */
  readonly refuse?: string;
  readonly koalas?: false;
}

export interface FromSparkRow {
  /** Kinds of Spark type. The first row that applies is taken. */
  readonly spark: readonly string[];
  readonly type?: string;
  readonly when?: 'nullableDtypes' | 'pandas2';
  /** What the type cannot hold, worded to follow its name. */
  readonly loss?: string;
  /** The same, of a nullable field only. */
  readonly withNulls?: string;
  readonly refuse?: string;
}

interface TableFile {
  readonly name: string;
  readonly checkedAgainst: Readonly<Record<string, string>>;
  readonly toSpark: readonly ToSparkRow[];
  /** Whether the values within an array, a map or a struct take this table's types too. */
  readonly convertsChildren: boolean;
  readonly fromSpark: readonly FromSparkRow[];
}

export interface Table extends TableFile {
  readonly byName: ReadonlyMap<string, ToSparkRow>;
}

function fileSchema(): z.ZodMiniType<TableFile> {
  const [text, names] = [z.optional(z.string()), z.array(z.string()).check(z.minLength(1))];
  const toSpark = z.strictObject({
    names,
    type: text,
    form: z.optional(z.enum(FORMS)),
    naive: z.optional(z.boolean()),
    loss: text,
    limit: text,
    refuse: text,
    koalas: z.optional(z.literal(false)),
  });
  const when = z.optional(z.enum(['nullableDtypes', 'pandas2']));
  const fromSpark = z.strictObject({ spark: names, type: text, when, loss: text, withNulls: text, refuse: text });
  return z.strictObject({
    name: z.string(),
    checkedAgainst: z.record(z.string(), z.string()),
    toSpark: z.array(toSpark.check(z.refine((row) => row.type ?? row.form ?? row.refuse))),
    convertsChildren: z.boolean(),
    fromSpark: z.array(fromSpark.check(z.refine((row) => row.type ?? row.refuse))),
  });
}

export function parseTable(system: TypeSystem, file: unknown): Table {
  const { data, error } = fileSchema().safeParse(file);
  if (data) return { ...data, byName: new Map(data.toSpark.flatMap((row) => row.names.map((name) => [name, row]))) };
  const places = error.issues.map(({ path }) => path.join('.') || 'the top level').join(', ');
  throw new SchemacastError('INVALID_MAPPING_TABLE', `mappings/${system}.json is wrong at ${places}.`);
}

const parsed: Partial<Record<TypeSystem, Table>> = {};

export function tableOf(system: TypeSystem): Table {
  parsed[system] ??= parseTable(system, { python, numpy, pandas, r, arrow }[system]);
  return parsed[system];
}
