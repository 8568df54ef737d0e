// The flags that several commands share. Like the rest of the help, they load nothing of the engine.

import { InvalidArgumentError, Option } from 'commander';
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

/** The flags for those keys of a table that have one. */
function flagsOf(keys: Readonly<Record<string, KeySpec>>): Option[] {
  return Object.entries(keys).flatMap(([key, { flag: spec, choices }]) => {
    if (!spec) return [];
    const { argument, help, repeats, parse } = spec;
    const name = argument ? `${flagOf(key)} <${argument}>` : flagOf(key);
    if (repeats) return repeatable(name, help);
    if (choices) return choice(name, help, choices.map(String));
    return parse ? flag(name, help).argParser(parse) : flag(name, help);
  });
}

// Null markers also bear on inference, so the commands that take no policy have that flag too.
const { nullValues, ...OTHER_POLICY_KEYS } = POLICY_KEYS;

export const readingFlags = (): Option[] =>
  group('Reading (found from the data unless given):', flagsOf({ ...READ_KEYS, nullValues }));

export const policyFlags = (): Option[] => [
  ...group('Spellings (found from a sample unless given):', flagsOf(SPELLING_KEYS)),
  ...group("Policy (overrides the contract's; the first choice is the default):", flagsOf(OTHER_POLICY_KEYS)),
];
