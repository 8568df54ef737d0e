import { optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { type CsvOptions, NO_QUOTE } from './layout.js';

/** The options that shape the dialect, checked. What is undefined is to be found. */
export interface Stated {
  readonly delimiter?: string;
  readonly quote?: number;
  readonly escape?: number;
  readonly skipLines?: number;
  readonly header: boolean;
  readonly expected: readonly string[];
}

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

export function statedDialect(options: CsvOptions): Stated {
  const { delimiter, skipLines, header = true, expected = [] } = options;
  if (skipLines !== undefined && !(Number.isSafeInteger(skipLines) && skipLines >= 0))
    refuse('skipLines', 'a whole number from 0 up', skipLines);
  return {
    delimiter: delimiter === undefined ? undefined : delimiterOf(delimiter, options.quote),
    quote: options.quote === '' ? NO_QUOTE : byteOf('quote', options.quote),
    escape: byteOf('escape', options.escape),
    skipLines,
    header,
    expected,
  };
}
