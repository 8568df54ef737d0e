import type { Column } from '../columns/column.js';
import { parentIndex } from '../columns/nesting.js';
import { SchemacastError } from '../errors/error.js';
import { formatPath, type Path } from '../types/path.js';
import { shownPath } from './names.js';

/** Where a column lies in its frame. */
export interface Place {
  readonly path: Path;
  /** The frame's row, counted from 1, that holds a position of the column. */
  readonly rowOf: (index: number) => number;
}

export function topPlace(firstRow: number): Place {
  return { path: [], rowOf: (index) => firstRow + index };
}

/** The place of one of a nested column's children. */
export function below({ path, rowOf }: Place, parent: Column, name: string): Place {
  return { path: [...path, name], rowOf: (index) => rowOf(parentIndex(parent, index)) };
}

export function valueError(
  code: string,
  place: Place,
  index: number,
  message: string,
  value: unknown,
): SchemacastError {
  const row = place.rowOf(index);
  const details = { path: formatPath(place.path), row, value };
  return new SchemacastError(code, `row ${row}, column ${shownPath(place.path)}: ${message}`, details);
}
