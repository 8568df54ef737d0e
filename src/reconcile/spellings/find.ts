// Finds how a column of text spells its numbers or dates. A spelling is adopted only when nothing else can be meant.

import { spelledAs } from '../../casts/text-parsing.js';
import type { Column } from '../../columns/column.js';
import { advise } from '../../errors/advice.js';
import type { DataType } from '../../types/model.js';
import type { ValueSettings } from '../plan/steps.js';
import { dateAdvice, findDateSpelling } from './dates.js';
import { findNumberSpelling, hintAtDotGroups, numberAdvice } from './numbers.js';
import { type Spelling, withoutMarkers } from './trial.js';

const NULL_WORD = /^\s*(n\.?\/?a\.?|#[\w/]+[!?]?|<na>|\(?null\)?|nil|none|nan|nat|missing|unknown|\\N|[-–—.?]+)?\s*$/i;

/** The parsing that a sample of text needs to be read as `target`, or else a hint at them, or nothing. */
export function findSpelling(sample: Column, target: DataType, settings: ValueSettings): Spelling {
  const family = spelledAs(target);
  if (family === undefined || settings.format !== undefined) return {};
  const find = family === 'number' ? findNumberSpelling : findDateSpelling;
  return find(withoutMarkers(sample, target, settings), target, settings);
}

/** For a column that the plain cast suits, in a file where others have decimal commas: its `1.234` is then in doubt. */
export function hintBesideDecimalCommas(sample: Column, target: DataType, settings: ValueSettings): string | undefined {
  const isStated = (settings.format ?? settings.decimalSeparator ?? settings.groupSeparator) !== undefined;
  return spelledAs(target) === 'number' && !isStated ? hintAtDotGroups(sample).hint : undefined;
}

/** A sentence on how to make one text fit `target`, or the empty string. */
export function adviceFor(text: string, target: DataType): string {
  if (text.length > 64) return '';
  if (NULL_WORD.test(text)) return `If it means no value, ${advise('nullValues', text)}.`;
  const family = spelledAs(target);
  if (family === undefined) return '';
  return family === 'number' ? numberAdvice(text.trim(), target) : dateAdvice(text.trim(), target);
}
