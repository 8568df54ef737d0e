// Avro's schemas and protocols, with the types that spark-avro gives them.

import table from '../../mappings/avro.json' with { type: 'json' };
import type { Contract } from '../contracts/contract.js';
import { described, isObject, type Members } from '../errors/described.js';
import { quote } from '../errors/quote.js';
import type { DataType, StructField } from '../types/model.js';
import { repeatsIn } from '../types/name-match.js';
import * as types from '../types/nodes.js';
import { parseType } from '../types/parse.js';
import type { Path } from '../types/path.js';
import { locating, namedMembers, requireDepth } from '../types/shapes.js';
import { isInterval, isNested } from '../types/traits.js';
import { commented, invalidAt, invalidContract, itemsIn, type Model, membersIn, textIn } from './models.js';
import { ContractDraft } from './rules/draft.js';
import { entryIn, tableType } from './type-tables.js';

const PRIMITIVES = ['null', 'boolean', 'int', 'long', 'float', 'double', 'bytes', 'string'];
const RECORDS: readonly unknown[] = ['record', 'error'];
const NAMED: readonly unknown[] = [...RECORDS, 'enum', 'fixed'];

/** A schema in its long form, and the namespace in which the names within it are looked up. */
interface Definition {
  readonly schema: Members;
  readonly namespace: string;
}

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
}

const fullName = (name: string, namespace: string): string =>
  name.includes('.') || namespace === '' ? name : `${namespace}.${name}`;

const nameOf = (schema: Members, enclosing: string): string =>
  fullName(String(schema.name), textIn(schema.namespace) ?? enclosing);

const namespaceOf = (full: string): string => full.slice(0, Math.max(full.lastIndexOf('.'), 0));

/** The named types of a file, and which of them lie within others. */
class Names {
  readonly defined = new Map<string, Definition>();
  readonly #used = new Set<string>();

  collect(schema: unknown, enclosing: string, depth: number): void {
    // A union lies between a field and its type without making the schema deeper.
    requireDepth(depth / 2);
    if (typeof schema === 'string') this.#used.add(fullName(schema, enclosing)).add(schema);
    for (const member of itemsIn(schema)) this.collect(member, enclosing, depth + 1);
    if (!isObject(schema)) return;
    let namespace = enclosing;
    if (NAMED.includes(schema.type)) {
      const name = nameOf(schema, enclosing);
      namespace = namespaceOf(name);
      const earlier = this.defined.get(name)?.schema;
      if (earlier && JSON.stringify(earlier) !== JSON.stringify(schema))
        throw invalidContract(`The schema defines ${quote(name)} in two ways. Give each a name of its own.`);
      this.defined.set(name, { schema, namespace });
      if (depth > 0) this.#used.add(name);
    }
    const fieldTypes = itemsIn(schema.fields).map((field) => membersIn(field).type);
    for (const inner of [schema.items, schema.values, ...fieldTypes]) this.collect(inner, namespace, depth + 1);
  }

  isUsed(name: string): boolean {
    return this.#used.has(name);
  }

  resolve(schema: unknown, enclosing: string, path: Path): Definition {
    const members = typeof schema === 'string' ? { type: schema } : membersIn(schema);
    const { type } = members;
    if (typeof type !== 'string')
      throw invalidAt(
        path,
        `An Avro type is a name, a union, or an object whose "type" is a name, not ${described(schema)}.`,
      );
    if (typeof schema !== 'string' && NAMED.includes(type))
      return { schema: members, namespace: namespaceOf(nameOf(members, enclosing)) };
    if (PRIMITIVES.includes(type) || (typeof schema !== 'string' && (type === 'array' || type === 'map')))
      return { schema: members, namespace: enclosing };
    const found = this.defined.get(fullName(type, enclosing)) ?? this.defined.get(type);
    if (found) return found;
    throw invalidAt(path, `${quote(type)} is no Avro type, and is not defined in this file. Put its definition here.`);
  }
}

/** Avro ignores a logical type that is not valid, and reads the type under it. */
function decimalOf({ type, precision, scale = 0, size }: Members): string | undefined {
  if ((type !== 'bytes' && type !== 'fixed') || !Number.isInteger(precision) || !Number.isInteger(scale))
    return undefined;
  const most = type === 'fixed' ? Math.floor(Math.log10(2) * (8 * Number(size) - 1)) : Infinity;
  const isValid =
    Number(precision) > 0 && Number(precision) <= most && Number(scale) >= 0 && Number(scale) <= Number(precision);
  return isValid ? `decimal(${precision},${scale})` : undefined;
}

class AvroReader {
  readonly #draft = new ContractDraft();
  readonly #names: Names;
  readonly #open = new Set<Members>();

  constructor(names: Names) {
    this.#names = names;
  }

  contractOf(record: Definition): Contract {
    return this.#draft.finish(types.structOf(this.#fields(record, [])));
  }

