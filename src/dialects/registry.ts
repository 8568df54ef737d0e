// The reader of each dialect of schema. An entry in signatures.ts leads the compiler here.

import type { Contract } from '../contracts/contract.js';
import type { Members } from '../errors/described.js';
import type { StructType } from '../types/model.js';
import type { SchemaLike } from '../types/parse.js';
import { parseSchema } from '../types/parse.js';
import { dbtModels } from './dbt.js';
import { chooseModel } from './models.js';
import { readNativeContract } from './native.js';
import { odcsModels } from './odcs.js';
import type { DialectName } from './signatures.js';

export interface ContractOptions {
  /** Which of a file's several models or tables to take. */
  readonly model?: string;
}

/** A schema as it was written. `document` is its parsed form, for a dialect of YAML or JSON. */
export interface SchemaText {
  readonly text: string;
  readonly document: Members;
}

const bare = (schema: StructType): Contract => ({ schema, policy: {} });

export const DIALECT_READERS: Readonly<
  Record<DialectName, (source: SchemaText, options: ContractOptions) => Contract>
> = {
  odcs: ({ document }, { model }) => bare(chooseModel(odcsModels(document), model)),
  contract: ({ document }) => readNativeContract(document),
  sparkJson: ({ document }) => bare(parseSchema(document as unknown as SchemaLike)),
  dbt: ({ document }, { model }) => bare(chooseModel(dbtModels(document, model), model)),
  ddl: ({ text }) => bare(parseSchema(text)),
};
