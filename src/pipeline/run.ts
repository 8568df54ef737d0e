// The third stage: every row of every part is converted, and counted in the report.

import { detailsOf, SchemacastError } from '../errors/error.js';
import { FORMATS } from '../formats/registry.js';
import { ReportBuilder } from '../reconcile/run/report-builder.js';
import { inFile } from '../storage/errors.js';
import { Resources } from '../storage/resources.js';
import { PartConverter } from './convert/convert.js';
import type { PartSpec } from './convert/part-spec.js';
import { type Piece, piecesOf } from './convert/pieces.js';
import { openPart } from './input/open.js';
import type { Job, PlannedPart } from './plan.js';
import { spellingsText } from './rejects/read-back.js';
import { readerHints } from './run-spec.js';
import type { Pool } from './workers/pool.js';

let nextSpecId = 0;

export interface Run extends Pick<PartSpec, 'wantsOutput' | 'rejects'> {
  readonly job: Job;
  readonly builder: ReportBuilder;
  readonly pool: Pool;
  readonly onBytes?: (count: number) => void;
}

export function reportBuilderFor({ spec, parts, notes }: Job): ReportBuilder {
  const builder = new ReportBuilder(spec.policy.maxRejects);
  for (const { program } of parts) builder.open(program.tree);
  for (const note of notes) builder.note(note);
  for (const { read, guessed } of parts) {
    builder.reading.detected(null, read);
    for (const [path, settings] of guessed) builder.reading.detected(path, settings);
  }
  return builder;
}

/** A failure in a column whose spelling was left open says so, since that is its likely cause. */
export function withHint(error: unknown, { hints }: PlannedPart): unknown {
  const hint = error instanceof SchemacastError && hints.get(error.path ?? '');
  return hint ? new SchemacastError(error.code, `${error.message}\n${hint}`, detailsOf(error)) : error;
}

/** Converts every part in turn, entering each piece in the builder before it is given out. */
export async function* runJob({ job, builder, pool, onBytes, wantsOutput, rejects }: Run): AsyncGenerator<Piece> {
  for (const planned of job.parts) {
    const { part, detected, source, target, policy, program } = planned;
    const spellings = spellingsText(planned.adopted);
    const partSpec: PartSpec = {
      id: nextSpecId++,
      source: job.spec.source ?? source,
      sourceIsFixed: job.spec.source !== undefined,
      partitions: part.partitions,
      emptyIsNull: FORMATS[detected.format].emptyIsNull,
      target,
      policy,
      wantsOutput,
      rejects,
    };
    const opening = {
      ...detected,
      host: job.host,
      options: job.options,
      ...readerHints(job.spec),
      isLast: true,
      onBytes,
    };
    const resources = new Resources();
    try {
      const opened = await openPart(part, opening, resources);
      const converter = new PartConverter(partSpec, program);
      for await (const piece of piecesOf(opened, converter, pool, part.name, builder.seenKeys.findRepeats)) {
        // A reader may learn more as it goes, such as the encoding of a file that is ASCII for most of its length.
        for (const note of opened.table.notes ?? []) builder.note(note);
        builder.reading.detected(null, opened.table.detected);
        if (piece.counts) builder.reading.count(piece.counts);
        if (piece.outside) builder.reading.count({ skipped: piece.outside });
        builder.record(piece.tally, piece.locationOf);
        yield { ...piece, spellings };
      }
      await part.requireUnchanged?.();
    } catch (error) {
      // A file that changes gives all kinds of errors, and none of them names the cause.
      await part.requireUnchanged?.();
      throw inFile(withHint(error, planned), part.name);
    } finally {
      await resources.release();
    }
  }
}
