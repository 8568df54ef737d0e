import { type $ZodType, type $ZodTypes, globalRegistry } from 'zod/v4/core';
import { SchemacastError } from '../../errors/error.js';
import { sameType } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import * as types from '../../types/nodes.js';
import { parseType } from '../../types/parse.js';
import type { Path } from '../../types/path.js';
import { invalidTypeAt, locating, requireDepth } from '../../types/shapes.js';

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
  readonly comment?: string;
}

interface ZodMetadata {
  readonly sparkType?: unknown;
  readonly description?: string;
}

const PLAIN: Readonly<Record<string, DataType>> = {
  boolean: types.BOOLEAN,
  date: types.TIMESTAMP,
  nan: types.DOUBLE,
  template_literal: types.STRING,
};
const BY_FORMAT: Readonly<Record<string, DataType>> = {
  int32: types.INTEGER,
  uint32: types.LONG,
  safeint: types.LONG,
  float32: types.FLOAT,
  date: types.DATE,
  datetime: types.TIMESTAMP,
};

const required = (type: DataType): Typed => ({ type, nullable: false });

function refuse(path: Path, what: string): never {
  const message = `${what} has no Spark type. State one with .meta({ sparkType: '...' }), or leave the field out.`;
  throw invalidTypeAt(path, message, 'UNSUPPORTED_DATATYPE');
}

/** In early releases of zod 4 each copy kept its own registry of metadata, so a schema of the user's copy is asked for its own. */
function metadataOf(schema: $ZodType): ZodMetadata {
  const { meta } = schema as { meta?: () => ZodMetadata | undefined };
  return meta?.call(schema) ?? globalRegistry.get(schema) ?? {};
}

/** Which of null and undefined a schema can give. */
function emptyOutputs(schema: $ZodType, above: readonly $ZodType[] = []): (null | undefined)[] {
  if (above.includes(schema)) return [];
  const inner = (child: $ZodType): (null | undefined)[] => emptyOutputs(child, [...above, schema]);
  const defined = (child: $ZodType): null[] => inner(child).filter((value) => value === null);
  const { def, values } = (schema as $ZodTypes)._zod;
  switch (def.type) {
    case 'optional':
      return [...inner(def.innerType), undefined];
    case 'nullable':
      return [...inner(def.innerType), null];
    case 'default':
      return [...defined(def.innerType), ...(def.defaultValue === null ? [null] : [])];
    case 'prefault':
    case 'nonoptional':
      return defined(def.innerType);
    case 'catch':
    case 'readonly':
      return inner(def.innerType);
    case 'lazy':
      return inner(def.getter());
    case 'pipe':
      // Nothing is known of what a transform gives, so it is taken to pass on what is empty.
      return inner(def.out._zod.def.type === 'transform' ? def.in : def.out);
    case 'union':
      return def.options.flatMap(inner);
    case 'any':
    case 'unknown':
      return [null, undefined];
    default:
      return [...(values ?? [])].filter((value) => value === null || value === undefined);
  }
}

const isNullable = (schema: $ZodType): boolean => emptyOutputs(schema).length > 0;

function typeOfLiteral(value: unknown): Typed {
  if (value === null || value === undefined) return { type: types.VOID, nullable: true };
  if (typeof value === 'number')
    return required(value === (value | 0) ? types.INTEGER : Number.isSafeInteger(value) ? types.LONG : types.DOUBLE);
  return required(typeof value === 'bigint' ? types.LONG : typeof value === 'boolean' ? types.BOOLEAN : types.STRING);
}

/** The one type that some alternatives share. Null may be among them. */
function shared(alternatives: readonly Typed[], path: Path): Typed {
  const present = alternatives.map(({ type }) => type).filter(({ kind }) => kind !== 'void');
  const widest = present.find((type) =>
    present.every(
      (other) =>
        sameType(other, type) || (other.kind === 'integer' && (type.kind === 'long' || type.kind === 'double')),
    ),
  );
  if (present.length > 0 && !widest) refuse(path, 'A union of different types');
  return { type: widest ?? types.VOID, nullable: alternatives.some(({ nullable }) => nullable) };
}

/** The parts of zod's checks that bear on a type. A format such as `z.int32()` is a check of its own. */
interface Check {
  readonly check?: string;
  readonly format?: string;
  readonly local?: boolean;
  readonly maximum?: number;
  readonly length?: number;
  readonly value?: unknown;
}

