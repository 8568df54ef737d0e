// An error in words for the person who must mend the row.

import type { RejectError } from '../report.js';

/** The end of a sentence, or a quoted value, in which none ends. */
const QUOTED_OR_STOP = /"(?:[^"\\]|\\.)*"|\. (?=[A-Z])/g;

/** For an error whose message names no cure. */
export const GENERAL_HINTS = {
  value: 'Correct the value in the source.',
  null: 'Fill the value in, or give the column an `ifNull` or a `default`.',
  rule: 'Correct the row in the source, or change the rule.',
  record: 'Correct the record, minding its quotes and separators.',
} as const;

/** A message states the cause in its first sentence, and the cure in the rest. That of a rule quotes users' own text. */
export function hintFor({ column, rule, value, message }: RejectError): string {
  if (rule !== undefined) return GENERAL_HINTS.rule;
  for (const { 0: found, index } of message.matchAll(QUOTED_OR_STOP))
    if (found === '. ') return message.slice(index + found.length);
  return GENERAL_HINTS[column === null ? 'record' : value === null ? 'null' : 'value'];
}

/** Such as `Unit price: expected a number.` */
export function inPlainWords({ sourceColumn, column, rule, index, expected }: RejectError): string {
  const item = index === undefined ? '' : `, item ${index + 1}`;
  return `${sourceColumn ?? column ?? rule ?? 'Record'}${item}: expected ${expected}.`;
}

export const isGeneralHint = (hint?: string): boolean => Object.values(GENERAL_HINTS).some((text) => text === hint);
