import { quote } from '../../errors/quote.js';
import { BACKSLASH, DOUBLE_QUOTE } from '../../scalars/ascii.js';
import type { Reading } from './dialect.js';
import type { CsvLayout } from './layout.js';
import type { Stated } from './options.js';
import { isFigure, isFilled } from './sample.js';

function delimiterFinding({ delimiter, width }: Reading, { skipsSpaces }: CsvLayout): string | undefined {
  if (skipsSpaces)
    return `Spaces after each ${quote(delimiter)} are skipped. To keep them, pass --delimiter ${quote(delimiter)}.`;
  if (delimiter === ',') return undefined;
  if (width === 1)
    return 'Read as one column, whose commas are part of its numbers. If they part fields, pass --delimiter ",".';
  return `Fields are parted by ${delimiter === '\t' ? 'tabs' : quote(delimiter)}. If not, pass --delimiter.`;
}

function escapeFinding({ dialect, records }: Reading): string | undefined {
  if (dialect.escape === BACKSLASH)
    return `A backslash marks a quote inside quotes, as in Spark's files. If quotes are doubled, pass --escape '"'.`;
  // Spark doubles every backslash inside quotes, and doubles no quote.
  const telling = records.flatMap(({ cells }) => cells.filter(({ text, isQuoted }) => isQuoted && /["\\]/.test(text)));
  if (telling.length === 0 || telling.some(({ text }) => /["\\]/.test(text.replaceAll('\\\\', '')))) return undefined;
  return `Two backslashes inside quotes are read as two. If they stand for one, as in Spark's files, pass --escape '\\'.`;
}

function headerFindings({ records, titles, names }: Reading, { header }: Stated, firstLine: number): string[] {
  if (!header) return [];
  const [{ cells, line }] = records;
  const findings: string[] = [];
  if (titles.length > 0) {
    const title = quote(titles[0].cells.find(isFilled)?.text ?? '');
    findings.push(
      `The header is on line ${firstLine + line}; the lines above it, from ${title}, are skipped. If not, pass --skip-lines.`,
    );
  }
  if (names === 0 && isFigure(cells[0]))
    findings.push(
      `Line ${firstLine + line} is taken for the header, but starts with ${quote(cells[0].text)}. If it is data, pass --no-header.`,
    );
  return findings;
}

/** A sentence for each way in which the file differs from plain CSV without the caller having said so. */
export function findingsOf(reading: Reading, layout: CsvLayout, stated: Stated, firstLine: number): string[] {
  const hasOddQuote = stated.quote === undefined && layout.quote !== DOUBLE_QUOTE;
  return [
    stated.delimiter === undefined && delimiterFinding(reading, layout),
    hasOddQuote && `Fields are in single quotes. If not, pass --quote '"'.`,
    stated.escape === undefined && escapeFinding(reading),
    layout.quotedEmptyIsNull &&
      `Every field is quoted, so "" is read as null. To keep it as empty text, pass --quote '"'.`,
    ...headerFindings(reading, stated, firstLine),
  ].filter((finding) => typeof finding === 'string');
}
