// PySpark's StructType, as it is written in source and as `print(df.schema)` shows it.

import { isObject } from '../../errors/described.js';
import { argumentOf, type Call, callOf, itemsOf, split, stringOf } from '../../mappings/dtypes/syntax.js';
import {
  DAY_TIME_FIELDS,
  type DataType,
  type Metadata,
  type StructField,
  YEAR_MONTH_FIELDS,
} from '../../types/model.js';
import { arrayOf, fieldOf, mapOf, structOf } from '../../types/nodes.js';
import { parseType, type TypeLike } from '../../types/parse.js';
import type { Path } from '../../types/path.js';
import { locating } from '../../types/shapes.js';
import type { ContractDraft } from '../rules/draft.js';
import { lastName, notReadable, type Scope } from './scope.js';

/** A type's constructor without `Type`, where that is not its name in DDL. */
const DDL_NAMES: Readonly<Record<string, string>> = { Null: 'void', TimestampNTZ: 'timestamp_ntz' };

/** The calls of a chain, such as `StructType()` and each `add(...)` after it. */
export function chainOf(text: string): string[] {
  const links: string[] = [];
  let pending = '';
  for (const part of split(text, '.') ?? [text]) {
    pending += pending ? `.${part}` : part;
    if (!/^\w+$/.test(part)) {
      links.push(pending);
      pending = '';
    }
  }
  return pending ? [...links, pending] : links;
}

export class StructTypeReader {
  readonly #draft: ContractDraft;

  constructor(draft: ContractDraft) {
    this.#draft = draft;
  }

