import { type Column, float64s } from '../../columns/column.js';
import { advise, optionName } from '../../errors/advice.js';
import { quote } from '../../errors/quote.js';
import { POINT } from '../../scalars/ascii.js';
import type { DataType } from '../../types/model.js';
import { DOUBLE } from '../../types/nodes.js';
import { isInteger } from '../../types/traits.js';
import type { ValueSettings } from '../plan/steps.js';
import {
  bestOf,
  findRow,
  firstRescued,
  type Settings,
  type Spelling,
  type Trial,
  textAt,
  tryReading,
} from './trial.js';

const GROUP_MARKS = [',', '.', ' ', '\u00a0', '\u202f', "'", '’'];
const MARK_NAMES: Readonly<Record<string, string>> = {
  ',': 'comma',
  '.': 'dot',
  ' ': 'space',
  '\u00a0': 'no-break space',
  '\u202f': 'narrow no-break space',
  "'": 'apostrophe',
  '’': 'apostrophe',
};
const DOT_GROUPS: Settings = { decimalSeparator: ',', groupSeparator: '.' };
const GROUPED = /^[-+]?[1-9]\d{0,2}([,. \u00a0\u202f'’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;
const GROUPED_BY_DOT = /^\s*[-+]?[1-9]\d{0,2}\.\d{3}\s*$/;

function meaningOf({ decimalSeparator, groupSeparator }: Settings): string {
  const decimal = decimalSeparator && `the ${MARK_NAMES[decimalSeparator]} is the decimal mark`;
  const group = groupSeparator && `the ${MARK_NAMES[groupSeparator]} groups digits`;
  return [decimal, group].filter(Boolean).join(' and ');
}

/** `If the comma is the decimal mark, pass --decimal-separator ",".` */
function cureBy(marks: Settings): string {
  const advice = Object.entries(marks).flatMap(([option, mark]) => (mark ? advise(option, mark) : []));
  return `If ${meaningOf(marks)}, ${advice.join(' and ')}.`;
}

/** Each pair of marks that the unread texts could be using, simplest first. */
function candidatesFor(unread: readonly string[], stated: string | undefined): Settings[] {
  const marks = GROUP_MARKS.filter((mark) => unread.some((text) => text.trim().includes(mark)));
  const groupings = (decimal: string): Settings[] =>
    marks.filter((mark) => mark !== decimal).map((groupSeparator) => ({ groupSeparator }));
  if (stated !== undefined) return groupings(stated);
  return [
    ...groupings('.'),
    ...[{}, ...groupings(','), DOT_GROUPS].map((rest) => ({ decimalSeparator: ',', ...rest })),
  ];
}

/** The first row that two trials both read, as different numbers. */
function firstDisagreement(sample: Column, left: Trial, right: Trial): number | undefined {
  const [ours, theirs] = [float64s(left.values), float64s(right.values)];
  const unread = new Set([...left.failures, ...right.failures]);
  return findRow(sample, (row) => !unread.has(row) && !Object.is(ours[row], theirs[row]));
}

/** A hint for a column in which every dot might group digits, though the plain cast takes it for a decimal mark. */
export function hintAtDotGroups(sample: Column): Spelling {
  if (!sample.data.includes(POINT)) return {};
  const isDotted = (row: number): boolean => /\d\./.test(textAt(sample, row));
  const first = findRow(sample, isDotted);
  const misfit = findRow(sample, (row) => isDotted(row) && !GROUPED_BY_DOT.test(textAt(sample, row)));
  if (first === undefined || misfit !== undefined) return {};
  const text = textAt(sample, first);
  return { hint: `${quote(text)} is read as ${Number(text)}. ${cureBy(DOT_GROUPS)}` };
}

/** `1.000` passes for the integer 1. That is likely wrong where the column also has `250` or `2.500`. */
function hintForIntegers(sample: Column): Spelling {
  const isNotPadded = (row: number): boolean =>
    /\d/.test(textAt(sample, row)) && !/\.000\s*$/.test(textAt(sample, row));
  return findRow(sample, isNotPadded) === undefined ? {} : hintAtDotGroups(sample);
}

export function findNumberSpelling(sample: Column, target: DataType, settings: ValueSettings): Spelling {
  if (settings.groupSeparator !== undefined) return {};
  // Readings are tried as doubles: that 1,5 is no integer does not show that the comma groups digits.
  const attempt = (parsing: Settings): Trial => tryReading(sample, DOUBLE, settings, parsing);
  const plain = attempt({});
  const unread = plain.failures.map((row) => textAt(sample, row)).filter((text) => /\d/.test(text));
  if (unread.length === 0) return isInteger(target) && !settings.decimalSeparator ? hintForIntegers(sample) : {};

  const trials = candidatesFor(unread, settings.decimalSeparator).map(attempt);
  const [best, ...rivals] = bestOf(trials.filter((trial) => firstRescued(plain, trial) !== undefined));
  if (!best) return {};
  for (const rival of rivals) {
    const row = firstDisagreement(sample, best, rival);
    if (row === undefined) continue;
    const [one, other] = [best, rival].map(({ values }) => float64s(values)[row]);
    return {
      hint: `${quote(textAt(sample, row))} may be ${one} or ${other}. ${cureBy(best.parsing)} ${cureBy(rival.parsing)}`,
    };
  }

  const example = firstRescued(plain, best) ?? 0;
  const misread = firstDisagreement(sample, plain, best);
  // Words fit no spelling, so they must not leave 1.234 beside 1.234,50 to the plain cast, which would misread it.
  const misfit = best.failures.find((row) => misread === undefined || /\d/.test(textAt(sample, row)));
  if (misfit === undefined) {
    const reading = `${quote(textAt(sample, example))} is read as ${float64s(best.values)[example]}`;
    const note = `${meaningOf(best.parsing)}, so ${reading}. If not, ${advise('decimalSeparator')} and ${optionName('groupSeparator')}.`;
    return { parsing: best.parsing, note };
  }
  const cause = `${quote(textAt(sample, example))} and ${quote(textAt(sample, misfit))} fit no one spelling`;
  const risk =
    misread === undefined
      ? ''
      : `, and ${quote(textAt(sample, misread))} is read as ${float64s(plain.values)[misread]}`;
  return { hint: `${cause}${risk}. ${cureBy(best.parsing)}` };
}

export function numberAdvice(text: string, target: DataType): string {
  const [, group, decimal] = GROUPED.exec(text) ?? [];
  const commaCure = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i.test(text) ? cureBy({ decimalSeparator: ',' }) : '';
  if (group === '.') return cureBy(DOT_GROUPS);
  if (group) {
    const parsing = decimal === ',' ? { decimalSeparator: decimal, groupSeparator: group } : { groupSeparator: group };
    return `${cureBy(parsing)} ${commaCure}`.trimEnd();
  }
  if (commaCure) return commaCure;
  if (isInteger(target) && /^[-+]?(\d*\.\d+(e[-+]?\d+)?|\d+e[-+]?\d+)$/i.test(text))
    return 'To keep a fraction or an exponent, choose a DECIMAL or a DOUBLE.';
  if (/^(\([\d.,]+\)|[\d.,]+-|[−–][\d.,]+)$/.test(text)) return 'Write a negative number with a plain "-" before it.';
  if (/^[-+]?\$[\d,.]+$/.test(text)) return 'To read the sign, set the column\'s format to one such as "$999,999.99".';
  return /\d/.test(text) && /[\p{Sc}%]/u.test(text) ? 'Remove the unit, or make the column a STRING.' : '';
}
