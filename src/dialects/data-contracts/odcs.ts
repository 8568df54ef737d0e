// The Open Data Contract Standard, version 3.

import * as z from 'zod/mini';
import table from '../../../mappings/odcs.json' with { type: 'json' };
import type { Contract } from '../../contracts/contract.js';
import type { Members } from '../../errors/described.js';
import { quote } from '../../errors/quote.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import * as types from '../../types/nodes.js';
import { parseType } from '../../types/parse.js';
import { formatPath, type Path } from '../../types/path.js';
import { locating } from '../../types/shapes.js';
import { isDateOrTimestamp, isNested, isTimestamp } from '../../types/traits.js';
import {
  commented,
  invalidAt,
  invalidContract,
  itemsIn,
  type Model,
  maybe,
  membersIn,
  name,
  parsed,
  textIn,
} from '../models.js';
import { boundsOf, javaPattern } from '../rules/constraints.js';
import { ContractDraft } from '../rules/draft.js';
import { entryIn, tableType } from '../type-tables.js';
import { platformOfServers, WarehouseTypes } from '../warehouse-types.js';
import { addQuality, forbidsNull } from './quality.js';

const list = maybe(z.array(z.unknown()));
const property = z.object({
  name: maybe(name),
  physicalName: maybe(name),
  logicalType: maybe(z.string()),
  physicalType: maybe(z.string()),
  description: z.optional(z.unknown()),
  required: maybe(z.boolean()),
  unique: maybe(z.boolean()),
  primaryKey: maybe(z.boolean()),
  primaryKeyPosition: z.optional(z.unknown()),
  partitioned: z.optional(z.unknown()),
  partitionKeyPosition: z.optional(z.unknown()),
  logicalTypeOptions: maybe(z.record(z.string(), z.unknown())),
  enum: z.optional(z.unknown()),
  quality: z.optional(z.unknown()),
  relationships: z.optional(z.unknown()),
  properties: list,
  items: z.optional(z.unknown()),
  map: maybe(z.object({ key: z.unknown(), value: z.unknown() })),
});
type Property = z.output<typeof property>;

const contract = z.object({
  apiVersion: z.string(),
  schema: maybe(z.array(property)),
  servers: z.optional(z.unknown()),
});

/**
 * ODCS asks for a pattern of Java's, and its own examples write ISO 8601 loosely: with a bare T, in capitals, and with Z for
 * any offset.
 */
function sparkPattern(format: string): string {
  if (!/^(?:yyyy|YYYY|uuuu)-MM-(?:dd|DD)/.test(format)) return format;
  return `yyyy-MM-dd${format.slice('yyyy-MM-dd'.length).replace(/^T/, "'T'").replace(/Z$/, '[XXX][XX]')}`;
}

class OdcsReader {
  readonly #draft = new ContractDraft();
  readonly #types: WarehouseTypes;
  /** Rules name a column by its logical name. */
  readonly #physicalNames = new Map<string, string>();
  readonly #primaryKey: [position: number, path: Path][] = [];
  readonly #partitions: [position: number, path: Path][] = [];

  constructor(platform: string | undefined) {
    this.#types = new WarehouseTypes(platform, this.#draft);
  }

