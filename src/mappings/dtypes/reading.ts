// What the readers of each system's text share.

import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { quote } from '../../errors/quote.js';
import type { DataType, StructField } from '../../types/model.js';
import { arrayOf, fieldOf, mapOf, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/nodes.js';
import { withOrigin } from '../../types/origin.js';
import { parseType } from '../../types/parse.js';
import { requireDepth } from '../../types/shapes.js';
import { type ToSparkRow, type TypeSystem, tableOf } from './tables.js';

/** A Spark type, and what can befall a value on its way there. `loss` and `limit` are those of an Origin. */
export interface MappedType {
  readonly type: DataType;
  readonly loss?: string;
  readonly limit?: string;
  /** Only Arrow says that a field holds no null. */
  readonly notNull?: boolean;
}

export interface Context {
  /** The tables to look in, in order. The first is the system that was asked for. */
  readonly systems: readonly TypeSystem[];
  readonly timestampType?: 'timestamp' | 'timestamp_ntz';
  readonly profile?: 'koalas';
  /** Whether to take the nearest type where none is sure to hold every value. */
  readonly assumes: boolean;
  readonly depth: number;
}

export function deeper(context: Context): Context {
  requireDepth(context.depth + 1);
  return { ...context, depth: context.depth + 1 };
}

export function refusal(text: string, reason: string): SchemacastError {
  return new SchemacastError('UNSUPPORTED_DATATYPE', `${quote(text)} has no Spark type. ${reason}`, { value: text });
}

export function unknown(text: string, { systems }: Context): SchemacastError {
  const names = systems.flatMap((system) => [...tableOf(system).byName.keys()]).filter((name) => name !== text);
  const advice = didYouMean(text, names) || ' Check its spelling, its brackets and its arguments.';
  const message = `${quote(text)} is not a type of ${tableOf(systems[0]).name}.${advice}`;
  return new SchemacastError('UNKNOWN_DTYPE', message, { value: text });
}

export function findRow(name: string, { systems, profile }: Context, text = name): ToSparkRow | undefined {
  const row = systems.map((system) => tableOf(system).byName.get(name)).find(Boolean);
  if (profile === 'koalas' && row?.koalas === false)
    throw refusal(text, 'Koalas did not support it. Convert the column with astype, or leave the profile out.');
  return row;
}

export function readRow(row: ToSparkRow | undefined, text: string, context: Context): MappedType {
  if (row?.refuse && !(row.type && context.assumes)) throw refusal(text, row.refuse);
  if (!row?.type) throw unknown(text, context);
  const { type, naive, loss, limit } = row;
  if (naive && context.timestampType)
    return { type: context.timestampType === 'timestamp' ? TIMESTAMP : TIMESTAMP_NTZ, loss, limit };
  return { type: parseType(type), loss, limit };
}

/** A type that holds others. Items, keys and values have no metadata, so their losses are told of their holder. */
export function holding(type: DataType, inner: readonly MappedType[]): MappedType {
  const all = (key: 'loss' | 'limit'): string | undefined =>
    [...new Set(inner.flatMap((reading) => reading[key]?.split('; ') ?? []))].join('; ') || undefined;
  return { type, loss: all('loss'), limit: all('limit') };
}

export const arrayReading = (item: MappedType): MappedType => holding(arrayOf(item.type, !item.notNull), [item]);

export const mapReading = (key: MappedType, value: MappedType): MappedType =>
  holding(mapOf(key.type, value.type, !value.notNull), [key, value]);

/** A field that remembers what it was. */
export function fieldFrom(name: string, text: string, reading: MappedType, { systems }: Context): StructField {
  const { type, notNull, loss, limit } = reading;
  const origin = { system: systems[0], type: text, ...(loss && { loss }), ...(limit && { limit }) };
  return withOrigin(fieldOf(name, type, !notNull), origin);
}
