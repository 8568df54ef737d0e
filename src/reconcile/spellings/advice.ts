// Sentences on how to make a text fit its type. Each names the setting that reads it.

import { spelledAs } from '../../casts/text-parsing.js';
import { advise } from '../../errors/advice.js';
import { quote } from '../../errors/quote.js';
import type { DataType } from '../../types/model.js';
import { isInteger } from '../../types/traits.js';
import { lettersOf, patternsFor } from './date-patterns.js';
import type { Settings } from './evidence.js';
import { type Mark, numeralReader } from './numerals.js';

export const NULL_WORD =
  /^\s*(n\.?\/?a\.?|#[\w/]+[!?]?|<na>|\(?null\)?|nil|none|nan|nat|missing|unknown|\\N|[-–—.?]+)?\s*$/i;
const ENGLISH_MONTH =
  /(?<!\p{L})(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(tember)?|oct(ober)?|nov(ember)?|dec(ember)?)(?!\p{L})/iu;
const MARK_NAMES: Readonly<Record<string, string>> = {
  ',': 'comma',
  '.': 'dot',
  ' ': 'space',
  '\u00a0': 'no-break space',
  '\u202f': 'narrow no-break space',
  "'": 'apostrophe',
  '’': 'apostrophe',
};
const DOT_GROUPS: Settings = { decimalSeparator: ',', groupSeparator: '.' };

let readNumeral: ReturnType<typeof numeralReader> | undefined;

export function meaningOf({ decimalSeparator, groupSeparator }: Settings): string {
  const decimal = decimalSeparator && `the ${MARK_NAMES[decimalSeparator]} is the decimal mark`;
  const group = groupSeparator && `the ${MARK_NAMES[groupSeparator]} groups digits`;
  return [decimal, group].filter(Boolean).join(' and ');
}

/** `If the comma is the decimal mark, pass --decimal-separator ",".` */
export function cureByMarks(marks: Pick<Settings, 'decimalSeparator' | 'groupSeparator'>): string {
  const advice = Object.entries(marks).flatMap(([option, mark]) => (mark ? advise(option, mark) : []));
  return `If ${meaningOf(marks)}, ${advice.join(' and ')}.`;
}

/** The number that a text's digits and signs make, given its decimal mark. */
export function numberIn(text: string, decimal: Mark): number {
  const [digits = ''] = /[.,]?\d([\d.,\s'’]*\d)?(e[-+]?\d+)?/i.exec(text) ?? [];
  const size = Number(digits.replace(decimal === '.' ? /[,\s'’]/g : /[.\s'’]/g, '').replace(',', '.'));
  return /[-−(]/.test(text.replace(digits, '')) ? -size : size;
}

/** What follows a value such as `1.250` in a sentence: its two readings, and the setting for each. */
export function twoReadings(text: string): string {
  const [point, comma] = /\d,\d/.test(text)
    ? [{ groupSeparator: ',' }, { decimalSeparator: ',' }]
    : [{ decimalSeparator: '.' }, DOT_GROUPS];
  return `may be ${numberIn(text, '.')} or ${numberIn(text, ',')}. ${cureByMarks(point)} ${cureByMarks(comma)}`;
}

function numberAdvice(text: string, target: DataType): string {
  readNumeral ??= numeralReader();
  const { symbol, minus, group, decimal, ambiguous } = readNumeral(text) ?? {};
  if (symbol) return `To read it, list ${quote(symbol)} in the column's \`symbols\`.`;
  if (minus && minus !== '-') return "If it is a negative number, set the column's `accounting` to true.";
  if (group === '.' || ambiguous === '.') return cureByMarks(DOT_GROUPS);
  if (ambiguous) return `${cureByMarks({ groupSeparator: ',' })} ${cureByMarks({ decimalSeparator: ',' })}`;
  if (group || decimal === ',')
    return cureByMarks({ ...(decimal === ',' && { decimalSeparator: ',' }), ...(group && { groupSeparator: group }) });
  if (isInteger(target) && /^[-+]?(\d*\.\d+(e[-+]?\d+)?|\d+e[-+]?\d+)$/i.test(text))
    return 'To keep a fraction or an exponent, choose a DECIMAL or a DOUBLE.';
  if (decimal === '.') return cureByMarks({ decimalSeparator: '.' });
  if (/\d\s*%$/.test(text))
    return 'To read 12% as 0.12, set the column\'s `percent` to true; to read it as 12, list "%" in its `symbols`.';
  const unit = /^[-+]?[\d.,]+ ?(\p{L}{1,4})$/u.exec(text)?.[1];
  return unit ? `If ${quote(unit)} is a unit, list it in the column's \`symbols\`.` : '';
}

export const localeCure = (): string => `For month names in another language, ${advise('locale')}.`;
export const formatOption = ({ kind }: DataType): string => (kind === 'date' ? 'dateFormat' : 'timestampFormat');
export const cureByFormats = (formats: readonly string[], target: DataType): string =>
  advise(formatOption(target), ...formats);

export function hasForeignMonth(text: string): boolean {
  return !ENGLISH_MONTH.test(text) && patternsFor([text]).some((pattern) => pattern.includes('MMM'));
}

/** Whether a text's own numbers rule a pattern out, which is cheaper to see than a trial is to run. */
function contradicts(text: string, pattern: string): boolean {
  const letters = lettersOf(pattern);
  if (letters.includes('MMM')) return letters.includes('MMMM') !== (ENGLISH_MONTH.exec(text)?.[0].length ?? 0) > 3;
  if (/ddMM|MMdd/.test(letters)) return Number(text.slice(letters.indexOf('MM')).slice(0, 2)) > 12;
  const numbers = text.match(/\d+/g) ?? [];
  const fields = letters.match(/y+|M|d/g) ?? [];
  return fields.some((letter, nth) => Number(numbers[nth]) > (letter === 'M' ? 12 : letter === 'd' ? 31 : 9999));
}

function dateAdvice(text: string, target: DataType): string {
  if (/^\d{10}(\d{3})?$/.test(text))
    return `If it counts time since 1970, set the column's \`epoch\` to ${text.length > 10 ? 'millis' : 'seconds'}.`;
  if (/^\d{5}[.,]\d+$/.test(text)) return "If it is a spreadsheet's day count, set the column's `epoch` to excel.";
  // The plain cast knows this spelling, so the value itself is wrong.
  if (/^\d{4}-\d\d?-\d\d?([ T][\d:.]+)?$/.test(text)) return '';
  if (hasForeignMonth(text)) return localeCure();
  const formats = patternsFor([text]).filter((pattern) => !contradicts(text, pattern));
  return formats.length === 0 ? '' : `To read it, ${cureByFormats(formats, target)}.`;
}

/** A sentence on how to make one text fit `target`, or the empty string. */
export function adviceFor(text: string, target: DataType): string {
  if (text.length > 96) return '';
  if (NULL_WORD.test(text)) return `If it means no value, ${advise('nullValues', text)}.`;
  const family = spelledAs(target);
  if (family === undefined) return '';
  return family === 'number' ? numberAdvice(text.trim(), target) : dateAdvice(text.trim(), target);
}
