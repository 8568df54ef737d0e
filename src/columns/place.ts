import type { ErrorCode } from '../errors/codes.js';
import { SchemacastError } from '../errors/error.js';
import { formatPath, type Path, shownPath } from '../types/path.js';
import type { Column } from './column.js';
import { parentIndex } from './nesting.js';

/** Where a column, or an array of values on its way to one, lies among the rows. */
export interface ValuePath {
  readonly path: Path;
  /** The row, counted from 1, that holds a position of the column. */
  readonly rowOf: (index: number) => number;
}

/** The place of values that are one to a row: the rows themselves, or with a `path` one of their columns. */
export function topPlace(firstRow: number, path: Path = []): ValuePath {
  return { path, rowOf: (index) => firstRow + index };
}

/** The place of one of a nested column's children. */
export function below({ path, rowOf }: ValuePath, parent: Column, name: string): ValuePath {
  return { path: [...path, name], rowOf: (index) => rowOf(parentIndex(parent, index)) };
}

export function valueError(
  code: ErrorCode,
  place: ValuePath,
  index: number,
  message: string,
  value: unknown,
): SchemacastError {
  const row = place.rowOf(index);
  const details = { path: formatPath(place.path), row, value };
  return new SchemacastError(code, `row ${row}, column ${shownPath(place.path)}: ${message}`, details);
}