  contractOf(object: Property): Contract {
    if (!object.properties?.length)
      throw invalidContract(`${quote(object.name ?? '')} has no properties. List its columns.`);
    const schema = types.structOf(
      object.properties.map((inner) => this.#field(inner, [], new Map(), itemsIn(object.logicalTypeOptions?.required))),
    );
    const inOrder = (placed: [number, Path][]): Path[] =>
      placed.sort(([left], [right]) => left - right).map(([, path]) => path);
    if (this.#primaryKey.length > 0) this.#draft.unique(inOrder(this.#primaryKey), { name: 'primaryKey' });
    addQuality(this.#draft, object.quality, [], (column) => [this.#physicalNames.get(column) ?? column]);
    this.#skipRelationships(object, []);
    this.#types.noteDoubts();
    const partitions = inOrder(this.#partitions).map((path) => ({ transform: 'identity', column: formatPath(path) }));
    return this.#draft.finish(schema, partitions.length > 0 ? { partitions } : undefined);
  }

  /** `known` is what the physical type of the enclosing property says of its fields, and `required` lists those that it requires. */
  #field(
    inner: unknown,
    parent: Path,
    known: ReadonlyMap<string, StructField>,
    required: readonly unknown[],
    fixedName?: string,
  ): StructField {
    this.#draft.count(parent.length);
    const given = locating(parent, () => parsed(property, inner));
    const own = fixedName ?? given.physicalName ?? given.name;
    if (own === null || own === undefined) throw invalidAt(parent, 'A property has no name. Give it one.');
    const path = [...parent, own];
    if (parent.length === 0 && given.name) this.#physicalNames.set(given.name, own);
    const type = this.#type(given, path, known.get(own)?.dataType);
    this.#addOptions(given.logicalTypeOptions ?? {}, type, path);
    const listed = itemsIn(given.enum).map((each) => membersIn(each).value ?? each);
    if (listed.length > 0) this.#draft.constrain(path, { enum: listed });
    if (given.unique) this.#draft.unique([path]);
    if (given.primaryKey) this.#primaryKey.push([Number(given.primaryKeyPosition) || 0, path]);
    if (given.partitioned === true) this.#partitions.push([Number(given.partitionKeyPosition) || 0, path]);
    addQuality(this.#draft, given.quality, path, (column) => [...path, column]);
    this.#skipRelationships(given, path);
    const isRequired =
      (given.required ?? given.primaryKey) || required.includes(given.name) || forbidsNull(given.quality);
    return types.fieldOf(own, type, !isRequired, commented(given.description));
  }

  /** `outer` is what the physical type of an enclosing property says of this one. */
  #type(given: Property, path: Path, outer?: DataType): DataType {
    const hasMembers = given.properties?.length || given.items || given.map;
    // Snowflake's OBJECT and ARRAY say less than the members that are listed.
    const isBare = hasMembers && /^(?:object|array)$/i.test(given.physicalType ?? '');
    const physical = (given.physicalType && !isBare ? this.#types.read(given.physicalType, path) : undefined) ?? outer;
    // SQL Server's `timestamp` is a row's version, but a contract that calls it a time means one.
    if (physical?.kind === 'binary' && /^(?:date|timestamp)$/.test(given.logicalType ?? '')) return types.TIMESTAMP_NTZ;
    if (physical && !isNested(physical)) {
      if (hasMembers)
        this.#draft.skip(
          'properties',
          `The column is stored as ${given.physicalType}, so what it holds is not looked at.`,
          path,
        );
      return physical;
    }
    const known = new Map((physical ? childFields(physical) : []).map((field) => [field.name, field]));
    const child = (inner: unknown, fixedName?: string): StructField =>
      this.#field(inner, path, known, itemsIn(given.logicalTypeOptions?.required), fixedName);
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
    return physical ?? this.#logicalType(given, path);
  }

  #logicalType({ logicalType: logical, physicalType, logicalTypeOptions }: Property, path: Path): DataType {
    const { format, maxLength, timezone } = logicalTypeOptions ?? {};
    if (!logical || !entryIn(table.toSpark, logical)) {
      const stated = physicalType ?? logical;
      throw invalidAt(
        path,
        `${stated ? `${quote(stated)} has no Spark type here` : 'It has no type'}. Give a Spark type as its physicalType.`,
      );
    }
    if (physicalType && physicalType.toLowerCase() !== logical)
      this.#draft.note(path, `the physical type ${quote(physicalType)} is not known, so the logical type is taken.`);
    const sized = logical === 'integer' || logical === 'number' ? entryIn(table.formats, String(format)) : undefined;
    if (sized) return parseType(sized);
    if (logical === 'string' && typeof maxLength === 'number' && maxLength > 0)
      return locating(path, () => types.varcharOf(maxLength));
    // Version 3.0 has no timestamp, and tells of a time of day by the format.
    const hasTime = logical === 'timestamp' || (logical === 'date' && /hh/i.test(textIn(format) ?? ''));
    if (hasTime) return timezone === false ? types.TIMESTAMP_NTZ : types.TIMESTAMP;
    return tableType(table, logical, path, this.#draft);
  }

  #addOptions(options: Members, type: DataType, path: Path): void {
    const { format, defaultTimezone, timezone: _decidesTheType, required, uniqueItems, pattern, ...rest } = options;
    const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, minLength, maxLength, ...sizes } = rest;
    const { minItems, maxItems, minProperties, maxProperties, ...others } = sizes;
    const draft = this.#draft;
    if (typeof defaultTimezone === 'string' && isTimestamp(type))
      draft.set(path, { timeZone: defaultTimezone }, 'defaultTimezone');
    if (typeof format === 'string') this.#addFormat(format, type, path);
    draft.constrain(path, {
      ...boundsOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }),
      multipleOf,
      pattern: javaPattern(pattern),
      minLength: minLength ?? minItems ?? (type.kind === 'map' ? minProperties : undefined),
      maxLength: maxLength ?? maxItems ?? (type.kind === 'map' ? maxProperties : undefined),
    });
    const { precision: _precision, scale: _scale, ...unknown } = others;
    const unenforced = {
      uniqueItems,
      ...unknown,
      ...(type.kind !== 'map' && { minProperties, maxProperties }),
      ...(type.kind !== 'struct' && { required }),
    };
    for (const [option, value] of Object.entries(unenforced)) if (value) draft.skipStated(option, value, path);
  }

  #addFormat(format: string, type: DataType, path: Path): void {
    const range = /^([iu])(8|16|32|64)$/.exec(format);
    if (isDateOrTimestamp(type) || type.kind === 'time') {
      // This is how a time is read anyway.
      if (type.kind !== 'time' || format !== 'HH:mm:ss')
        this.#draft.set(path, { format: sparkPattern(format) }, 'format');
    } else if (range) {
      const count = 2n ** BigInt(range[2]);
      const least = range[1] === 'u' ? 0n : -count / 2n;
      this.#draft.constrain(path, { minimum: String(least), maximum: String(least + count - 1n) });
    } else if (!entryIn(table.formats, format)) this.#draft.skipStated('format', format, path);
  }

  #skipRelationships({ relationships }: Property, path: Path): void {
    for (const { type, to } of itemsIn(relationships).map(membersIn))
      this.#draft.skip(textIn(type) ?? 'foreignKey', `It needs another table: ${[to].flat().join(', ')}`, path);
  }
}

export function odcsModels(document: unknown, platform: string | undefined): Model[] {
  if ('dataset' in membersIn(document))
    throw invalidContract('This is ODCS 2, and only version 3 is read. Upgrade the contract.');
  const { apiVersion, schema, servers } = parsed(contract, document);
  if (!/^v?3\./.test(apiVersion))
    throw invalidContract(`This is ODCS ${quote(apiVersion)}, and only version 3 is read. Upgrade the contract.`);
  const known = platform ?? platformOfServers(itemsIn(servers).map((server) => membersIn(server).type));
  return (schema ?? []).map((object) => ({
    names: [object.name, object.physicalName].filter((each) => typeof each === 'string'),
    ...(!object.properties?.length && { role: 'empty' as const }),
    read: () => new OdcsReader(known).contractOf(object),
  }));
}
