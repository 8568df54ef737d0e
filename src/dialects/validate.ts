import type * as z from 'zod/mini';
import { didYouMean } from '../errors/nearest.js';
import { printable, quote, shorten } from '../errors/quote.js';

function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return shorten(String(value));
}

const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  array: 'a list',
  object: 'an object',
  record: 'an object',
  boolean: 'true or false',
};

function describe(issue: z.core.$ZodIssue, within: readonly PropertyKey[], keys: readonly string[]): string[] {
  const path = [...within, ...issue.path].map((key) => printable(String(key)));
  const place = path.join('.') || 'It';
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => {
        const cure = didYouMean(key, keys) || ` The keys are ${keys.join(', ')}.`;
        return `${[...path, printable(shorten(key))].join('.')} is not a known key.${cure}`;
      });
    case 'invalid_value':
      return [
        `${place} must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}, not ${shown(issue.input)}.`,
      ];
    case 'invalid_type':
      if (issue.input === undefined) return [`${place} is missing.`];
      return [`${place} must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}, not ${shown(issue.input)}.`];
    default:
      return [`${place} must be ${issue.message}, not ${shown(issue.input)}.`];
  }
}

/** Parses `input`, or adds to `messages` a sentence for each thing wrong with it. A check's message names what it wants. */
export function validate<Schema extends z.ZodMiniObject>(
  schema: Schema,
  input: unknown,
  messages: string[],
  within: readonly PropertyKey[] = [],
): z.output<Schema> | undefined {
  const result = schema.safeParse(input, { reportInput: true });
  for (const issue of result.error?.issues ?? []) messages.push(...describe(issue, within, Object.keys(schema.shape)));
  return result.data;
}
