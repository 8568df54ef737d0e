// Settles how a column spells its numbers. docs/reference/spellings.md states these rules for users.

import { advise, capitalized, optionName } from '../../errors/advice.js';
import { quote } from '../../errors/quote.js';
import type { DataType } from '../../types/model.js';
import { isInteger } from '../../types/traits.js';
import type { ValueSettings } from '../plan/steps.js';
import { cureByMarks, meaningOf, numberIn, twoReadings } from './advice.js';
import { type Clues, outweighs, type Settings, type Spelling } from './evidence.js';
import { type Mark, otherMark } from './numerals.js';
import type { NumberEvidence } from './weigh-numbers.js';

/** A decimal mark, or `mixed` where there are signs of both. */
export type Verdict = Mark | 'mixed' | undefined;

export interface NumberContext extends Clues {
  readonly target: DataType;
  readonly settings: ValueSettings;
  /** The decimal mark of the rest of the input. */
  readonly elsewhere: () => Verdict;
  /** Whether another part has this column in another currency. */
  readonly hasOtherCurrency?: boolean;
}

/** The mark for which the column's own values speak, if strays aside they agree. */
function witnessedMark({ witnesses }: NumberEvidence): Verdict {
  const [points, commas] = [witnesses['.'].count, witnesses[','].count];
  if (points + commas === 0) return undefined;
  return outweighs(points, commas) ? '.' : outweighs(commas, points) ? ',' : 'mixed';
}

/** What a column tells the others. One odd value among many tells them nothing, and one alone only casts doubt. */
export function shownMark(evidence: NumberEvidence, { delimiter }: Clues): Verdict {
  const mark = witnessedMark(evidence);
  if (mark !== ',' || evidence.witnesses[','].count > 1 || evidence.groups.size > 0) return mark;
  if (evidence.numbers > 4) return undefined;
  return delimiter === ';' ? ',' : 'mixed';
}

/** For a column whose values speak for `mark`, but are few beside those that would then be a thousand times larger. */
function withFewWitnesses(mark: Mark, evidence: NumberEvidence, { elsewhere, delimiter }: NumberContext): Verdict {
  const witnesses = evidence.witnesses[mark].count;
  const regrouped = evidence.ambiguous[otherMark(mark)].count;
  const areStrays = outweighs(regrouped, witnesses);
  const outside = elsewhere();
  if (outside === mark) return mark;
  if (mark === '.') return areStrays || outside !== undefined || delimiter === ';' ? 'mixed' : '.';
  if (outside === undefined && delimiter === ';' && !areStrays) return ',';
  // A writer of three decimals gives them to every value, so whole numbers among them are a second sign.
  const standsWell =
    regrouped > 1 && (outside === '.' || evidence.small === 0 || (witnesses === 1 && delimiter !== ';'));
  return standsWell ? '.' : 'mixed';
}

/** For a column whose only marks are those of `1.250` or `1,250`, where the rest of the input shows no one mark. */
function byTypeAndDelimiter(
  seen: Mark,
  evidence: NumberEvidence,
  { target, delimiter, elsewhere }: NumberContext,
): Verdict {
  const { small, large, ambiguous } = evidence;
  const { count, fractional } = ambiguous[seen];
  const isDivided = elsewhere() === 'mixed';
  // A writer that groups digits does so in every large number.
  const mayGroup = large === 0 || outweighs(count, large);
  const lacksDecimals = target.kind === 'decimal' && target.scale < 3;
  if (seen === ',') {
    if (delimiter === ';') return isInteger(target) || lacksDecimals || isDivided ? 'mixed' : ',';
    const needsGroups = isInteger(target) ? fractional + small > 0 : lacksDecimals && fractional > 0 && small > 0;
    return mayGroup && needsGroups ? '.' : 'mixed';
  }
  if (isInteger(target)) {
    const hasSigns = delimiter === ';' || isDivided;
    if (mayGroup && fractional > 0 && (hasSigns || (count > 1 && small > 0))) return ',';
    return hasSigns || small + large + fractional > 0 ? 'mixed' : '.';
  }
  return isDivided || (delimiter === ';' && mayGroup && (lacksDecimals || small > 0)) ? 'mixed' : '.';
}

/** The column's decimal mark. With `mixed`, a value such as `1.250` is in doubt; with undefined, no value has a mark. */
function settledMark(evidence: NumberEvidence, context: NumberContext): Verdict {
  const { witnesses, ambiguous, groups } = evidence;
  const own = witnessedMark(evidence);
  if (own === 'mixed') return own;
  if (own) {
    const regrouped = ambiguous[otherMark(own)].count;
    // A value with both marks, as `1.234,50`, can hardly be a slip.
    const isUnmistakable = groups.has(otherMark(own));
    const areFew = regrouped > 0 && (witnesses[own].count === 1 || outweighs(regrouped, witnesses[own].count));
    return areFew && !isUnmistakable ? withFewWitnesses(own, evidence, context) : own;
  }
  const seen = (['.', ','] as const).filter((mark) => ambiguous[mark].count > 0);
  if (seen.length === 0) return undefined;
  const outside = context.elsewhere();
  if (outside === '.' || outside === ',') return outside;
  const usual = seen.find((mark) => outweighs(ambiguous[mark].count, ambiguous[otherMark(mark)].count));
  return usual ? byTypeAndDelimiter(usual, evidence, context) : 'mixed';
}

