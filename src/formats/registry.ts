// Every file format. A new entry leads the compiler to its reader, its writer and its row in spark/formats.ts.
// The command's help loads this file, so readers and writers are loaded only when they are asked for.

import type { StructType } from '../types/model.js';
import type { FormatReader } from './reader.js';
import type { Encoded, TableWriter } from './table.js';

export interface WriterOptions {
  /** Write what a spreadsheet opens safely. */
  readonly excel: boolean;
}

export interface FormatOutput {
  /** Whether each encoded batch is a unit of the file, as a Parquet row group is, and so should be large. */
  readonly hasRowGroups: boolean;
  /** Whether encoding is enough work to send to another thread. */
  readonly encodesOnWorkers: boolean;
  /** Whether spreadsheets open it, so that `excel` applies. */
  readonly forSpreadsheets: boolean;
  /** How rejects are kept in it, if they can be: as cells under a header, or as JSON objects in lines or in an array. */
  readonly rejectsAs?: 'cells' | 'lines' | 'array';
  open(schema: StructType, options: WriterOptions): Promise<TableWriter<Encoded>>;
}

export interface FileFormat {
  /** Without the dot. */
  readonly extensions: readonly string[];
  /** First bytes, one character each, that settle the format whatever the file is called. */
  readonly magic?: RegExp;
  /** A start that suggests the format, when nothing else names one. Zero bytes are taken out first. */
  readonly looksLike?: RegExp;
  /** Whether values arrive as text, so that types are inferred and spellings are looked for. */
  readonly holdsText: boolean;
  /** Whether a later record may have columns that earlier ones lack. */
  readonly columnsVary: boolean;
  /** Whether empty text is null in a column that is cast to another type. */
  readonly emptyIsNull: boolean;
  reader(): Promise<FormatReader>;
  /** Absent for a format that is only read. */
  readonly output?: FormatOutput;
}

const delimited = (extensions: readonly string[], delimiter: string): FileFormat => ({
  extensions,
  holdsText: true,
  columnsVary: false,
  emptyIsNull: true,
  reader: async () => (await import('./csv/reader.js')).csvReader,
  output: {
    hasRowGroups: false,
    encodesOnWorkers: true,
    forSpreadsheets: true,
    rejectsAs: 'cells',
    open: async (schema, { excel }) => (await import('./csv/writer.js')).csvWriter(schema, { delimiter, excel }),
  },
});

const json = (extensions: readonly string[], array: boolean): FileFormat => ({
  extensions,
  holdsText: true,
  columnsVary: true,
  emptyIsNull: false,
  reader: async () => (await import('./json/reader.js')).jsonReader,
  output: {
    hasRowGroups: false,
    encodesOnWorkers: true,
    forSpreadsheets: false,
    rejectsAs: array ? 'array' : 'lines',
    open: async (schema) => (await import('./json/writer.js')).jsonWriter(schema, { array }),
  },
});

const TYPED = { holdsText: false, columnsVary: false, emptyIsNull: false };

const arrow = (extensions: readonly string[], magic: RegExp, stream: boolean): FileFormat => ({
  extensions,
  magic,
  ...TYPED,
  reader: async () => (await import('./arrow/reader.js')).arrowReader(stream),
  output: {
    hasRowGroups: false,
    // A batch's buffers are Arrow already.
    encodesOnWorkers: false,
    forSpreadsheets: false,
    open: async (schema) => (await import('./arrow/writer.js')).arrowWriter(schema, { stream }),
  },
});

const REGISTRY = {
  csv: delimited(['csv', 'psv'], ','),
  tsv: delimited(['tsv', 'tab'], '\t'),
  json: json(['json'], true),
  jsonl: { ...json(['jsonl', 'ndjson'], false), looksLike: /^[\s\xef\xbb\xbf\xfe\xff]*(\{\s*["}]|\[\s*[{\]])/ },
  parquet: {
    extensions: ['parquet', 'parq', 'pq'],
    magic: /^PAR1[^\x20-\x7e]/,
    ...TYPED,
    reader: async () => (await import('./parquet/reader.js')).parquetReader,
    output: {
      hasRowGroups: true,
      encodesOnWorkers: true,
      forSpreadsheets: false,
      open: async (schema) => (await import('./parquet/write/writer.js')).parquetWriter(schema),
    },
  },
  arrow: arrow(['arrow', 'feather', 'ipc'], /^ARROW1\0/, false),
  arrows: arrow(['arrows'], /^\xff{4}/, true),
  xlsx: {
    // Its reader refuses the older and other workbooks by name.
    extensions: ['xlsx', 'xlsm', 'xls', 'xlsb', 'ods'],
    magic: /^PK\p{Cc}{2}|^\xd0\xcf\p{Cc}\xe0/u,
    holdsText: true,
    columnsVary: false,
    emptyIsNull: false,
    reader: async () => (await import('./xlsx/reader.js')).xlsxReader,
  },
} satisfies Record<string, FileFormat>;

export type FormatName = keyof typeof REGISTRY;

export const FORMATS: Readonly<Record<FormatName, FileFormat>> = REGISTRY;
export const INPUT_FORMATS = Object.keys(FORMATS) as readonly FormatName[];
export const OUTPUT_FORMATS = INPUT_FORMATS.filter((name) => FORMATS[name].output);

export const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

/** The format that a file's name claims, under any `.gz`. */
export function formatOfName(path: string): FormatName | undefined {
  const extension = /\.(\w+)$/.exec(path.replace(/\.gz$/i, ''))?.[1].toLowerCase() ?? '';
  return INPUT_FORMATS.find((name) => FORMATS[name].extensions.includes(extension));
}

/** The first bytes decide where they can, then the stated format, then the name, and last a look at how the text starts. */
export function detectFormat(head: string, path: string, stated?: FormatName): FormatName {
  const text = head.replaceAll('\0', '');
  return (
    INPUT_FORMATS.find((name) => FORMATS[name].magic?.test(head)) ??
    stated ??
    formatOfName(path) ??
    INPUT_FORMATS.find((name) => FORMATS[name].looksLike?.test(text)) ??
    'csv'
  );
}
