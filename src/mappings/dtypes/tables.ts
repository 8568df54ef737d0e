// The tables under mappings/, each validated when it is first used.

import arrow from '../../../mappings/arrow.json' with { type: 'json' };
import numpy from '../../../mappings/numpy.json' with { type: 'json' };
import pandas from '../../../mappings/pandas.json' with { type: 'json' };
import python from '../../../mappings/python.json' with { type: 'json' };
import r from '../../../mappings/r.json' with { type: 'json' };
import { SchemacastError } from '../../errors/error.js';
import type { Accepted } from '../../errors/options.js';
import { check, FLAG, listOf, objectOf, oneOf, recordOf, STRING_VALUE } from '../../errors/options.js';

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

/** A row that names something, and has at least one of the keys that answer for it. */
function rowOf(shape: Record<string, Accepted>, subject: string, answers: readonly string[]): Accepted {
  const row = objectOf({ [subject]: listOf(STRING_VALUE), ...shape }, [subject]);
  return {
    ...row,
    description: `a row with ${subject}, and ${answers.join(' or ')}`,
    test: (value) => Object(value)[subject]?.length > 0 && answers.some((key) => key in Object(value)),
  };
}

function tableFile(): Accepted {
  const answer = { type: STRING_VALUE, loss: STRING_VALUE, refuse: STRING_VALUE };
  const toSpark = { ...answer, form: oneOf(...FORMS), naive: FLAG, limit: STRING_VALUE, koalas: oneOf(false) };
  const fromSpark = { ...answer, when: oneOf('nullableDtypes', 'pandas2'), withNulls: STRING_VALUE };
  const shape = {
    name: STRING_VALUE,
    checkedAgainst: recordOf(STRING_VALUE),
    toSpark: listOf(rowOf(toSpark, 'names', ['type', 'form', 'refuse'])),
    convertsChildren: FLAG,
    fromSpark: listOf(rowOf(fromSpark, 'spark', ['type', 'refuse'])),
  };
  return objectOf(shape, Object.keys(shape));
}

export function parseTable(system: TypeSystem, file: unknown): Table {
  const messages: string[] = [];
  const data = check(tableFile(), file, { path: [], messages }) as TableFile;
  if (messages.length > 0)
    throw new SchemacastError('INVALID_MAPPING_TABLE', `mappings/${system}.json is wrong: ${messages.join(' ')}`);
  return { ...data, byName: new Map(data.toSpark.flatMap((row) => row.names.map((name) => [name, row]))) };
}

const parsed: Partial<Record<TypeSystem, Table>> = {};

export function tableOf(system: TypeSystem): Table {
  parsed[system] ??= parseTable(system, { python, numpy, pandas, r, arrow }[system]);
  return parsed[system];
}
