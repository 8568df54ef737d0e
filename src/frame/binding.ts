// What an expression is once it knows its frame's schema.

import type { Batch, Column } from '../columns/column.js';
import type { StructField, StructType } from '../types/model.js';
import type { Path } from '../types/path.js';
import type { Settings } from './settings.js';

/** The frame that an expression is resolved in. */
export interface FrameContext {
  readonly schema: StructType;
  readonly settings: Settings;
  /** The positions of the columns that answer to a name. */
  readonly find: (name: string) => readonly number[];
}

export interface Binding {
  /** The result, under the name that `select` gives it. */
  readonly field: StructField;
  /** The expression as Spark prints it inside another's name. */
  readonly text: string;
  /** Whether the name is the expression's own, which a cast keeps, or only its text. */
  readonly named: boolean;
  /** The column that the values come from, for messages. */
  readonly path: Path;
  /** `firstRow` is the number of the batch's first row in its frame, counted from 1. */
  readonly evaluate: (batch: Batch, firstRow: number) => Column;
}