  type(given: string, outer: Scope, path: Path): DataType {
    this.#draft.count(path.length);
    const [text, scope] = outer.resolve(given, path);
    const ddl = stringOf(text);
    if (ddl !== undefined) return locating(path, () => parseType(ddl));
    if (text.startsWith('[')) return structOf(this.#fields(text, scope, path));
    const [first, ...added] = chainOf(text);
    if (added.length > 0 || /^\w+\.add\(/.test(first)) return this.#extended(first, added, scope, path);
    const call = scope.call(text);
    if (!call || call.bracket === '[') throw notReadable(path, text);
    return this.#constructed(call, text, scope, path);
  }

  /** `StructType().add(...)`, or `other.add(...)`. */
  #extended(first: string, rest: readonly string[], scope: Scope, path: Path): DataType {
    const [, name, firstAdded] = /^(\w+)\.(add\(.*)$/s.exec(first) ?? [];
    const base = this.type(name ?? first, scope, [...path]);
    const added = [...(firstAdded ? [firstAdded] : []), ...rest].map((link) => {
      const call = callOf(link);
      if (call?.head !== 'add') throw notReadable(path, link);
      const isField = call.positional.length === 1 && call.named.size === 0;
      return isField ? this.#field(call.positional[0], scope, path) : this.#fieldOf(call, link, scope, path);
    });
    if (base.kind !== 'struct') throw notReadable(path, first);
    return structOf([...base.fields, ...added]);
  }

  #constructed(call: Call, text: string, scope: Scope, path: Path): DataType {
    const argument = (index: number, name: string, child: string): DataType => {
      const given = argumentOf(call, index, name);
      if (given === undefined) throw notReadable(path, text);
      return this.type(given, scope, [...path, child]);
    };
    const value = (index: number, name: string, usual: unknown): unknown =>
      this.#value(call, index, name, usual, scope, path);
    const ofDdl = (ddl: unknown): DataType => locating(path, () => parseType(ddl as TypeLike));
    switch (call.head) {
      case 'StructType':
        return structOf(this.#fields(argumentOf(call, 0, 'fields') ?? '[]', scope, path, call.positional));
      case 'ArrayType':
        return arrayOf(argument(0, 'elementType', 'element'), value(1, 'containsNull', true) !== false);
      case 'MapType':
        return mapOf(
          argument(0, 'keyType', 'key'),
          argument(1, 'valueType', 'value'),
          value(2, 'valueContainsNull', true) !== false,
        );
      case 'DecimalType':
        return ofDdl(`decimal(${value(0, 'precision', 10)},${value(1, 'scale', 0)})`);
      case 'CharType':
      case 'VarcharType':
      case 'StringType': {
        const size = call.head === 'StringType' ? '' : `(${value(0, 'length', '')})`;
        const collation = value(size ? 1 : 0, 'collation', undefined);
        return ofDdl(`${call.head.slice(0, -4)}${size}${collation ? ` collate ${collation}` : ''}`);
      }
      case 'TimeType':
        return ofDdl(`time(${value(0, 'precision', 6)})`);
      case 'DayTimeIntervalType':
      case 'YearMonthIntervalType': {
        const units: readonly string[] = call.head === 'DayTimeIntervalType' ? DAY_TIME_FIELDS : YEAR_MONTH_FIELDS;
        const [start, end = start] = [argumentOf(call, 0, 'startField'), argumentOf(call, 1, 'endField')].map(
          (unit) => unit && (units[Number(unit)] ?? lastName(unit)),
        );
        return ofDdl(`interval ${start ?? units[0]}${start && end === start ? '' : ` to ${end ?? units.at(-1)}`}`);
      }
      case 'fromJson':
      case 'fromDDL':
        return ofDdl(value(0, 'json', ''));
      default: {
        const name = call.head.slice(0, -'Type'.length);
        if (!call.head.endsWith('Type') || call.positional.length + call.named.size > 0) throw notReadable(path, text);
        return ofDdl(Object.hasOwn(DDL_NAMES, name) ? DDL_NAMES[name] : name);
      }
    }
  }

  #value(call: Call, index: number, name: string, usual: unknown, scope: Scope, path: Path): unknown {
    const given = argumentOf(call, index, name);
    const value = given === undefined ? usual : scope.value(given, path);
    if (given !== undefined && value === undefined) throw notReadable(path, given);
    return value;
  }

  /** A list of fields, lists that are added together, or the fields of another struct. */
  #fields(given: string, outer: Scope, path: Path, all: readonly string[] = []): StructField[] {
    this.#draft.count(path.length);
    // Scala prints the fields with no list around them, and PySpark before 3.3 within `List(...)`.
    if (outer.call(given)?.head === 'StructField') return all.map((each) => this.#field(each, outer, path));
    const [text, scope] = outer.resolve(given, path);
    const terms = split(text, '+') ?? [];
    if (terms.length > 1) return terms.flatMap((term) => this.#fields(term, scope, path));
    const other = /^(\w+)\.fields$/.exec(text)?.[1];
    const struct = other === undefined ? undefined : this.type(other, scope, path);
    if (struct?.kind === 'struct') return [...struct.fields];
    const items = itemsOf(text.replace(/^(?:List|Seq|Array)(?=\()/, ''));
    if (!items) throw notReadable(path, text);
    return items.flatMap((item) =>
      item.startsWith('*') ? this.#fields(item.slice(1), scope, path) : [this.#field(item, scope, path)],
    );
  }

  #field(given: string, outer: Scope, parent: Path): StructField {
    const [text, scope] = outer.resolve(given, parent);
    const call = scope.call(text);
    if (call?.head !== 'StructField') throw notReadable(parent, text);
    return this.#fieldOf(call, text, scope, parent);
  }

  #fieldOf(call: Call, text: string, scope: Scope, parent: Path): StructField {
    const given = argumentOf(call, 0, 'name') ?? call.named.get('field') ?? '';
    // The older repr, which is Scala's, leaves names bare and has no call in `StringType`.
    const isBare = /,(?:true|false)\)$/.test(text);
    const name = isBare ? given : scope.value(given, parent);
    const type = argumentOf(call, 1, 'dataType') ?? call.named.get('data_type');
    if (typeof name !== 'string' || type === undefined) throw notReadable(parent, text);
    const path = [...parent, name];
    const metadata = scope.value(argumentOf(call, 3, 'metadata'), path);
    const nullable = this.#value(call, 2, 'nullable', true, scope, path);
    return fieldOf(
      name,
      this.type(type, scope, path),
      Boolean(nullable),
      isObject(metadata) ? (metadata as Metadata) : undefined,
    );
  }
}