  #fields({ schema, namespace }: Definition, parent: Path): StructField[] {
    if (this.#open.has(schema))
      throw invalidAt(
        parent,
        `The record ${quote(String(schema.name))} holds itself, which no Spark type can. Take the field out.`,
      );
    this.#open.add(schema);
    const fields = namedMembers(schema.fields, parent).map((field) => {
      const path = [...parent, field.name];
      const { type, nullable } = this.#typed(field.type, namespace, path);
      if (field.default !== undefined && field.default !== null) this.#setDefault(path, type, field.default);
      return types.fieldOf(field.name, type, nullable, commented(field.doc));
    });
    this.#open.delete(schema);
    const [repeated] = repeatsIn(fields, ({ name }) => name);
    if (repeated) throw invalidAt([...parent, repeated.name], 'The record has two fields of this name. Rename one.');
    return fields;
  }

  /** A default is written as the type under the logical one, so only those that are the same either way are taken. */
  #setDefault(path: Path, type: DataType, value: unknown): void {
    const isEmpty = typeof value === 'object' && Object.keys(value as object).length === 0;
    const isPlain = ['string', 'boolean', 'integer', 'long', 'float', 'double'].includes(type.kind);
    if (isPlain || (isNested(type) && type.kind !== 'struct' && isEmpty)) this.#draft.set(path, { default: value });
    else this.#draft.note(path, "a default in Avro's own encoding is left out.");
  }

  #typed(given: unknown, enclosing: string, path: Path): Typed {
    this.#draft.count(path.length);
    if (Array.isArray(given)) return this.#union(given, enclosing, path);
    const definition = this.#names.resolve(given, enclosing, path);
    return { type: this.#type(definition, path), nullable: definition.schema.type === 'null' };
  }

  #union(union: readonly unknown[], enclosing: string, path: Path): Typed {
    const kindOf = (member: unknown): unknown => this.#names.resolve(member, enclosing, path).schema.type;
    const members = union.filter((member) => kindOf(member) !== 'null');
    const nullable = members.length < union.length;
    if (members.length === 1) return { type: this.#typed(members[0], enclosing, path).type, nullable };
    const kinds = members.map(kindOf).sort().join();
    if (kinds === 'int,long') return { type: types.LONG, nullable };
    if (kinds === 'double,float') return { type: types.DOUBLE, nullable };
    const fields = members.map((member, index) =>
      types.fieldOf(`member${index}`, this.#typed(member, enclosing, [...path, `member${index}`]).type),
    );
    return { type: types.structOf(fields), nullable };
  }

  #type(definition: Definition, path: Path): DataType {
    const { schema, namespace } = definition;
    if (RECORDS.includes(schema.type)) return types.structOf(this.#fields(definition, path));
    if (schema.type === 'array') {
      const { type, nullable } = this.#typed(schema.items, namespace, [...path, 'element']);
      return types.arrayOf(type, nullable);
    }
    if (schema.type === 'map') {
      const { type, nullable } = this.#typed(schema.values, namespace, [...path, 'value']);
      return types.mapOf(types.STRING, type, nullable);
    }
    if (schema.type === 'enum') this.#draft.constrain(path, { enum: schema.symbols });
    if (schema.type === 'fixed' && schema.logicalType !== 'decimal')
      this.#draft.constrain(path, { minLength: schema.size, maxLength: schema.size });
    const decimal = schema.logicalType === 'decimal' ? decimalOf(schema) : undefined;
    if (decimal) return locating(path, () => parseType(decimal));
    // Spark writes its intervals, and a time's precision, in a property of its own.
    const stated =
      schema.type === 'int' || schema.type === 'long' ? textIn(schema['spark.sql.catalyst.type']) : undefined;
    const own = stated === undefined ? undefined : locating(path, () => parseType(stated));
    if (own && (isInterval(own) || own.kind === 'time')) return own;
    const logical = `${schema.type} ${schema.logicalType}`;
    if (entryIn(table.toSpark, logical)) return tableType(table, logical, path, this.#draft);
    if (typeof schema.logicalType === 'string' && schema.type !== 'string')
      this.#draft.note(
        path,
        `Spark ignores the logical type ${quote(schema.logicalType)} here, and reads the ${schema.type} under it.`,
      );
    return tableType(table, String(schema.type), path, this.#draft);
  }
}

/** A model for each record. Those that lie within another are its parts. */
export function avroModels(document: unknown): Model[] {
  const names = new Names();
  const { protocol, namespace, types: listed } = membersIn(document);
  const tops = protocol === undefined ? [document].flat() : itemsIn(listed);
  for (const top of tops) names.collect(top, (protocol === undefined ? undefined : textIn(namespace)) ?? '', 0);
  const isSingle = isObject(document) && protocol === undefined;
  const records = [...names.defined].filter(([, { schema }]) => RECORDS.includes(schema.type));
  if (records.length === 0 || (isSingle && !RECORDS.includes(document.type)))
    throw invalidContract('The Avro schema is not a record, so it has no columns. Put its type in a record.');
  return records.map(([full, record]) => ({
    names: [...new Set([full, full.slice(full.lastIndexOf('.') + 1)])],
    ...(names.isUsed(full) && record.schema !== document && { role: 'part' as const }),
    read: () => new AvroReader(names).contractOf(record),
  }));
}
