import { printable } from '../errors/quote.js';
import { originWarnings } from '../mappings/dtypes/to-spark.js';
import { holdsData, readContract } from '../node/contract-file.js';
import { readSchema } from '../node/read-schema.js';
import type { StructType } from '../types/model.js';
import { originOf, withoutOrigins } from '../types/origin.js';
import { toDDL, treeString } from '../types/print.js';
import { toSparkJson } from '../types/spark-json.js';
import { type ReadingFlags, readOptionsOf } from './settings.js';
import { pysparkCode, typescriptCode } from './source-code/constructors.js';
import { numpyCode, pandasCode } from './source-code/dtypes.js';
import { rCode } from './source-code/r.js';
import { pythonCode } from './source-code/typed-dicts.js';
import { warn } from './terminal.js';

const MOST_DTYPES = 20;

type Printer = (schema: StructType, onWarning: (message: string) => void) => string;

const PRINTERS = {
  tree: (schema: StructType): string => treeString(schema).trimEnd(),
  ddl: toDDL,
  json: (schema: StructType): string => JSON.stringify(toSparkJson(withoutOrigins(schema)), null, 2),
  pyspark: pysparkCode,
  pandas: pandasCode,
  numpy: numpyCode,
  python: pythonCode,
  r: rCode,
  typescript: typescriptCode,
} satisfies Record<string, Printer>;

interface Flags extends ReadingFlags {
  readonly as?: keyof typeof PRINTERS;
  readonly model?: string;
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

async function schemaOf(input: string, flags: Flags): Promise<StructType> {
  const options = readOptionsOf(flags);
  const isData = input === '-' || Object.keys(options).length > 0 || (await holdsData(input));
  if (!isData) return (await readContract(input, { model: flags.model })).schema;
  const { schema, notes } = await readSchema(input, { ...options, nullValues: flags.nullValue });
  warn([...notes, ...originNotes(schema)]);
  return schema;
}

export async function run(input: string, flags: Flags): Promise<number> {
  const print: Printer = PRINTERS[flags.as ?? 'tree'];
  const text = print(await schemaOf(input, flags), (message) => warn([message]));
  // DDL in a file must keep a name exactly, whatever it holds.
  console.log(flags.as === 'ddl' && !process.stdout.isTTY ? text : text.split('\n').map(printable).join('\n'));
  return 0;
}
