import { Decimal } from 'decimal.js';
import * as z from 'zod';
import { batchOfRows } from '../../columns/rows-in.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import type { SchemaOf } from '../../reconcile/plan/plan.js';
import { fieldsWithin } from '../../reconcile/policy/columns.js';
import { contractOf, type Target } from '../../reconcile/policy/target.js';
import type { RuledField } from '../../reconcile/rules/rule.js';
import { requireRules } from '../../reconcile/rules/support.js';
import { catalogString } from '../../types/catalog-string.js';
import { childFields } from '../../types/children.js';
import type { Infer } from '../../types/infer.js';
import type { DataType, ScalarType, StructField, StructType } from '../../types/model.js';
import { repeatsIn } from '../../types/name-match.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { formatPath } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { unitsOf } from '../edges.js';
import { refined } from './refinements.js';

/** The object schema whose inferred type is that of a struct's rows. */
export type ZodRow<Schema extends StructType> = z.ZodObject<{
  [Name in keyof Infer<Schema>]: z.ZodType<Infer<Schema>[Name], Infer<Schema>[Name]>;
}>;

const NOT_FINITE = [Number.NaN, Infinity, -Infinity];

/** Narrows a schema to what the engine itself takes as a value of the type, unchanged. */
function held(schema: z.ZodType, type: ScalarType): z.ZodType {
  const row = structOf([fieldOf('value', type, false)]);
  const holds = (value: unknown): boolean => {
    try {
      return batchOfRows([[value]], row).length === 1;
    } catch (error) {
      if (error instanceof SchemacastError) return false;
      throw error;
    }
  };
  return schema.refine(holds, `Does not fit ${sqlString(type)}`);
}

function scalarSchema(type: ScalarType): z.ZodType {
  switch (type.kind) {
    case 'void':
      return z.null();
    case 'boolean':
      return z.boolean();
    case 'byte':
    case 'short':
    case 'integer':
      return z
        .int32()
        .min(Number(unitsOf(type)?.least))
        .max(Number(unitsOf(type)?.most));
    case 'long':
      return z.int64();
    case 'float':
    case 'double':
      return z.union([
        type.kind === 'float' ? z.float32() : z.number(),
        z.custom((value) => NOT_FINITE.includes(value as number)),
      ]);
    case 'decimal':
      return held(z.custom(Decimal.isDecimal, 'Expected a Decimal'), type);
    case 'binary':
      return z.instanceof(Uint8Array);
    case 'variant':
      return held(
        z.custom((value) => value !== null && value !== undefined, 'Expected a JSON value'),
        type,
      );
    case 'day_time_interval':
      return held(z.bigint(), type);
    case 'year_month_interval':
      return held(z.number(), type);
    default:
      return held(z.string(), type);
  }
}

function fieldSchema({ dataType, nullable, metadata: { comment } }: StructField, ruled?: RuledField): z.ZodType {
  const row = structOf([fieldOf('value', dataType)]);
  const plain = typeSchema(dataType, ruled?.children ?? []);
  // A refinement is a new schema, which does not inherit the Spark type.
  const present = ruled ? refined(plain, ruled.rules, row, (value) => [value]).meta(plain.meta() ?? {}) : plain;
  const schema = nullable ? present.nullable() : present;
  return typeof comment === 'string' ? schema.describe(comment) : schema;
}

function typeSchema(type: DataType, ruled: readonly RuledField[]): z.ZodType {
  const children = childFields(type).map((field, at) =>
    fieldSchema(
      field,
      ruled.find(({ index }) => index === at),
    ),
  );
  switch (type.kind) {
    case 'struct':
      return z.object(Object.fromEntries(type.fields.map(({ name }, at) => [name, children[at]])));
    case 'array':
      return z.array(children[0]);
    case 'map':
      return z.map(children[0], children[1]);
    default:
      return scalarSchema(type).meta({ sparkType: catalogString(type) });
  }
}

/**
 * A zod schema of a struct's rows, with its real ranges and lengths. Its inferred type is `Infer` of the struct.
 * Given a contract, it also holds a row to the rules that one row can break: all but `unique` and `rowCount`.
 *
 * @example
 * toZod(Order).parse(request.body);
 */
export function toZod<Schema extends Target>(schema: Schema): ZodRow<SchemaOf<Schema>> {
  const { schema: struct, policy = {} } = contractOf(schema);
  const { fields, checks } = requireRules(struct, policy);
  const paths = Array.from(fieldsWithin(struct), ([path]) => path);
  const texts = paths.map(formatPath);

  // zod passes over a key named __proto__, and an object cannot hold one key twice.
  const unfit = texts.find((_, at) => paths[at].at(-1) === '__proto__') ?? repeatsIn(texts, (text) => text)[0];
  if (unfit === undefined)
    return refined(typeSchema(struct, fields), checks, struct, (row) => row) as ZodRow<SchemaOf<Schema>>;
  throw new SchemacastError(
    'UNSUPPORTED_DATATYPE',
    printable(`field ${unfit}: a zod object cannot validate a repeated name, nor __proto__. Rename it.`),
    { path: unfit },
  );
}
