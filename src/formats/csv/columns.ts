// Makes a file's layout from its first records and the options. Nothing is guessed here: whatever was detected arrives
// as options, so a contract that states them reads the file alike.

import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { folded } from '../../types/name-match.js';
import { commonest, isFigure, isFilled, type SampleCell, type SampleRecord } from './detect/sample.js';
import type { CsvLayout, CsvOptions, Dialect, RepeatableHeader } from './layout.js';

/** Padding counts only inside quotes. */
const textOf = ({ text, isQuoted }: SampleCell): string => (isQuoted ? text : text.trim());

/**
 * The names that the lines of a header give, with empty text where they give none. The first line's stand alone if
 * they tell the columns apart, as above a line of units. Otherwise the lines are joined, and a name in any but the
 * last also covers the blanks to its right, as a merged cell does.
 */
export function headerNames(lines: readonly SampleRecord[], prefix = ''): string[] {
  const rows = lines.map(({ cells }) =>
    cells.map((cell, index) => {
      const text = textOf(cell);
      return index === 0 && prefix && text.startsWith(prefix) ? unquoted(text.slice(prefix.length).trim()) : text;
    }),
  );
  const [first] = rows;
  if (rows.length === 1) return first;
  const width = Math.max(...rows.map(({ length }) => length));
  const isNamed = Array.from({ length: width }, (_, index) => rows.some((row) => row[index]));
  const given = first.filter(Boolean);
  if (new Set(given).size === isNamed.filter(Boolean).length) return first;
  const covering = rows.map(() => '');
  return isNamed.map((named, index) => {
    if (!named) return '';
    for (const [nth, row] of rows.entries())
      if (row[index] || nth === rows.length - 1) covering.fill('', nth).splice(nth, 1, row[index] ?? '');
    return covering.filter(Boolean).join(' ');
  });
}

const unquoted = (name: string): string => name.replace(/^"([^"]*)"$/, '$1');

/** As in Spark, a name that a header repeats, in any case, is told apart by its position. */
export function withPositionsOnRepeats(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(folded(name), (counts.get(folded(name)) ?? 0) + 1);
  return names.map((name, position) => {
    if (counts.get(folded(name)) === 1) return name;
    let distinct = `${name}${position}`;
    while (counts.has(folded(distinct))) distinct += `_${position}`;
    counts.set(folded(distinct), 1);
    return distinct;
  });
}

/** Repeated names keep their spelling, unless the caller asks for one of them as inference names it. */
function asExpected(names: string[], expected: readonly string[] = []): string[] {
  const wanted = new Set(expected.map(folded));
  const distinct = withPositionsOnRepeats(names);
  return distinct.some((name, index) => name !== names[index] && wanted.has(folded(name))) ? distinct : names;
}

/** A header of figures, such as the `0,1` that pandas writes, may well be matched by a row of data. */
function repeatable({ cells }: SampleRecord, { repeatedHeaders = 'reject' }: CsvOptions): RepeatableHeader | undefined {
  const keyField = cells.findIndex((cell) => isFilled(cell) && !isFigure(cell) && !/["'\\]/.test(cell.text));
  if (repeatedHeaders === 'keep' || keyField < 0) return undefined;
  return {
    cells: cells.slice(0, cells.findLastIndex(isFilled) + 1).map(({ text }) => text),
    keyField,
    keyBytes: new TextEncoder().encode(cells[keyField].text),
    action: repeatedHeaders,
  };
}

export function layoutOf(records: readonly SampleRecord[], dialect: Dialect, options: CsvOptions): CsvLayout {
  const { header = true, headerLines = 1, unnamedFields = 0, trailingDelimiters = 0 } = options;
  const given = header
    ? [...Array(unnamedFields).fill(''), ...headerNames(records.slice(0, headerLines), options.headerPrefix)]
    : [];
  // Delimiters that end each row may end the header too.
  const named = Math.max(given.findLastIndex(Boolean) + 1, given.length - trailingDelimiters, 1);
  const usual = (): number => commonest(records.map(({ cells }) => cells.length).filter(Boolean)) - trailingDelimiters;
  const columns = options.columnCount ?? (header ? named : Math.max(1, usual()));
  if (columns + trailingDelimiters > LIMITS.columns) {
    const message = `A file may have ${LIMITS.columns} columns, and this one has more. Check its line ends, or ${advise('delimiter')}.`;
    throw new SchemacastError('LIMIT_EXCEEDED', message);
  }
  // A column without a name is named as Spark names it.
  const names = Array.from({ length: columns }, (_, index) => given[index] || `_c${index}`);
  return {
    ...dialect,
    names: asExpected(names, options.expected),
    spareFields: trailingDelimiters,
    quotedEmptyIsNull: options.quotedEmpty === 'missing',
    unwrapsFormulas: options.formulas === 'unwrap',
    blankRows: options.blankRows,
    header: header ? repeatable(records[0], options) : undefined,
    footerLines: options.skipFooter,
  };
}
