// What a plan may find in a row, and the forms in which a query asks about it.

import type { OnInvalid, StepNode } from '../reconcile/plan/steps.js';
import type { Counter } from '../reconcile/report.js';
import type { Rule } from '../reconcile/rules/rule.js';
import type { Explanation } from '../reconcile/run/findings.js';
import type { Scope } from './scope.js';
import { call, indent } from './text.js';

/** A pass over the items of an array, or the entries of a map. */
export interface Loop {
  readonly items: string;
  readonly item: string;
  readonly scope: Scope;
}

/** SQL for what there is to say about one invalid or changed value. */
export interface Detail {
  /** A broken rule has none. */
  readonly node?: StepNode;
  readonly code: string;
  readonly value: string;
  readonly message: string;
  /** What a changed value became. */
  readonly result?: string;
  /** Why a reader could not carry the value over. */
  readonly reason?: string;
  /** The embedded engine's words, where they follow from the value alone. */
  readonly explain?: (value: string | null) => Explanation;
}

export interface SqlFinding {
  /** The path of a column, or for `broken` the name of its `rule`. */
  readonly path: string;
  readonly counter: Exclude<Counter, 'nulled'> | 'broken';
  readonly rule?: Rule;
  /** What an invalid value leads to. */
  readonly outcome?: OnInvalid;
  /** A condition that is never null. */
  readonly when: string;
  readonly detail?: Detail;
  /** The loops that lead from the row to the value, outermost first. */
  readonly loops: readonly Loop[];
}

export type Detailed = SqlFinding & { readonly detail: Detail };

/** The results of `body` for each item, or null when there is no array or map. */
export function mapped({ items, item, scope }: Loop, body: string): string {
  return call('transform', items, `${item} -> ${scope.close(body)}`);
}

/** Whether a row has the finding. */
function occurs({ when, loops }: SqlFinding): string {
  const any = loops.reduceRight(
    (test, { items, item, scope }) => call('exists', items, `${item} -> ${scope.close(test)}`),
    when,
  );
  return loops.length > 0 ? `${any} IS TRUE` : any;
}

export function anyOccurs(findings: readonly SqlFinding[]): string {
  return findings.map(occurs).join('\nOR ') || 'false';
}

/** How many times a row has the finding. */
export function occurrences({ when, loops }: SqlFinding): string {
  return loops.reduceRight(
    (count, loop) => `coalesce(${call('aggregate', mapped(loop, count), '0', '(_sum, _count) -> _sum + _count')}, 0)`,
    `IF(${when}, 1, 0)`,
  );
}

/** An array with one entry for each time that a row has any of the findings. There must be at least one finding. */
export function entries(findings: readonly Detailed[], entryOf: (finding: Detailed) => string): string {
  // Entries of the row itself share one array, for as long as no loop comes between them.
  const runs: Detailed[][] = [];
  for (const [index, finding] of findings.entries())
    if (finding.loops.length === 0 && findings[index - 1]?.loops.length === 0) runs[runs.length - 1].push(finding);
    else runs.push([finding]);
  const lists = runs.map((run) => {
    const items = run.map((finding) => `IF(${finding.when},\n${indent(entryOf(finding))}, NULL)`);
    if (run[0].loops.length === 0) return call('array', ...items);
    return run[0].loops.reduceRight((inner, loop, depth, { length }) => {
      const list = depth === length - 1 ? mapped(loop, inner) : call('flatten', mapped(loop, inner));
      return call('coalesce', list, 'array()');
    }, items[0]);
  });
  return call('array_compact', lists.length === 1 ? lists[0] : call('concat', ...lists));
}
