// Tries readings on a sample with the very conversion that will run, so that the two cannot disagree.

import { compileConversion } from '../../casts/convert.js';
import { getBit } from '../../columns/bitmap.js';
import { cellAt } from '../../columns/cells.js';
import { type Column, isValid } from '../../columns/column.js';
import type { DataType } from '../../types/model.js';
import type { ValueSettings } from '../plan/steps.js';
import { compileCleaning } from '../run/cleaning.js';

export type Settings = Pick<ValueSettings, 'decimalSeparator' | 'groupSeparator'> & { readonly format?: string };

export interface Spelling {
  /** Keys for the column's policy. They come with a `note`, which says what was adopted. */
  readonly parsing?: Settings;
  readonly note?: string;
  /** Why the spelling is not settled, and the setting that settles it. */
  readonly hint?: string;
}

export interface Trial {
  readonly parsing: Settings;
  readonly values: Column;
  /** The rows that it cannot read, ascending. */
  readonly failures: readonly number[];
}

export function withoutMarkers(sample: Column, target: DataType, settings: ValueSettings): Column {
  return compileCleaning(sample.type, target, settings)(sample);
}

export function tryReading(sample: Column, target: DataType, settings: ValueSettings, parsing: Settings): Trial {
  const options = { ...settings, legacy: false, format: undefined, ...parsing };
  const { column, invalid } = compileConversion(sample.type, target, options)(sample);
  const failures: number[] = [];
  if (invalid) for (let row = 0; row < sample.length; row++) if (getBit(invalid, row)) failures.push(row);
  return { parsing, values: column, failures };
}

export const textAt = (sample: Column, row: number): string => cellAt(sample, row) as string;

/** The first row that holds a value and passes a test. */
export function findRow(sample: Column, test: (row: number) => boolean): number | undefined {
  for (let row = 0; row < sample.length; row++) if (isValid(sample, row) && test(row)) return row;
  return undefined;
}

/** The trials that fail least, in their given order. */
export function bestOf(trials: readonly Trial[]): Trial[] {
  const fewest = Math.min(...trials.map(({ failures }) => failures.length));
  return trials.filter(({ failures }) => failures.length === fewest);
}

/** The first row that `plain` cannot read and `other` can. */
export function firstRescued(plain: Trial, other: Trial): number | undefined {
  const failed = new Set(other.failures);
  return plain.failures.find((row) => !failed.has(row));
}
