// The one checker of options, settings and policies. It needs no library, so every function can afford it.

import type { ErrorCode } from './codes.js';
import { described, isObject, type Members } from './described.js';
import { SchemacastError } from './error.js';
import { didYouMean } from './nearest.js';
import { listMessages } from './problems.js';
import { printable, quote, shorten } from './quote.js';

/** Where a value stands, and the list that receives a sentence for each thing that is wrong. */
export interface Checking {
  readonly path: readonly string[];
  /** What a key is called, such as `option`. Without it a key is named by its path alone. */
  readonly noun?: string;
  readonly messages: string[];
}

/** The values that a key accepts. */
export interface Accepted<Value = unknown> {
  /** Follows "must be" in a message. */
  readonly description: string;
  readonly jsonSchema: object;
  readonly choices?: readonly unknown[];
  /** Whether a value is of the right sort. What it holds is left to `read`. */
  test(value: unknown): boolean;
  /** Checks what the value holds, and gives its usual form. By default that is the value itself. */
  read?(value: unknown, checking: Checking): Value;
}

/** A key of a table from which flags, the contracts' JSON Schema and the manual are made too. */
export interface KeySpec extends Accepted {
  readonly meaning: string;
  /** The flag of the same name. Without `argument` it is a switch, and a list is given by repeating it. */
  readonly flag?: {
    readonly argument?: string;
    readonly help: string;
    readonly repeats?: boolean;
    readonly parse?: (text: string) => unknown;
  };
}

export type Shape = Readonly<Record<string, Accepted>>;

export function satisfying(description: string, test: (value: unknown) => boolean, jsonSchema: object = {}): Accepted {
  return { description, test, jsonSchema };
}

export const ANYTHING = /* @__PURE__ */ satisfying('a value', () => true);
export const STRING_VALUE = /* @__PURE__ */ satisfying('text', (value) => typeof value === 'string', {
  type: 'string',
});
export const FLAG = /* @__PURE__ */ satisfying('true or false', (value) => typeof value === 'boolean', {
  type: 'boolean',
});
export const CALLBACK = /* @__PURE__ */ satisfying('a function', (value) => typeof value === 'function');

export function oneOf(...choices: readonly unknown[]): Accepted {
  const words = choices.map(described);
  const description = words.length > 2 ? `one of ${words.join(', ')}` : words.join(' or ');
  return { description, choices, jsonSchema: { enum: choices }, test: (value) => choices.includes(value) };
}

export function wholeNumber(least: number, most = Infinity): Accepted {
  const isBounded = most !== Infinity;
  return satisfying(
    `a whole number from ${least}${isBounded ? ` to ${most}` : ''}`,
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
    { type: 'integer', minimum: least, ...(isBounded && { maximum: most }) },
  );
}

export function matching(pattern: RegExp, description: string): Accepted {
  const test = (value: unknown): boolean => typeof value === 'string' && pattern.test(value);
  return satisfying(description, test, { type: 'string', pattern: pattern.source });
}

/** The same values, each turned into its usual form. */
export function converted<Value>(accepted: Accepted, convert: (value: never) => Value): Accepted<Value> {
  return { ...accepted, read: (value, checking) => convert(check(accepted, value, checking) as never) };
}

/** Values of any of several sorts. The first sort that a value is of reads it. */
export function either(description: string, ...sorts: readonly Accepted[]): Accepted {
  return {
    description,
    jsonSchema: { anyOf: sorts.map(({ jsonSchema }) => jsonSchema) },
    test: (value) => sorts.some((sort) => sort.test(value)),
    read: (value, checking) => check(sorts.find((sort) => sort.test(value)) ?? sorts[0], value, checking),
  };
}

const within = (checking: Checking, key: string | number): Checking => ({
  ...checking,
  path: [...checking.path, String(key)],
});

export function listOf(item: Accepted): Accepted<unknown[]> {
  return {
    description: 'a list',
    jsonSchema: { type: 'array', items: item.jsonSchema },
    test: Array.isArray,
    read: (value, checking) =>
      Array.from(value as unknown[], (each, index) => check(item, each, within(checking, index))),
  };
}

