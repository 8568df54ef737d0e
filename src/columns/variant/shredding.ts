// A shredded variant keeps parts of its values as ordinary columns, under `typed_value`. This reads their schema.

import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { Tag } from '../../scalars/variant/reader.js';
import type { Kind } from '../../types/model.js';
import { LONG } from '../../types/nodes.js';
import { kindsOf } from '../../types/traits.js';
import { fixedBinaryImporter } from '../arrow/bytes.js';
import { EXTENSION_NAME } from '../arrow/metadata.js';
import { type ArrowField, type Importer, TimeUnit, TypeId } from '../arrow/model.js';
import { sameLayout } from '../arrow/numbers.js';

const SHREDDED_KINDS: readonly Kind[] = /* @__PURE__ */ kindsOf(
  'boolean',
  'integer',
  'floating',
  'decimal',
  'text',
  'binary',
  'date',
  'timestamp',
);

/** How a variant, or one value in it, is shredded. */
export interface Shredding {
  /** The places of `value` and `typed_value` in their struct, or -1. */
  readonly value: number;
  readonly typed: number;
  /** What `typed_value` holds: an object's members, an array's elements, or a scalar that no Spark type tells. */
  readonly members?: readonly (readonly [name: string, shredding: Shredding])[];
  readonly element?: Shredding;
  readonly tag?: number;
}

function unreadable(name: string, fault: string): SchemacastError {
  const message = `The variant column ${quote(name)} cannot be read: ${fault}. Write it again without shredding.`;
  return new SchemacastError('MALFORMED_VARIANT', message);
}

/** The tag of a shredded scalar that must be read as it is stored, since its Spark type would change it. */
function rawTag({ type, importer, metadata }: ArrowField): number | undefined {
  if (importer?.name === 'uuid' || metadata?.get(EXTENSION_NAME) === 'arrow.uuid') return Tag.Uuid;
  if (type.typeId === TypeId.Time && type.unit === TimeUnit.Micro) return Tag.Time;
  if (type.typeId !== TypeId.Timestamp || type.unit !== TimeUnit.Nano) return undefined;
  return type.timezone ? Tag.TimestampNanos : Tag.TimestampNtzNanos;
}

export type ImporterOf = (field: ArrowField) => Importer;

/** The shredding of a struct of `value` and `typed_value`, and the field as it is to be read. */
export function shreddingOf(group: ArrowField, column: string, importerOf: ImporterOf): [Shredding, ArrowField] {
  const parts = group.type.typeId === TypeId.Struct ? (group.type.children ?? []) : [];
  const [value, typed] = ['value', 'typed_value'].map((name) => parts.findIndex((part) => part.name === name));
  if (value < 0 && typed < 0) throw unreadable(column, `${quote(group.name)} has neither a value nor a typed_value`);
  for (const part of parts)
    if (part.name !== 'typed_value' && importerOf(part).type.kind !== 'binary')
      throw unreadable(column, `its ${quote(part.name)} is not binary`);
  if (typed < 0) return [{ value, typed }, group];
  const field = parts[typed];
  const withTyped = (replaced: ArrowField): ArrowField => ({
    ...group,
    type: { ...group.type, children: parts.with(typed, replaced) },
  });
  const tag = rawTag(field);
  if (tag !== undefined) {
    const importer = tag === Tag.Uuid ? fixedBinaryImporter(16) : sameLayout(LONG, 'int64');
    return [{ value, typed, tag }, withTyped({ ...field, importer })];
  }
  const { type, name } = importerOf(field);
  if (type.kind !== 'struct' && type.kind !== 'array') {
    const isAllowed = SHREDDED_KINDS.includes(type.kind) && !/^(?:uint|fixed_size|time\d)/.test(name);
    if (!isAllowed) throw unreadable(column, `a value is shredded as ${name}, which a variant does not have`);
    return [{ value, typed }, group];
  }
  const children = field.type.children ?? [];
  const inner = children.map((child) => shreddingOf(child, column, importerOf));
  const content =
    type.kind === 'array'
      ? { element: inner[0][0] }
      : { members: children.map((child, nth) => [child.name, inner[nth][0]] as const) };
  const read = withTyped({ ...field, type: { ...field.type, children: inner.map(([, child]) => child) } });
  return [{ value, typed, ...content }, read];
}
