// Tries readings on a sample with the very conversion that will run, so that the two cannot disagree.

import { compileConversion } from '../../casts/convert.js';
import { getBit } from '../../columns/bitmap.js';
import { cellAt } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import type { DataType } from '../../types/model.js';
import type { ValueSettings } from '../plan/steps.js';
import type { Settings } from './evidence.js';

export interface Trial {
  readonly parsing: Settings;
  readonly values: Column;
  /** The rows that it cannot read, ascending. */
  readonly failures: readonly number[];
}

export function tryReading(sample: Column, target: DataType, settings: ValueSettings, parsing: Settings): Trial {
  const options = { ...settings, legacy: false, format: undefined, ...parsing };
  const { column, invalid } = compileConversion(sample.type, target, options)(sample);
  const failures: number[] = [];
  if (invalid) for (let row = 0; row < sample.length; row++) if (getBit(invalid, row)) failures.push(row);
  return { parsing, values: column, failures };
}

export const textAt = (sample: Column, row: number): string => cellAt(sample, row) as string;

/** The trials that fail least, in their given order. */
export function bestOf(trials: readonly Trial[]): Trial[] {
  const fewest = Math.min(...trials.map(({ failures }) => failures.length));
  return trials.filter(({ failures }) => failures.length === fewest);
}

/** The rows that one trial reads and another does not. */
export function onlyReadBy(trial: Trial, other: Trial): number[] {
  const failed = new Set(trial.failures);
  return other.failures.filter((row) => !failed.has(row));
}
