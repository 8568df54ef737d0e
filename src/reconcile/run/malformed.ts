// A malformed record is in no batch, yet counts as a row. Here the two numberings become one.

import type { MalformedRecord, ParsedBlock } from '../../formats/table.js';
import { WHOLE_RECORD } from '../plan/expected.js';
import type { OnInvalid } from '../plan/steps.js';
import { MOST_EXAMPLES } from '../report.js';
import { hintFor } from './hint.js';
import type { RejectedRow, Tally } from './settle.js';

/** A rejected record, and its row in the batch unless it is malformed. */
export interface Rejected extends RejectedRow {
  readonly index?: number;
}

export interface Records {
  /** For each row of the batch, its number among the block's records. */
  readonly numbers: Uint32Array;
  /** The line of each record. */
  readonly lines: Uint32Array;
  readonly malformed: readonly RejectedRow[];
}

function asRejected({ position, code, text, message }: MalformedRecord, nth: number): RejectedRow {
  const error = { column: null, code, value: text, message };
  return { row: position + nth, errors: [{ ...error, ...WHOLE_RECORD, hint: hintFor(error) }] };
}

export function recordsOf({ batch, lines, malformed }: Pick<ParsedBlock, 'batch' | 'lines' | 'malformed'>): Records {
  const numbers = new Uint32Array(batch.length);
  const allLines = new Uint32Array(batch.length + malformed.length);
  for (let row = 0, passed = 0; row < batch.length; row++) {
    while (passed < malformed.length && malformed[passed].position <= row) passed++;
    numbers[row] = row + passed;
    allLines[row + passed] = lines[row];
  }
  for (const [nth, { position, line }] of malformed.entries()) allLines[position + nth] = line;
  return { numbers, lines: allLines, malformed: malformed.map(asRejected) };
}

export function tallyWith(tally: Tally, { numbers, malformed }: Records, onInvalid: OnInvalid): Tally {
  const renumbered = <Item extends { readonly row: number }>(item: Item): Item => ({ ...item, row: numbers[item.row] });
  const earliest = (own: RejectedRow | undefined, other: RejectedRow | undefined): RejectedRow | undefined =>
    own && !(other && other.row < numbers[own.row]) ? renumbered(own) : other;
  const examples = malformed.slice(0, MOST_EXAMPLES).map(({ row, errors }) => ({ row, ...errors[0] }));
  return {
    ...tally,
    rejected: tally.rejected + malformed.length,
    malformed: malformed.length,
    examples: [...tally.examples.map(renumbered), ...examples],
    firstReject: earliest(tally.firstReject, malformed[0]),
    failure: earliest(tally.failure, onInvalid === 'fail' ? malformed[0] : undefined),
  };
}

/** The rejected rows of a batch and the malformed records among them, in order. */
export function* rejectsWith(rejects: Iterable<RejectedRow>, records: Records | undefined): Generator<Rejected> {
  const malformed = records?.malformed ?? [];
  let passed = 0;
  for (const { row: index, errors } of rejects) {
    const row = records?.numbers[index] ?? index;
    while (passed < malformed.length && malformed[passed].row < row) yield malformed[passed++];
    yield { row, index, errors };
  }
  yield* malformed.slice(passed);
}