/** The commonest group mark beside a decimal mark, with an example. */
function groupBeside(
  decimal: Mark,
  { groups, ambiguous }: NumberEvidence,
  isInDoubt: boolean,
): readonly [string, string] | undefined {
  const other = otherMark(decimal);
  const marks = new Map(groups);
  if (!isInDoubt && ambiguous[other].count > 0)
    marks.set(other, {
      ...ambiguous[other],
      ...groups.get(other),
      count: ambiguous[other].count + (groups.get(other)?.count ?? 0),
    });
  const [best] = [...marks]
    .filter(([mark]) => mark !== decimal)
    .sort(([, left], [, right]) => right.count - left.count);
  return best && [best[0], best[1].example ?? ''];
}

/** For a column with no marks in its sample: what keeps a later `12.000` from being read on a guess. */
function guardOf({ target, delimiter, elsewhere }: NumberContext): Settings {
  const outside = elsewhere();
  if (outside === '.') return {};
  if (outside === ',' && !isInteger(target)) return { decimalSeparator: ',' };
  return isInteger(target) || outside === 'mixed' || delimiter === ';' ? { rejectAmbiguous: true } : {};
}

function doubtIn({ witnesses, ambiguous }: NumberEvidence, decimal: Mark): string {
  const example = ambiguous['.'].example ?? ambiguous[','].example;
  if (example !== undefined) return `${quote(example)} ${twoReadings(example)}`;
  const [read, unread] = [decimal, otherMark(decimal)].map((mark) => quote(witnesses[mark].example ?? ''));
  return `${read} and ${unread} fit no one spelling. ${cureByMarks({ decimalSeparator: otherMark(decimal) })}`;
}

function marksOf(evidence: NumberEvidence, context: NumberContext): Spelling {
  const { settings, hasMore } = context;
  if (settings.groupSeparator !== undefined) return {};
  const { witnesses, ambiguous } = evidence;
  const stated = settings.decimalSeparator as Mark | undefined;
  const verdict = stated ?? settledMark(evidence, context);
  const isInDoubt = verdict === 'mixed';
  // Where both marks have witnesses, neither spelling fits nearly all, and the plain cast stays.
  const isDivided = isInDoubt && witnesses[','].count > 0 && witnesses['.'].count > 0;
  const witnessed = witnesses[','].count > 0 && !isDivided ? ',' : '.';
  const decimal = verdict === '.' || verdict === ',' ? verdict : witnessed;
  const [groupSeparator, grouped] = (!isDivided && groupBeside(decimal, evidence, isInDoubt)) || [];
  const marks = {
    ...(decimal === ',' && !stated && { decimalSeparator: ',' }),
    ...(groupSeparator && { groupSeparator }),
  };
  const example = grouped ?? witnesses[decimal].example ?? ambiguous[decimal].example ?? '';
  const note =
    Object.keys(marks).length === 0
      ? undefined
      : `${meaningOf(marks)}, so ${quote(example)} is read as ${numberIn(example, decimal)}. If not, ${advise('decimalSeparator')} and ${optionName('groupSeparator')}.`;
  if (isInDoubt) {
    const isGuarded = hasMore || ambiguous['.'].count > 0 || (ambiguous[','].count > 0 && note !== undefined);
    return {
      parsing: { ...marks, ...(isGuarded && { rejectAmbiguous: true }) },
      note,
      hint: doubtIn(evidence, decimal),
    };
  }
  if (verdict === undefined && hasMore && settings.rejectAmbiguous === undefined)
    return { parsing: { ...guardOf(context), ...marks }, note };
  const standsAlone = !stated && !note && ambiguous['.'].count > 0 && witnesses['.'].count === 0;
  return { parsing: marks, note, isOpen: standsAlone && context.elsewhere() === undefined };
}

export function settleNumbers(evidence: NumberEvidence, context: NumberContext): Spelling {
  const { currency, negative } = evidence;
  const marks = marksOf(evidence, context);
  const symbol = context.hasOtherCurrency ? undefined : currency?.symbol;
  const notes = [
    marks.note,
    currency &&
      symbol &&
      `the ${quote(symbol)} of values such as ${quote(currency.example)} is dropped. If not, set the column's \`symbols\` to [].`,
    negative && `values such as ${quote(negative)} are negative. If not, set the column's \`accounting\` to false.`,
  ].filter((note) => typeof note === 'string');
  const otherCurrency =
    currency && !symbol
      ? `the parts have different currencies. To drop them all, list them in the column's \`symbols\`.`
      : undefined;
  return {
    parsing: { ...marks.parsing, ...(symbol && { symbols: [symbol] }), ...(negative && { accounting: true }) },
    note: notes.map((note, nth) => (nth > 0 ? capitalized(note) : note)).join(' ') || undefined,
    hint: marks.hint ?? otherCurrency,
    isOpen: marks.isOpen,
  };
}
