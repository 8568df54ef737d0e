import type { Batch } from '../../columns/column.js';
import { padded } from '../../columns/padding.js';
import type { LineCounts, ParsedBlock, TextBlock } from '../../formats/table.js';
import { preparer } from '../../reconcile/plan/prepare.js';
import { requireSource } from '../../reconcile/plan/source-check.js';
import type { EncodedKeys } from '../../reconcile/rules/key-set.js';
import { type FindRepeats, keyChecks } from '../../reconcile/rules/keys.js';
import type { Records } from '../../reconcile/run/malformed.js';
import { recordsOf, rejectsWith, tallyWith } from '../../reconcile/run/malformed.js';
import { withoutEmptyText } from '../../reconcile/run/null-markers.js';
import type { Program } from '../../reconcile/run/program.js';
import type { SettledBatch, Tally } from '../../reconcile/run/settle.js';
import { processBatch } from '../../reconcile/run/settle.js';
import type { StructType } from '../../types/model.js';
import type { RejectChunk } from '../rejects/forms.js';
import { rejectChunksOf } from '../rejects/forms.js';
import type { PartSpec } from './part-spec.js';
import { withPartitions } from './part-spec.js';

/** What became of one piece of a part. Rows and lines count from 0 within it. */
export interface Converted {
  readonly output?: Batch;
  readonly tally: Tally;
  readonly lines?: Uint32Array;
  readonly counts?: LineCounts;
  readonly rejects: Iterable<RejectChunk>;
}

export interface ConvertedBlock extends Converted, Pick<ParsedBlock, 'consumed' | 'lineCount' | 'mostRows'> {
  /** For a block that was converted ahead of its turn: its keys for `unique`, of which none was taken to repeat. */
  readonly keys?: readonly EncodedKeys[];
}

export type Parse = (block: TextBlock) => ParsedBlock;

/** Converts the pieces of one part, on whichever thread holds it. */
export class PartConverter {
  readonly spec: PartSpec;
  readonly #programFor: (source: StructType) => Program;

  /** The calling thread has the part's program already. A worker compiles its own. */
  constructor(spec: PartSpec, program?: Program) {
    this.spec = spec;
    this.#programFor = preparer(spec.target, spec.policy, program);
  }

  /** The positions of the source's columns that the plan has no use for. */
  droppedColumns(): number[] {
    const { extras } = this.#programFor(this.spec.source).tree;
    return extras.flatMap(({ action, source }) => (action === 'drop' && source.path.length === 1 ? source.index : []));
  }

  /** A piece as the plan's source, and what becomes of its rows. */
  settle(piece: Batch, findRepeats: FindRepeats): { batch: Batch; settled: SettledBatch } {
    const { spec } = this;
    const batch = padded(withPartitions(piece, spec.partitions), spec.source);
    if (spec.sourceIsFixed) requireSource(spec.source, batch.type, [batch]);
    const program = this.#programFor(batch.type);
    const source = spec.emptyIsNull ? withoutEmptyText(batch, program.tree) : batch;
    return { batch, settled: processBatch(program, source, keyChecks(program.tree.rules, findRepeats)) };
  }

  batch(piece: Batch, findRepeats: FindRepeats, records?: Records): Converted {
    const { spec } = this;
    const { batch, settled } = this.settle(piece, findRepeats);
    const tally = records ? tallyWith(settled.tally, records, spec.policy.onInvalid) : settled.tally;
    const output = spec.wantsOutput ? settled.output : undefined;
    if (!spec.rejects || tally.rejected === 0 || tally.failure) return { output, tally, rejects: [] };
    return { output, tally, rejects: rejectChunksOf(rejectsWith(settled.rejects, records), batch, spec.rejects) };
  }

  block(parsed: ParsedBlock, findRepeats: FindRepeats): ConvertedBlock {
    const { batch, consumed, lineCount, mostRows, malformed } = parsed;
    const records = malformed.length > 0 ? recordsOf(parsed) : undefined;
    return {
      ...this.batch(batch, findRepeats, records),
      lines: (records ?? parsed).lines,
      counts: parsed.counts,
      consumed,
      lineCount,
      mostRows,
    };
  }

  /** Converts a block on the guess that it starts between two records, and that it repeats no key. */
  attempt(block: TextBlock, parse: Parse): ConvertedBlock | undefined {
    let keys: readonly EncodedKeys[] | undefined;
    const keepKeys: FindRepeats = (found) => {
      keys = found;
      return [];
    };
    try {
      return { ...this.block(parse(block), keepKeys), keys };
    } catch {
      // The block is converted again from its true start, and the error is met then if it is real.
      return undefined;
    }
  }
}
