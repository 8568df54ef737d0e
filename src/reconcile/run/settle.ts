// Decides from a batch's findings which rows are written, and counts the rest.

import { type Bitmap, clearBit, countBits, getBit, newBitmap } from '../../columns/bitmap.js';
import type { Batch } from '../../columns/column.js';
import { countNulls } from '../../columns/column.js';
import { filterRows } from '../../columns/gather.js';
import { expectationFor } from '../plan/expected.js';
import type { OnInvalid, StepTree } from '../plan/steps.js';
import { type Counter, MOST_EXAMPLES, type RejectError } from '../report.js';
import { subjectOf } from '../rules/rule.js';
import { type Finding, positionsOf } from './findings.js';
import { hintFor } from './hint.js';
import type { Program, RowCheck } from './program.js';

/** An error and its row, counted from 0 within its batch. */
export interface RowError extends RejectError {
  readonly row: number;
}

export interface RejectedRow {
  readonly row: number;
  readonly errors: readonly RejectError[];
}

/** What a batch adds to a report. Plain data, so that a worker can send it. */
export interface Tally {
  readonly written: number;
  readonly rejected: number;
  /** How many of the rejected rows could not be split into columns. */
  readonly malformed: number;
  /** By the path of a column, or for `broken` by the name of a rule. */
  readonly counts: readonly (readonly [name: string, counter: Counter | 'broken', count: number])[];
  /** For each column of the output, its nulls in the rows that are written. */
  readonly nulls?: readonly number[];
  readonly examples: readonly RowError[];
  readonly firstReject?: RejectedRow;
  /** The first row that stops the run, if one does. The rest of the tally means nothing then. */
  readonly failure?: RejectedRow;
}

export interface SettledBatch {
  readonly output: Batch;
  /** The rows that are written. Null stands for all. */
  readonly kept: Bitmap | null;
  readonly tally: Tally;
  /** In order, and put into words only as they are read. */
  readonly rejects: Iterable<RejectedRow>;
}

const ROWS_EXPLAINED_AT_ONCE = 512;

type Invalid = Finding & { readonly outcome: OnInvalid };

function rowErrorsOf(finding: Finding, positions: readonly number[]): RowError[] {
  const { path, level, explain } = finding;
  if (!explain || positions.length === 0) return [];
  const subject = finding.kind === 'broken' ? subjectOf(finding.rule) : { column: path };
  return explain(positions).map(({ code, value, message }, nth) => ({
    row: level.rowOf(positions[nth]),
    ...subject,
    code,
    value,
    message,
  }));
}

/** As `rowErrorsOf`, with the words for the person who must mend the row. */
function fullErrorsOf(tree: StepTree, finding: Finding, positions: readonly number[]): RowError[] {
  const { indexOf } = finding.level;
  const expectation = expectationFor(tree, finding.path, finding.kind === 'broken' ? finding.rule : undefined);
  return rowErrorsOf(finding, positions).map((error, nth) => ({
    ...error,
    ...expectation,
    hint: hintFor(error),
    ...(indexOf && { index: indexOf(positions[nth]) }),
  }));
}

function* rejectedRows(
  tree: StepTree,
  invalid: readonly Invalid[],
  isRejected: (row: number) => boolean,
): Generator<RejectedRow> {
  const queues = invalid.map((finding) => ({
    finding,
    positions: positionsOf(finding, Infinity, isRejected),
    next: 0,
  }));
  for (
    let end = ROWS_EXPLAINED_AT_ONCE;
    queues.some(({ positions, next }) => next < positions.length);
    end += ROWS_EXPLAINED_AT_ONCE
  ) {
    const errors = new Map<number, RejectError[]>();
    for (const queue of queues) {
      const { finding, positions, next } = queue;
      while (queue.next < positions.length && finding.level.rowOf(positions[queue.next]) < end) queue.next++;
      for (const { row, ...error } of fullErrorsOf(tree, finding, positions.slice(next, queue.next))) {
        if (!errors.has(row)) errors.set(row, []);
        errors.get(row)?.push(error);
      }
    }
    for (const [row, found] of [...errors].sort(([left], [right]) => left - right)) yield { row, errors: found };
  }
}

/** The first row in which an invalid value has the given outcome, with the errors of that outcome first. */
function firstRow(tree: StepTree, invalid: readonly Invalid[], outcome: OnInvalid): RejectedRow | undefined {
  const decisive = invalid.filter((finding) => finding.outcome === outcome);
  const first = Math.min(...decisive.flatMap((finding) => positionsOf(finding, 1).map(finding.level.rowOf)));
  if (first === Infinity) return undefined;
  const [row] = rejectedRows(tree, [...new Set([...decisive, ...invalid])], (candidate) => candidate === first);
  return row;
}

function keptRows(invalid: readonly Invalid[], length: number): Bitmap | null {
  let kept: Bitmap | null = null;
  for (const finding of invalid) {
    if (finding.outcome !== 'reject') continue;
    for (const position of positionsOf(finding)) {
      kept ??= newBitmap(length, true);
      clearBit(kept, finding.level.rowOf(position));
    }
  }
  return kept;
}

function countOf(finding: Finding, accept?: (row: number) => boolean): number {
  if (accept) return positionsOf(finding, Infinity, accept).length;
  return finding.positions ? countBits(finding.positions, finding.level.length) : finding.level.length;
}

function tallyOf(findings: readonly Finding[], isKept?: (row: number) => boolean): Pick<Tally, 'counts' | 'examples'> {
  const counts: Tally['counts'][number][] = [];
  const examples: RowError[] = [];
  for (const finding of findings) {
    // An invalid value or broken rule counts wherever it is. The rest count in written rows, since a reject keeps its originals.
    const accept = 'outcome' in finding ? undefined : isKept;
    counts.push([finding.path, finding.kind, countOf(finding, accept)]);
    if (finding.kind === 'invalid' && finding.outcome === 'null')
      counts.push([finding.path, 'nulled', countOf(finding, isKept)]);
    if (finding.explain) examples.push(...rowErrorsOf(finding, positionsOf(finding, MOST_EXAMPLES, accept)));
  }
  return { counts, examples: examples.sort((left, right) => left.row - right.row) };
}

function settle(tree: StepTree, converted: Batch, findings: readonly Finding[]): SettledBatch {
  const invalid = findings.filter((finding): finding is Invalid => 'outcome' in finding && finding.outcome !== 'warn');
  const kept = keptRows(invalid, converted.length);
  const output = kept ? filterRows(converted, kept) : converted;
  const tally = {
    written: output.length,
    rejected: converted.length - output.length,
    malformed: 0,
    nulls: output.children.map(countNulls),
    ...tallyOf(findings, kept ? (row) => getBit(kept, row) : undefined),
    firstReject: firstRow(tree, invalid, 'reject'),
    failure: firstRow(tree, invalid, 'fail'),
  };
  return { output, kept, tally, rejects: kept ? rejectedRows(tree, invalid, (row) => !getBit(kept, row)) : [] };
}

/**
 * Takes a batch through the three stages: convert its values, check its rows, and settle which are written.
 * `inOrder` holds checks that depend on earlier batches, so only a caller that sees batches in order can give any.
 */
export function processBatch(program: Program, batch: Batch, inOrder: readonly RowCheck[] = []): SettledBatch {
  const { converted, level } = program.convert(batch);
  for (const check of [...program.checks, ...inOrder]) check(converted, level);
  return settle(program.tree, converted, level.findings);
}
