// When most rows are rejected for one cause, a summary leads with it.

import { printable } from '../errors/quote.js';
import type { Report } from '../reconcile/report.js';

/** A sentence on the cause of more than half of all rows' rejection, or none. */
export function mainCause({ rows, columns, malformed, notes }: Report): string[] {
  const causes = [
    { subject: undefined, count: malformed.count, examples: malformed.examples },
    ...Object.entries(columns).map(([subject, { invalid, nulled, examples }]) => ({
      subject,
      count: Math.min(invalid - nulled, rows.rejected),
      examples: examples.filter(({ code }) => code !== 'VALUE_CHANGED'),
    })),
  ];
  const [{ subject, count, examples }] = causes.sort((left, right) => right.count - left.count);
  if (count < 2 || count <= rows.read / 2 || examples.length === 0) return [];
  const share = count === rows.read ? 'All' : 'Most';
  if (subject === undefined) return [printable(`${share} rows are rejected as malformed. ${examples[0].message}`)];
  // A note on what was left in doubt says more than one value's message can.
  const heading = printable(`Column ${subject}: `);
  const hint = notes.findLast(
    (note) => note.startsWith(heading) && / (may be|fit no one|does not show|would be read) /.test(note),
  );
  return [
    printable(
      `${share} rows are rejected for column ${subject}: ${hint?.slice(heading.length) ?? examples[0].message}`,
    ),
  ];
}
