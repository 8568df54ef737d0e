import { Decimal } from '../columns/rows/decimals.js';
import { rowKeysOf } from '../columns/rows/keys.js';
import type { Row } from '../columns/rows-out.js';
import { SchemacastError } from '../errors/error.js';
import type { DataType, StructType } from '../types/model.js';
import { isFloating } from '../types/traits.js';
import { valueText } from './value-text.js';

const MOST_SHOWN = 50;
/** Rows are sorted before they are paired within the tolerance, so a partner is near if there is one. */
const MOST_SEARCHED = 200;

export interface RowComparison {
  readonly checkRowOrder: boolean;
  /** Floats and decimals are equal when `|actual - expected| <= atol + rtol * |expected|`. */
  readonly rtol: number;
  readonly atol: number;
  /** The most differing rows to report. */
  readonly maxErrors: number;
  readonly showOnlyDiff: boolean;
  /** Puts the differing rows in the error's `value`, as pairs of actual and expected. */
  readonly includeDiffRows: boolean;
}

const exactly = (actual: unknown, expected: unknown): boolean => valueText(actual, true) === valueText(expected, true);
const isNumeric = (value: unknown): value is number | bigint | Decimal =>
  typeof value === 'number' || typeof value === 'bigint' || Decimal.isDecimal(value);

/** Whether two values are equal. `type` is that of the actual one, and tells where the tolerance applies. */
function isEqual(actual: unknown, expected: unknown, type: DataType, options: RowComparison): boolean {
  const within = (left: unknown, right: unknown, inner: DataType): boolean => isEqual(left, right, inner, options);
  if (actual === null || expected === null) return actual === expected;
  if ((isFloating(type) || type.kind === 'decimal') && isNumeric(actual) && isNumeric(expected)) {
    const [left, right] = [actual, expected].map((value) => new Decimal(String(value)));
    return right.isFinite()
      ? left.minus(right).abs().lte(right.abs().times(options.rtol).plus(options.atol))
      : exactly(actual, expected);
  }
  if (type.kind === 'array' && Array.isArray(actual) && Array.isArray(expected))
    return (
      actual.length === expected.length && actual.every((item, at) => within(item, expected[at], type.elementType))
    );
  if (type.kind === 'map' && actual instanceof Map && expected instanceof Map) {
    const wanted = new Map(Array.from(expected, ([key, item]) => [valueText(key, true), item]));
    return (
      actual.size === expected.size &&
      [...actual].every(([key, item]) => within(item, wanted.get(valueText(key, true)), type.valueType))
    );
  }
  if (type.kind !== 'struct' || typeof expected !== 'object') return exactly(actual, expected);
  const { names } = rowKeysOf(type);
  return (
    Object.keys(expected).length === names.length &&
    names.every((name, at) => within((actual as Row)[name], (expected as Row)[name], type.fields[at].dataType))
  );
}

/** The positions on each side that have no equal on the other. */
function unmatched(
  actual: readonly Row[],
  expected: readonly Row[],
  equal: (left: Row, right: Row) => boolean,
): [number[], number[]] {
  // Rows with the same text pair up at once, which leaves few for the search within the tolerance.
  const waiting = new Map<string, number[]>();
  for (const [at, row] of expected.entries()) {
    const text = valueText(row, true);
    if (!waiting.get(text)?.push(at)) waiting.set(text, [at]);
  }
  const inOrder = (rows: readonly Row[], positions: number[]): number[] =>
    positions
      .map((at) => [valueText(rows[at], true), at] as const)
      .sort(([left], [right]) => Number(left > right) - Number(left < right))
      .map(([, at]) => at);
  const ours = inOrder(
    actual,
    [...actual.keys()].filter((at) => waiting.get(valueText(actual[at], true))?.pop() === undefined),
  );
  const theirs = inOrder(expected, [...waiting.values()].flat());
  const left = ours.filter((at) => {
    const partner = theirs.slice(0, MOST_SEARCHED).findIndex((other) => equal(actual[at], expected[other]));
    return partner < 0 || theirs.splice(partner, 1).length === 0;
  });
  return [left, theirs];
}

function listing(heading: string, rows: readonly Row[], differing: readonly number[], showOnlyDiff: boolean): string[] {
  const marked = new Set(differing);
  const positions = showOnlyDiff || rows.length > MOST_SHOWN ? differing.slice(0, MOST_SHOWN) : [...rows.keys()];
  return [`${heading}:`, ...positions.map((at) => `${marked.has(at) ? '!' : ' '} ${valueText(rows[at])}`)];
}

export function requireSameRows(
  actual: readonly Row[],
  expected: readonly Row[],
  schema: StructType,
  options: RowComparison,
): void {
  const equal = (left?: Row, right?: Row): boolean =>
    left !== undefined && right !== undefined && isEqual(left, right, schema, options);
  const byPosition = (rows: readonly Row[]): number[] =>
    [...rows.keys()].filter((at) => !equal(actual[at], expected[at]));
  const sides = options.checkRowOrder ? [byPosition(actual), byPosition(expected)] : unmatched(actual, expected, equal);
  const count = Math.max(sides[0].length, sides[1].length);
  if (count === 0) return;
  const [ours, theirs] = sides.map((positions) => positions.slice(0, options.maxErrors));
  const lines = [
    `${count} of ${Math.max(actual.length, expected.length)} rows differ.`,
    ...listing('actual', actual, ours, options.showOnlyDiff),
    ...listing('expected', expected, theirs, options.showOnlyDiff),
  ];
  const pairs = Array.from({ length: Math.max(ours.length, theirs.length) }, (_, nth) => [
    actual[ours[nth]] ?? null,
    expected[theirs[nth]] ?? null,
  ]);
  throw new SchemacastError('DIFFERENT_ROWS', lines.join('\n'), options.includeDiffRows ? { value: pairs } : {});
}
