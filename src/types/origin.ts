import { childFields, withChildFields } from './children.js';
import type { DataType, StructField } from './model.js';
import { fieldOf } from './nodes.js';
import { isNested } from './traits.js';

const KEY = 'schemacast.origin';

/** What a field was in another type system. It travels in the field's metadata, and plans show it. */
export type Origin = {
  readonly system: string;
  /** The type in that system's words, such as `datetime64[ns]`. */
  readonly type: string;
  /** What can be lost on the way to the Spark type. */
  readonly loss?: string;
  /** Which values the Spark type cannot hold, where all the others arrive unchanged. */
  readonly limit?: string;
};

/** Starts the `loss` of a type that is known only by how it is stored. A run repeats it in its notes. */
export const READ_AS_STORED = 'its meaning is not known, so its values are read as they are stored';

export function withOrigin({ name, dataType, nullable, metadata }: StructField, origin: Origin): StructField {
  return fieldOf(name, dataType, nullable, { ...metadata, [KEY]: Object.freeze(origin) });
}

export function withoutOrigin({ name, dataType, nullable, metadata }: StructField): StructField {
  const { [KEY]: _origin, ...rest } = metadata;
  return fieldOf(name, dataType, nullable, rest);
}

/** A type with no origin at any depth, as a target should be. */
export function withoutOrigins<Type extends DataType>(type: Type): Type {
  if (!isNested(type)) return type;
  const fields = childFields(type).map((field) =>
    withoutOrigin({ ...field, dataType: withoutOrigins(field.dataType) }),
  );
  return withChildFields(type, fields) as Type;
}

export function originOf(field: StructField): Origin | undefined {
  const origin = field.metadata[KEY] as Partial<Origin> | null | undefined;
  return typeof origin?.system === 'string' && typeof origin.type === 'string' ? (origin as Origin) : undefined;
}
