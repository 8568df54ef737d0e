// The flags that several commands share. Like the rest of the help, they load nothing of the engine.

import { Help, InvalidArgumentError, Option } from 'commander';
import { CONTRACT_KEYS } from '../dialects/options.js';
import { flagOf } from '../errors/advice.js';
import type { KeySpec } from '../errors/options.js';
import { READ_KEYS } from '../formats/read-options.js';
import { POLICY_KEYS, SPELLING_KEYS } from '../reconcile/policy/keys.js';

export function parseCount(text: string): number {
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

/** How a schema is read, wherever one is taken. */
export const contractFlags = (): Option[] => flagsOf(CONTRACT_KEYS);

export const schemaFlags = (): Option[] => [
  flag('-s, --schema <schema>', 'the target: DDL text, a contract, a schema in another dialect, or data'),
  ...contractFlags(),
];

type Key = keyof (typeof CONTRACT_KEYS & typeof READ_KEYS & typeof SPELLING_KEYS & typeof POLICY_KEYS);

/** The keys whose flags the help only names. They are seldom needed, and then a message or a note usually points to them. */
const RARE_KEYS: ReadonlySet<string> = new Set<Key>([
  'schemaFormat',
  'platform',
  'quote',
  'escape',
  'skipFooter',
  'comment',
  'blankRows',
  'repeatedHeaders',
  'headerLines',
  'headerPrefix',
  'unnamedFields',
  'columnCount',
  'trailingDelimiters',
  'leadingSpaces',
  'quotedEmpty',
  'formulas',
  'locale',
  'casts',
  'nanAsNull',
  'onViolation',
]);

function optionOf(key: string, spec: NonNullable<KeySpec['flag']>, choices: KeySpec['choices']): Option {
  const { argument, help, repeats, parse } = spec;
  const name = argument ? `${flagOf(key)} <${argument}>` : flagOf(key);
  if (repeats) return repeatable(name, help);
  if (choices) return choice(name, help, choices.map(String));
  return parse ? flag(name, help).argParser(parse) : flag(name, help);
}

/** The flags for those keys of a table that have one. */
function flagsOf(keys: Readonly<Record<string, KeySpec>>): Option[] {
  return Object.entries(keys).flatMap(([key, { flag: spec, choices }]) =>
    spec ? optionOf(key, spec, choices).hideHelp(RARE_KEYS.has(key)) : [],
  );
}

/** The part of a command's help that names its hidden flags, so that they can be found without the manual. */
export function rareFlagsHelp(options: readonly Option[]): string {
  const names = options.filter(({ hidden }) => hidden).map(({ long }) => long);
  if (names.length === 0) return '';
  const lines = new Help().boxWrap(names.join(' '), 78).replace(/^/gm, '  ');
  return `\nRarely needed (docs/reference/command.md describes them):\n${lines}\n`;
}

// Null markers also bear on inference, so the commands that take no policy have that flag too.
const { nullValues, ...OTHER_POLICY_KEYS } = POLICY_KEYS;

export const readingFlags = (): Option[] =>
  group('Reading (found from the data unless given):', flagsOf({ ...READ_KEYS, nullValues }));

export const policyFlags = (): Option[] => [
  ...group('Spellings (found from a sample unless given):', flagsOf(SPELLING_KEYS)),
  ...group("Policy (overrides the contract's; the first choice is the default):", flagsOf(OTHER_POLICY_KEYS)),
];
