// Puts spellings into a policy: those that a caller states for a whole file, and those that a sample of it shows.

import { parsingFor, spelledAs } from '../../casts/text-parsing.js';
import type { Batch, Column } from '../../columns/column.js';
import { printable } from '../../errors/quote.js';
import type { DataType, Json, StructType } from '../../types/model.js';
import { formatPath } from '../../types/path.js';
import { isText, isTimestamp } from '../../types/traits.js';
import { buildTree } from '../plan/planner.js';
import { type CastNode, optionsOf, type StepNode } from '../plan/steps.js';
import { fieldsWithin, withSettings } from '../policy/columns.js';
import type { ColumnPolicy, ResolvedPolicy, Spellings } from '../policy/policy.js';
import { batchLevel, type Level } from '../run/findings.js';
import { levelWithin, sourceColumn } from '../run/sources.js';
import { unpack } from '../run/unpack.js';
import { findSpelling, hintBesideDecimalCommas } from './find.js';

export interface Sampled {
  readonly policy: ResolvedPolicy;
  /** By column: the parsing that were added to it. */
  readonly adopted: ReadonlyMap<string, Settings>;
  /** What was adopted, each a sentence. */
  readonly notes: readonly string[];
  /** By column: why its spelling could not be settled, and the setting that would. */
  readonly hints: ReadonlyMap<string, string>;
}

type Settings = ColumnPolicy<Json>;

function statedFor(type: DataType, { dateFormat, timestampFormat, ...marks }: Spellings): Settings {
  const format = type.kind === 'date' ? dateFormat : isTimestamp(type) ? timestampFormat : undefined;
  return parsingFor(type, { ...marks, format });
}

export function withSpellings(target: StructType, policy: ResolvedPolicy, spellings: Spellings): ResolvedPolicy {
  const stated = Array.from(
    fieldsWithin(target),
    ([path, { dataType }]) => [formatPath(path), statedFor(dataType, spellings)] as const,
  );
  return withSettings(target, policy, new Map(stated.filter(([, parsing]) => Object.keys(parsing).length > 0)));
}

function* textCasts(
  nodes: readonly StepNode[],
  sources: readonly Column[],
  level: Level,
): Generator<[CastNode, Column]> {
  for (const node of nodes.flatMap(optionsOf)) {
    if (node.kind === 'nest') {
      const arrived = sourceColumn(node.source, sources, level);
      const source = node.unpacking ? unpack(arrived, node.unpacking) : arrived;
      yield* textCasts(node.children, source.children, levelWithin(level, sources, source));
    } else if (node.kind === 'cast' && isText(node.source.field.dataType) && spelledAs(node.field.dataType))
      yield [node, sourceColumn(node.source, sources, level)];
  }
}

/** Adopts, for each column of text, the one spelling that fits its whole sample. */
export function adoptSpellings(sample: Batch, target: StructType, policy: ResolvedPolicy): Sampled {
  const adopted = new Map<string, Settings>();
  const notes: string[] = [];
  const hints = new Map<string, string>();
  const casts = [
    ...textCasts(buildTree(sample.type, target, policy, []).children, sample.children, batchLevel(sample.length)),
  ];
  const spellings = casts.map(([{ field, settings }, column]) => findSpelling(column, field.dataType, settings));
  const hasDecimalCommas = spellings.some(({ parsing }) => parsing?.decimalSeparator === ',');
  for (const [index, [node, column]] of casts.entries()) {
    const path = formatPath(node.path);
    const { parsing, note } = spellings[index];
    const hint =
      spellings[index].hint ??
      (hasDecimalCommas && !parsing && hintBesideDecimalCommas(column, node.field.dataType, node.settings));
    if (parsing) adopted.set(path, parsing);
    if (note) notes.push(printable(`Column ${path}: ${note}`));
    if (hint) hints.set(path, printable(`Column ${path}: ${hint}`));
  }
  return { policy: withSettings(target, policy, adopted), adopted, notes, hints };
}
