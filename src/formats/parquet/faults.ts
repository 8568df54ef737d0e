import { SchemacastError } from '../../errors/error.js';

export function damagedParquet(fault: string, cause?: unknown): SchemacastError {
  const message = `The Parquet file is damaged: ${fault}. Copy or write it again.`;
  return new SchemacastError('INVALID_PARQUET_DATA', message, { cause });
}

export function unsupportedParquet(feature: string, cure: string): SchemacastError {
  return new SchemacastError('UNSUPPORTED_FILE', `The Parquet file ${feature}, which cannot be read. ${cure}`);
}

export function unwritable(fault: string): SchemacastError {
  const message = `The table cannot be written as Parquet: ${fault}. Write it as Arrow instead.`;
  return new SchemacastError('PARQUET_WRITE_FAILED', message);
}
