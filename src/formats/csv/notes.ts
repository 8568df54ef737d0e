import { advise } from '../../errors/advice.js';
import { quote } from '../../errors/quote.js';
import { BACKSLASH, DOUBLE_QUOTE } from '../../scalars/ascii.js';
import type { DialectTrial } from './dialect.js';
import type { CsvLayout } from './layout.js';
import type { Stated } from './options.js';
import { isFigure, isFilled } from './sample.js';

function delimiterNote({ delimiter, width }: DialectTrial, { skipsSpaces }: CsvLayout): string | undefined {
  if (skipsSpaces)
    return `Spaces after each ${quote(delimiter)} are skipped. To keep them, ${advise('delimiter', delimiter)}.`;
  if (delimiter === ',') return undefined;
  if (width === 1)
    return `Read as one column, whose commas are part of its numbers. If they part fields, ${advise('delimiter', ',')}.`;
  return `Fields are parted by ${delimiter === '\t' ? 'tabs' : quote(delimiter)}. If not, ${advise('delimiter')}.`;
}

function escapeNote({ dialect, records }: DialectTrial): string | undefined {
  if (dialect.escape === BACKSLASH)
    return `A backslash marks a quote inside quotes, as in Spark's files. If quotes are doubled, ${advise('escape', '"')}.`;
  // Spark doubles every backslash inside quotes, and doubles no quote.
  const telling = records.flatMap(({ cells }) => cells.filter(({ text, isQuoted }) => isQuoted && /["\\]/.test(text)));
  if (telling.length === 0 || telling.some(({ text }) => /["\\]/.test(text.replaceAll('\\\\', '')))) return undefined;
  return `Two backslashes inside quotes are read as two. If they stand for one, as in Spark's files, ${advise('escape', '\\')}.`;
}

function headerNotes({ records, titles, names }: DialectTrial, { header }: Stated, firstLine: number): string[] {
  if (!header) return [];
  const [{ cells, line }] = records;
  const notes: string[] = [];
  if (titles.length > 0) {
    const title = quote(titles[0].cells.find(isFilled)?.text ?? '');
    notes.push(
      `The header is on line ${firstLine + line}; the lines above it, from ${title}, are skipped. If not, ${advise('skipLines')}.`,
    );
  }
  if (names === 0 && isFigure(cells[0]))
    notes.push(
      `Line ${firstLine + line} is taken for the header, but starts with ${quote(cells[0].text)}. If it is data, ${advise('header', false)}.`,
    );
  return notes;
}

/** A sentence for each way in which the file differs from plain CSV without the caller having said so. */
export function notesOf(trial: DialectTrial, layout: CsvLayout, stated: Stated, firstLine: number): string[] {
  const hasOddQuote = stated.quote === undefined && layout.quote !== DOUBLE_QUOTE;
  return [
    stated.delimiter === undefined && delimiterNote(trial, layout),
    hasOddQuote && `Fields are in single quotes. If not, ${advise('quote', '"')}.`,
    stated.escape === undefined && escapeNote(trial),
    layout.quotedEmptyIsNull &&
      `Every field is quoted, so "" is read as null. To keep it as empty text, ${advise('quote', '"')}.`,
    ...headerNotes(trial, stated, firstLine),
  ].filter((note) => typeof note === 'string');
}
