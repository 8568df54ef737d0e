// What the readers of other tools' contracts share.

import * as z from 'zod/mini';
import { optionName } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { listMessages } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import type { Metadata, StructType } from '../types/model.js';
import { validate } from './validate.js';

/** One table of a file that may describe several. Only the chosen one need be complete. */
export interface Model {
  readonly names: readonly string[];
  readonly read: () => StructType;
}

export const invalidContract = (message: string, cause?: unknown): SchemacastError =>
  new SchemacastError('INVALID_CONTRACT', message, { cause });

/** YAML leaves a key with nothing after it null, and reads a name such as 2024 as a number. */
export const maybe = z.nullish;
export const name = z.pipe(z.union([z.string(), z.number()], 'a name'), z.transform(String));

export function parsed<Schema extends z.ZodMiniObject>(schema: Schema, document: unknown): z.output<Schema> {
  const messages: string[] = [];
  const result = validate(schema, document, messages);
  if (result === undefined) throw invalidContract(listMessages('The contract has', messages));
  return result;
}

export const commented = (description?: string | null): Metadata =>
  description?.trim() ? { comment: description.trim() } : {};

export function chooseModel(models: readonly Model[], wanted: string | undefined): StructType {
  const found = wanted === undefined ? models : models.filter(({ names }) => names.includes(wanted));
  if (found.length === 1) return found[0].read();
  if (models.length === 0) throw invalidContract('The contract describes no table. Add one, with its columns.');
  const names = (found.length > 1 ? found : models).map((model) => model.names[0]);
  const cause =
    found.length > 1
      ? `The contract has ${found.length} models.`
      : `The contract has no model ${wanted}.${didYouMean(wanted ?? '', names)}`;
  throw invalidContract(printable(`${cause} Choose one with ${optionName('model')}: ${names.join(', ')}.`));
}
