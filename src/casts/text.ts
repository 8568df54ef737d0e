import type { Column } from '../columns/column.js';
import { castToText } from './route.js';

/** Spark's ANSI cast to string, for a column of any type. */
export function textOf(column: Column, timeZone: string): Column {
  return castToText(column, { timeZone });
}
