// Gathers from a run what its HTML page shows beside the report.

import type { RunObserver } from '../pipeline/apply.js';
import { distinctParts, type Job } from '../pipeline/plan.js';
import { stepsOf } from '../reconcile/plan/describe.js';
import type { Reject } from '../reconcile/report.js';
import type { Tally } from '../reconcile/run/settle.js';
import { type Observed, pageOf, type Verdict } from '../reports/html/page.js';
import { RejectSample } from '../reports/html/rejects.js';
import { namesOf } from '../schemas/match.js';

export class PageObserver implements RunObserver {
  readonly path?: string;
  readonly #sample: RejectSample;
  #plans: Observed['plans'] = [];
  #names: readonly string[] = [];
  #nulls: number[] = [];

  constructor(input: string, path?: string) {
    this.path = path;
    this.#sample = new RejectSample(input);
  }

  planned(job: Job): void {
    this.#plans = distinctParts(job).map(({ part, program }) => ({ part: part.name, steps: stepsOf(program.tree) }));
    this.#names = namesOf(job.output.fields);
    this.#nulls = this.#names.map(() => 0);
  }

  counted({ nulls = [] }: Tally): void {
    for (const [index, count] of nulls.entries()) this.#nulls[index] += count;
  }

  rejected(reject: Reject): void {
    this.#sample.add(reject);
  }

  page(verdict: Verdict): string {
    const nulls = new Map(this.#names.map((name, index) => [name, this.#nulls[index]]));
    return pageOf(verdict, { plans: this.#plans, nulls, sample: this.#sample });
  }
}
