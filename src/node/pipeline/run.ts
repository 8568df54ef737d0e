import { SchemacastError } from '../../errors/error.js';
import { Ledger } from '../../reconcile/ledger.js';
import { detailsOf, inFile } from '../file-errors.js';
import { openPart } from '../input/open.js';
import { Resources } from '../resources.js';
import { spellingsText } from './carried-spellings.js';
import type { Job, PlannedPart } from './job.js';
import { type Piece, piecesOf } from './pieces.js';
import type { Pool } from './pool.js';
import type { Setup } from './setup.js';
import { hopesOf } from './survey.js';

let nextSetupId = 0;

export interface Run extends Pick<Setup, 'wantsOutput' | 'rejects'> {
  readonly job: Job;
  readonly ledger: Ledger;
  readonly pool: Pool;
  readonly onBytes?: (count: number) => void;
}

export function ledgerOf({ aim, parts, notes }: Job): Ledger {
  const ledger = new Ledger(aim.policy.maxRejects);
  for (const { tree } of parts) ledger.open(tree);
  for (const note of notes) ledger.note(note);
  return ledger;
}

/** A failure in a column whose spelling was left open says so, since that is its likely cause. */
export function withHint(error: unknown, { hints }: PlannedPart): unknown {
  const hint = error instanceof SchemacastError && hints.get(error.path ?? '');
  return hint ? new SchemacastError(error.code, `${error.message}\n${hint}`, detailsOf(error)) : error;
}

/** Converts every part in turn, entering each piece in the ledger before it is given out. */
export async function* runJob({ job, ledger, pool, onBytes, wantsOutput, rejects }: Run): AsyncGenerator<Piece> {
  for (const planned of job.parts) {
    const { part, detected, source, target, policy } = planned;
    const spellings = spellingsText(planned.adopted);
    const sourceIsFixed = job.aim.source !== undefined;
    const setup = {
      id: nextSetupId++,
      source: job.aim.source ?? source,
      sourceIsFixed,
      partitions: part.partitions,
      target,
      policy,
      wantsOutput,
      rejects,
    };
    const opening = { ...detected, options: job.options, ...hopesOf(job.aim), isLast: true, onBytes };
    const resources = new Resources();
    try {
      const opened = await openPart(part, opening, resources);
      for await (const piece of piecesOf(opened, { ...setup, emptyIsNull: opened.kind === 'csv' }, pool, part.name)) {
        // A reader may learn more as it goes, such as the encoding of a file that is ASCII for most of its length.
        if (opened.kind !== 'typed') for (const finding of opened.table.findings) ledger.note(finding);
        ledger.record(piece.tally, piece.placeOf);
        yield { ...piece, spellings };
      }
    } catch (error) {
      throw inFile(withHint(error, planned), part.name);
    } finally {
      await resources.release();
    }
  }
}
