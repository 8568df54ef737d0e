import type { Job } from '../pipeline/plan.js';
import { reportBuilderFor, withHint } from '../pipeline/run.js';
import type { RejectError, Report, SourceLocation } from '../reconcile/report.js';
import { describeLocation } from '../reconcile/run/report-builder.js';
import type { RejectedRow } from '../reconcile/run/settle.js';
import { MALFORMED } from './audit.js';
import { type Group, notOnSpark } from './groups.js';
import { countsOf, errorOf, type Found, type FoundRow, type FoundValue, type Spot } from './tally.js';

type Sighting = FoundRow & { readonly group: Group };

const inOrder = (left: Spot, right: Spot): number => left._part - right._part || left._row - right._row;

function errorIn(group: Group, found: FoundValue): RejectError {
  if (found.finding !== MALFORMED) return errorOf(group.findings[found.finding], found);
  const { code, message } = group.errorFor(found.value ?? '');
  return { column: null, code, value: found.value, message };
}

/** Adds up what Spark found in each group, and throws what the embedded engine would. */
export function reportOf(job: Job, groups: readonly Group[], found: readonly Found[]): Report {
  const totals = found.map(({ totals: [only] }) => only);
  const locationAt = ({ _part, _row, _line }: Spot): SourceLocation => ({
    file: job.parts[_part].part.name,
    row: _row,
    ...(_line !== null && { line: _line }),
  });
  const [unusual] = totals.flatMap((each) => each.unusual ?? []).sort(inOrder);
  if (unusual) throw notOnSpark(describeLocation(locationAt(unusual)), unusual.reason);

  const gather = (rowsOf: (each: Found) => readonly FoundRow[]): Sighting[] =>
    found.flatMap((each, at) => rowsOf(each).map((row) => ({ ...row, group: groups[at] }))).sort(inOrder);
  // A tally numbers its rows. Here the numbers are positions in this list.
  const sightings = gather(({ examples }) => examples);
  const examples = sightings.map(({ group, details }, row) => ({ row, ...errorIn(group, details[0]) }));
  const first = (outcome: 'fail' | 'reject'): RejectedRow | undefined => {
    const [sighting] = gather(({ firsts }) => firsts.filter(({ verdict }) => verdict === outcome));
    if (!sighting) return undefined;
    const { group, details } = sighting;
    const outcomeOf = ({ finding }: FoundValue): string | undefined =>
      finding === MALFORMED ? outcome : group.findings[finding].outcome;
    const invalid = new Set([...details.filter((each) => outcomeOf(each) === outcome), ...details.filter(outcomeOf)]);
    return { row: sightings.push(sighting) - 1, errors: Array.from(invalid, (each) => errorIn(group, each)) };
  };
  const sum = (key: 'written' | 'rejected' | 'malformed'): number =>
    totals.reduce((count, each) => count + each[key], 0);
  const tally = {
    written: sum('written'),
    rejected: sum('rejected'),
    malformed: sum('malformed'),
    counts: groups.flatMap(({ findings }, at) => countsOf(findings, totals[at])),
    examples,
    firstReject: first('reject'),
    failure: first('fail'),
  };
  const builder = reportBuilderFor(job);
  for (const [at, group] of groups.entries())
    for (const skipped of [...group.skipped, found[at].skipped ?? {}]) builder.reading.count({ skipped });
  try {
    builder.record(tally, (row) => locationAt(sightings[row]));
  } catch (error) {
    throw tally.failure ? withHint(error, job.parts[sightings[tally.failure.row]._part]) : error;
  }
  return builder.close();
}
