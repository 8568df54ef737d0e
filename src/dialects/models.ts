// What every reader of a dialect takes and gives.

import * as z from 'zod/mini';
import type { Contract } from '../contracts/contract.js';
import { isObject, type Members } from '../errors/described.js';
import { SchemacastError } from '../errors/error.js';
import { listMessages } from '../errors/problems.js';
import type { Metadata, StructType } from '../types/model.js';
import type { Path } from '../types/path.js';
import { invalidTypeAt } from '../types/shapes.js';
import { validate } from './validate.js';

/** A schema as it was written. */
export interface SchemaText {
  readonly text: string;
  /** The parsed form, for a dialect of YAML or JSON. */
  readonly document: unknown;
  /** The parsed form of a file that the text refers to, by its path from the text's own folder. */
  readonly linked?: (path: string) => unknown;
}

/** One table of a file that may describe several. Only the one that is read need be complete. */
export interface Model {
  /** The first is its own name, and the rest are others that it answers to. A file that is one schema gives none. */
  readonly names: readonly string[];
  /**
   * Why it is taken only when it is named: it is a `part` of another model, one `version` of a model that is also listed
   * without a version, or `empty` of columns.
   */
  readonly role?: 'part' | 'version' | 'empty';
  /** It is taken when none of several is named. */
  readonly isDefault?: boolean;
  read(): Contract;
  /** The schema with each field's origin, for a plan to show what the data would lose on its way to Spark's types. */
  withOrigins?(): StructType;
}

export const invalidContract = (message: string, cause?: unknown): SchemacastError =>
  new SchemacastError('INVALID_CONTRACT', message, { cause });

export const invalidAt = (path: Path, message: string): SchemacastError =>
  invalidTypeAt(path, message, 'INVALID_CONTRACT');

/** YAML leaves a key with nothing after it null, and reads a name such as 2024 as a number. */
export const maybe = z.nullish;
export const name = z.pipe(z.union([z.string(), z.number()], 'a name'), z.transform(String));

export function parsed<Schema extends z.ZodMiniObject>(schema: Schema, document: unknown): z.output<Schema> {
  const messages: string[] = [];
  const result = validate(schema, document, messages);
  if (result === undefined) throw invalidContract(listMessages('The contract has', messages));
  return result;
}

/** Lenient views of a document's optional parts: what is absent, or of another sort, is empty. */
export const membersIn = (value: unknown): Members => (isObject(value) ? value : {});
export const itemsIn = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);
export const textIn = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

export function commented(description: unknown): Metadata {
  const comment = textIn(description)?.trim();
  return comment ? { comment } : {};
}

/** What a file that describes no table gives, so that the reason is told if it is asked for one. */
export const noModel = (message: string): Model[] => [
  {
    names: [],
    role: 'empty',
    read() {
      throw invalidContract(message);
    },
  },
];
