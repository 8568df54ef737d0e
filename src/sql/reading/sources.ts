// Fetches a step's source, wherever in the row it lies, as reconcile/run/sources.ts does.

import type { FlawCause } from '../../columns/column.js';
import { NOT_JSON, REPEATED_FIELD } from '../../formats/json/flaws.js';
import type { Source } from '../../reconcile/plan/steps.js';
import type { DataType } from '../../types/model.js';
import { jsonFlaw } from '../json.js';
import { fieldsOf, type Operand } from '../operand.js';
import { CELL_FLAWS, cellFlawsOf } from './unpack.js';
import { variantFlawsOf } from './variants.js';

/** The sources of one level of the plan, and of those around it. */
export interface SourceLevel {
  readonly sources: readonly Operand[];
  readonly outer?: SourceLevel;
  /** A value that is null where the level's values do not count, such as the struct that holds them. */
  readonly holder?: string;
}

/** A fault that a reader found. `text` is the value as it was written, or null where it has no such fault. */
export interface ReaderFlaw {
  readonly cause: FlawCause;
  readonly text: string;
}

/** The structs on the way to a source, and then the source. */
function wayTo({ index, reach }: Source, level: SourceLevel): Operand[] {
  let start = level;
  for (let climbed = 0; climbed < (reach?.up ?? 0); climbed++) start = start.outer as SourceLevel;
  const [first, ...rest] = [...(reach?.through ?? []), index];
  const way = [start.sources[first]];
  for (const next of rest) way.push(fieldsOf(way[way.length - 1])[next]);
  return way;
}

/** A source's value, null wherever the level's holder is. `isMasked` is for a holder that is not the source's own struct. */
export function sourceOperand(source: Source, level: SourceLevel, isMasked = false): Operand {
  const operand = wayTo(source, level).at(-1) as Operand;
  return (isMasked || source.reach) && level.holder
    ? { ...operand, sql: `IF(${level.holder} IS NULL, NULL, ${operand.sql})` }
    : operand;
}

/** The flaws of one value that was read from JSON. In a cell it can also have `first`, for where it stands. */
export function flawsOf({ json, type }: Operand, to: DataType, first: FlawCause = NOT_JSON): ReaderFlaw[] {
  if (!json) return [];
  if (json.tracksKeys === 'variants') return variantFlawsOf(type).map((cause) => ({ cause, text: json.flaw }));
  if (json.cause === undefined) return [jsonFlaw(type, to) ?? []].flat().map((cause) => ({ cause, text: json.flaw }));
  return [first, ...cellFlawsOf(type, to)].map((cause) => ({
    cause,
    text: `IF(${json.cause} = ${CELL_FLAWS.indexOf(cause)}, ${json.flaw}, NULL)`,
  }));
}

/** The flaws of a source, and of the structs on the way to it. */
export function sourceFlaws(source: Source, to: DataType, level: SourceLevel): ReaderFlaw[] {
  const flaws = wayTo(source, level).flatMap((operand) => flawsOf(operand, to, REPEATED_FIELD));
  return level.holder
    ? flaws.map(({ cause, text }) => ({ cause, text: `IF(${level.holder} IS NULL, NULL, ${text})` }))
    : flaws;
}

/** The condition under which a source has a value, though its reader may have had to null it. */
export function isHeld(source: Source, level: SourceLevel): string {
  const { sql, json } = sourceOperand(source, level);
  if (!json) return `${sql} IS NOT NULL`;
  return `(${sql} IS NOT NULL OR ${level.holder ? `${level.holder} IS NOT NULL AND ` : ''}${json.flaw} IS NOT NULL)`;
}

/** The condition under which an object lacks a source. It is never null. */
export function isAbsent(source: Source, level: SourceLevel): string {
  if (source.parts) return source.parts.map((part) => `(${isAbsent(part, level)})`).join(' AND ');
  const way = wayTo(source, level);
  const { json } = way[way.length - 1];
  const structs = way.slice(0, -1);
  const lacks = json?.tracksKeys ? `${json.written} IS NULL` : structs.length > 0 && `${structs.at(-1)?.sql} IS NULL`;
  if (!lacks) return 'false';
  return [lacks, ...structs.flatMap((struct) => (struct.json ? `${struct.json.flaw} IS NULL` : []))].join(' AND ');
}
