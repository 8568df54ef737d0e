import { basename } from 'node:path';
import type { Contract } from '../contracts/contract.js';
import type { ContractOptions } from '../dialects/options.js';
import type { SchemaPrinter } from '../dialects/printers.js';
import { SCHEMA_PRINTERS } from '../dialects/printers.js';
import { printable } from '../errors/quote.js';
import { originWarnings } from '../mappings/dtypes/to-spark.js';
import { readSchema } from '../node/functions.js';
import { nodeHost } from '../node/host.js';
import { inferenceNotes } from '../pipeline/read-contract.js';
import { mergeNamedSchemas } from '../schemas/lossless.js';
import type { StructType } from '../types/model.js';
import { originOf } from '../types/origin.js';
import { SPATIAL_LOSS } from '../types/spatial.js';
import { modelOfOperand } from './operand.js';
import { contractOptionsOf, type ReadingFlags, readOptionsOf } from './settings.js';
import { warn } from './terminal.js';

const MOST_DTYPES = 20;

interface Flags extends ReadingFlags, ContractOptions {
  readonly as?: keyof typeof SCHEMA_PRINTERS;
  readonly table?: string;
}

/** What the columns were for their writer, and what reading them as Spark's types can lose. */
function originNotes({ fields }: StructType): string[] {
  const dtypes = fields.flatMap((field) => {
    const origin = originOf(field);
    return origin?.system === 'pandas' ? [`${field.name} ${origin.type}`] : [];
  });
  const more = dtypes.length > MOST_DTYPES ? [`and ${dtypes.length - MOST_DTYPES} more`] : [];
  return [
    ...(dtypes.length > 0
      ? [`Written by pandas, from: ${[...dtypes.slice(0, MOST_DTYPES), ...more].join('; ')}.`]
      : []),
    ...fields.flatMap((field) => [...originWarnings(field, [field.name])]),
  ];
}

interface Named {
  readonly contract: Contract;
  /** What the input calls its table, if anything. */
  readonly name?: string;
}

/** The name of a file or folder, up to its first dot. The text of a schema has none. */
const nameOfInput = (input: string): string | undefined =>
  /^-$|[\s{<]|^\w+:\w/.test(input) ? undefined : basename(input).split('.')[0] || undefined;

async function contractIn(input: string, flags: Flags): Promise<Named> {
  const options = readOptionsOf(flags);
  const model = await modelOfOperand(input, contractOptionsOf(flags), options);
  const stated = model?.read();
  if (stated) {
    const spatial = stated.schema.fields.filter((field) => originOf(field)?.loss === SPATIAL_LOSS);
    warn([...(stated.notes ?? []), ...spatial.flatMap((field) => [...originWarnings(field, [field.name])])]);
    return { contract: stated, name: model?.names[0] ?? stated.table?.name ?? nameOfInput(input) };
  }
  const { schema, notes } = await readSchema(input, { ...options, nullValues: flags.nullValue });
  warn([...(flags.schemaFormat ? [] : inferenceNotes(input)), ...notes, ...originNotes(schema)]);
  return { contract: { schema, policy: {} }, name: nameOfInput(input) };
}

/** Only the schemas are merged. The policies and rules of contracts among the inputs are left out. */
async function mergedContract(inputs: readonly string[], flags: Flags): Promise<Named> {
  const schemas: [string, StructType][] = [];
  for (const input of inputs) schemas.push([input, (await contractIn(input, flags)).contract.schema]);
  return { contract: { schema: mergeNamedSchemas(schemas), policy: {} } };
}

/** A commented contract for data, or undefined if the input states a schema itself. */
async function draftOf(input: string, flags: Flags): Promise<string | undefined> {
  const options = readOptionsOf(flags);
  if (await modelOfOperand(input, contractOptionsOf(flags), options)) return undefined;
  const [{ draftContract }, { draftYaml }] = await Promise.all([
    import('../pipeline/draft/draft.js'),
    import('../dialects/contract-yaml.js'),
  ]);
  return draftYaml(await draftContract(input, { ...options, nullValues: flags.nullValue }, nodeHost));
}

export async function run(input: string, others: readonly string[], flags: Flags): Promise<number> {
  const draft = flags.as === 'contract' && others.length === 0 ? await draftOf(input, flags) : undefined;
  if (draft !== undefined) {
    console.log(draft);
    return 0;
  }
  const print: SchemaPrinter = await SCHEMA_PRINTERS[flags.as ?? 'tree']();
  const { contract, name } = await (others.length > 0
    ? mergedContract([input, ...others], flags)
    : contractIn(input, flags));
  const text = print(contract.schema, (message) => warn([message]), contract, flags.table ?? name);
  // DDL in a file must keep a name exactly, whatever it holds.
  console.log(flags.as === 'ddl' && !process.stdout.isTTY ? text : text.split('\n').map(printable).join('\n'));
  return 0;
}
