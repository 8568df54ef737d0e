// A sample of rejected rows, with the bad cells marked.

import { quote, shorten } from '../../errors/quote.js';
import type { Reject, RejectError } from '../../reconcile/report.js';
import { inPlainWords, isGeneralHint } from '../../reconcile/run/hint.js';
import { parsePath } from '../../types/path.js';
import { counted, grouped } from '../text.js';
import { type Content, type Html, html, table } from './markup.js';

const MOST_ROWS = 50;
/** Of those, the rows that are kept for showing an error that no earlier row has. */
const ROWS_FOR_NEW_ERRORS = 25;
const MOST_COLUMNS = 20;
const MOST_ERRORS = 5;

interface SampledRow {
  readonly place: string;
  readonly cells: ReadonlyMap<string, string | null>;
  readonly errors: readonly RejectError[];
}

function cellText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (value instanceof Uint8Array) return counted(value.length, 'byte');
  if (typeof value !== 'object') return shorten(String(value));
  const plain = (_key: string, part: unknown): unknown =>
    typeof part === 'bigint' ? String(part) : part instanceof Map ? [...part] : part;
  return shorten(JSON.stringify(value, plain));
}

/** The headings of the cells that an error is about. */
function headingsOf({ sourceColumn }: RejectError, { cells }: SampledRow): string[] {
  if (sourceColumn === null || sourceColumn === undefined) return [];
  if (cells.has(sourceColumn)) return [sourceColumn];
  const options = sourceColumn.split(' or ');
  return options.map((option) => (cells.has(option) ? option : parsePath(option)[0])).filter((name) => cells.has(name));
}

function whyOf(error: RejectError): Html {
  const { column, value, hint } = error;
  // On a narrow screen the cells are out of sight, so the value is also given here.
  const found = value !== null && (column === null ? `It has ${shorten(value)}.` : `It is ${quote(value)}.`);
  const cure = !isGeneralHint(hint) && hint;
  return html`<p>${inPlainWords(error)}<small>${[found, cure].filter(Boolean).join(' ')}</small></p>`;
}

function rowOf(sampled: SampledRow, headings: readonly string[]): Html {
  const { place, cells, errors } = sampled;
  const bad = new Set(errors.flatMap((error) => headingsOf(error, sampled)));
  const more = errors.length > MOST_ERRORS && `And ${counted(errors.length - MOST_ERRORS, 'more error')}.`;
  const values = headings.map((heading) => {
    const text = cells.get(heading) ?? (cells.has(heading) && html`<small>null</small>`);
    return bad.has(heading) ? html`<td class="bad">${text}</td>` : html`<td>${text}</td>`;
  });
  return html`<tr><td class="place">${place}</td><td class="why">${errors.slice(0, MOST_ERRORS).map(whyOf)}${more}</td>${values}</tr>\n`;
}

/** Keeps the first rejects, and then the first of each new kind, as short text. */
export class RejectSample {
  readonly #input: string;
  readonly #rows: SampledRow[] = [];
  readonly #kinds = new Set<string>();

  constructor(input: string) {
    this.#input = input;
  }

  add({ file, sheet, row, line, values, errors }: Reject): void {
    if (this.#rows.length === MOST_ROWS) return;
    const known = this.#kinds.size;
    for (const { column, rule, code } of errors) this.#kinds.add(JSON.stringify([column, rule, code]));
    if (this.#rows.length >= MOST_ROWS - ROWS_FOR_NEW_ERRORS && this.#kinds.size === known) return;
    const position = line === undefined || sheet !== undefined ? `row ${line ?? row}` : `line ${line}`;
    this.#rows.push({
      place: [file !== this.#input && file, sheet, position].filter(Boolean).join(', '),
      cells: new Map(Object.entries(values).map(([heading, value]) => [heading, cellText(value)])),
      errors,
    });
  }

  /** `total` is the count of all rejects, where the run got as far as knowing it. */
  table(total?: number): Content {
    const rows = this.#rows;
    const all = [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))];
    const bad = new Set(rows.flatMap((row) => row.errors.flatMap((error) => headingsOf(error, row))));
    const headings = all.length > MOST_COLUMNS ? [...new Set([all[0], ...bad, ...all])].slice(0, MOST_COLUMNS) : all;
    const limits = [
      total !== undefined &&
        total > rows.length &&
        `These are ${rows.length} of ${grouped(total)}; --rejects keeps them all.`,
      headings.length < all.length && `${headings.length} of ${grouped(all.length)} columns are shown, bad ones first.`,
    ].filter(Boolean);
    const body = rows.map((row) => rowOf(row, headings));
    return [
      limits.length > 0 && html`<p class="quiet">${limits.join(' ')}</p>`,
      table('Rejected rows', ['Where', 'Why', ...headings], body),
    ];
  }
}
