// The options of whatever reads a schema. The command's help is made from them, so they load no reader.

import { type KeySpec, oneOf, STRING_VALUE } from '../errors/options.js';
import { DIALECT_NAMES, type DialectName } from './signatures.js';

export const PLATFORMS = [
  'spark',
  'databricks',
  'bigquery',
  'snowflake',
  'postgres',
  'redshift',
  'mysql',
  'sqlserver',
  'oracle',
  'duckdb',
  'trino',
  'athena',
  'clickhouse',
] as const;

export type Platform = (typeof PLATFORMS)[number];

export const SCHEMA_FORMATS = ['data', ...DIALECT_NAMES] as const;

export interface ContractOptions {
  /** Which of a file's several tables or classes to take. */
  readonly model?: string;
  /** The dialect that the schema is written in, or `data` to take a schema from rows. It is found unless it is given. */
  readonly schemaFormat?: DialectName | 'data';
  /** The database whose meaning names such as `numeric` and `float` have. It overrides the one that the file names. */
  readonly platform?: Platform;
}

export const CONTRACT_KEYS: Readonly<Record<keyof ContractOptions, KeySpec>> = {
  model: {
    ...STRING_VALUE,
    meaning: "Which of a file's several tables or classes to take",
    flag: { argument: 'name', help: 'the table or class to take from a file that has several' },
  },
  schemaFormat: {
    ...oneOf(...SCHEMA_FORMATS),
    meaning: 'The dialect of the schema, or `data`',
    flag: { argument: 'dialect', help: "the schema's dialect, found unless given" },
  },
  platform: {
    ...oneOf(...PLATFORMS),
    meaning: 'The database whose type names the schema uses',
    flag: { argument: 'name', help: 'the database whose type names the schema uses' },
  },
};
