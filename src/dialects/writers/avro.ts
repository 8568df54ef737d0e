// An Avro schema that spark-avro reads as the Spark schema, where Avro can say as much.

import { commentOf } from '../../sql/text.js';
import { catalogString } from '../../types/catalog-string.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { isInterval } from '../../types/traits.js';
import { type ByKind, jsonText, jsonValue, namer, pascalCase, type Subject } from './writing.js';

const TYPES: ByKind<readonly [type: string, logicalType?: string]> = {
  void: ['null'],
  boolean: ['boolean'],
  byte: ['int'],
  short: ['int'],
  integer: ['int'],
  long: ['long'],
  float: ['float'],
  double: ['double'],
  decimal: ['bytes', 'decimal'],
  string: ['string'],
  char: ['string'],
  varchar: ['string'],
  binary: ['bytes'],
  date: ['int', 'date'],
  time: ['long', 'time-micros'],
  timestamp: ['long', 'timestamp-micros'],
  timestamp_ntz: ['long', 'local-timestamp-micros'],
  day_time_interval: ['long'],
  year_month_interval: ['int'],
  variant: ['string'],
};

const avroName = (name: string): string => name.replace(/\W/g, '_').replace(/^(?![a-z_])/i, '_');

export function avroText({ name: tableName, schema, settingsAt }: Subject): string {
  const recordName = namer(pascalCase);

  function record(struct: StructType, name: string, parent: Path): object {
    const fieldName = namer(avroName);
    return {
      type: 'record',
      name: recordName(name),
      fields: struct.fields.map((each) => field(each, fieldName(each.name), [...parent, each.name])),
    };
  }

  function field(own: StructField, name: string, path: Path): object {
    const type = typeOf(own.dataType, name, path);
    const isPlain = typeof type === 'string' && type !== 'bytes' && type !== 'null';
    const value = isPlain ? jsonValue(settingsAt(path).default ?? undefined, own.dataType) : undefined;
    // A union's default has the type of its first member.
    const union = value === undefined ? orNull(type, own.nullable) : own.nullable ? [type, 'null'] : type;
    return { name, type: union, doc: commentOf(own) || undefined, default: value ?? (own.nullable ? null : undefined) };
  }

  function typeOf(type: DataType, name: string, path: Path): unknown {
    if (type.kind === 'struct') return record(type, name, path);
    if (type.kind === 'array')
      return { type: 'array', items: orNull(typeOf(type.elementType, name, [...path, 'element']), type.containsNull) };
    if (type.kind === 'map')
      return { type: 'map', values: orNull(typeOf(type.valueType, name, [...path, 'value']), type.valueContainsNull) };
    const [base, logicalType] = TYPES[type.kind];
    if (type.kind === 'decimal') return { type: base, logicalType, precision: type.precision, scale: type.scale };
    if (isInterval(type) || (type.kind === 'time' && type.precision < 6))
      return { type: base, logicalType, 'spark.sql.catalyst.type': catalogString(type) };
    return logicalType ? { type: base, logicalType } : base;
  }

  return jsonText(record(schema, tableName.slice(tableName.lastIndexOf('.') + 1), []));
}

const orNull = (type: unknown, nullable: boolean): unknown => (nullable && type !== 'null' ? ['null', type] : type);
