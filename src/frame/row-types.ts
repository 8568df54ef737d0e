// How the compiler follows a frame's schema. Names are compared without case, as they are by default.

import type { DataType, StructField, StructType } from '../types/model.js';

export type ColumnName<Schema extends StructType> = Schema['fields'][number]['name'];

type Others<Field, Name extends string> =
  Field extends StructField<infer Own> ? (Lowercase<Own> extends Lowercase<Name> ? never : Field) : never;

export type Without<Schema extends StructType, Name extends string> = string extends Name | ColumnName<Schema>
  ? StructType
  : StructType<readonly Others<Schema['fields'][number], Name>[]>;

export type Only<Schema extends StructType, Name extends string> = string extends Name | ColumnName<Schema>
  ? StructType
  : StructType<readonly Extract<Schema['fields'][number], { name: Name }>[]>;

export type WithColumn<Schema extends StructType, Name extends string, Type extends DataType> = string extends Name
  ? StructType
  : StructType<readonly (Others<Schema['fields'][number], Name> | StructField<Name, Type>)[]>;

/** The schema that an argument stands for. The compiler does not read text. */
export type SchemaOf<Given> = Given extends StructType ? Given : StructType;
