// A schema as Python that builds it in Polars or in pyarrow.

import { stringLiteral } from '../../mappings/dtypes/from-spark.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import { block } from '../source-code/layout.js';
import { type ByKind, namer, type Subject } from './writing.js';

const POLARS: ByKind<string> = {
  void: 'Null',
  boolean: 'Boolean',
  byte: 'Int8',
  short: 'Int16',
  integer: 'Int32',
  long: 'Int64',
  float: 'Float32',
  double: 'Float64',
  decimal: 'Decimal',
  string: 'String',
  char: 'String',
  varchar: 'String',
  binary: 'Binary',
  date: 'Date',
  time: 'Time',
  timestamp: 'Datetime("us", "UTC")',
  timestamp_ntz: 'Datetime("us")',
  day_time_interval: 'Duration("us")',
  year_month_interval: 'Int32',
  variant: 'String',
};

const ARROW: ByKind<string> = {
  void: 'null()',
  boolean: 'bool_()',
  byte: 'int8()',
  short: 'int16()',
  integer: 'int32()',
  long: 'int64()',
  float: 'float32()',
  double: 'float64()',
  decimal: 'decimal128',
  string: 'string()',
  char: 'string()',
  varchar: 'string()',
  binary: 'binary()',
  date: 'date32()',
  time: 'time64("ns")',
  timestamp: 'timestamp("us", tz="UTC")',
  timestamp_ntz: 'timestamp("us")',
  day_time_interval: 'duration("us")',
  year_month_interval: 'int32()',
  variant: 'string()',
};

const sizesOf = (type: DataType): string => (type.kind === 'decimal' ? `(${type.precision}, ${type.scale})` : '');

function polarsFields(fields: readonly StructField[]): string {
  const nameOf = namer((name) => name);
  return block(
    '{',
    fields.map(({ name, dataType }) => `${stringLiteral(nameOf(name))}: ${polarsType(dataType)}`),
    '}',
  );
}

function polarsType(type: DataType): string {
  if (type.kind === 'struct') return `pl.Struct(${polarsFields(type.fields)})`;
  if (type.kind === 'array') return `pl.List(${polarsType(type.elementType)})`;
  if (type.kind === 'map') return `pl.Map(${polarsType(type.keyType)}, ${polarsType(type.valueType)})`;
  return `pl.${POLARS[type.kind]}${sizesOf(type)}`;
}

export const polarsText = ({ schema }: Subject): string =>
  `import polars as pl\n\nschema = pl.Schema(${polarsFields(schema.fields)})`;

/** Arrow's null type cannot be NOT NULL. */
function arrowField({ name, dataType, nullable }: StructField): string {
  return `pa.field(${stringLiteral(name)}, ${arrowType(dataType)}${nullable || dataType.kind === 'void' ? '' : ', nullable=False'})`;
}

function arrowType(type: DataType): string {
  const member = (field: StructField): string => (field.nullable ? arrowType(field.dataType) : arrowField(field));
  if (type.kind === 'struct') return `pa.struct(${block('[', type.fields.map(arrowField), ']')})`;
  if (type.kind === 'array') return `pa.list_(${member(childFields(type)[0])})`;
  if (type.kind === 'map') return `pa.map_(${arrowType(type.keyType)}, ${member(childFields(type)[1])})`;
  return `pa.${ARROW[type.kind]}${sizesOf(type)}`;
}

export const pyarrowText = ({ schema }: Subject): string =>
  `import pyarrow as pa\n\nschema = pa.schema(${block('[', schema.fields.map(arrowField), ']')})`;
