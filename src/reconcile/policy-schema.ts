import * as z from 'zod/mini';
import { isObject } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { listFaults } from '../errors/problems.js';
import type { Json } from '../types/model.js';
import { asJson } from './defaults.js';
import { type ColumnPolicy, DEFAULT_POLICY, type SettledPolicy, withoutUndefined } from './policy.js';
import { validate } from './validate.js';

const option = <Schema extends z.ZodMiniType>(schema: Schema, description: string): z.ZodMiniOptional<Schema> =>
  z.optional(schema).check(z.describe(description));

// YAML reads a bare `null` as no value at all, and `-999` as a number; both are meant as the words.
const orNullWord = <const Word extends string>(...words: Word[]): z.ZodMiniType<Word | 'null'> =>
  z.pipe(
    z.nullable(z.enum([...words, 'null'])),
    z.transform((word) => word ?? 'null'),
  ) as z.ZodMiniType<Word | 'null'>;
const marker = z.pipe(z.union([z.string(), z.number()], 'text in quotes'), z.transform(String));

const SHARE = 'a count, a share below 1, or a percentage such as "5%"';
const percentage = z.pipe(
  z.string().check(z.regex(/^\d{1,2}(\.\d+)?%$/, SHARE)),
  z.transform((text) => Number(`${text.slice(0, -1)}e-2`)),
);
const countOrShare = z.number().check(z.refine((limit) => limit >= 0 && (limit < 1 || Number.isInteger(limit)), SHARE));

const VALUE_KEYS = {
  onInvalid: option(orNullWord('fail', 'reject'), 'What a value that does not fit leads to. The default is fail.'),
  onLoss: option(
    z.enum(['warn', 'invalid', 'allow']),
    'What a value that fits but changes leads to. The default is warn.',
  ),
  timeZone: option(z.string(), 'The zone of times that state none, such as Europe/Paris. The default is UTC.'),
  nullValues: option(z.array(marker), 'Source texts that stand for null, such as NA.'),
};

export const columnSchema = z.strictObject({
  from: option(z.string(), "The column's name in the source."),
  default: option(z.unknown(), 'The value for every row when the source lacks the column.'),
  format: option(z.string(), 'A Spark date pattern or number format by which text is read.'),
  locale: option(z.string(), 'The language of month names, such as de.'),
  decimalSeparator: option(z.enum(['.', ',']), 'The decimal mark in text.'),
  groupSeparator: option(
    z.string().check(z.regex(/^[^\d+\-eE]$/, 'one character, such as ","')),
    'The mark between groups of digits.',
  ),
  ...VALUE_KEYS,
});

export const policySchema = z.strictObject({
  casts: option(z.enum(['ansi', 'assign', 'exact', 'legacy']), 'The pairs of types allowed. The default is ansi.'),
  missing: option(
    orNullWord('fail'),
    'What a target column with no source and no default leads to. The default is null.',
  ),
  extra: option(
    z.enum(['drop', 'fail', 'keep', 'rescue']),
    'What a source column with no target leads to. The default is drop.',
  ),
  match: option(z.enum(['name', 'exact', 'loose', 'position']), 'How columns are paired. The default is name.'),
  ...VALUE_KEYS,
  nanAsNull: option(z.boolean(), 'Whether NaN stands for null.'),
  maxRejects: option(
    z.union([countOrShare, percentage], SHARE),
    'The most rows that may be rejected: a count or a share.',
  ),
  // Each column is validated on its own, because zod's records pass over a key named __proto__.
  columns: option(z.record(z.string(), z.unknown()), 'Settings by path in the target, such as address.zip.'),
});

/** Validates a policy, and states its defaults. */
export function settlePolicy(input: unknown = {}): SettledPolicy {
  const faults: string[] = [];
  const general = validate(policySchema, input, faults, isObject(input) ? [] : ['policy']);
  const stated = Object.entries((input as { columns?: object } | null)?.columns ?? {});
  const columns = stated.map(([path, settings]): [string, ColumnPolicy<Json>] => {
    const { default: value, ...rest } = validate(columnSchema, settings, faults, ['columns', path]) ?? {};
    return [path, withoutUndefined({ ...rest, default: value === undefined ? undefined : asJson(value) })];
  });
  if (!general || faults.length > 0) throw new SchemacastError('INVALID_POLICY', listFaults('The policy has', faults));
  return { ...DEFAULT_POLICY, ...withoutUndefined(general), columns: Object.fromEntries(columns) };
}
