import { cellAt } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { advise } from '../../errors/advice.js';
import { quote } from '../../errors/quote.js';
import { isoDate } from '../../scalars/time/iso.js';
import type { DataType } from '../../types/model.js';
import { DATE } from '../../types/nodes.js';
import type { ValueSettings } from '../plan/steps.js';
import { patternsFor } from './date-patterns.js';
import { bestOf, findRow, firstRescued, type Spelling, type Trial, textAt, tryReading } from './trial.js';

const MOST_PATTERNS = 12;
const LONGEST_DATE = 64;
/** Spark puts every two-digit year in 2000 to 2099. From 2040-01-01 on, the century before is the likelier one. */
const FIRST_DOUBTFUL_DAY = 25_567;
/** 1800-01-01 to 2200-01-01. Eight digits that give a day outside these are another order, or no date. */
const PLAUSIBLE_DAYS = [-62_091, 84_006];
const ENGLISH_MONTH =
  /(?<!\p{L})(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(tember)?|oct(ober)?|nov(ember)?|dec(ember)?)(?!\p{L})/iu;
const localeCure = (): string => `For month names in another language, ${advise('locale')}.`;

const optionFor = ({ kind }: DataType): string => (kind === 'date' ? 'dateFormat' : 'timestampFormat');
const formatOf = ({ parsing }: Trial): string => parsing.format ?? '';
const hasShortYear = (format: string): boolean => !format.includes('yyyy');

function cureBy(formats: readonly string[], target: DataType): string {
  return advise(optionFor(target), ...formats);
}

/** Five to seven digits would be a far year to Spark's cast, where a file means a spreadsheet's day count or `yyMMdd`. */
function hintAtBareNumbers(sample: Column, target: DataType, plain: Trial): Spelling {
  const text = plain.failures.map((row) => textAt(sample, row)).find((each) => /^\d{5,7}$/.test(each));
  if (text === undefined) return {};
  const cure = `If it is a date, ${advise(optionFor(target))} with a pattern such as "yyMMdd"; if it is a spreadsheet's day count, set the column's \`epoch\` to excel.`;
  return { hint: `${quote(text)} is a bare number, and is not taken for a year. ${cure}` };
}

/** Why a pattern that fits every value is still not to be trusted, if it is not. */
function doubtAbout(format: string, sample: Column, settings: ValueSettings): string | undefined {
  if (!hasShortYear(format) && !/ddMM|MMdd/.test(format)) return undefined;
  const { values, failures } = tryReading(sample, DATE, settings, { format });
  const [first, last] = hasShortYear(format) ? [0, FIRST_DOUBTFUL_DAY] : PLAUSIBLE_DAYS;
  const unread = new Set(failures);
  const dayAt = (row: number): number => cellAt(values, row) as number;
  const row = findRow(sample, (at) => !unread.has(at) && (dayAt(at) < first || dayAt(at) >= last));
  return row === undefined ? undefined : `${quote(textAt(sample, row))} would be read as ${isoDate(dayAt(row))}`;
}

/** The best trials, less those that only differ by `May` being both short and full, or that give absurd years. */
function contendersAmong(trials: readonly Trial[], sample: Column, settings: ValueSettings): Trial[] {
  const best = bestOf(trials);
  const formats = best.map(formatOf);
  const distinct = best.filter(
    (trial) => !formatOf(trial).includes('MMMM') || !formats.includes(formatOf(trial).replace('MMMM', 'MMM')),
  );
  const plausible = distinct.filter(
    (trial) => hasShortYear(formatOf(trial)) || !doubtAbout(formatOf(trial), sample, settings),
  );
  return plausible.length > 0 ? plausible : distinct;
}

export function findDateSpelling(sample: Column, target: DataType, settings: ValueSettings): Spelling {
  const plain = tryReading(sample, target, settings, {});
  if (plain.failures.length === 0) return {};
  const unread = plain.failures.map((row) => textAt(sample, row).trim()).filter(({ length }) => length <= LONGEST_DATE);
  const patterns = patternsFor([...new Set(unread)]).slice(0, MOST_PATTERNS);
  const trials = patterns.map((format) => tryReading(sample, target, settings, { format }));
  const contenders = contendersAmong(
    trials.filter((trial) => firstRescued(plain, trial) !== undefined),
    sample,
    settings,
  );
  const [best] = contenders;
  if (!best) {
    const foreign = settings.locale === undefined ? unread.find(hasForeignMonth) : undefined;
    return foreign
      ? { hint: `${quote(foreign)} has no English month. ${localeCure()}` }
      : hintAtBareNumbers(sample, target, plain);
  }

  const format = formatOf(best);
  const example = firstRescued(plain, best) ?? 0;
  const shown = quote(textAt(sample, example));
  const cure = cureBy(contenders.map(formatOf), target);
  if (best.failures.length > 0) {
    const misfit = textAt(sample, best.failures[0]);
    const language = settings.locale === undefined && hasForeignMonth(misfit) ? ` ${localeCure()}` : '';
    return { hint: `${shown} and ${quote(misfit)} fit no one pattern. To read the first, ${cure}.${language}` };
  }
  if (contenders.length > 1)
    return { hint: `${shown} does not show the order of its day and month. To say which, ${cure}.` };
  const doubt = doubtAbout(format, sample, settings);
  if (doubt) return { hint: `${doubt}. If that is right, ${cure}.` };
  const century = hasShortYear(format) ? ', with years from 2000 to 2099' : '';
  const note = `values such as ${shown} are read as ${quote(format)}${century}. If that is wrong, ${advise(optionFor(target))}.`;
  return { parsing: { format }, note };
}

function hasForeignMonth(text: string): boolean {
  return !ENGLISH_MONTH.test(text) && patternsFor([text]).some((pattern) => pattern.includes('MMM'));
}

/** Whether a text's own numbers rule a pattern out, which is cheaper to see than a trial is to run. */
function contradicts(text: string, pattern: string): boolean {
  if (pattern.includes('MMM')) return pattern.includes('MMMM') !== /\p{L}{4}/u.test(text);
  if (/ddMM|MMdd/.test(pattern)) return Number(text.slice(pattern.indexOf('MM')).slice(0, 2)) > 12;
  const numbers = text.match(/\d+/g) ?? [];
  const letters = pattern.match(/y+|M|d/g) ?? [];
  return letters.some((letter, nth) => Number(numbers[nth]) > (letter === 'M' ? 12 : letter === 'd' ? 31 : 9999));
}

export function dateAdvice(text: string, target: DataType): string {
  if (/^\d{10}(\d{3})?$/.test(text))
    return `If it counts time since 1970, set the column's \`epoch\` to ${text.length > 10 ? 'millis' : 'seconds'}.`;
  if (/^\d{5}[.,]\d+$/.test(text)) return "If it is a spreadsheet's day count, set the column's `epoch` to excel.";
  // The plain cast knows this spelling, so the value itself is wrong.
  if (/^\d{4}-\d\d?-\d\d?([ T][\d:.]+)?$/.test(text)) return '';
  if (hasForeignMonth(text)) return localeCure();
  const formats = patternsFor([text]).filter((pattern) => !contradicts(text, pattern));
  return formats.length === 0 ? '' : `To read it, ${cureBy(formats, target)}.`;
}
