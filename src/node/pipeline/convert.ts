import type { Batch } from '../../columns/column.js';
import type { ParsedBlock, TextBlock } from '../../formats/table.js';
import { withoutEmptyText } from '../../reconcile/null-markers.js';
import { padded } from '../../reconcile/padding.js';
import { preparer } from '../../reconcile/prepare.js';
import type { Program } from '../../reconcile/program.js';
import { requireSource } from '../../reconcile/source-check.js';
import { judgeBatch, type Tally } from '../../reconcile/verdict.js';
import type { StructType } from '../../types/model.js';
import { type Records, recordsOf, rejectsWith, tallyWith } from './malformed.js';
import { type Handful, handfulsOf } from './reject-forms.js';
import { parserOf, type Setup, type TextFormat, withPartitions } from './setup.js';

/** What became of one piece of a part. Rows and lines count from 0 within it. */
export interface Converted {
  readonly output?: Batch;
  readonly tally: Tally;
  readonly lines?: Uint32Array;
  readonly rejects: Iterable<Handful>;
}

export interface ConvertedBlock extends Converted, Pick<ParsedBlock, 'consumed' | 'lineCount'> {}

/** A thread works on one part at a time, so it keeps one compiled plan. */
let current: { readonly id: number; readonly programFor: (source: StructType) => Program } | undefined;

function programFor({ id, target, policy }: Setup, source: StructType): Program {
  if (current?.id !== id) current = { id, programFor: preparer(target, policy) };
  return current.programFor(source);
}

export function convertBatch(piece: Batch, setup: Setup, records?: Records): Converted {
  const batch = padded(withPartitions(piece, setup.partitions), setup.source);
  if (setup.sourceIsFixed) requireSource(setup.source, batch.type, [batch]);
  const program = programFor(setup, batch.type);
  const verdict = judgeBatch(program, setup.emptyIsNull ? withoutEmptyText(batch, program.tree) : batch);
  const tally = records ? tallyWith(verdict.tally, records, setup.policy.onInvalid) : verdict.tally;
  const output = setup.wantsOutput ? verdict.output : undefined;
  if (!setup.rejects || tally.rejected === 0 || tally.failure) return { output, tally, rejects: [] };
  return { output, tally, rejects: handfulsOf(rejectsWith(verdict.rejects, records), batch, setup.rejects) };
}

export function convertBlock(parsed: ParsedBlock, setup: Setup): ConvertedBlock {
  const { batch, consumed, lineCount, malformed } = parsed;
  const records = malformed.length > 0 ? recordsOf(parsed) : undefined;
  return { ...convertBatch(batch, setup, records), lines: (records ?? parsed).lines, consumed, lineCount };
}

export interface BlockJob {
  readonly block: TextBlock;
  readonly format: TextFormat;
  readonly setup: Setup;
}

/** Converts a block on the guess that it starts between two records. */
export async function attempt({ block, format, setup }: BlockJob): Promise<ConvertedBlock | undefined> {
  try {
    return convertBlock((await parserOf(format))(block), setup);
  } catch {
    // The block is converted again from its true start, and the error is met then if it is real.
    return undefined;
  }
}
