// What each table format can do in place. The facts are in mappings/.

import * as z from 'zod/mini';
import delta from '../../../mappings/delta.json' with { type: 'json' };
import iceberg from '../../../mappings/iceberg.json' with { type: 'json' };
import type { TableDefinition } from '../../contracts/table.js';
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

const NEEDS = ['widen', 'rename', 'drop', 'specialName', 'timestampNtz', 'variant'] as const;
/** Something that a format may do only once a table property is set. */
export type Need = (typeof NEEDS)[number];

const dialectSchema = () =>
  z.strictObject({
    name: z.string(),
    checkedAgainst: z.record(z.string(), z.string()),
    /** For the reader of the format's own schemas. */
    toSpark: z.optional(z.unknown()),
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
    /** By property: the feature that setting it adds, its protocol versions, and the first release that has it. */
    upgrades: z.optional(
      z.record(
        z.string(),
        z.strictObject({ feature: z.string(), reader: z.number(), writer: z.number(), since: z.string() }),
      ),
    ),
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
    ...(dataType.kind === 'variant' ? (['variant'] as const) : []),
  ]);
}

/** The properties that meet some needs, and that the table lacks. Mapping by id does all that mapping by name does. */
export function propertiesFor(
  needs: readonly Need[],
  dialect: Dialect,
  table: TableDefinition = {},
): Record<string, string> {
  const isMet = ([key, value]: [string, string]): boolean =>
    [value, value === 'name' ? 'id' : value].includes(table.properties?.[key]?.toLowerCase() ?? '');
  return Object.fromEntries(
    needs.flatMap((need) => Object.entries(dialect.properties[need] ?? {})).filter((pair) => !isMet(pair)),
  );
}

export function propertiesClause(properties: Readonly<Record<string, string>>): string | undefined {
  const pairs = Object.entries(properties).map(([key, value]) => `${literal(key)} = ${literal(value)}`);
  return pairs.length > 0 ? `TBLPROPERTIES (${pairs.join(', ')})` : undefined;
}

/** A sentence for each of these properties that raises the table's protocol. */
export function upgradesBy(
  properties: Readonly<Record<string, string>>,
  dialect: Dialect,
  table: TableDefinition = {},
): string[] {
  const own = table.properties ?? {};
  const version = Number(own['delta.minWriterVersion']);
  return Object.keys(properties).flatMap((key) => {
    const upgrade = dialect.upgrades?.[key];
    if (!upgrade || `delta.feature.${upgrade.feature}` in own || (version >= upgrade.writer && version < 7)) return [];
    const { feature, reader, writer, since } = upgrade;
    return [
      `This raises the protocol of the table for ${feature}, to reader version ${reader} and writer version ${writer} at least${version ? '' : ', unless it has that feature'}. It locks out ${dialect.name} before ${since}, and any other reader or writer without ${feature}.`,
    ];
  });
}
