import { createRequire } from 'node:module';
import { Command, type Option } from 'commander';
import { SCHEMA_FORMATS } from '../dialects/options.js';
import { SCHEMA_PRINTERS } from '../dialects/printers.js';
import { OUTPUT_FORMATS } from '../formats/registry.js';
import {
  choice,
  contractFlags,
  flag,
  group,
  parseCount,
  policyFlags,
  rareFlagsHelp,
  readingFlags,
  repeatable,
  schemaFlags,
} from './flags.js';

/** A command's own file, which is loaded only when it runs. `run` takes the arguments, then the flags. */
type Load = () => Promise<{ run(...parameters: never[]): Promise<number> }>;

interface Declaration {
  readonly name: string;
  readonly summary: string;
  readonly operands: readonly (readonly [name: string, description: string])[];
  readonly options: readonly Option[];
  readonly examples: readonly string[];
  readonly load: Load;
}

const INPUT = ['<input>', 'a file, a folder of parts, or - for standard input'] as const;
const VERSIONS = [
  ['<old>', 'the earlier schema, as anything that --schema takes'],
  ['<new>', 'the later schema'],
] as const;
const REPORT_FORMATS = ['text', 'json', 'markdown', 'junit'];

const evolve = (): Option => flag('--evolve', 'add extra columns to the Delta table, and widen its types if it allows');
const threads = (): Option => flag('--threads <count>', 'the most threads for a large input').argParser(parseCount);
const renames = (): Option => repeatable('--rename <old=new>', 'a field that was renamed');

