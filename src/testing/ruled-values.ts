// Narrows a generator to the values that keep some rules.

import { type Cell, columnOfCells } from '../columns/cells.js';
import { cellOfUnits, fitted, unitsOf } from '../contracts/edges.js';
import { limitOf, passing, samplesAround } from '../contracts/rule-samples.js';
import { SchemacastError } from '../errors/error.js';
import { printable } from '../errors/quote.js';
import type { Rows } from '../expressions/evaluate.js';
import type { Expression } from '../expressions/expression.js';
import { END_OF_LINE, translatePattern } from '../expressions/patterns/translate.js';
import { type ConditionRule, ruleName } from '../reconcile/rules/rule.js';
import type { DataType } from '../types/model.js';
import { isFloating, isNested, isText } from '../types/traits.js';
import type { Cells, FastCheck } from './row-arbitrary.js';

/** Rules that none of so many drawn values keeps are refused, since the generator would never return. */
const TRIALS = 2000;

const conditionOf = (rules: readonly ConditionRule[], key: string): Expression | undefined =>
  rules.find(({ rule }) => rule === key)?.condition;

function matching(fc: FastCheck, pattern: string): Cells | undefined {
  const source = translatePattern(pattern)
    .replace(/\\x\{(\w+)\}/g, (_, hex: string) => (hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\u{${hex}}`))
    .replaceAll(END_OF_LINE, '\\z')
    .replace(/\\([Az])/g, (_, anchor: string) => (anchor === 'A' ? '^' : '$'));
  try {
    return fc.stringMatching(new RegExp(source, 'u'));
  } catch {
    // fast-check lacks some of what a pattern may hold. Values are then drawn blindly.
    return undefined;
  }
}

/** Values that are likely to keep the rules, where the rules say enough to aim. */
function aimed(fc: FastCheck, type: DataType, rules: readonly ConditionRule[]): Cells | undefined {
  const [min, max, minLength = 0, maxLength] = ['min', 'max', 'minLength', 'maxLength'].map((key) =>
    limitOf(rules, key),
  );
  const units = unitsOf(type);
  if (units) {
    const [least, most] = [min, max].map((limit) => (limit === undefined ? undefined : BigInt(limit) / units.step));
    const range = { min: least ?? units.least, max: most ?? units.most };
    return range.min > range.max ? undefined : fc.bigInt(range).map((drawn) => cellOfUnits(type, drawn, units));
  }
  if (isFloating(type) && !Number.isNaN(min) && !Number.isNaN(max)) {
    const range = {
      min: (min as number | undefined) ?? -Infinity,
      max: (max as number | undefined) ?? Infinity,
      noNaN: true,
    };
    return type.kind === 'float' ? fc.float(range) : fc.double(range);
  }
  const lengths = { minLength: Number(minLength), maxLength: maxLength === undefined ? undefined : Number(maxLength) };
  if (type.kind === 'binary') return fc.uint8Array(lengths);
  if (!isText(type)) return undefined;
  const match = conditionOf(rules, 'pattern');
  const texts =
    match?.kind === 'match' ? matching(fc, match.matcher.pattern) : fc.string({ unit: 'binary', ...lengths });
  return texts?.map((text) => fitted(text as string, type));
}

/** The drawn cells that keep the rules. `rowsOf` makes one of them the row on which the rules are stated. */
export function keeping(
  fc: FastCheck,
  drawn: Cells,
  rules: readonly ConditionRule[],
  rowsOf: (cell: Cell) => Rows,
): Cells {
  if (rules.length === 0) return drawn;
  const conditions = rules.map(({ condition }) => condition);
  const keeps = (cell: Cell): boolean => passing(conditions, rowsOf(cell))(0);
  for (let seed = 0; seed < TRIALS / 20; seed++)
    if (fc.sample(drawn, { seed, numRuns: 20 }).some(keeps)) return drawn.filter(keeps);
  const names = rules.map(ruleName).join(', ');
  throw new SchemacastError(
    'INVALID_ARGUMENT',
    printable(
      `None of ${TRIALS} drawn values keeps ${names}. Leave that out of the contract, and map the rows to keep it.`,
    ),
  );
}

/** Values of a column that keep its rules. Many lie on their bounds, and on those of `checks`. */
export function ruledValues(
  fc: FastCheck,
  type: DataType,
  unruled: Cells,
  rules: readonly ConditionRule[],
  checks: readonly ConditionRule[],
): Cells {
  const all = [...rules, ...checks];
  if (all.length === 0) return unruled;
  const edges = isNested(type)
    ? []
    : samplesAround(
        type,
        all.map(({ condition }) => condition),
        all[0].timeZone,
      );
  const sources = [edges.length > 0 ? fc.constantFrom(...edges) : undefined, aimed(fc, type, rules), unruled];
  const drawn = fc.oneof(...sources.filter((source) => source !== undefined));
  return keeping(fc, drawn, rules, (cell) => ({ length: 1, children: [columnOfCells(type, [cell])] }));
}