function scalarOf({ _zod: { def, bag } }: $ZodTypes): DataType | undefined {
  const checks = [def, ...(def.checks ?? []).map((check) => check._zod.def)] as Check[];
  const { format = '', local } = checks.findLast((check) => check.format !== undefined) ?? {};
  const bound = (name: string): number => Number(checks.findLast(({ check }) => check === name)?.value);
  switch (def.type) {
    case 'string': {
      if (format === 'datetime' && local) return types.TIMESTAMP_NTZ;
      const longest = Math.min(...checks.map(({ maximum, length }) => maximum ?? length ?? Infinity));
      return BY_FORMAT[format] ?? (longest === Infinity ? types.STRING : types.varcharOf(longest));
    }
    case 'number': {
      const fitsInt = format === 'safeint' && bound('greater_than') >= -(2 ** 31) && bound('less_than') < 2 ** 31;
      return fitsInt ? types.INTEGER : (BY_FORMAT[format] ?? types.DOUBLE);
    }
    case 'bigint':
      return format === 'uint64' ? types.decimalOf(20, 0) : types.LONG;
    case 'custom': {
      const { Class } = bag;
      return Class === Uint8Array || Object(Class).prototype instanceof Uint8Array ? types.BINARY : undefined;
    }
    default:
      return PLAIN[def.type];
  }
}

function fieldsOf(
  shape: Readonly<Record<string, $ZodType>>,
  inner: (schema: $ZodType, name: string) => Typed,
): StructField[] {
  return Object.entries(shape).map(([name, schema]) => {
    const { type, nullable, comment } = inner(schema, name);
    return types.fieldOf(name, type, nullable, comment === undefined ? {} : { comment });
  });
}

/** `above` holds the schemas that this one lies within, to tell when one holds itself. */
function shapeOf(schema: $ZodTypes, path: Path, above: readonly $ZodType[]): Typed {
  const inner = (child: $ZodType, ...name: string[]): Typed => typeOf(child, [...path, ...name], [...above, schema]);
  const { def } = schema._zod;
  switch (def.type) {
    case 'optional':
    case 'nullable':
    case 'default':
    case 'prefault':
    case 'nonoptional':
      return { ...inner(def.innerType), nullable: isNullable(schema) };
    case 'catch':
    case 'readonly':
      return inner(def.innerType);
    case 'lazy':
      return inner(def.getter());
    case 'pipe':
      return inner(def.out);
    case 'null':
    case 'undefined':
    case 'literal':
    case 'enum':
      return shared(Array.from(schema._zod.values ?? [], typeOfLiteral), path);
    case 'union':
      return shared(
        def.options.map((option) => inner(option)),
        path,
      );
    case 'object':
      return required(types.structOf(fieldsOf(def.shape, inner)));
    case 'array': {
      const { type, nullable } = inner(def.element, 'element');
      return required(types.arrayOf(type, nullable));
    }
    case 'map':
    case 'record': {
      const { type, nullable } = inner(def.valueType, 'value');
      return required(types.mapOf(inner(def.keyType, 'key').type, type, nullable));
    }
    default:
      return required(scalarOf(schema) ?? refuse(path, `z.${def.type}()`));
  }
}

function typeOf(schema: $ZodType, path: Path, above: readonly $ZodType[]): Typed {
  if (above.includes(schema)) refuse(path, 'A schema that holds itself');
  requireDepth(path.length);
  const { sparkType, description } = metadataOf(schema);
  const typed =
    typeof sparkType === 'string'
      ? { type: locating(path, () => parseType(sparkType)), nullable: isNullable(schema) }
      : shapeOf(schema as $ZodTypes, path, above);
  return description === undefined ? typed : { ...typed, comment: description };
}

/**
 * The struct of what a zod object gives. `.meta({ sparkType })` states a type that zod cannot, such as a decimal.
 *
 * @example
 * fromZod(z.object({ id: z.int32(), price: z.string().meta({ sparkType: 'decimal(9,2)' }).optional() }));
 */
export function fromZod(schema: $ZodType): StructType {
  const type = '_zod' in Object(schema) ? typeOf(schema, [], []).type : undefined;
  if (type?.kind === 'struct') return type;
  throw new SchemacastError(
    'INVALID_ARGUMENT',
    'fromZod takes an object schema of zod 4, such as z.object({ id: z.int32() }).',
  );
}
