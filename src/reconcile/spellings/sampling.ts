// Weighs a sample of one part, column by column. It also puts into a policy the spellings that a caller states.

import { parsingFor, spelledAs } from '../../casts/text-parsing.js';
import { withoutBits } from '../../columns/bitmap.js';
import { type Batch, type Column, isValid, withValidity } from '../../columns/column.js';
import { concatColumns, takeRows } from '../../columns/gather.js';
import { afterWhiteSpace, beforeWhiteSpace } from '../../scalars/white-space.js';
import type { DataType, Json, StructType } from '../../types/model.js';
import { TIMESTAMP } from '../../types/nodes.js';
import { formatPath } from '../../types/path.js';
import { isText, isTimestamp } from '../../types/traits.js';
import { buildTree } from '../plan/planner.js';
import { type CastNode, optionsOf, type StepNode, type StepTree, type ValueSettings } from '../plan/steps.js';
import { fieldsWithin, generalSettings, withSettings } from '../policy/columns.js';
import type { ColumnPolicy, ResolvedPolicy, Spellings } from '../policy/policy.js';
import { compileCleaning } from '../run/cleaning.js';
import { batchLevel, type Level } from '../run/findings.js';
import { levelWithin, sourceColumn } from '../run/sources.js';
import { unpack } from '../run/unpack.js';
import { type DateEvidence, type Order, shownOrder, weighDates } from './dates.js';
import { type Clues, outweighs } from './evidence.js';
import { shownMark, type Verdict } from './numbers.js';
import { type NumberEvidence, weighNumbers } from './weigh-numbers.js';

/** Columns that the target has no place for are evidence too, but a glance at them must do. */
const [MOST_UNUSED_COLUMNS, MOST_UNUSED_ROWS] = [50, 200];

/** What a column tells the others about their input. */
export interface Shown {
  readonly mark?: Verdict;
  readonly order?: Order;
  readonly currency?: string;
}

export interface ColumnEvidence extends Shown {
  readonly path: string;
  /** Its name in the source. */
  readonly name: string;
  readonly target: DataType;
  readonly settings: ValueSettings;
  readonly numbers?: NumberEvidence;
  readonly dates?: DateEvidence;
  /** `throughout` is for a column of fixed width, whose missing values are blanks. */
  readonly padding?: 'some' | 'throughout';
}

/** All that is kept of a part's sample. It is small, since a folder may have thousands of parts. */
export interface PartEvidence {
  readonly policy: ResolvedPolicy;
  readonly clues: Clues;
  readonly columns: readonly ColumnEvidence[];
  readonly unused: readonly Shown[];
}

function statedFor(type: DataType, { dateFormat, timestampFormat, ...marks }: Spellings): ColumnPolicy<Json> {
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

function paddingOf(sample: Column): ColumnEvidence['padding'] {
  const { data, offsets } = sample;
  let [blank, padded, tight] = [0, 0, 0];
  for (let row = 0; row < sample.length; row++) {
    const [start, end] = [offsets[row], offsets[row + 1]];
    if (start === end || !isValid(sample, row)) continue;
    const first = afterWhiteSpace(data, start, end);
    if (first === end) blank++;
    else if (first > start || beforeWhiteSpace(data, first, end) < end) padded++;
    else tight++;
  }
  return blank > 0 && padded > tight ? 'throughout' : padded > 0 ? 'some' : undefined;
}

/** The values that have a spelling: neither a null marker, nor a number that JSON does not quote. */
function spelledValues(column: Column, target: DataType, settings: ValueSettings): Column {
  const { validity, unquoted, length } = column;
  const texts =
    unquoted && spelledAs(target) === 'number' ? withValidity(column, withoutBits(validity, unquoted, length)) : column;
  return compileCleaning(column.type, target, settings)(texts);
}

function weighColumn(
  { path, field, source, settings }: CastNode,
  pieces: readonly Column[],
  clues: Clues,
): ColumnEvidence {
  const target = field.dataType;
  const texts = pieces.map((piece) => spelledValues(piece, target, settings));
  const whole = texts.length === 1 ? texts[0] : concatColumns(texts[0].type, texts);
  const padding = settings.trim === undefined ? paddingOf(whole) : undefined;
  const column = { path: formatPath(path), name: source.field.name, target, settings, padding };
  const sample = padding ? spelledValues(whole, target, { ...settings, trim: true }) : whole;
  if (spelledAs(target) === 'time') {
    const dates = weighDates(sample, target, settings);
    return { ...column, dates, order: shownOrder(dates) };
  }
  const numbers = weighNumbers(sample, settings);
  return { ...column, numbers, mark: shownMark(numbers, clues), currency: numbers.currency?.symbol };
}

function weighUnused(batch: Batch, { extras }: StepTree, policy: ResolvedPolicy, clues: Clues): Shown[] {
  const settings = generalSettings(policy);
  const rows = Array.from({ length: Math.min(batch.length, MOST_UNUSED_ROWS) }, (_, row) => row);
  const texts = extras
    .map(({ source }) => batch.children[source.index])
    .filter(({ type, unquoted }) => isText(type) && !unquoted);
  return texts.slice(0, MOST_UNUSED_COLUMNS).map((column): Shown => {
    const sample = takeRows(column, rows);
    const numbers = weighNumbers(sample, settings);
    // Its type is not known, so it must be plain to see.
    if (numbers.numbers > 2 && outweighs(numbers.numbers, numbers.others)) return { mark: shownMark(numbers, clues) };
    return { order: shownOrder(weighDates(sample, TIMESTAMP, settings)) };
  });
}

const leavesQuestion = ({ numbers, dates }: ColumnEvidence): boolean =>
  numbers ? numbers.ambiguous['.'].count + numbers.ambiguous[','].count > 0 : (dates?.candidates.length ?? 0) > 1;

/** Weighs each column of text that is to become a number or a date, and has no format. */
export function weighSample(
  batches: readonly Batch[],
  target: StructType,
  policy: ResolvedPolicy,
  clues: Clues,
): PartEvidence {
  const trees = batches.map(({ type }) => buildTree(type, target, policy, []));
  const samples = new Map<string, { readonly node: CastNode; readonly pieces: Column[] }>();
  for (const [nth, batch] of batches.entries())
    for (const [node, column] of textCasts(trees[nth].children, batch.children, batchLevel(batch.length))) {
      if (node.settings.format !== undefined) continue;
      const sample = samples.get(formatPath(node.path)) ?? { node, pieces: [] };
      samples.set(formatPath(node.path), sample);
      sample.pieces.push(column);
    }
  const columns = Array.from(samples.values(), ({ node, pieces }) => weighColumn(node, pieces, clues));
  const unused = columns.some(leavesQuestion) ? weighUnused(batches[0], trees[0], policy, clues) : [];
  return { policy, clues, columns, unused };
}
