// Works out a file's columns from the dialect that suits its start best.

import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import type { DialectTrial } from './dialect.js';
import type { CsvLayout } from './layout.js';
import type { Stated } from './options.js';
import { commonest, isFigure, type SampleCell, type SampleRecord } from './sample.js';

const isBare = ({ text, isQuoted }: SampleCell): boolean => text === '' && !isQuoted;
const widthWithoutBare = ({ cells }: SampleRecord): number => cells.findLastIndex((cell) => !isBare(cell)) + 1;

/** How many columns there are, and how many empty fields follow them, from delimiters at the ends of lines. */
function shapeOf({ records, width }: DialectTrial, header: boolean): { columns: number; spareFields: number } {
  if (!header) return { columns: width, spareFields: 0 };
  const named = Math.max(1, widthWithoutBare(records[0]));
  const rows = records.slice(1).filter(({ cells }) => cells.length > 0);
  if (rows.length === 0) return { columns: named, spareFields: 0 };
  const usual = commonest(rows.map(({ cells }) => cells.length));
  const used = Math.max(named, ...rows.filter(({ cells }) => cells.length === usual).map(widthWithoutBare));
  // A few long rows are a fault in those rows, not the file's habit.
  const isHabit = usual <= width || rows.every(({ cells }) => cells.length !== width);
  if (usual < named || used > width || !isHabit) return { columns: width, spareFields: 0 };
  return { columns: used, spareFields: usual - used };
}

/** Whether even numbers are quoted, and nothing is bare: such a writer has only `""` for a missing value. */
function quotesEverything({ records }: DialectTrial, header: boolean): boolean {
  const isPlainFigure = (cell: SampleCell): boolean => isFigure(cell) && !/^\s|\s$|,/.test(cell.text);
  return (
    records.every(({ cells }) => cells.every(({ isQuoted }) => isQuoted)) &&
    records.slice(header ? 1 : 0).some(({ cells }) => cells.some(isPlainFigure))
  );
}

/** A column is named as Spark names it when the header has no name for it. Padding counts only inside quotes. */
function nameOf(cell: SampleCell | undefined, index: number): string {
  return (cell?.isQuoted ? cell.text : cell?.text.trim()) || `_c${index}`;
}

export function layoutOf(trial: DialectTrial, { header, quote }: Stated): CsvLayout {
  if (trial.width > LIMITS.columns) {
    const message = `A file may have ${LIMITS.columns} columns, and this one has more. Check its line ends, or ${advise('delimiter')}.`;
    throw new SchemacastError('LIMIT_EXCEEDED', message);
  }
  const { columns, spareFields } = shapeOf(trial, header);
  const cells = header ? trial.records[0].cells : [];
  return {
    ...trial.dialect,
    names: Array.from({ length: columns }, (_, index) => nameOf(cells[index], index)),
    spareFields,
    quotedEmptyIsNull: quote === undefined && quotesEverything(trial, header),
  };
}
