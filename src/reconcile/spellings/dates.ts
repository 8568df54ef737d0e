// Finds the patterns that a column of dates may have, and settles on one.

import { cellAt } from '../../columns/cells.js';
import { type Column, countNulls } from '../../columns/column.js';
import { advise } from '../../errors/advice.js';
import { quote } from '../../errors/quote.js';
import { isoDate } from '../../scalars/time/iso.js';
import type { DataType } from '../../types/model.js';
import { DATE } from '../../types/nodes.js';
import type { ValueSettings } from '../plan/steps.js';
import { cureByFormats, formatOption, hasForeignMonth, localeCure } from './advice.js';
import { lettersOf, patternsFor } from './date-patterns.js';
import { type Clues, outweighs, type Spelling } from './evidence.js';
import { bestOf, onlyReadBy, type Trial, textAt, tryReading } from './trial.js';

const MOST_PATTERNS = 12;
const LONGEST_DATE = 96;
/** Spark puts every two-digit year in 2000 to 2099. From 2040-01-01 on, the century before is the likelier one. */
const FIRST_DOUBTFUL_DAY = 25_567;
/** 1800-01-01 to 2200-01-01. Eight digits that give a day outside these are another order, or no date. */
const PLAUSIBLE_DAYS = [-62_091, 84_006];

/** Which comes first in a date of numbers alone. A year of four digits leaves no question, and has none. */
export type Order = 'day' | 'month' | 'year';

interface Candidate {
  readonly format: string;
  /** Why it is not to be trusted, though it fits. */
  readonly doubt?: string;
}

export interface DateEvidence {
  /** The patterns that fit best, and equally well. */
  readonly candidates: readonly Candidate[];
  /** A value that they read, and the plain cast does not. */
  readonly example?: string;
  /** Why there is no candidate, where values need one. */
  readonly hint?: string;
}

export interface DateContext extends Clues {
  readonly target: DataType;
  /** The column's name in the source. */
  readonly name: string;
  /** The order of the rest of the input. */
  readonly elsewhere: () => Order | 'mixed' | undefined;
  readonly hasDecimalCommas: () => boolean;
}

const formatOf = ({ parsing }: Trial): string => parsing.format ?? '';
const hasShortYear = (format: string): boolean => !format.includes('yyyy');

export function orderOf(format: string): Order | undefined {
  const letters = lettersOf(format);
  if (/MMM|^\W*yyyy/.test(letters)) return undefined;
  return ({ d: 'day', M: 'month', y: 'year' } as const)[/[dMy]/.exec(letters)?.[0] as 'd' | 'M' | 'y'];
}

/** What a column tells the others. */
export const shownOrder = ({ candidates }: DateEvidence): Order | undefined =>
  candidates.length === 1 ? orderOf(candidates[0].format) : undefined;

/** Five to seven digits would be a far year to Spark's cast, where a file means a spreadsheet's day count or `yyMMdd`. */
function hintAtUnread(unread: readonly string[], target: DataType, { locale }: ValueSettings): string | undefined {
  const foreign = locale === undefined ? unread.slice(0, 100).find(hasForeignMonth) : undefined;
  if (foreign) return `${quote(foreign)} has no English month. ${localeCure()}`;
  const text = unread.find((each) => /^\d{5,7}$/.test(each));
  if (text === undefined) return undefined;
  const cure = `If it is a date, ${advise(formatOption(target))} with a pattern such as "yyMMdd"; if it is a spreadsheet's day count, set the column's \`epoch\` to excel.`;
  return `${quote(text)} is a bare number, and is not taken for a year. ${cure}`;
}

/** The days that a pattern makes of the values that it reads, by row. */
function daysBy(format: string, sample: Column, settings: ValueSettings): Map<number, number> {
  const { values } = tryReading(sample, DATE, settings, { format });
  const days = new Map<number, number>();
  for (let row = 0; row < sample.length; row++) {
    const day = cellAt(values, row);
    if (day !== null) days.set(row, day as number);
  }
  return days;
}

function doubtAbout(format: string, sample: Column, settings: ValueSettings): string | undefined {
  if (!hasShortYear(format) && !/ddMM|MMdd/.test(format)) return undefined;
  const [first, last] = hasShortYear(format) ? [0, FIRST_DOUBTFUL_DAY] : PLAUSIBLE_DAYS;
  const days = daysBy(format, sample, settings);
  const odd = [...days].filter(([, day]) => day < first || day >= last);
  // A stray such as 99991231 is read as it stands. A stray such as 12/31/99 would be a century out.
  if (odd.length === 0 || (!hasShortYear(format) && outweighs(days.size - odd.length, odd.length))) return undefined;
  return `${quote(textAt(sample, odd[0][0]))} would be read as ${isoDate(odd[0][1])}`;
}

/** Of `d/M/yy` and `yy/M/d`, the wrong one has a few days of the month in many years. */
function hasDaysForYears(format: string, sample: Column, settings: ValueSettings): boolean {
  if (!hasShortYear(format)) return false;
  const dates = Array.from(new Set(daysBy(format, sample, settings).values()), isoDate);
  const [years, days] = [0, 2].map((part) => new Set(dates.map((date) => date.split('-')[part])).size);
  return years >= 8 && years >= 4 * days;
}

