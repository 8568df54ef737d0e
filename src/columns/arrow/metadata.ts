// What Arrow's types cannot say travels in a field's metadata, whose values are all text.

import { isObject } from '../../errors/described.js';
import { catalogString } from '../../types/catalog-string.js';
import { collated, collationOf } from '../../types/collations.js';
import type { DataType, DayTimeField, Json, Metadata, StructField, YearMonthField } from '../../types/model.js';
import { charOf, dayTimeOf, STRING, timeOf, varcharOf, yearMonthOf } from '../../types/nodes.js';
import { withoutOrigin } from '../../types/origin.js';
import { hasLength, isInterval } from '../../types/traits.js';
import type { ArrowField } from './model.js';

/** Spark's own key for the JSON of a field's metadata. */
export const SPARK_METADATA = 'SPARK::metadata::json';
/** Our key for a length, a collation, a time's precision and an interval's fields. */
export const EXACT_TYPE = 'schemacast.type';
export const EXTENSION_NAME = 'ARROW:extension:name';

/** Keys that describe a layout, which would be untrue of the column once it is converted. */
const LAYOUT_KEY = /^(?:ARROW:|PARQUET:|SPARK::|_PL_|schemacast\.)/;

export const isJsonObject = (value: unknown): value is Record<string, Json> => isObject(value);

/** The object that another tool's metadata holds, or an empty one: it is only ever a hint. */
export function parseHint(json: string | undefined): Record<string, Json> {
  try {
    const value: unknown = JSON.parse(json ?? '{}');
    return isJsonObject(value) ? value : {};
  } catch {
    return {};
  }
}

export function sparkMetadataOf({ metadata }: ArrowField): Metadata {
  const plain = [...(metadata ?? [])].filter(([key]) => !LAYOUT_KEY.test(key));
  return { ...parseHint(metadata?.get(SPARK_METADATA)), ...Object.fromEntries(plain) };
}

/** The text, time or interval type that a field's metadata names. */
export function exactTypeOf({ metadata }: ArrowField): DataType | undefined {
  const text = metadata?.get(EXACT_TYPE) ?? '';
  const [, kind, size, collation] =
    /^(string|char|varchar|time)(?:\((\d{1,10})\))?(?: collate (\w+))?$/.exec(text) ?? [];
  const [, start, end = start] = /^interval (\w+)(?: to (\w+))?$/.exec(text) ?? [];
  try {
    if (kind === 'time') return timeOf(Number(size));
    if (kind) {
      const plain = kind === 'string' ? STRING : (kind === 'char' ? charOf : varcharOf)(Number(size));
      return collation === undefined ? plain : collated(plain, collation);
    }
    if (start === 'year' || start === 'month') return yearMonthOf(start, end as YearMonthField);
    return start ? dayTimeOf(start as DayTimeField, end as DayTimeField) : undefined;
  } catch {
    return undefined;
  }
}

/** A field's metadata for Arrow: whole for Spark and for us, and its texts also as they are, for other tools. */
export function arrowMetadataOf(field: StructField): Map<string, string> {
  const { dataType, metadata } = withoutOrigin(field);
  const entries = Object.entries(metadata);
  const arrow = new Map<string, string>();
  for (const [key, value] of entries) if (typeof value === 'string' && !LAYOUT_KEY.test(key)) arrow.set(key, value);
  if (entries.length > 0) arrow.set(SPARK_METADATA, JSON.stringify(metadata));
  const saysMore = hasLength(dataType) || isInterval(dataType) || dataType.kind === 'time' || collationOf(dataType);
  if (saysMore) arrow.set(EXACT_TYPE, catalogString(dataType));
  return arrow;
}
