// Finds how a column of text spells its numbers or dates. A spelling is adopted only when nothing else can be meant.

import type { Column } from '../columns/column.js';
import { quote } from '../errors/quote.js';
import type { DataType } from '../types/model.js';
import { familyOf } from './families.js';
import { dateAdvice, findDateSpelling } from './spellings/dates.js';
import { findNumberSpelling, hintAtDotGroups, numberAdvice } from './spellings/numbers.js';
import { type Spelling, withoutMarkers } from './spellings/trial.js';
import type { ValueRules } from './steps.js';

const NULL_WORD = /^\s*(n\.?\/?a\.?|#[\w/]+[!?]?|<na>|\(?null\)?|nil|none|nan|nat|missing|unknown|\\N|[-–—.?]+)?\s*$/i;

/** The settings that a sample of text needs to be read as `target`, or else a hint at them, or nothing. */
export function findSpelling(sample: Column, target: DataType, rules: ValueRules): Spelling {
  const family = familyOf(target);
  if (family === undefined || rules.format !== undefined) return {};
  const find = family === 'number' ? findNumberSpelling : findDateSpelling;
  return find(withoutMarkers(sample, target, rules), target, rules);
}

/** For a column that the plain cast suits, in a file where others have decimal commas: its `1.234` is then in doubt. */
export function hintBesideDecimalCommas(sample: Column, target: DataType, rules: ValueRules): string | undefined {
  const isStated = (rules.format ?? rules.decimalSeparator ?? rules.groupSeparator) !== undefined;
  return familyOf(target) === 'number' && !isStated ? hintAtDotGroups(sample).hint : undefined;
}

/** A sentence on how to make one text fit `target`, or the empty string. */
export function adviceFor(text: string, target: DataType): string {
  if (text.length > 64) return '';
  if (NULL_WORD.test(text)) return `If it means no value, pass --null-value ${quote(text)} or set nullValues.`;
  const family = familyOf(target);
  if (family === undefined) return '';
  return family === 'number' ? numberAdvice(text.trim(), target) : dateAdvice(text.trim(), target);
}
