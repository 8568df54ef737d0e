// Kept free of imports: the command's help lists these without loading anything else.

export const FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'parquet', 'arrow', 'arrows'] as const;
export type Format = (typeof FORMATS)[number];

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  csv: 'csv',
  psv: 'csv',
  tsv: 'tsv',
  tab: 'tsv',
  json: 'json',
  jsonl: 'jsonl',
  ndjson: 'jsonl',
  parquet: 'parquet',
  parq: 'parquet',
  pq: 'parquet',
  arrow: 'arrow',
  feather: 'arrow',
  ipc: 'arrow',
  arrows: 'arrows',
};

export const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

/** The format that a file's name claims, under any `.gz`. */
export function formatOfName(path: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(path.replace(/\.gz$/i, ''))?.[1].toLowerCase() ?? '';
  return Object.hasOwn(BY_EXTENSION, extension) ? BY_EXTENSION[extension] : undefined;
}
