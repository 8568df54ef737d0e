// Tells a header from the titles above it. Skipping a line of data would lose it, so each skip needs evidence.

import { loosened } from '../../../types/name-match.js';
import { commonest, isFigure, isFilled, isOneNumber, type SampleRecord, usedWidth } from './sample.js';

const COMMENT_MARK = /^(#+|\/\/|--|%)/;

/** Counts the expected names that a record holds. */
export function nameCounter(expected: readonly string[]): (record: SampleRecord) => number {
  const wanted = new Set(expected.map(loosened));
  wanted.delete('');
  if (wanted.size === 0) return () => 0;
  return ({ cells }) => {
    const names = cells.map(({ text }) => loosened(text));
    return new Set([...names, names[0]?.replace(COMMENT_MARK, '')].filter((name) => wanted.has(name))).size;
  };
}

const isComment = ({ cells }: SampleRecord): boolean => COMMENT_MARK.test(cells[0]?.text ?? '') && !cells[0].isQuoted;

/** The first record as wide as the table, if those above it have other widths and something marks them off from it. */
function headerByShape(records: readonly SampleRecord[]): number {
  const widths = records.map(({ cells }) => cells.length);
  const width = commonest(widths.slice(widths.length >> 1).reverse());
  const body = records.filter(({ cells }) => cells.length === width);
  const used = Math.max(...body.map(usedWidth));
  // Several lines of one greater width are a table of their own.
  const isWideTitle = (record: SampleRecord): boolean =>
    width > 1 && usedWidth(record) > width && widths.filter((each) => each === record.cells.length).length < 3;
  const isTitle = (record: SampleRecord): boolean =>
    record.cells.length < used ||
    isWideTitle(record) ||
    usedWidth(record) <= Math.max(1, used / 2) ||
    (isComment(record) && record.cells.length !== width);
  const index = records.findIndex((record) => !isTitle(record));
  if (index <= 0) return 0;
  const [above, header, below] = [records.slice(0, index), records[index], records.slice(index + 1)];
  const isMarkedOff = header.followsBlank || usedWidth(above[index - 1]) === 0 || above.every(isComment);
  const mayBeHeader = ({ cells }: SampleRecord): boolean => cells.length === width && cells.filter(isFilled).length > 1;
  if (above.every((record) => isComment(record) && record.cells.length !== width)) {
    const isCommentedHeader = usedWidth(above[index - 1]) === used && used > 1;
    return isCommentedHeader ? index - 1 : index;
  }
  // A table of figures alone may have a title and no header.
  const isAllFigures = width > 1 && below.length > 1 && header.cells.every(isFigure) && !body.every(isOneNumber);
  if (isAllFigures && above.every(({ cells }) => cells.length === 1)) return index;
  // Years may name columns, though seldom the first.
  if (isMarkedOff && !isFigure(header.cells[0]) && !above.some(mayBeHeader)) return index;
  const headsFigures = !header.cells.some(isFigure) && below.some(({ cells }) => cells.some(isFigure));
  return headsFigures && !above.some(({ fault }) => fault) ? index : 0;
}

/** The position of the header among the first records of a file. */
export function findHeader(records: readonly SampleRecord[], countNames: (record: SampleRecord) => number): number {
  const counts = records.map(countNames);
  const most = Math.max(0, ...counts);
  const byShape = headerByShape(records);
  if (most === 0) return byShape;
  const byName = counts.indexOf(most);
  // A title may hold a column's name, and so may a value, so one name proves little.
  if (counts[byShape] === most) return byName < byShape && most > 1 ? byName : byShape;
  if (byName < byShape || most > 1) return byName;
  const { cells, followsBlank } = records[byName];
  const isUnlikeAbove = records.slice(0, byName).every((above) => above.cells.length !== cells.length);
  return followsBlank || isUnlikeAbove ? byName : byShape;
}
