// The reader of each dialect of schema. An entry in signatures.ts leads the compiler here.

import type { Contract } from '../contracts/contract.js';
import type { SchemaLike } from '../types/parse.js';
import { parseSchema } from '../types/parse.js';
import { avroModels } from './avro.js';
import { bigQueryContract } from './bigquery.js';
import { odcsModels } from './data-contracts/odcs.js';
import { specificationModels } from './data-contracts/specification.js';
import { manifestModels } from './dbt/manifest.js';
import { dbtModels } from './dbt/properties.js';
import { icebergDocumentContract } from './iceberg.js';
import { jsonSchemaModels } from './json-schema/read.js';
import { type Model, membersIn, type SchemaText } from './models.js';
import { readNativeContract } from './native.js';
import type { ContractOptions } from './options.js';
import { pythonModels } from './python/models.js';
import { arrowModel, pandasModel } from './python/printed.js';
import type { DialectName } from './signatures.js';
import { createTableModels } from './spark/create-table.js';
import { describedContract } from './spark/describe.js';
import { schemaOfTree } from './spark/print-schema.js';

export type { ContractOptions };

const only = (read: () => Contract): Model[] => [{ names: [], read }];
const bare = (schema: unknown): Contract => ({ schema: parseSchema(schema as SchemaLike), policy: {} });

export const DIALECT_READERS: Readonly<Record<DialectName, (source: SchemaText, options: ContractOptions) => Model[]>> =
  {
    'data-contract': (source, { platform }) => specificationModels(source, platform),
    odcs: ({ document }, { platform }) => odcsModels(document, platform),
    'dbt-manifest': ({ document }, { platform }) => manifestModels(document, platform),
    iceberg: ({ document }) => only(() => icebergDocumentContract(document)),
    avro: ({ document }) => avroModels(document),
    'spark-json': ({ document }) => only(() => bare(document)),
    bigquery: ({ document }) => only(() => bigQueryContract(document)),
    contract: ({ document }) => only(() => readNativeContract(membersIn(document))),
    jsonschema: jsonSchemaModels,
    dbt: ({ document }, { platform }) => dbtModels(document, platform),
    python: ({ text }) => pythonModels(text),
    'create-table': ({ text }, { platform }) => createTableModels(text, platform),
    'print-schema': ({ text }) => only(() => bare(schemaOfTree(text))),
    describe: ({ text }) => only(() => describedContract(text)),
    pandas: ({ text }) => [pandasModel(text)],
    pyarrow: ({ text }) => [arrowModel(text)],
    ddl: ({ text }) => only(() => bare(text)),
  };
