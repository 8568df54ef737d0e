// BigQuery's JSON: a list of fields as `bq show --schema` prints it, or a whole table as `bq show --format=json` does.

import type { Contract } from '../contracts/contract.js';
import { described, type Members } from '../errors/described.js';
import { quote } from '../errors/quote.js';
import type { DataType, StructField } from '../types/model.js';
import { arrayOf, fieldOf, structOf } from '../types/nodes.js';
import type { Path } from '../types/path.js';
import { namedMembers, requireKeys } from '../types/shapes.js';
import { commented, invalidAt, membersIn, textIn } from './models.js';
import { ContractDraft } from './rules/draft.js';
import { literalOf } from './spark/literals.js';
import { WarehouseTypes } from './warehouse-types.js';

/** Other dialects also list a name and a type. One of their keys, such as `nullable`, says something that would be missed. */
const KEYS = [
  ...['name', 'type', 'mode', 'fields', 'description', 'maxLength', 'precision', 'scale', 'timestampPrecision'],
  ...['defaultValueExpression', 'collation', 'roundingMode', 'rangeElementType', 'foreignTypeDefinition'],
  ...['policyTags', 'dataPolicies', 'categories'],
];
const MODES = ['NULLABLE', 'REQUIRED', 'REPEATED'];

export function bigQueryContract(document: unknown): Contract {
  const draft = new ContractDraft();
  const warehouse = new WarehouseTypes('bigquery', draft);

  function typeOf(field: Members, path: Path): DataType {
    const name = textIn(field.type)?.toUpperCase();
    if (name === undefined)
      throw invalidAt(path, `Its type must be a name such as STRING, not ${described(field.type)}.`);
    if (name === 'RECORD' || name === 'STRUCT') return structOf(fieldsOf(field.fields, path));
    const bound = (element: unknown): Members => ({ type: membersIn(element).type });
    if (name === 'RANGE')
      return structOf(
        ['start', 'end'].map((end) => fieldOf(end, typeOf(bound(field.rangeElementType), [...path, end]))),
      );
    if (name === 'BYTES' && field.maxLength) draft.constrain(path, { maxLength: Number(field.maxLength) });
    if (field.collation) draft.note(path, `the collation ${described(field.collation)} is left out.`);
    const sizes = field.precision
      ? `(${field.precision},${field.scale ?? 0})`
      : field.maxLength
        ? `(${field.maxLength})`
        : '';
    const type = warehouse.read(name + sizes, path);
    if (type) return type;
    throw invalidAt(path, `${quote(name + sizes)} is not a type of BigQuery that Spark can hold. Give it another.`);
  }

  function fieldsOf(fields: unknown, parent: Path): StructField[] {
    return namedMembers(fields, parent).map((field) => {
      const path = [...parent, field.name];
      draft.count(path.length);
      requireKeys(field, KEYS, path);
      const mode = String(field.mode || 'NULLABLE').toUpperCase();
      if (!MODES.includes(mode))
        throw invalidAt(path, `Its mode must be one of ${MODES.join(', ')}, not ${described(field.mode)}.`);
      const value = literalOf(textIn(field.defaultValueExpression) ?? '');
      if (value !== undefined) draft.set(path, { default: value });
      // BigQuery stores no null in an array, and takes a null array for an empty one.
      const type = mode === 'REPEATED' ? arrayOf(typeOf(field, [...path, 'element']), false) : typeOf(field, path);
      return fieldOf(field.name, type, mode !== 'REQUIRED', commented(field.description));
    });
  }

  const { fields, schema } = membersIn(document);
  return draft.finish(
    structOf(fieldsOf(Array.isArray(document) ? document : (fields ?? membersIn(schema).fields), [])),
  );
}
