import { asContract, type Contract } from '../../contracts/contract.js';
import { described } from '../../errors/described.js';
import { SchemacastError } from '../../errors/error.js';
import { CALLBACK, checkOptions, matching } from '../../errors/options.js';
import { locateColumns } from '../../reconcile/policy/columns.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import { withoutOrigins } from '../../types/origin.js';
import type { SchemaLike } from '../../types/parse.js';
import { formatPath } from '../../types/path.js';
import { parseContract } from '../parse-contract.js';
import type { DialectName } from '../signatures.js';
import { entryIn } from '../type-tables.js';
import { avroText } from './avro.js';
import { bigQueryText } from './bigquery.js';
import { createTableText } from './create-table.js';
import { polarsText, pyarrowText } from './dataframes.js';
import { jsonSchemaText } from './json-schema.js';
import { lossesBetween } from './losses.js';
import { pydanticText } from './pydantic.js';
import type { Subject, Writer, WrittenDialect } from './writing.js';
import { dbtText, odcsText } from './yaml.js';

export interface PrintOptions {
  /** The name of the table, record or class. By default it is the contract's table's, or else `my_table`. */
  readonly name?: string;
  /** Told of each thing that the dialect does not hold. */
  readonly onWarning?: (message: string) => void;
}

/** Each dialect's writer, and the reader of what it writes. */
const WRITERS: Readonly<Record<WrittenDialect, readonly [Writer, DialectName]>> = {
  avro: [avroText, 'avro'],
  jsonschema: [jsonSchemaText, 'jsonschema'],
  bigquery: [bigQueryText, 'bigquery'],
  odcs: [odcsText, 'odcs'],
  dbt: [dbtText, 'dbt'],
  'create-table': [createTableText, 'create-table'],
  pydantic: [pydanticText, 'python'],
  polars: [polarsText, 'python'],
  pyarrow: [pyarrowText, 'python'],
};

const PRINT_KEYS = { name: matching(/\S/, 'a name'), onWarning: CALLBACK };

function subjectOf({ schema, policy: given, table = {} }: Contract, name: string | undefined): Subject {
  const policy = resolvePolicy(given);
  const columns = locateColumns(schema, policy);
  return {
    name: name ?? table.name?.replace(/[`"]/g, '') ?? 'my_table',
    schema,
    policy,
    table,
    settingsAt(path) {
      const own = columns.get(formatPath(path)) ?? {};
      const severities = [
        policy.onViolation,
        ...path.map((_, depth) => columns.get(formatPath(path.slice(0, depth + 1)))?.onViolation),
      ];
      const { default: fallback, required, format, timeZone } = own;
      return severities.findLast(Boolean) === 'warn' ? { default: fallback, required, format, timeZone } : own;
    },
  };
}

/**
 * Writes a schema or a contract in another dialect. `onWarning` is told of whatever reading the text back would not give.
 *
 * @example
 * printContract('id BIGINT NOT NULL, code CHAR(2)', 'avro', { name: 'Order', onWarning: console.warn });
 * // column code: char(2) becomes string.
 */
export function printContract(
  target: SchemaLike | Contract,
  dialect: WrittenDialect,
  options: PrintOptions = {},
): string {
  const { name, onWarning } = checkOptions<PrintOptions>(options, PRINT_KEYS);
  const [write, schemaFormat] = entryIn(WRITERS, dialect) ?? [];
  if (!write)
    throw new SchemacastError(
      'INVALID_ARGUMENT',
      `The dialect must be one of ${Object.keys(WRITERS).join(', ')}, not ${described(dialect)}.`,
    );
  const { schema, policy = {} } = asContract(target);
  if (schema.fields.length === 0)
    throw new SchemacastError('INVALID_ARGUMENT', 'The schema has no columns. Give it one.');
  const contract = {
    schema: withoutOrigins(schema),
    policy,
    table: typeof target === 'object' && 'table' in target ? target.table : undefined,
  };
  const text = write(subjectOf(contract, name));
  if (onWarning) for (const loss of lossesOf(contract, text, schemaFormat)) onWarning(loss);
  return text;
}

function lossesOf(contract: Contract, text: string, schemaFormat: DialectName | undefined): readonly string[] {
  try {
    return lossesBetween(contract, parseContract(text, { schemaFormat, platform: 'spark' }));
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    return [`What was written cannot be read back, so what it loses is not known: ${error.message.split('\n')[0]}`];
  }
}