const declarations = (): Declaration[] => [
  {
    name: 'apply',
    summary: 'make an input conform to a schema, and write the result',
    operands: [INPUT],
    options: [
      ...schemaFlags(),
      flag('--plan <file>', 'in place of --schema: a plan stored by `plan --json`').conflicts('schema'),
      flag(
        '-o, --out <file>',
        'the output, in the format of its extension, or - for standard output',
      ).makeOptionMandatory(),
      flag('-r, --rejects <file>', 'set bad rows aside in this .jsonl or .csv file, and go on'),
      flag('--json', 'print the report as JSON'),
      flag('--report <file>', 'also write the report as a page, to this .html file'),
      threads(),
      ...group('Output:', [
        choice('--output-format <format>', 'the format of the output; delta creates a table', [
          ...OUTPUT_FORMATS,
          'delta',
        ]),
        repeatable('--partition-by <column>', 'make the output a folder of Hive partitions'),
        flag('--excel', 'write CSV that a spreadsheet opens safely'),
      ]),
      ...group('Delta tables:', [
        choice('--mode <mode>', 'add to a Delta table or a folder, or replace the rows of a table', [
          'append',
          'overwrite',
        ]),
        evolve(),
        flag('--txn <app:version>', 'name the load, so that a Delta table takes it only once'),
      ]),
      ...readingFlags(),
      ...policyFlags(),
      ...group('On Spark (--out and --rejects are then folders):', [
        choice('--engine <engine>', 'what runs the plan', ['embedded', 'spark']),
        flag('--master <url>', "spark-submit's master"),
        repeatable('--conf <key=value>', 'a Spark setting'),
      ]),
    ],
    examples: [
      'apply orders.csv --schema orders.yaml --out orders.parquet --rejects rejects.jsonl',
      'apply - --schema "id BIGINT NOT NULL, price DECIMAL(9,2)" --out - < orders.csv',
    ],
    load: () => import('./apply.js'),
  },
  {
    name: 'check',
    summary: 'read all of an input, and say whether it conforms',
    operands: [INPUT],
    options: [
      ...schemaFlags(),
      flag('-r, --rejects <file>', 'keep the bad rows in this .jsonl or .csv file'),
      choice('--format <format>', 'how to print the report', [...REPORT_FORMATS, 'html']),
      flag('--json', 'the same as --format json').implies({ format: 'json' }),
      threads(),
      ...readingFlags(),
      ...policyFlags(),
    ],
    examples: ['check orders.csv --schema orders.yaml --format junit > report.xml'],
    load: () => import('./check.js'),
  },
  {
    name: 'plan',
    summary: 'show what apply would do to each column',
    operands: [['<input>', 'data, or its schema as anything that --schema takes']],
    options: [
      ...schemaFlags(),
      flag('--source-model <name>', 'as --model, for an input that is a schema'),
      choice('--source-format <dialect>', 'as --schema-format, for the input', SCHEMA_FORMATS).hideHelp(),
      choice('--as <form>', 'how to print the plan', ['table', 'json', 'sql']),
      flag('--json', 'the same as --as json').implies({ as: 'json' }),
      flag('-o, --out <table>', 'plan a load into this Delta table, which is not changed'),
      evolve(),
      ...readingFlags(),
      ...policyFlags(),
    ],
    examples: [
      'plan orders.csv --schema orders.yaml',
      'plan dtypes.txt --schema orders.yaml',
      'plan orders.csv --schema orders.yaml --json > plan.json',
    ],
    load: () => import('./plan.js'),
  },
  {
    name: 'schema',
    summary: "print an input's schema, inferred if it is text, or the one that holds several",
    operands: [
      ['<input>', 'data, or anything that --schema takes'],
      ['[others...]', 'more inputs, for the narrowest schema that holds them all with no loss'],
    ],
    options: [
      choice('--as <form>', 'how to print the schema', Object.keys(SCHEMA_PRINTERS)),
      flag('--table <name>', "the table's name, in a form that has one; by default the input's"),
      ...contractFlags(),
      ...readingFlags(),
    ],
    examples: ['schema orders.csv --as ddl > orders.ddl', 'schema 2025.parquet 2026.parquet --as ddl'],
    load: () => import('./schema.js'),
  },
  {
    name: 'show',
    summary: 'print the first rows of an input, as Spark does',
    operands: [INPUT],
    options: [
      flag('-n, --rows <count>', 'how many rows; 20 by default').argParser(parseCount),
      flag('--truncate <width>', 'the widest cell, or 0 for no limit; 20 by default').argParser(parseCount),
      flag('--vertical', 'one line a value'),
      ...schemaFlags(),
      ...readingFlags(),
      ...policyFlags(),
    ],
    examples: ['show orders.parquet -n 5 --vertical'],
    load: () => import('./show.js'),
  },
  {
    name: 'diff',
    summary: 'show how a schema has changed, and whether that breaks its readers',
    operands: [
      ['<old>', 'the earlier schema, as anything that --schema takes, or a folder of them'],
      ['[newer...]', 'the later versions, of which the last is the one judged'],
    ],
    options: [
      flag(
        '--require <level>',
        'exit 1 unless the change is additive, backward, forward or full, each also with _transitive',
      ),
      flag('--base <ref>', 'compare each path with its state at this git commit or branch'),
      renames(),
      choice('--format <format>', 'how to print the changes', REPORT_FORMATS),
      flag('--json', 'the same as --format json').implies({ format: 'json' }),
      ...contractFlags(),
    ],
    examples: [
      'diff v1.yaml v2.yaml --require backward --format markdown',
      'diff contracts --base origin/main --require additive',
    ],
    load: () => import('./diff.js'),
  },
  {
    name: 'migrate',
    summary: 'print the statements that take a table from one schema to another',
    operands: VERSIONS,
    options: [
      flag('--table <name>', 'the table, such as shop.orders, unless the old schema names it'),
      choice('--dialect <dialect>', 'the table format, unless the old schema tells it', ['delta', 'iceberg']),
      renames(),
      flag('--allow-loss', 'also give statements that destroy data'),
      flag('--json', 'print the migration as JSON'),
      ...contractFlags(),
    ],
    examples: [
      'migrate lake/orders orders.yaml',
      'migrate v1.yaml v2.yaml --table shop.orders --dialect delta --rename cost=price',
    ],
    load: () => import('./migrate.js'),
  },
];

export function program(): Command {
  const { version, description } = createRequire(import.meta.url)('../../package.json');
  const root = new Command('schemacast').description(description).version(version).exitOverride();
  root.showHelpAfterError('Run it with --help for the flags and an example.');
  const all = declarations();
  const examplesOf = (examples: readonly string[]): string =>
    `\nExample:\n${examples.map((line) => `  schemacast ${line}`).join('\n')}`;
  root.addHelpText(
    'after',
    `${examplesOf(all[0].examples.slice(0, 1))}\n\nExit 0: done. Exit 1: it does not conform. Exit 2: bad usage or an unreadable file.`,
  );
  for (const { name, summary, operands, options, examples, load } of all) {
    const command = root.command(name).description(summary);
    command.addHelpText('after', rareFlagsHelp(options) + examplesOf(examples));
    for (const operand of operands) command.argument(...operand);
    for (const option of options) command.addOption(option);
    command.action(async (...parameters: unknown[]) => {
      process.exitCode = await (await load()).run(...(parameters.slice(0, -1) as never[]));
    });
  }
  return root;
}