/** The best trials, less those that only differ by `May` being both short and full, or that give absurd years. */
function contendersAmong(trials: readonly Trial[], sample: Column, settings: ValueSettings): Trial[] {
  const best = bestOf(trials);
  const formats = best.map(formatOf);
  const distinct = best.filter(
    (trial) => !formatOf(trial).includes('MMMM') || !formats.includes(formatOf(trial).replace('MMMM', 'MMM')),
  );
  if (distinct.length < 2) return distinct;
  const plausible = distinct.filter((trial) => {
    const format = formatOf(trial);
    if (hasShortYear(format)) return orderOf(format) !== 'year' || !hasDaysForYears(format, sample, settings);
    return !doubtAbout(format, sample, settings);
  });
  return plausible.length > 0 ? plausible : distinct;
}

/** A value that keeps a pattern from being adopted, since it is one of too many that are spelled otherwise. */
function misfitOf(best: Trial, plain: Trial, trials: readonly Trial[], sample: Column): number | undefined {
  const order = orderOf(formatOf(best));
  const reordered = trials.filter((trial) => order && (orderOf(formatOf(trial)) ?? order) !== order);
  for (const rival of [plain, ...reordered]) {
    const theirs = onlyReadBy(rival, best);
    if (theirs.length > 0 && !outweighs(onlyReadBy(best, rival).length, theirs.length)) return theirs[0];
  }
  // Words such as `N/A` fit no pattern, and so speak against none.
  const strays = best.failures.filter((row) => /\d/.test(textAt(sample, row)));
  return strays.length < sample.length - countNulls(sample) - best.failures.length ? undefined : strays[0];
}

export function weighDates(sample: Column, target: DataType, settings: ValueSettings): DateEvidence {
  const plain = tryReading(sample, target, settings, {});
  const unread = plain.failures.map((row) => textAt(sample, row)).filter(({ length }) => length <= LONGEST_DATE);
  if (unread.length === 0) return { candidates: [] };
  const trials = patternsFor(unread)
    .slice(0, MOST_PATTERNS)
    .map((format) => tryReading(sample, target, settings, { format }))
    .filter((trial) => onlyReadBy(trial, plain).length > 0);
  const contenders = contendersAmong(trials, sample, settings);
  const [best] = contenders;
  if (!best) return { candidates: [], hint: hintAtUnread(unread, target, settings) };

  const example = textAt(sample, onlyReadBy(best, plain)[0]);
  // The plain cast is right where nearly all values fit it.
  if (outweighs(onlyReadBy(plain, best).length, onlyReadBy(best, plain).length)) return { candidates: [] };
  const misfit = misfitOf(best, plain, trials, sample);
  if (misfit !== undefined) {
    const text = textAt(sample, misfit);
    const language = settings.locale === undefined && hasForeignMonth(text) ? ` ${localeCure()}` : '';
    const cure = `To read the first, ${cureByFormats(contenders.map(formatOf), target)}; a list in the column's \`format\` reads several.`;
    return { candidates: [], hint: `${quote(example)} and ${quote(text)} fit no one pattern. ${cure}${language}` };
  }
  const candidates = contenders
    .map(formatOf)
    .map((format) => ({ format, doubt: doubtAbout(format, sample, settings) }));
  return { candidates, example };
}

/** The order that a name such as `Date (dd/mm/yyyy)` states. */
function orderInName(name: string): Order | undefined {
  const letters = /(?<!\p{L})(yy\W?mm\W?dd|(?:dd|tt|jj)\W?mm|mm\W?dd)(?:\W?[yja]{2,4})?(?!\p{L})/iu.exec(name)?.[1];
  return letters === undefined ? undefined : /^y/i.test(letters) ? 'year' : /^m/i.test(letters) ? 'month' : 'day';
}

function likelyOrder({ candidates }: DateEvidence, context: DateContext): Order | 'mixed' | undefined {
  const stated = orderInName(context.name) ?? context.elsewhere();
  if (stated) return stated;
  // Where commas are decimal marks, a date with dots starts with the day.
  const isDotted = candidates.some(({ format }) => format.startsWith('d.'));
  return isDotted && (context.delimiter === ';' || context.hasDecimalCommas()) ? 'day' : undefined;
}

export function settleDates(evidence: DateEvidence, context: DateContext): Spelling {
  const { candidates, example = '', hint } = evidence;
  if (candidates.length === 0) return { hint };
  const order = candidates.length > 1 ? likelyOrder(evidence, context) : undefined;
  const ordered = candidates.filter(({ format }) => order !== undefined && orderOf(format) === order);
  const left = ordered.length > 0 ? ordered : candidates;
  const cure = cureByFormats(
    left.map(({ format }) => format),
    context.target,
  );
  const shown = quote(example);
  if (left.length > 1) return { hint: `${shown} does not show the order of its day and month. To say which, ${cure}.` };
  const [{ format, doubt }] = left;
  if (doubt) return { hint: `${doubt}. If that is right, ${cure}.` };
  const century = hasShortYear(format) ? ', with years from 2000 to 2099' : '';
  const reason = candidates.length > 1 ? ', going by the rest of the input' : '';
  const note = `values such as ${shown} are read as ${quote(format)}${century}${reason}. If that is wrong, ${advise(formatOption(context.target))}.`;
  return { parsing: { format }, note };
}
