// The Data Contract Specification, which came before ODCS took its place.

import table from '../../../mappings/data-contract.json' with { type: 'json' };
import type { Contract } from '../../contracts/contract.js';
import { isObject, type Members } from '../../errors/described.js';
import { quote } from '../../errors/quote.js';
import type { DataType, StructField } from '../../types/model.js';
import * as types from '../../types/nodes.js';
import { type Path, parsePath } from '../../types/path.js';
import { locating } from '../../types/shapes.js';
import { References } from '../json-schema/references.js';
import {
  commented,
  invalidAt,
  invalidContract,
  itemsIn,
  type Model,
  membersIn,
  type SchemaText,
  textIn,
} from '../models.js';
import { boundsOf, javaPattern } from '../rules/constraints.js';
import { ContractDraft } from '../rules/draft.js';
import { entryIn, tableType } from '../type-tables.js';
import { platformNamed, platformOfServers, WarehouseTypes } from '../warehouse-types.js';
import { addQuality, forbidsNull } from './quality.js';

const MOST_REFERENCES = 20;

function contractOf(name: string, model: Members, source: SchemaText, platform: string | undefined): Contract {
  const draft = new ContractDraft();
  const warehouse = new WarehouseTypes(platform, draft);
  const references = new References(source);
  const listedKey = itemsIn(model.primaryKey).map(String);
  const primaryKey: Path[] = listedKey.map((column) => [column]);

  /** A field with all that it inherits from its definition, and the file in which its own members are written. */
  function inherited(given: unknown, file: string, path: Path, followed = 0): [Members, string] {
    const { $ref, ...own } = membersIn(given);
    if (typeof $ref !== 'string') return [own, file];
    if (followed > MOST_REFERENCES)
      throw invalidAt(path, 'Its definitions refer to each other. Give one of them a type.');
    const found = references.follow($ref, file, path);
    const [base, baseFile] = inherited(found.node, found.file, path, followed + 1);
    // A field may refer to a field of another model, of which it takes the type but not the place in a key.
    const { primaryKey: _key, primary: _olderKey, ...definition } = base;
    return [{ ...definition, ...own }, own.fields || own.items ? file : baseFile];
  }

  function typeOf(field: Members, file: string, path: Path): DataType {
    const member = (inner: unknown, own: string): StructField => fieldOf(own, inner, file, path);
    const kind = field.type === null ? 'null' : textIn(field.type)?.toLowerCase();
    if (kind === 'array' && isObject(field.items)) {
      const { dataType, nullable } = member(field.items, 'element');
      return types.arrayOf(dataType, nullable);
    }
    if (kind === 'map' && isObject(field.values)) {
      const { dataType, nullable } = member(field.values, 'value');
      return types.mapOf(member(field.keys ?? { type: 'string' }, 'key').dataType, dataType, nullable);
    }
    const fields = Object.entries(membersIn(field.fields));
    if (fields.length > 0 && kind !== 'array') return types.structOf(fields.map(([own, inner]) => member(inner, own)));
    const [, physical] =
      Object.entries(membersIn(field.config)).find(
        ([key]) => platform && key.endsWith('Type') && platformNamed(key.slice(0, -4)) === platformNamed(platform),
      ) ?? [];
    const stored = typeof physical === 'string' ? warehouse.read(physical, path) : undefined;
    if (stored) return stored;
    if (kind === undefined) throw invalidAt(path, 'It has no type. Give it one.');
    const { precision = types.MAX_PRECISION, scale = 0 } = field;
    if (['number', 'decimal', 'numeric'].includes(kind) && (field.precision ?? field.scale) !== undefined)
      return locating(path, () => types.decimalOf(Number(precision), Number(scale)));
    // Contracts in use also give a database's own name for a type.
    return (
      (entryIn(table.toSpark, kind) ? undefined : warehouse.read(String(field.type), path)) ??
      tableType(table, kind, path, draft)
    );
  }

  function fieldOf(own: string, given: unknown, from: string, parent: Path): StructField {
    const path = [...parent, own];
    draft.count(path.length);
    const [field, file] = inherited(given, from, path);
    const { minLength, maxLength, pattern, format, unique, references: other } = field;
    const type = typeOf(field, file, path);
    draft.constrain(path, {
      ...boundsOf(field),
      minLength,
      maxLength,
      pattern: javaPattern(pattern),
      enum: field.enum,
    });
    if (format) draft.skipStated('format', format, path);
    if (other) draft.skip('references', `It needs another table: ${other}`, path);
    if (unique === true) draft.unique([path]);
    const isListed = parent.length === 0 && listedKey.includes(own);
    const isKey = field.primaryKey === true || field.primary === true;
    if (isKey && !isListed) primaryKey.push(path);
    addQuality(draft, field.quality, path, parsePath);
    const isRequired = (field.required ?? (isKey || isListed)) === true || forbidsNull(field.quality);
    return types.fieldOf(own, type, !isRequired, commented(field.description));
  }

  const fields = Object.entries(membersIn(model.fields)).map(([own, field]) => fieldOf(own, field, '', []));
  if (fields.length === 0) throw invalidContract(`${quote(name)} has no fields. List its columns.`);
  if (primaryKey.length > 0) draft.unique(primaryKey, { name: 'primaryKey' });
  if (model.additionalFields === false) draft.general.extra = 'fail';
  addQuality(draft, model.quality, [], parsePath);
  addQuality(draft, membersIn(source.document).quality, [], parsePath);
  return draft.finish(types.structOf(fields));
}

export function specificationModels(source: SchemaText, platform: string | undefined): Model[] {
  const { models, servers } = membersIn(source.document);
  const known =
    platform ?? platformOfServers(Object.values(membersIn(servers)).map((server) => membersIn(server).type));
  return Object.entries(membersIn(models)).map(([name, model]) => ({
    names: [name],
    ...(Object.keys(membersIn(membersIn(model).fields)).length === 0 && { role: 'empty' as const }),
    read: () => contractOf(name, membersIn(model), source, known),
  }));
}
