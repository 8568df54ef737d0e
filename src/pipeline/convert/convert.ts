import type { Batch } from '../../columns/column.js';
import { padded } from '../../columns/padding.js';
import type { ParsedBlock, TextBlock } from '../../formats/table.js';
import { preparer } from '../../reconcile/plan/prepare.js';
import { requireSource } from '../../reconcile/plan/source-check.js';
import { withoutEmptyText } from '../../reconcile/run/null-markers.js';
import type { Program } from '../../reconcile/run/program.js';
import type { Tally } from '../../reconcile/run/settle.js';
import { processBatch } from '../../reconcile/run/settle.js';
import type { StructType } from '../../types/model.js';
import type { RejectChunk } from '../rejects/forms.js';
import { rejectChunksOf } from '../rejects/forms.js';
import type { Records } from './malformed.js';
import { recordsOf, rejectsWith, tallyWith } from './malformed.js';
import type { PartSpec } from './part-spec.js';
import { withPartitions } from './part-spec.js';

/** What became of one piece of a part. Rows and lines count from 0 within it. */
export interface Converted {
  readonly output?: Batch;
  readonly tally: Tally;
  readonly lines?: Uint32Array;
  readonly rejects: Iterable<RejectChunk>;
}

export interface ConvertedBlock extends Converted, Pick<ParsedBlock, 'consumed' | 'lineCount' | 'mostRows'> {}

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

  batch(piece: Batch, records?: Records): Converted {
    const { spec } = this;
    const batch = padded(withPartitions(piece, spec.partitions), spec.source);
    if (spec.sourceIsFixed) requireSource(spec.source, batch.type, [batch]);
    const program = this.#programFor(batch.type);
    const settled = processBatch(program, spec.emptyIsNull ? withoutEmptyText(batch, program.tree) : batch);
    const tally = records ? tallyWith(settled.tally, records, spec.policy.onInvalid) : settled.tally;
    const output = spec.wantsOutput ? settled.output : undefined;
    if (!spec.rejects || tally.rejected === 0 || tally.failure) return { output, tally, rejects: [] };
    return { output, tally, rejects: rejectChunksOf(rejectsWith(settled.rejects, records), batch, spec.rejects) };
  }

  block(parsed: ParsedBlock): ConvertedBlock {
    const { batch, consumed, lineCount, mostRows, malformed } = parsed;
    const records = malformed.length > 0 ? recordsOf(parsed) : undefined;
    return { ...this.batch(batch, records), lines: (records ?? parsed).lines, consumed, lineCount, mostRows };
  }

  /** Converts a block on the guess that it starts between two records. */
  attempt(block: TextBlock, parse: Parse): ConvertedBlock | undefined {
    try {
      return this.block(parse(block));
    } catch {
      // The block is converted again from its true start, and the error is met then if it is real.
      return undefined;
    }
  }
}
