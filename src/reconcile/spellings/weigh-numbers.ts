// Counts what the numbers of one column's sample show about their spelling.

import { type Column, isValid } from '../../columns/column.js';
import { isDigit, MINUS, POINT, ZERO } from '../../scalars/ascii.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { ValueSettings } from '../plan/steps.js';
import { byCount, countIn, outweighs } from './evidence.js';
import { type Mark, type Numeral, numeralReader } from './numerals.js';
import { textAt } from './trial.js';

export interface Sightings {
  count: number;
  example?: string;
}

export interface NumberEvidence {
  /** The values that some spelling reads, and those that none does. */
  numbers: number;
  others: number;
  /** Whole numbers with no marks, from 1 to 999 and from 1000 up. */
  small: number;
  large: number;
  /** By decimal mark: the values that only it can read. */
  readonly witnesses: Readonly<Record<Mark, Sightings>>;
  /** By their mark: values such as `1.250`, and how many of those do not end in `000`. */
  readonly ambiguous: Readonly<Record<Mark, Sightings & { fractional: number }>>;
  /** The group marks that leave no doubt. */
  readonly groups: Map<string, Sightings>;
  /** The currency that nearly all values have. */
  currency?: { readonly symbol: string; readonly example: string };
  /** A negative number that only `accounting` reads, if the column has such a habit. */
  negative?: string;
}

/** Counts a number such as `-12` or `0.5` from its bytes, as most are. Anything else is left to the caller. */
function countPlain(evidence: NumberEvidence, data: Uint8Array, start: number, end: number): boolean {
  const first = data[start] === MINUS ? start + 1 : start;
  let point = -1;
  for (let at = first; at < end; at++) {
    if (data[at] === POINT && point < 0) point = at;
    else if (!isDigit(data[at])) return false;
  }
  if (end - first === (point < 0 ? 0 : 1)) return false;
  if (point >= 0) {
    const mayBeGrouped = end - point === 4 && point - first <= 3 && data[first] !== ZERO;
    if (mayBeGrouped) return false;
    evidence.witnesses['.'].count++;
    evidence.witnesses['.'].example ??= decodeUtf8(data, start, end);
  } else if (data[first] !== ZERO) evidence[end - first > 3 ? 'large' : 'small']++;
  evidence.numbers++;
  return true;
}

function sight(sightings: Sightings, text: string): void {
  sightings.count++;
  sightings.example ??= text;
}

function countNumeral(evidence: NumberEvidence, text: string, { body, decimal, group, ambiguous }: Numeral): void {
  evidence.numbers++;
  if (decimal) sight(evidence.witnesses[decimal], text);
  if (group) {
    const sightings = evidence.groups.get(group) ?? { count: 0 };
    evidence.groups.set(group, sightings);
    sight(sightings, text);
  } else if (ambiguous) {
    sight(evidence.ambiguous[ambiguous], text);
    if (!body.endsWith('000')) evidence.ambiguous[ambiguous].fractional++;
  } else if (!decimal && !body.startsWith('0')) evidence[body.length > 3 ? 'large' : 'small']++;
}

type Read = readonly [text: string, numeral: Numeral];

/** One currency throughout. A few values may lack it, but with a second currency the numbers would mean different things. */
function currencyOf(numerals: readonly Read[], without: number): NumberEvidence['currency'] {
  const counts = new Map<string, number>();
  for (const [, { symbol }] of numerals) if (symbol) countIn(counts, symbol);
  const [symbol] = byCount(counts);
  const having = numerals.filter(([, numeral]) => numeral.symbol === symbol);
  const rivals = numerals.filter(([, numeral]) => numeral.symbol && numeral.symbol !== symbol).length;
  const bare = without + numerals.filter(([, numeral]) => !numeral.symbol && /[1-9]/.test(numeral.body)).length;
  const isThroughout = symbol !== undefined && having.length > bare && rivals <= having.length / 20;
  return isThroughout ? { symbol, example: having[0][0] } : undefined;
}

/** `(1)` may mark a footnote and `2020-` an open range, and beside `-5`, `(0.25)` may be a standard error. */
function negativeOf(numerals: readonly Read[], plainNegatives: number): string | undefined {
  const typeset = numerals.find(([, { minus }]) => minus === '−');
  const marked = numerals.filter(([, { minus }]) => minus === 'brackets' || minus === 'trailing');
  if (marked.some(([, { symbol }]) => symbol !== undefined)) return marked[0][0];
  const isHabit =
    marked.some(([, { body }]) => /\D/.test(body)) ||
    (marked.length > 1 && marked.some(([, { body }]) => body.length > 1));
  if (marked.length === 0) return typeset?.[0];
  return isHabit && (plainNegatives === 0 || outweighs(marked.length, plainNegatives)) ? marked[0][0] : undefined;
}

export function weighNumbers(sample: Column, settings: Partial<ValueSettings>): NumberEvidence {
  const evidence: NumberEvidence = {
    numbers: 0,
    others: 0,
    small: 0,
    large: 0,
    witnesses: { '.': { count: 0 }, ',': { count: 0 } },
    ambiguous: { '.': { count: 0, fractional: 0 }, ',': { count: 0, fractional: 0 } },
    groups: new Map(),
  };
  const { data, offsets } = sample;
  const read = numeralReader(settings.symbols);
  const numerals: Read[] = [];
  let plainNegatives = 0;
  // In `12,-` the dash stands for no cents, and `accounting` would take it for a minus.
  let hasDashedCents = false;
  for (let row = 0; row < sample.length; row++) {
    if (!isValid(sample, row) || offsets[row] === offsets[row + 1]) continue;
    if (data[offsets[row]] === MINUS && isDigit(data[offsets[row + 1] - 1])) plainNegatives++;
    if (countPlain(evidence, data, offsets[row], offsets[row + 1])) continue;
    const text = textAt(sample, row);
    const isDashed = /[.,]-\s*$/.test(text);
    hasDashedCents ||= isDashed;
    const numeral = isDashed ? undefined : read(settings.percent ? text.replace('%', '') : text);
    if (numeral) numerals.push([text, numeral]);
    else evidence.others++;
  }
  const without = evidence.small + evidence.large + evidence.witnesses['.'].count;
  if (settings.symbols === undefined) evidence.currency = currencyOf(numerals, without);
  const symbols = [undefined, evidence.currency?.symbol, ...(settings.symbols ?? [])];
  const readable = numerals.filter(([, { symbol }]) => symbols.includes(symbol));
  if (settings.accounting === undefined && !hasDashedCents) evidence.negative = negativeOf(readable, plainNegatives);
  for (const [text, numeral] of readable) countNumeral(evidence, text, numeral);
  evidence.others += numerals.length - readable.length;
  return evidence;
}
