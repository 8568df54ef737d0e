// How Spark reads and writes each of our formats.

import type { FormatName } from '../formats/registry.js';

const TIME_FORMATS = {
  timestampFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
  timestampNTZFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
};
const CSV = {
  ...TIME_FORMATS,
  header: true,
  escape: '"',
  ignoreLeadingWhiteSpace: false,
  ignoreTrailingWhiteSpace: false,
};
const JSON_LINES = { format: 'json', options: { ...TIME_FORMATS, ignoreNullFields: false } };

interface SparkFormat {
  /** How the driver decodes it. Absent for a format that Spark does not read. */
  readonly reader?: 'csv' | 'json' | 'parquet';
  /** Spark's data source and its options. Absent for a format that Spark does not write. */
  readonly writer?: { readonly format: string; readonly options: object };
}

export const SPARK_FORMATS: Readonly<Record<FormatName, SparkFormat>> = {
  csv: { reader: 'csv', writer: { format: 'csv', options: CSV } },
  tsv: { reader: 'csv', writer: { format: 'csv', options: { ...CSV, sep: '\t' } } },
  json: { reader: 'json', writer: JSON_LINES },
  jsonl: { reader: 'json', writer: JSON_LINES },
  parquet: { reader: 'parquet', writer: { format: 'parquet', options: {} } },
  arrow: {},
  arrows: {},
  xlsx: {},
};
