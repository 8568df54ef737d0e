// What each table format can do in place. The facts are in mappings/.

import * as z from 'zod/mini';
import delta from '../../../mappings/delta.json' with { type: 'json' };
import iceberg from '../../../mappings/iceberg.json' with { type: 'json' };
import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { quote } from '../../errors/quote.js';
import { fieldsWithin } from '../../reconcile/policy/columns.js';
import type { DataType, StructField } from '../../types/model.js';
import { structOf } from '../../types/nodes.js';
import { parseType } from '../../types/parse.js';
import { literal } from '../text.js';

const TABLES = { delta, iceberg };
export type DialectName = keyof typeof TABLES;

const NEEDS = ['widen', 'rename', 'drop', 'specialName', 'timestampNtz'] as const;
/** Something that a format may do only once a table property is set. */
export type Need = (typeof NEEDS)[number];

const dialectSchema = () =>
  z.strictObject({
    name: z.string(),
    checkedAgainst: z.record(z.string(), z.string()),
    widenings: z.array(
      z.strictObject({
        from: z.array(z.string()),
        to: z.array(z.string()),
        wholeDigits: z.optional(z.number()),
        sameScale: z.optional(z.boolean()),
        topLevelOnly: z.optional(z.boolean()),
      }),
    ),
    storedAs: z.record(z.string(), z.string()),
    lacks: z.array(z.string()),
    altersMapKeys: z.boolean(),
    addsNestedNotNull: z.boolean(),
    holdsNotNullInCollections: z.boolean(),
    properties: z.partialRecord(z.enum(NEEDS), z.record(z.string(), z.string())),
  });

export type Dialect = z.infer<ReturnType<typeof dialectSchema>> & { readonly provider: DialectName };
type Widening = Dialect['widenings'][number];

export function dialectOf(name: DialectName): Dialect {
  if (Object.hasOwn(TABLES, name)) return { ...dialectSchema().parse(TABLES[name]), provider: name };
  const hint = didYouMean(String(name), Object.keys(TABLES));
  throw new SchemacastError('INVALID_OPTIONS', `The dialect is delta or iceberg, not ${quote(String(name))}.${hint}`);
}

/** The type in which a format stores a scalar type. */
export function storedType(type: DataType, { storedAs }: Dialect): DataType {
  return storedAs[type.kind] ? parseType(storedAs[type.kind]) : type;
}

function isRoomy(from: DataType, to: DataType, { wholeDigits = 0, sameScale }: Widening): boolean {
  if (to.kind === 'varchar') return 'length' in from && from.length <= to.length;
  if (to.kind !== 'decimal') return true;
  const { precision, scale } = from.kind === 'decimal' ? from : { precision: wholeDigits, scale: 0 };
  return to.precision - to.scale >= precision - scale && (sameScale ? to.scale === scale : to.scale >= scale);
}

/** Whether ALTER COLUMN takes one stored type to another. */
export function widens(from: DataType, to: DataType, isTopLevel: boolean, { widenings }: Dialect): boolean {
  return widenings.some(
    (rule) =>
      rule.from.includes(from.kind) &&
      rule.to.includes(to.kind) &&
      (isTopLevel || !rule.topLevelOnly) &&
      isRoomy(from, to, rule),
  );
}

/** What a table needs in order to hold these fields. */
export function needsOf(fields: readonly StructField[]): Need[] {
  return Array.from(fieldsWithin(structOf(fields))).flatMap(([, { name, dataType }]): Need[] => [
    ...(/[ ,;{}()\n\t=]/.test(name) ? (['specialName'] as const) : []),
    ...(dataType.kind === 'timestamp_ntz' ? (['timestampNtz'] as const) : []),
  ]);
}

/** The TBLPROPERTIES clause that meets some needs, or nothing when no property has to be set. */
export function propertiesClause(needs: readonly Need[], { properties }: Dialect): string | undefined {
  const settings = new Map(needs.flatMap((need) => Object.entries(properties[need] ?? {})));
  const pairs = Array.from(settings, ([key, value]) => `${literal(key)} = ${literal(value)}`);
  return pairs.length > 0 ? `TBLPROPERTIES (${pairs.join(', ')})` : undefined;
}
