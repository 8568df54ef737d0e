// From the options of reading, stated or found, to a dialect.

import { optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { DOUBLE_QUOTE } from '../../scalars/ascii.js';
import { type CsvOptions, type Dialect, NO_QUOTE } from './layout.js';

function refuse(option: string, wanted: string, value: unknown): never {
  throw new SchemacastError(
    'INVALID_OPTIONS',
    `${optionName(option)} must be ${wanted}, not ${quote(String(value))}.`,
    { value },
  );
}

/** A delimiter as it was typed. A tab is hard to type in a shell, so it has names. */
export function delimiterOf(text: string, quoteMark = '"'): string {
  if (/^(\\t|tab)$/i.test(text)) return '\t';
  if (text === '' || /[\r\n]/.test(text) || (quoteMark !== '' && text.includes(quoteMark)))
    refuse('delimiter', 'one or more characters other than a line end or the quote', text);
  return text;
}

function byteOf(option: string, text: string | undefined): number | undefined {
  if (text === undefined || text === '') return undefined;
  return /^[!-~]$/.test(text) ? text.charCodeAt(0) : refuse(option, 'one visible ASCII character', text);
}

/** The options with what only a CSV reader can check checked, and a tab for the names of one. */
export function checkedOptions(options: CsvOptions): CsvOptions {
  const { delimiter, skipLines } = options;
  if (skipLines !== undefined && !(Number.isSafeInteger(skipLines) && skipLines >= 0))
    refuse('skipLines', 'a whole number from 0 up', skipLines);
  byteOf('quote', options.quote);
  byteOf('escape', options.escape);
  return { ...options, delimiter: delimiter === undefined ? undefined : delimiterOf(delimiter, options.quote) };
}

/** The dialect that the options state. What they leave out is as in plain CSV, or in plain TSV. */
export function dialectOf(options: CsvOptions, returnEndsLine: boolean): Dialect {
  const { delimiter = options.inputFormat === 'tsv' ? '\t' : ',', comment } = options;
  const quoteByte = options.quote === '' ? NO_QUOTE : (byteOf('quote', options.quote) ?? DOUBLE_QUOTE);
  const encoder = new TextEncoder();
  return {
    delimiter: encoder.encode(delimiter),
    quote: quoteByte,
    escape: byteOf('escape', options.escape) ?? quoteByte,
    returnEndsLine,
    skipsSpaces: options.leadingSpaces === 'skip',
    comment: comment ? encoder.encode(comment) : undefined,
    doubtsQuotes: options.quote === undefined,
  };
}
