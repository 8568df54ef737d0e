// The flags that several commands share. Like the rest of the help, they load nothing of the engine.

import { InvalidArgumentError, Option } from 'commander';
import { FORMATS } from '../node/format-names.js';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export const flag = (flags: string, description: string): Option => new Option(flags, description);
export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  flag(flags, description).choices(choices);
export const repeatable = (flags: string, description: string): Option =>
  flag(flags, `${description}; may be repeated`).argParser((value, earlier: string[] = []) => [...earlier, value]);
export const group = (heading: string, options: readonly Option[]): Option[] =>
  options.map((option) => option.helpGroup(heading));

const character = (text: string): string => (/^(\\t|tab)$/i.test(text) ? '\t' : text);

export const modelFlag = (): Option =>
  flag('--model <name>', 'the model or table to take from a dbt or ODCS file that has several');

export const schemaFlags = (): Option[] => [
  flag('-s, --schema <schema>', 'the target: DDL text, or a file of DDL, Spark JSON, a contract or data'),
  modelFlag(),
];

export const readingFlags = (): Option[] =>
  group('Reading (found from the data unless given):', [
    choice('--input-format <format>', 'the format of the input', FORMATS),
    flag('--encoding <name>', 'the encoding of text, such as windows-1252'),
    flag('--delimiter <character>', 'what separates CSV fields; "tab" for a tab').argParser(character),
    flag('--quote <character>', 'what encloses CSV fields'),
    flag('--escape <character>', 'what comes before a quote within a quoted field'),
    flag('--skip-lines <count>', 'the lines above the header').argParser(wholeNumber),
    flag('--no-header', 'the first record is data; columns are matched by position'),
    repeatable('--null-value <text>', 'text that stands for null'),
  ]);

export const policyFlags = (): Option[] => [
  ...group('Spellings (found from a sample unless given):', [
    choice('--decimal-separator <mark>', 'the decimal mark', ['.', ',']),
    flag('--group-separator <mark>', 'the mark between groups of digits'),
    flag('--date-format <pattern>', 'a Spark pattern for DATE columns, such as dd/MM/yyyy'),
    flag('--timestamp-format <pattern>', 'a Spark pattern for TIMESTAMP and TIMESTAMP_NTZ columns'),
    flag('--locale <language>', 'the language of month names, such as de'),
  ]),
  ...group("Policy (overrides the contract's; the first choice is the default):", [
    choice('--casts <pairs>', 'the pairs of types allowed', ['ansi', 'assign', 'exact', 'legacy']),
    choice('--on-invalid <action>', 'for a value that does not fit', ['fail', 'reject', 'null']),
    choice('--on-loss <action>', 'for a value that fits but changes', ['warn', 'invalid', 'allow']),
    choice('--missing <action>', 'for a target column with no source', ['null', 'fail']),
    choice('--extra <action>', 'for a source column with no target', ['drop', 'fail', 'keep', 'rescue']),
    choice('--match <rule>', 'how columns are paired', ['name', 'exact', 'loose', 'position']),
    flag('--time-zone <zone>', 'the zone of times that state none; UTC by default'),
    flag('--nan-as-null', 'NaN stands for null'),
    flag('--max-rejects <limit>', 'the most rows that may be rejected: a count, or a share such as 1%'),
  ]),
];
