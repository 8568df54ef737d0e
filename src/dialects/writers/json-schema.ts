// A JSON Schema, draft 2020-12, of one row as JSON holds it.

import { commentOf } from '../../sql/text.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import type { Path } from '../../types/path.js';
import { isNumber, isText } from '../../types/traits.js';
import { type ByKind, jsonText, jsonValue, type Subject, withTypeLimits } from './writing.js';

interface Keywords {
  readonly type?: string;
  readonly [keyword: string]: unknown;
}

/** The formats beyond JSON Schema's own are those of OpenAPI's registry. */
const TYPES: ByKind<Keywords> = {
  void: { type: 'null' },
  boolean: { type: 'boolean' },
  byte: { type: 'integer', format: 'int8' },
  short: { type: 'integer', format: 'int16' },
  integer: { type: 'integer', format: 'int32' },
  long: { type: 'integer' },
  float: { type: 'number', format: 'float' },
  double: { type: 'number' },
  decimal: { type: 'number' },
  string: { type: 'string' },
  char: { type: 'string' },
  varchar: { type: 'string' },
  binary: { type: 'string', contentEncoding: 'base64' },
  date: { type: 'string', format: 'date' },
  time: { type: 'string', format: 'time-local' },
  timestamp: { type: 'string', format: 'date-time' },
  timestamp_ntz: { type: 'string', format: 'date-time-local' },
  day_time_interval: { type: 'string' },
  year_month_interval: { type: 'string' },
  variant: {},
};

export function jsonSchemaText({ name, schema, policy, settingsAt }: Subject): string {
  function keywordsOf(type: DataType, path: Path): Keywords {
    const { min, max, minLength, maxLength, pattern } = withTypeLimits(type, settingsAt(path));
    const member = (field: StructField): object => schemaOf(field, [...path, field.name]);
    switch (type.kind) {
      case 'struct': {
        const required = type.fields
          .filter((field) => !field.nullable || settingsAt([...path, field.name]).required)
          .map((field) => field.name);
        return {
          type: 'object',
          properties: Object.fromEntries(type.fields.map((field) => [field.name, member(field)])),
          required: required.length > 0 ? required : undefined,
          additionalProperties: policy.extra === 'fail' ? false : undefined,
        };
      }
      case 'array':
        return { type: 'array', items: member(childFields(type)[0]), minItems: minLength, maxItems: maxLength };
      case 'map':
        return {
          type: 'object',
          additionalProperties: member(childFields(type)[1]),
          minProperties: minLength,
          maxProperties: maxLength,
        };
      default:
        return {
          ...TYPES[type.kind],
          ...(isNumber(type) && { minimum: jsonValue(min, type), maximum: jsonValue(max, type) }),
          ...(isText(type) && { minLength, maxLength, pattern }),
        };
    }
  }

  function schemaOf(field: StructField, path: Path): object {
    const { type, ...rest } = keywordsOf(field.dataType, path);
    const orNull = field.nullable && type !== undefined && type !== 'null';
    const listed = settingsAt(path).in?.map((value) => jsonValue(value, field.dataType));
    return {
      type: orNull ? [type, 'null'] : type,
      description: commentOf(field) || undefined,
      ...rest,
      enum: listed && orNull ? [...listed, null] : listed,
    };
  }

  return jsonText({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: name,
    ...schemaOf(fieldOf('', schema, false), []),
  });
}
