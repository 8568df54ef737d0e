// Puts spellings into a policy: those that a caller states for a whole file, and those that a sample of it shows.

import type { Batch, Column } from '../columns/column.js';
import { visibleChildren } from '../columns/nesting.js';
import type { Problem } from '../errors/error.js';
import { problemsError } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import { isText } from '../types/children.js';
import type { DataType, Json, StructType } from '../types/model.js';
import { formatPath } from '../types/path.js';
import { fieldsWithin, locateColumns } from './column-policies.js';
import { familyOf } from './families.js';
import { buildTree } from './planner.js';
import { type ColumnPolicy, type SettledPolicy, withoutUndefined } from './policy.js';
import { findSpelling, hintBesideDecimalCommas } from './spellings.js';
import type { CastNode, StepNode } from './steps.js';

/** How a whole file spells its numbers and dates. A column's own settings come first. */
export interface Spellings {
  readonly decimalSeparator?: string;
  readonly groupSeparator?: string;
  /** A Spark pattern for every DATE column. */
  readonly dateFormat?: string;
  /** A Spark pattern for every TIMESTAMP and TIMESTAMP_NTZ column. */
  readonly timestampFormat?: string;
  /** The language of month names, such as `de`. */
  readonly locale?: string;
}

export interface Sampled {
  readonly policy: SettledPolicy;
  /** By column: the settings that were added to it. */
  readonly adopted: ReadonlyMap<string, Settings>;
  /** What was adopted, each a sentence. */
  readonly findings: readonly string[];
  /** By column: why its spelling could not be settled, and the setting that would. */
  readonly hints: ReadonlyMap<string, string>;
}

type Settings = ColumnPolicy<Json>;

/** The policy with settings added under those that its columns already have. */
export function withSettings(
  target: StructType,
  policy: SettledPolicy,
  added: ReadonlyMap<string, Settings>,
): SettledPolicy {
  if (added.size === 0) return policy;
  const problems: Problem[] = [];
  const columns = new Map(locateColumns(target, policy, problems));
  if (problems.length > 0) throw problemsError('The policy has', problems);
  for (const [path, settings] of added) columns.set(path, { ...settings, ...columns.get(path) });
  return { ...policy, columns: Object.fromEntries(columns) };
}

function statedFor(
  type: DataType,
  { decimalSeparator, groupSeparator, dateFormat, timestampFormat, locale }: Spellings,
): Settings {
  const bySpelling = {
    number: { decimalSeparator, groupSeparator },
    time: { format: type.kind === 'date' ? dateFormat : timestampFormat, locale },
  };
  const family = familyOf(type);
  return withoutUndefined(family ? bySpelling[family] : {});
}

export function withSpellings(target: StructType, policy: SettledPolicy, spellings: Spellings): SettledPolicy {
  const stated = Array.from(
    fieldsWithin(target),
    ([path, { dataType }]) => [formatPath(path), statedFor(dataType, spellings)] as const,
  );
  return withSettings(target, policy, new Map(stated.filter(([, settings]) => Object.keys(settings).length > 0)));
}

function* textCasts(nodes: readonly StepNode[], parent: Column): Generator<[CastNode, Column]> {
  const columns = visibleChildren(parent);
  for (const node of nodes) {
    if (node.kind === 'nest') yield* textCasts(node.children, columns[node.source.index]);
    else if (node.kind === 'cast' && isText(node.source.field.dataType) && familyOf(node.field.dataType))
      yield [node, columns[node.source.index]];
  }
}

/** Adopts, for each column of text, the one spelling that fits its whole sample. */
export function adoptSpellings(sample: Batch, target: StructType, policy: SettledPolicy): Sampled {
  const adopted = new Map<string, Settings>();
  const findings: string[] = [];
  const hints = new Map<string, string>();
  const casts = [...textCasts(buildTree(sample.type, target, policy, []).children, sample)];
  const spellings = casts.map(([{ field, rules }, column]) => findSpelling(column, field.dataType, rules));
  const hasDecimalCommas = spellings.some(({ settings }) => settings?.decimalSeparator === ',');
  for (const [index, [node, column]] of casts.entries()) {
    const path = formatPath(node.path);
    const { settings, finding } = spellings[index];
    const hint =
      spellings[index].hint ??
      (hasDecimalCommas && !settings && hintBesideDecimalCommas(column, node.field.dataType, node.rules));
    if (settings) adopted.set(path, settings);
    if (finding) findings.push(printable(`Column ${path}: ${finding}`));
    if (hint) hints.set(path, printable(`Column ${path}: ${hint}`));
  }
  return { policy: withSettings(target, policy, adopted), adopted, findings, hints };
}
