import { printable } from '../errors/quote.js';
import { holdsData, readContract } from '../node/contract-file.js';
import { readSchema } from '../node/read-schema.js';
import type { StructType } from '../types/model.js';
import { withoutOrigins } from '../types/origin.js';
import { toDDL, treeString } from '../types/print.js';
import { toSparkJson } from '../types/spark-json.js';
import { type ReadingFlags, readOptionsOf } from './settings.js';
import { warn } from './terminal.js';

const PRINTERS = {
  tree: (schema: StructType): string => treeString(schema).trimEnd(),
  ddl: toDDL,
  json: (schema: StructType): string => JSON.stringify(toSparkJson(withoutOrigins(schema)), null, 2),
};

interface Flags extends ReadingFlags {
  readonly as?: keyof typeof PRINTERS;
  readonly model?: string;
}

async function schemaOf(input: string, flags: Flags): Promise<StructType> {
  const options = readOptionsOf(flags);
  const isData = input === '-' || Object.keys(options).length > 0 || (await holdsData(input));
  if (!isData) return (await readContract(input, { model: flags.model })).schema;
  const { schema, notes } = await readSchema(input, { ...options, nullValues: flags.nullValue });
  warn(notes);
  return schema;
}

export async function run(input: string, flags: Flags): Promise<number> {
  const text = PRINTERS[flags.as ?? 'tree'](await schemaOf(input, flags));
  // DDL in a file must keep a name exactly, whatever it holds.
  console.log(flags.as === 'ddl' && !process.stdout.isTTY ? text : text.split('\n').map(printable).join('\n'));
  return 0;
}