/** An object with keys of the user's choosing. */
export function recordOf(item: Accepted): Accepted<Record<string, unknown>> {
  return {
    description: 'an object',
    jsonSchema: { type: 'object', additionalProperties: item.jsonSchema },
    test: isObject,
    read: (value, checking) =>
      Object.fromEntries(
        Object.entries(value as object).map(([key, each]) => [key, check(item, each, within(checking, key))]),
      ),
  };
}

const pathText = (path: readonly string[]): string => path.map((key) => printable(shorten(key))).join('.');

function unknownKey(key: string, keys: readonly string[], { path, noun }: Checking): string {
  const advice = didYouMean(key, keys) || ` The ${noun ?? 'key'}s are ${keys.join(', ')}.`;
  return noun
    ? `There is no ${noun} ${quote([...path, key].join('.'))}.${advice}`
    : `${pathText([...path, key])} is not a known key.${advice}`;
}

/** An object with only the given keys. A key whose value is undefined counts as left out. */
export function objectOf(shape: Shape, required: readonly string[] = []): Accepted<Record<string, unknown>> {
  const keys = Object.keys(shape);
  return {
    description: 'an object',
    get jsonSchema() {
      const properties = Object.entries(shape).map(([key, accepted]) => [
        key,
        { ...('meaning' in accepted && { description: accepted.meaning }), ...accepted.jsonSchema },
      ]);
      return {
        type: 'object',
        properties: Object.fromEntries(properties),
        ...(required.length > 0 && { required }),
        additionalProperties: false,
      };
    },
    test: isObject,
    read(value, checking) {
      const given = value as Members;
      const result: Record<string, unknown> = {};
      for (const key of keys) {
        if (given[key] !== undefined) result[key] = check(shape[key], given[key], within(checking, key));
        else if (required.includes(key)) checking.messages.push(`${pathText([...checking.path, key])} is missing.`);
      }
      for (const key of Object.keys(given))
        if (!Object.hasOwn(shape, key) && given[key] !== undefined)
          checking.messages.push(unknownKey(key, keys, checking));
      return result;
    },
  };
}

/** A value in its usual form. If it is wrong, that is added to the messages, and the result means nothing. */
export function check<Value>(accepted: Accepted<Value>, value: unknown, checking: Checking): Value | undefined {
  if (accepted.test(value)) return accepted.read ? accepted.read(value, checking) : (value as Value);
  const { path, noun, messages } = checking;
  const subject = noun ? `The ${noun} ${pathText(path)}` : pathText(path) || 'It';
  messages.push(`${subject} must be ${accepted.description}, not ${described(value)}.`);
  return undefined;
}

/** The options that a caller gave, or one error that lists all that is wrong with them. */
export function checkOptions<Options extends object>(
  given: unknown,
  shape: Shape,
  code: ErrorCode = 'INVALID_OPTIONS',
  noun = 'option',
): Options {
  if (!isObject(given))
    throw new SchemacastError(
      code,
      `Expected an object of ${noun}s (${Object.keys(shape).join(', ')}), but got ${described(given)}.`,
    );
  const messages: string[] = [];
  const options = check(objectOf(shape), given, { path: [], noun, messages });
  if (messages.length > 0) throw new SchemacastError(code, listMessages(`The ${noun}s have`, messages));
  return options as Options;
}

/** As `checkOptions`, for an argument that may be left out, and with defaults under what was given. */
export function withDefaults<Options extends object>(
  noun: string,
  given: unknown,
  defaults: Options,
  shape: Readonly<Record<keyof Options, Accepted>>,
): Options {
  return given === undefined
    ? defaults
    : { ...defaults, ...checkOptions<Options>(given, shape, 'INVALID_ARGUMENT', noun) };
}

/** The settings that are stated, so that spreading them overrides no others. */
export function withoutUndefined<Settings extends object>(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Settings;
}
