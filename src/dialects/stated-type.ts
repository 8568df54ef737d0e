import table from '../../mappings/warehouses.json' with { type: 'json' };
import { SchemacastError } from '../errors/error.js';
import type { DataType } from '../types/model.js';
import { parseType } from '../types/parse.js';

const TAKES_SIZES = ['varchar', 'char', 'decimal'];

function sparkType(text: string): DataType | undefined {
  try {
    return parseType(text);
  } catch (error) {
    if (error instanceof SchemacastError) return undefined;
    throw error;
  }
}

/** A type as Spark spells it, or else as another database does. Undefined when it is neither. */
export function statedType(text: string): DataType | undefined {
  const sizes = /\(\s*\d[^)]*\)/.exec(text)?.[0] ?? '';
  const bare = text
    .replace(/\(.*?\)/, ' ')
    .trim()
    .replace(/\s+/g, ' ')
    .toLowerCase();
  const name = new Map(Object.entries(table.names)).get(bare) ?? bare;
  // Without its sizes a varchar is any text, and a number could be anything.
  const unsized = name === 'varchar' ? 'string' : TAKES_SIZES.includes(name) ? '' : name;
  return sparkType(text) ?? sparkType(sizes && TAKES_SIZES.includes(name) ? name + sizes : unsized);
}

export function odcsFormat(format: string | undefined): DataType | undefined {
  const name = new Map(Object.entries(table.odcsFormats)).get(format ?? '');
  return name === undefined ? undefined : parseType(name);
}
