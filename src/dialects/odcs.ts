// The Open Data Contract Standard, version 3.

import * as z from 'zod/mini';
import { quote } from '../errors/quote.js';
import { childFields } from '../types/children.js';
import type { DataType, StructField } from '../types/model.js';
import * as types from '../types/nodes.js';
import type { Path } from '../types/path.js';
import { invalidTypeAt, locating, requireDepth } from '../types/shapes.js';
import { isNested } from '../types/traits.js';
import { commented, invalidContract, type Model, maybe, name, parsed } from './models.js';
import { odcsFormat, statedType } from './stated-type.js';

const property = z.object({
  name: maybe(name),
  physicalName: maybe(name),
  logicalType: maybe(z.string()),
  physicalType: maybe(z.string()),
  description: maybe(z.string()),
  required: maybe(z.boolean()),
  primaryKey: maybe(z.boolean()),
  logicalTypeOptions: maybe(
    z.object({ format: z.optional(z.string()), maxLength: maybe(z.number()), timezone: maybe(z.boolean()) }),
  ),
  properties: maybe(z.array(z.unknown())),
  items: z.optional(z.unknown()),
  map: maybe(z.object({ key: z.unknown(), value: z.unknown() })),
});
type Property = z.output<typeof property>;

const contract = z.object({ apiVersion: z.string(), schema: maybe(z.array(property)) });

function logicalType({ logicalType: logical, logicalTypeOptions: options }: Property): DataType | undefined {
  const timestamp = options?.timezone === false ? types.TIMESTAMP_NTZ : types.TIMESTAMP;
  switch (logical) {
    case 'string':
      return options?.maxLength ? types.varcharOf(options.maxLength) : types.STRING;
    case 'boolean':
      return types.BOOLEAN;
    case 'integer':
      return odcsFormat(options?.format) ?? types.LONG;
    case 'number':
      return odcsFormat(options?.format) ?? types.DOUBLE;
    case 'date':
      // Version 3.0 has no timestamp, and tells of a time of day by the format.
      return /hh/i.test(options?.format ?? '') ? timestamp : types.DATE;
    case 'timestamp':
      return timestamp;
    default:
      return undefined;
  }
}

/** `outer` is what the physical type of an enclosing property says of this one. */
function typeOf(given: Property, path: Path, outer?: DataType): DataType {
  const physical = (given.physicalType ? statedType(given.physicalType) : undefined) ?? outer;
  const known = new Map((physical ? childFields(physical) : []).map((field) => [field.name, field]));
  const child = (inner: unknown, fixedName?: string): StructField => fieldOf(inner, path, known, fixedName);
  if (physical && !isNested(physical)) return physical;
  if (given.properties?.length) {
    const described = new Map(given.properties.map((inner) => child(inner)).map((field) => [field.name, field]));
    return types.structOf([...new Map([...(physical?.kind === 'struct' ? known : []), ...described]).values()]);
  }
  if (given.items) {
    const { dataType, nullable } = child(given.items, 'element');
    return types.arrayOf(dataType, nullable);
  }
  if (given.map) {
    const { dataType, nullable } = child(given.map.value, 'value');
    return types.mapOf(child(given.map.key, 'key').dataType, dataType, nullable);
  }
  const type = physical ?? locating(path, () => logicalType(given));
  if (type) return type;
  const stated = given.physicalType ?? given.logicalType;
  throw invalidTypeAt(
    path,
    `${stated ? `${quote(stated)} has no Spark type here` : 'It has no type'}. Give a Spark type as its physicalType.`,
    'INVALID_CONTRACT',
  );
}

function fieldOf(
  inner: unknown,
  parent: Path,
  known: ReadonlyMap<string, StructField>,
  fixedName?: string,
): StructField {
  requireDepth(parent.length);
  const given = locating(parent, () => parsed(property, inner));
  const own = fixedName ?? given.physicalName ?? given.name;
  if (own === null || own === undefined)
    throw invalidTypeAt(parent, 'A property has no name. Give it one.', 'INVALID_CONTRACT');
  const type = typeOf(given, [...parent, own], known.get(own)?.dataType);
  return types.fieldOf(own, type, !(given.required ?? given.primaryKey), commented(given.description));
}

export function odcsModels(document: object): Model[] {
  const { apiVersion, schema } = parsed(contract, document);
  if (!/^v?3\./.test(apiVersion))
    throw invalidContract(`This is ODCS ${quote(apiVersion)}, and only version 3 is read. Upgrade the contract.`);
  return (schema ?? []).map(({ name: logical, physicalName, properties }) => ({
    names: [logical, physicalName].filter((each) => typeof each === 'string'),
    read() {
      if (!properties?.length) throw invalidContract(`${quote(logical ?? '')} has no properties. List its columns.`);
      return types.structOf(properties.map((inner) => fieldOf(inner, [], new Map())));
    },
  }));
}
