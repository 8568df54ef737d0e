// A bar for each column of the output.

import type { Counter, Report } from '../../reconcile/report.js';
import { parsePath } from '../../types/path.js';
import { counted, grouped } from '../text.js';
import { type Content, type Html, html, list } from './markup.js';

const SHARES = {
  clean: 'clean',
  changed: 'changed',
  null: 'null',
  invalid: 'invalid',
  aside: 'rejected for another column',
} as const;

type Shares = Readonly<Record<keyof typeof SHARES, number>>;

interface Column {
  readonly name: string;
  readonly shares: Shares;
  /** What befell the fields and items within it. */
  readonly within: readonly string[];
}

/** Past this many columns, those with nothing to mend are folded away. */
const MOST_UNFOLDED = 20;
const CHANGES: readonly Counter[] = ['lost', 'trimmed', 'replaced'];

const shareNames = Object.keys(SHARES) as (keyof Shares)[];
const troubleIn = ({ shares }: Column): number => shares.invalid + shares.changed;

/** The shares are of rows. A row may hold several bad items, or a value two changes, so each is capped by what is left. */
function columnOf(name: string, paths: readonly string[], nulls: number, report: Report): Column {
  const { rows, columns, malformed } = report;
  const sum = (counters: readonly Counter[], among = paths): number =>
    among.flatMap((path) => counters.map((counter) => columns[path][counter] ?? 0)).reduce((all, one) => all + one, 0);
  const inner = paths.filter((path) => parsePath(path).length > 1);
  const own = paths.filter((path) => !inner.includes(path));
  const plainNulls = Math.max(0, nulls - sum(['nulled'], own));
  const nulled = Math.min(sum(['nulled']), rows.written - plainNulls);
  const defaults = Math.max(0, sum(['filled'], own) - plainNulls);
  const changed = Math.min(sum(CHANGES) + defaults, rows.written - plainNulls - nulled);
  const setAside = rows.rejected - malformed.count;
  const rejected = Math.min(sum(['invalid']) - sum(['nulled']), setAside);
  const clean = rows.written - plainNulls - nulled - changed;
  const within = inner.flatMap((path) => {
    const [invalid, changes] = [columns[path].invalid, sum(CHANGES, [path])];
    return invalid + changes > 0 ? `${path}: ${grouped(invalid)} invalid, ${grouped(changes)} changed` : [];
  });
  const shares = { clean, changed, null: plainNulls, invalid: rejected + nulled, aside: setAside - rejected };
  return { name, shares, within };
}

function barOf({ name, shares, within }: Column): Html {
  const present = shareNames.filter((share) => shares[share] > 0);
  const words = present.filter((share) => share !== 'aside').map((share) => `${grouped(shares[share])} ${share}`);
  const parts = present.map((share) => html`<i class="${share}" style="flex:${String(shares[share])}"></i>`);
  return html`<div class="column"><b>${name}</b><div class="bar" aria-hidden="true">${parts}</div><small>${words.join(', ') || 'no row was written'}</small>${list(within)}</div>\n`;
}

/** `nulls` has each column of the output, with its nulls in the rows that were written. */
export function columnBars(report: Report, nulls: ReadonlyMap<string, number>): Content {
  const paths = new Map(Array.from(nulls.keys(), (name): [string, string[]] => [name, []]));
  for (const path of Object.keys(report.columns)) paths.get(parsePath(path)[0])?.push(path);
  const columns = Array.from(nulls, ([name, count]) => columnOf(name, paths.get(name) ?? [], count, report));
  const legend = html`<p class="legend quiet">${shareNames.map((share) => html`<span><i class="${share}"></i>${SHARES[share]}</span> `)}</p>`;
  if (columns.length <= MOST_UNFOLDED) return columns.length > 0 && [legend, columns.map(barOf)];
  const worstFirst = columns.toSorted(
    (left, right) => right.shares.invalid - left.shares.invalid || troubleIn(right) - troubleIn(left),
  );
  const shown = worstFirst.slice(0, MOST_UNFOLDED).filter((column) => troubleIn(column) > 0);
  const rest = worstFirst.slice(shown.length);
  const verdict = troubleIn(rest[0]) > 0 ? '' : ' with nothing invalid or changed';
  const summary = `${counted(rest.length, shown.length > 0 ? 'more column' : 'column')}${verdict}`;
  return [legend, shown.map(barOf), html`<details><summary>${summary}</summary>${rest.map(barOf)}</details>`];
}
