// The forms in which a schema can be printed. The command's help lists them, so each is loaded only when it is asked for.

import type { Contract } from '../contracts/contract.js';
import type { StructType } from '../types/model.js';
import type { WrittenDialect } from './writers/writing.js';

/** `contract` is the one that the schema belongs to, for a form that can hold more than the schema, and `name` is its table's. */
export type SchemaPrinter = (
  schema: StructType,
  onWarning: (message: string) => void,
  contract: Contract,
  name?: string,
) => string;

const writtenAs = (dialect: WrittenDialect) => async (): Promise<SchemaPrinter> => {
  const { printContract } = await import('./writers/print-contract.js');
  return (_schema, onWarning, contract, name) => printContract(contract, dialect, { name, onWarning });
};

export const SCHEMA_PRINTERS = {
  async tree() {
    const { treeString } = await import('../types/print.js');
    return (schema) => treeString(schema).trimEnd();
  },
  ddl: async () => (await import('../types/print.js')).toDDL,
  async contract() {
    const { contractYaml } = await import('./contract-yaml.js');
    return (_schema, _onWarning, contract) => contractYaml(contract);
  },
  async json() {
    const [{ toSparkJson }, { withoutOrigins }] = await Promise.all([
      import('../types/spark-json.js'),
      import('../types/origin.js'),
    ]);
    return (schema) => JSON.stringify(toSparkJson(withoutOrigins(schema)), null, 2);
  },
  pyspark: async () => (await import('./source-code/constructors.js')).pysparkCode,
  pandas: async () => (await import('./source-code/dtypes.js')).pandasCode,
  numpy: async () => (await import('./source-code/dtypes.js')).numpyCode,
  python: async () => (await import('./source-code/typed-dicts.js')).pythonCode,
  r: async () => (await import('./source-code/r.js')).rCode,
  async typescript() {
    const { typescriptCode } = await import('./source-code/constructors.js');
    return (_schema, _onWarning, contract) => typescriptCode(contract);
  },
  avro: writtenAs('avro'),
  jsonschema: writtenAs('jsonschema'),
  bigquery: writtenAs('bigquery'),
  odcs: writtenAs('odcs'),
  dbt: writtenAs('dbt'),
  'create-table': writtenAs('create-table'),
  pydantic: writtenAs('pydantic'),
  polars: writtenAs('polars'),
  pyarrow: writtenAs('pyarrow'),
} satisfies Record<string, () => Promise<SchemaPrinter>>;
