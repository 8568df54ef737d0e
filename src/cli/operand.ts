// The operand of `schema` and `plan`, which may be data or a schema in any dialect.

import type { ContractOptions } from '../dialects/options.js';
import type { ReadOptions } from '../formats/read-options.js';
import { nodeHost } from '../node/host.js';
import { holdsData, modelIn, readSchemaSource } from '../pipeline/read-contract.js';
import type { FileModel } from '../pipeline/schema-files.js';

async function standardInput(): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

/** The table that an operand describes, or undefined if it is data. A reading flag says that it is data. */
export async function modelOfOperand(
  input: string,
  options: ContractOptions,
  reading: ReadOptions,
): Promise<FileModel | undefined> {
  const { schemaFormat } = options;
  const isData = schemaFormat
    ? schemaFormat === 'data'
    : input === '-' || Object.keys(reading).length > 0 || (await holdsData(input, nodeHost));
  if (isData) return undefined;
  const source = input === '-' ? await standardInput() : input;
  return modelIn(await readSchemaSource(source, options, nodeHost), source, options.model);
}
