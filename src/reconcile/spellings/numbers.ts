import { type Column, float64s, isValid } from '../../columns/column.js';
import { quote } from '../../errors/quote.js';
import type { DataType } from '../../types/model.js';
import { DOUBLE } from '../../types/nodes.js';
import type { ValueRules } from '../steps.js';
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

const isInteger = ({ kind }: DataType): boolean => ['byte', 'short', 'integer', 'long'].includes(kind);

function meaningOf({ decimalSeparator, groupSeparator }: Settings): string {
  const decimal = decimalSeparator && `the ${MARK_NAMES[decimalSeparator]} is the decimal mark`;
  const group = groupSeparator && `the ${MARK_NAMES[groupSeparator]} groups digits`;
  return [decimal, group].filter(Boolean).join(' and ');
}

/** `If the comma is the decimal mark, pass --decimal-separator "," or set decimalSeparator.` */
function cureBy(settings: Settings): string {
  const { decimalSeparator, groupSeparator } = settings;
  const flags = [
    decimalSeparator && `--decimal-separator "${decimalSeparator}"`,
    groupSeparator && `--group-separator "${groupSeparator}"`,
  ];
  return `If ${meaningOf(settings)}, pass ${flags.filter(Boolean).join(' ')} or set ${Object.keys(settings).join(' and ')}.`;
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

/** `1.000` passes for the integer 1. That is likely wrong where the column also has `250` or `2.500`. */
function hintAtDotGroups(sample: Column): Spelling {
  if (!sample.data.includes(0x2e)) return {};
  const texts = Array.from({ length: sample.length }, (_, row) => (isValid(sample, row) ? textAt(sample, row) : ''));
  const dotted = texts.filter((text) => /\d\./.test(text));
  if (dotted.length === 0 || !dotted.every((text) => GROUPED_BY_DOT.test(text))) return {};
  if (texts.every((text) => !/\d/.test(text) || /\.000\s*$/.test(text))) return {};
  return { hint: `${quote(dotted[0])} is read as ${Number(dotted[0])}. ${cureBy(DOT_GROUPS)}` };
}

export function findNumberSpelling(sample: Column, target: DataType, rules: ValueRules): Spelling {
  if (rules.groupSeparator !== undefined) return {};
  // Readings are tried as doubles: that 1,5 is no integer does not show that the comma groups digits.
  const attempt = (settings: Settings): Trial => tryReading(sample, DOUBLE, rules, settings);
  const plain = attempt({});
  const unread = plain.failures.map((row) => textAt(sample, row)).filter((text) => /\d/.test(text));
  if (unread.length === 0) return isInteger(target) && !rules.decimalSeparator ? hintAtDotGroups(sample) : {};

  const trials = candidatesFor(unread, rules.decimalSeparator).map(attempt);
  const [best, ...rivals] = bestOf(trials.filter((trial) => firstRescued(plain, trial) !== undefined));
  if (!best) return {};
  for (const rival of rivals) {
    const row = firstDisagreement(sample, best, rival);
    if (row === undefined) continue;
    const [one, other] = [best, rival].map(({ values }) => float64s(values)[row]);
    return {
      hint: `${quote(textAt(sample, row))} may be ${one} or ${other}. ${cureBy(best.settings)} ${cureBy(rival.settings)}`,
    };
  }

  const example = firstRescued(plain, best) ?? 0;
  const misread = firstDisagreement(sample, plain, best);
  // Words fit no spelling, so they must not leave 1.234 beside 1.234,50 to the plain cast, which would misread it.
  const misfit = best.failures.find((row) => misread === undefined || /\d/.test(textAt(sample, row)));
  if (misfit === undefined) {
    const reading = `${quote(textAt(sample, example))} is read as ${float64s(best.values)[example]}`;
    const finding = `${meaningOf(best.settings)}, so ${reading}. If not, pass --decimal-separator and --group-separator.`;
    return { settings: best.settings, finding };
  }
  const cause = `${quote(textAt(sample, example))} and ${quote(textAt(sample, misfit))} fit no one spelling`;
  const risk =
    misread === undefined
      ? ''
      : `, and ${quote(textAt(sample, misread))} is read as ${float64s(plain.values)[misread]}`;
  return { hint: `${cause}${risk}. ${cureBy(best.settings)}` };
}

export function numberAdvice(text: string, target: DataType): string {
  const [, group, decimal] = GROUPED.exec(text) ?? [];
  const commaCure = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i.test(text) ? cureBy({ decimalSeparator: ',' }) : '';
  if (group === '.') return cureBy(DOT_GROUPS);
  if (group) {
    const settings = decimal === ',' ? { decimalSeparator: decimal, groupSeparator: group } : { groupSeparator: group };
    return `${cureBy(settings)} ${commaCure}`.trimEnd();
  }
  if (commaCure) return commaCure;
  if (isInteger(target) && /^[-+]?(\d*\.\d+(e[-+]?\d+)?|\d+e[-+]?\d+)$/i.test(text))
    return 'To keep a fraction or an exponent, choose a DECIMAL or a DOUBLE.';
  if (/^[-+]?\$[\d,.]+$/.test(text)) return 'To read the sign, set the column\'s format to one such as "$999,999.99".';
  return /\d/.test(text) && /[\p{Sc}%]/u.test(text) ? 'Remove the unit, or make the column a STRING.' : '';
}
