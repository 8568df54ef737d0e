// Checks of a caller's options for the functions that must not load zod.

import { described, isObject } from './described.js';
import { SchemacastError } from './error.js';
import { didYouMean } from './nearest.js';
import { quote } from './quote.js';

/** What an option may be: words for a message, and the test. */
export type Accepted = readonly [description: string, test: (value: unknown) => boolean];

export const oneOf = (...values: readonly unknown[]): Accepted => [
  values.map(described).join(' or '),
  (value) => values.includes(value),
];

export const FLAG: Accepted = ['true or false', (value) => typeof value === 'boolean'];
export const CALLBACK: Accepted = ['a function', (value) => typeof value === 'function'];

/** The defaults under what a caller gave, every key and value of which is checked. `noun` is what a key is called. */
export function withDefaults<Options extends object>(
  noun: string,
  given: unknown,
  defaults: Options,
  accepted: Readonly<Record<keyof Options, Accepted>>,
): Options {
  if (given === undefined) return defaults;
  const keys = Object.keys(accepted);
  if (!isObject(given)) {
    const message = `Expected an object of ${noun}s (${keys.join(', ')}), but got ${described(given)}.`;
    throw new SchemacastError('INVALID_ARGUMENT', message);
  }
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (!keys.includes(key)) {
      const advice = didYouMean(key, keys) || ` The ${noun}s are ${keys.join(', ')}.`;
      throw new SchemacastError('INVALID_ARGUMENT', `There is no ${noun} ${quote(key)}.${advice}`);
    }
    const [description, test] = accepted[key as keyof Options];
    if (!test(value))
      throw new SchemacastError(
        'INVALID_ARGUMENT',
        `The ${noun} ${key} must be ${description}, not ${described(value)}.`,
      );
  }
  return { ...defaults, ...Object.fromEntries(entries) };
}
