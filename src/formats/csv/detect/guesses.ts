// All that is detected in the start of a CSV file, as options, each with a note that names its override.

import { advise } from '../../../errors/advice.js';
import { quote } from '../../../errors/quote.js';
import type { Guess } from '../../table.js';
import { type CsvOptions, isAligned } from '../layout.js';
import type { DialectTrial } from './dialect.js';
import { guessHeaderLines, guessHeaderPrefix, guessNoHeader } from './header-lines.js';
import { isFilled } from './sample.js';
import { guessFormulas, guessQuotedEmpty, guessWidth } from './shape.js';

function delimiterGuess({ guessed, dialect, width }: DialectTrial, { inputFormat }: CsvOptions): Guess | undefined {
  const { delimiter, leadingSpaces } = guessed;
  if (delimiter === undefined) return undefined;
  const settings = { delimiter, ...(leadingSpaces && { leadingSpaces }) };
  const noted = (note: string): Guess => ({ settings, note });
  if (isAligned(dialect)) return noted(`Fields are parted by runs of spaces. If not, ${advise('delimiter')}.`);
  if (leadingSpaces)
    return noted(
      `Spaces after each ${quote(delimiter)} are skipped. To keep them, ${advise('leadingSpaces', 'keep')}.`,
    );
  if (delimiter === ',') return inputFormat === 'tsv' ? { settings } : undefined;
  if (width === 1)
    return noted(
      `Read as one column, whose commas are part of its numbers. If they part fields, ${advise('delimiter', ',')}.`,
    );
  const note = `Fields are parted by ${delimiter === '\t' ? 'tabs' : quote(delimiter)}. If not, ${advise('delimiter')}.`;
  return noted(note);
}

function quoteGuess({ guessed }: DialectTrial): Guess | undefined {
  if (guessed.quote === undefined) return undefined;
  const what =
    guessed.quote === ''
      ? 'Quotes are read as ordinary text, since every line is then a whole record'
      : 'Fields are in single quotes';
  return { settings: { quote: guessed.quote }, note: `${what}. If not, ${advise('quote', '"')}.` };
}

function escapeGuess({ guessed, records }: DialectTrial, stated: CsvOptions): Guess | undefined {
  if (stated.escape !== undefined) return undefined;
  if (guessed.escape !== undefined) {
    const note = `A backslash marks a quote inside quotes, as in Spark's files. If quotes are doubled, ${advise('escape', '"')}.`;
    return { settings: { escape: guessed.escape }, note };
  }
  // Spark doubles every backslash inside quotes, and doubles no quote.
  const telling = records.flatMap(({ cells }) => cells.filter(({ text, isQuoted }) => isQuoted && /["\\]/.test(text)));
  if (telling.length === 0 || telling.some(({ text }) => /["\\]/.test(text.replaceAll('\\\\', '')))) return undefined;
  const note = `Two backslashes inside quotes are read as two. If they stand for one, as in Spark's files, ${advise('escape', '\\')}.`;
  return { settings: {}, note };
}

function titleGuess({ titles }: DialectTrial, line: number, hasHeader: boolean): Guess | undefined {
  if (titles.length === 0) return undefined;
  const title = quote(titles[0].cells.find(isFilled)?.text ?? '');
  const note = `The ${hasHeader ? 'header' : 'first row'} is on line ${line}; the lines above it, from ${title}, are skipped. If not, ${advise('skipLines')}.`;
  return { settings: { skipLines: line - 1 }, note };
}

/** Each way in which the file differs from plain CSV without the caller having said so. The trial starts on `firstLine`. */
export function guessesOf(trial: DialectTrial, stated: CsvOptions, firstLine: number): Guess[] {
  const line = firstLine + trial.records[0].line;
  const noHeader = guessNoHeader(trial, stated, line);
  const hasHeader = (noHeader?.settings.header ?? stated.header) !== false;
  const prefix = hasHeader ? guessHeaderPrefix(trial, stated) : undefined;
  const lines = hasHeader ? guessHeaderLines(trial, { ...stated, ...prefix?.settings }, line) : undefined;
  const body = trial.records.slice(hasHeader ? (lines?.settings.headerLines ?? stated.headerLines ?? 1) : 0);
  return [
    delimiterGuess(trial, stated),
    quoteGuess(trial),
    escapeGuess(trial, stated),
    guessQuotedEmpty(trial, body, stated),
    titleGuess(trial, line, hasHeader),
    noHeader,
    prefix,
    lines,
    hasHeader ? guessWidth(trial, body, stated) : undefined,
    guessFormulas(body, stated),
  ].filter((guess) => guess !== undefined);
}
