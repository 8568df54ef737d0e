import { SchemacastError } from './error.js';

/**
 * Runs `convert` on all `length` rows, and if that fails, raises the failure of the earliest row. Work goes a column at
 * a time, so a later column may hold an earlier fault: the rows before each failure are tried again until they pass.
 */
export function failingInRowOrder<Result>(length: number, firstRow: number, convert: (end: number) => Result): Result {
  let earliest: SchemacastError | undefined;
  for (let end = length; ; ) {
    try {
      const result = convert(end);
      if (earliest === undefined) return result;
      break;
    } catch (error) {
      if (!(error instanceof SchemacastError) || error.row === undefined || error.row - firstRow >= end) throw error;
      earliest = error;
      end = error.row - firstRow;
    }
  }
  throw earliest;
}
