// Advice names an option and its values as data. It is put into words for whoever is listening: the library's callers
// are told of options, and the command's users of flags.

import { quote } from './quote.js';

export type Audience = 'library' | 'command';

/** An option as the library spells it. */
export type OptionName = string;

/** Flags that are not simply their option in kebab case. */
const FLAGS: Readonly<Record<OptionName, string>> = {
  nullValues: '--null-value',
  header: '--no-header',
  detect: '--no-detect',
  renames: '--rename',
};

/** Options that only files have, and the column key that does the same for every input. */
const COLUMN_KEYS: Readonly<Record<OptionName, string>> = { dateFormat: 'format', timestampFormat: 'format' };

let audience: Audience = 'library';

/** The command calls this once, before any work. Worker threads take the audience of the thread that starts them. */
export function setAudience(chosen: Audience): void {
  audience = chosen;
}

export const currentAudience = (): Audience => audience;

export function flagOf(option: OptionName): string {
  return FLAGS[option] ?? `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** `--skip-lines`, or `skipLines` in backticks. */
export function optionName(option: OptionName): string {
  return audience === 'command' ? flagOf(option) : `\`${COLUMN_KEYS[option] ?? option}\``;
}

/** A value in the quotes that need fewest escapes, both in a shell and in JavaScript. */
const typed = (value: string): string => (value === '"' ? `'"'` : quote(value));

const shown = (value: string | number | boolean): string => (typeof value === 'string' ? typed(value) : String(value));

/** `pass --delimiter ";"`, or `set delimiter to ";"`. Several values are alternatives; a boolean is a switch. */
export function advise(option: OptionName, ...values: readonly (string | number | boolean)[]): string {
  if (audience === 'command') {
    const texts = values.filter((value) => typeof value !== 'boolean').map(shown);
    return `pass ${flagOf(option)} ${texts.join(' or ')}`.trimEnd();
  }
  const texts = values.map(shown);
  const verb = option === 'nullValues' ? 'to include' : 'to';
  return `set ${optionName(option)}${texts.length > 0 ? ` ${verb} ${texts.join(' or ')}` : ''}`;
}

/** Advice at the start of a sentence. */
export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
