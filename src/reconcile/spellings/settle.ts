// Settles every column of an input. One that leaves its decimal mark or its order of day and month open takes it from
// the nearest columns that show one: those of its own part, then itself in the other parts, then all the rest.

import { printable } from '../../errors/quote.js';
import type { Json, StructType } from '../../types/model.js';
import { withSettings } from '../policy/columns.js';
import type { ColumnPolicy, ResolvedPolicy } from '../policy/policy.js';
import { settleDates } from './dates.js';
import { agreement, type Clues, type Spelling } from './evidence.js';
import { settleNumbers } from './numbers.js';
import type { ColumnEvidence, PartEvidence, Shown } from './sampling.js';

type Settings = ColumnPolicy<Json>;

export interface Sampled {
  readonly policy: ResolvedPolicy;
  /** By column: the settings that were added to it. */
  readonly adopted: ReadonlyMap<string, Settings>;
  /** Those of them that rest on a guess. */
  readonly guessed: ReadonlyMap<string, Settings>;
  /** What was adopted, each a sentence. */
  readonly notes: readonly string[];
  /** By column: why some of its values are in doubt, and the setting that would settle them. */
  readonly hints: ReadonlyMap<string, string>;
  /** Whether a larger sample might settle more. */
  readonly isOpen: boolean;
}

/** Columns by what they show, so that any one of them can be left out quickly. */
class Poll<Key extends keyof Shown> {
  readonly #counts = new Map<Shown[Key], number>();
  readonly #key: Key;

  constructor(key: Key, columns: readonly Shown[]) {
    this.#key = key;
    for (const { [key]: answer } of columns) this.#counts.set(answer, (this.#counts.get(answer) ?? 0) + 1);
  }

  /** What the columns but one agree on. */
  without(own: Shown): Shown[Key] | 'mixed' {
    const others = [...this.#counts].filter(([answer, count]) => count > Number(answer === own[this.#key]));
    return agreement(others.map(([answer]) => answer));
  }
}

const pollsOf = (columns: readonly Shown[]): { readonly [Key in keyof Shown]-?: Poll<Key> } => ({
  mark: new Poll('mark', columns),
  order: new Poll('order', columns),
  currency: new Poll('currency', columns),
});
type Polls = ReturnType<typeof pollsOf>;

function settleColumn(column: ColumnEvidence, circles: readonly Polls[], namesakes: Polls, clues: Clues): Spelling {
  const { target, settings, name, numbers, dates, padding } = column;
  const mark = (): Shown['mark'] => circles.map((polls) => polls.mark.without(column)).find(Boolean);
  let spelling: Spelling = {};
  if (numbers) {
    const hasOtherCurrency = (namesakes.currency.without(column) ?? column.currency) !== column.currency;
    spelling = settleNumbers(numbers, { ...clues, target, settings, elsewhere: mark, hasOtherCurrency });
  } else if (dates) {
    const elsewhere = (): Shown['order'] | 'mixed' => circles.map((polls) => polls.order.without(column)).find(Boolean);
    spelling = settleDates(dates, { ...clues, target, name, elsewhere, hasDecimalCommas: () => mark() === ',' });
  }
  // A cast passes over padding, but a pattern does not, and neither makes a null of blanks.
  if (padding !== 'throughout' && !(padding === 'some' && spelling.parsing?.format)) return spelling;
  const note = spelling.note
    ? `${spelling.note} Padding is dropped.`
    : "padding is dropped, and blanks are null. If not, set the column's `trim` to false.";
  return { ...spelling, parsing: { ...spelling.parsing, trim: true }, note };
}

/** Gives each part's policy the spellings that the evidence of all the parts settles. */
export function settleSpellings(parts: readonly PartEvidence[], target: StructType): Sampled[] {
  const all = pollsOf(parts.flatMap(({ columns, unused }) => [...columns, ...unused]));
  const byPath = new Map<string, ColumnEvidence[]>();
  for (const column of parts.flatMap(({ columns }) => columns))
    if (!byPath.get(column.path)?.push(column)) byPath.set(column.path, [column]);
  const pollsByPath = new Map(Array.from(byPath, ([path, columns]) => [path, pollsOf(columns)]));
  const hasText = new Set(
    [...byPath].flatMap(([path, columns]) => (columns.some(({ numbers }) => numbers?.numbers) ? path : [])),
  );
  // Parts that are alike must get one plan, whichever of them is long.
  const hasMore = parts.some(({ clues }) => clues.hasMore);

  return parts.map(({ policy, columns, unused, clues: { delimiter } }) => {
    const own = pollsOf([...columns, ...unused]);
    const [adopted, guessed] = [new Map<string, Settings>(), new Map<string, Settings>()];
    const notes: string[] = [];
    const hints = new Map<string, string>();
    let isOpen = false;
    for (const column of columns) {
      const { path } = column;
      const namesakes = pollsByPath.get(path) as Polls;
      // Numbers that JSON does not quote have no spelling to guard against.
      const clues = { delimiter, hasMore: hasMore && (delimiter !== undefined || hasText.has(path)) };
      const spelling = settleColumn(column, [own, namesakes, all], namesakes, clues);
      const { parsing = {}, note, hint } = spelling;
      if (Object.keys(parsing).length > 0) {
        adopted.set(path, parsing);
        if (note ?? hint) guessed.set(path, parsing);
      }
      if (note) notes.push(printable(`Column ${path}: ${note}`));
      if (hint) hints.set(path, printable(`Column ${path}: ${hint}`));
      isOpen ||= hint !== undefined || spelling.isOpen === true;
    }
    return { policy: withSettings(target, policy, adopted), adopted, guessed, notes, hints, isOpen };
  });
}
