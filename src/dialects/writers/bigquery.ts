// The list of fields that `bq mk` and `bq load` take.

import { commentOf } from '../../sql/text.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { hasLength } from '../../types/traits.js';
import { type ByKind, jsonText, namer, type Subject } from './writing.js';

const TYPES: ByKind<string> = {
  void: 'STRING',
  boolean: 'BOOLEAN',
  byte: 'INTEGER',
  short: 'INTEGER',
  integer: 'INTEGER',
  long: 'INTEGER',
  float: 'FLOAT',
  double: 'FLOAT',
  decimal: 'NUMERIC',
  string: 'STRING',
  char: 'STRING',
  varchar: 'STRING',
  binary: 'BYTES',
  date: 'DATE',
  time: 'TIME',
  timestamp: 'TIMESTAMP',
  timestamp_ntz: 'DATETIME',
  day_time_interval: 'STRING',
  year_month_interval: 'STRING',
  variant: 'JSON',
};

/** NUMERIC has 29 digits before the point and 9 after it. */
const [NUMERIC_WHOLE_DIGITS, NUMERIC_SCALE] = [29, 9];

const columnName = (name: string): string => name.replace(/[^\p{L}\p{N}\p{M}_ &%=+:'<>#|-]/gu, '_') || '_';

/** A map is a repeated record of a key and a value. An array cannot hold another directly, so a record goes between them. */
function typeOf(type: DataType): { readonly type: string; readonly [key: string]: unknown } {
  if (type.kind === 'array' || type.kind === 'map') return typeOf(structOf([fieldOf('items', type)]));
  if (type.kind === 'struct')
    return type.fields.length > 0 ? { type: 'RECORD', fields: fieldsOf(type.fields) } : { type: 'JSON' };
  if (type.kind !== 'decimal')
    return { type: TYPES[type.kind], ...(hasLength(type) && type.length > 0 && { maxLength: String(type.length) }) };
  const isBig = type.scale > NUMERIC_SCALE || type.precision - type.scale > NUMERIC_WHOLE_DIGITS;
  return { type: isBig ? 'BIGNUMERIC' : 'NUMERIC', precision: String(type.precision), scale: String(type.scale) };
}

function fieldsOf(fields: readonly StructField[]): object[] {
  const nameOf = namer(columnName);
  return fields.map((field) => {
    const { dataType, nullable } = field;
    const repeated =
      dataType.kind === 'array'
        ? dataType.elementType
        : dataType.kind === 'map'
          ? structOf(childFields(dataType))
          : undefined;
    const { type, ...rest } = typeOf(repeated ?? dataType);
    return {
      name: nameOf(field.name),
      type,
      mode: repeated ? 'REPEATED' : nullable ? 'NULLABLE' : 'REQUIRED',
      description: commentOf(field) || undefined,
      ...rest,
    };
  });
}

export const bigQueryText = ({ schema }: Subject): string => jsonText(fieldsOf(schema.fields));
