// The `quality` entries of ODCS and of the Data Contract Specification. Library metrics become rules; SQL, prose and other
// engines' checks are listed as unchecked.

import type { Members } from '../../errors/described.js';
import type { RowCount, Severity } from '../../reconcile/policy/rules.js';
import type { Path } from '../../types/path.js';
import { itemsIn, membersIn, textIn } from '../models.js';
import { columnSql, javaPattern, textSql } from '../rules/constraints.js';
import { type ContractDraft, isStrict, type Terms } from '../rules/draft.js';
import { entryIn } from '../type-tables.js';

/** Version 3.0 left the library open. These are the names in its examples. */
const OLDER_METRICS: Readonly<Record<string, string>> = {
  nullCheck: 'nullValues',
  duplicateCount: 'duplicateValues',
  validValues: 'invalidValues',
};

/** Just under 1, so that a share equal to a bound that it must be less than is over the limit. */
const JUST_UNDER = 1 - 1e-12;

interface Bound {
  readonly value: number;
  readonly isExclusive: boolean;
}

function metricOf({ type = 'library', metric, rule }: Members): string | undefined {
  const name = type === 'library' ? textIn(metric ?? rule) : undefined;
  return name === undefined ? undefined : (entryIn(OLDER_METRICS, name) ?? name);
}

/** The range that an entry's operators allow. Undefined if they allow no single range. */
function rangeOf(entry: Members): { readonly low: Bound[]; readonly high: Bound[] } | undefined {
  const [low, high]: Bound[][] = [[], []];
  for (const [operator, stated] of Object.entries(entry)) {
    if (!operator.startsWith('must')) continue;
    const values = [stated].flat().map((each) => (typeof each === 'number' ? each : Number.parseFloat(String(each))));
    const [value, second] = values;
    const isExclusive = !/^mustBe$|OrEqualTo$/.test(operator);
    if (!values.every(Number.isFinite)) return undefined;
    // The standard defines mustBeBetween as mustBeGreaterThan with mustBeLessThan.
    if (operator === 'mustBeBetween' && values.length === 2) {
      low.push({ value, isExclusive });
      high.push({ value: second, isExclusive });
    } else if (operator === 'mustNotBe' && value === 0) low.push({ value, isExclusive });
    else if (!/^mustBe(?:$|Greater|Less)/.test(operator) || values.length !== 1) return undefined;
    else {
      if (!operator.includes('Less')) low.push({ value, isExclusive });
      if (!operator.includes('Greater')) high.push({ value, isExclusive });
    }
  }
  return { low, high };
}

const leastOf = (low: readonly Bound[]): number =>
  Math.max(0, ...low.map(({ value, isExclusive }) => (isExclusive ? Math.floor(value) + 1 : Math.ceil(value))));
const mostOf = (high: readonly Bound[]): number =>
  Math.min(...high.map(({ value, isExclusive }) => (isExclusive ? Math.ceil(value) - 1 : Math.floor(value))));

const warns = ({ severity }: Members): Pick<Severity, 'onViolation'> =>
  /^(?:warn|info)/i.test(String(severity)) ? { onViolation: 'warn' } : {};

/** How many bad rows a metric allows. Undefined if it asks for some, or for anything but an upper limit. */
function toleranceOf(entry: Members): Severity | undefined {
  const range = rangeOf(entry);
  if (!range || leastOf(range.low) > 0) return undefined;
  // Version 3.0 states some rules with no operator, and means that no row breaks them.
  if (range.high.length === 0) return range.low.length === 0 && entry.rule !== undefined ? warns(entry) : undefined;
  if (entry.unit !== 'percent')
    return mostOf(range.high) < 0 ? undefined : { ...warns(entry), maxViolations: mostOf(range.high) };
  const share = Math.min(
    ...range.high.map(({ value, isExclusive }) => Number(`${value.toFixed(12)}e-2`) * (isExclusive ? JUST_UNDER : 1)),
  );
  return share >= 0 && share < 1 ? { ...warns(entry), maxViolations: share } : undefined;
}

function rowCountOf(entry: Members): RowCount | undefined {
  const range = rangeOf(entry);
  if (!range || range.low.length + range.high.length === 0 || mostOf(range.high) < 0) return undefined;
  return {
    ...(range.low.length > 0 && { min: leastOf(range.low) }),
    ...(range.high.length > 0 && { max: mostOf(range.high) }),
    ...warns(entry),
  };
}

function countsNulls(entry: Members): boolean {
  const missing = membersIn(entry.arguments).missingValues;
  return (
    metricOf(entry) === 'nullValues' ||
    (metricOf(entry) === 'missingValues' && (missing === undefined || itemsIn(missing).includes(null)))
  );
}

/** Whether a column's entries allow it no null at all, which makes it NOT NULL. */
export function forbidsNull(quality: unknown): boolean {
  return itemsIn(quality)
    .map(membersIn)
    .some((entry) => {
      const tolerance = toleranceOf(entry);
      return countsNulls(entry) && tolerance !== undefined && isStrict(tolerance);
    });
}

/** False if the metric is not one that is known, or does not belong where it stands. */
function addMetric(
  draft: ContractDraft,
  entry: Members,
  path: Path,
  terms: Terms & { name: string },
  pathOf: (name: string) => Path,
): boolean {
  const { validValues = entry.validValues, pattern, missingValues, properties } = membersIn(entry.arguments);
  const metric = metricOf(entry);
  if (metric === 'duplicateValues') {
    const columns = itemsIn(properties).map((column) => pathOf(String(column)));
    if (columns.length + path.length > 0) draft.unique(columns.length > 0 ? columns : [path], terms);
    return columns.length + path.length > 0;
  }
  if (path.length === 0) return false;
  if (metric === 'invalidValues') {
    draft.constrain(path, { enum: validValues, pattern: javaPattern(pattern) }, terms);
    return validValues !== undefined || pattern !== undefined;
  }
  if (metric !== 'nullValues' && metric !== 'missingValues') return false;
  const markers = metric === 'nullValues' ? [] : itemsIn(missingValues).filter((marker) => marker !== null);
  const sql = columnSql(path);
  const conditions = [
    ...(countsNulls(entry) && !isStrict(terms) ? [`${sql} IS NOT NULL`] : []),
    ...(markers.length > 0
      ? [`CAST(${sql} AS STRING) NOT IN (${markers.map((marker) => textSql(String(marker))).join(', ')})`]
      : []),
  ];
  if (conditions.length > 0) draft.check(conditions.join(' AND '), terms, path);
  return true;
}

/** `path` is the column that the entries are stated for, and is empty for a table. `pathOf` finds a column that one names. */
export function addQuality(draft: ContractDraft, quality: unknown, path: Path, pathOf: (name: string) => Path): void {
  for (const entry of (Array.isArray(quality) ? quality : quality ? [quality] : []).map(membersIn)) {
    const metric = metricOf(entry);
    const own = textIn(entry.name ?? entry.id);
    const rowCount = metric === 'rowCount' && path.length === 0 ? rowCountOf(entry) : undefined;
    const tolerance = metric === undefined ? undefined : toleranceOf(entry);
    const name = own ?? [...path, metric].join('_');
    if (rowCount) draft.rowCount(rowCount, name);
    else if (!tolerance || !addMetric(draft, entry, path, { ...tolerance, name }, pathOf)) {
      const operators = Object.entries(entry).filter(([key]) => key.startsWith('must'));
      const stated =
        entry.query ??
        entry.implementation ??
        entry.specification ??
        (metric ? { metric, ...Object.fromEntries(operators) } : entry.description);
      draft.skipStated(own ?? metric ?? `${textIn(entry.engine ?? entry.type) ?? 'text'} quality rule`, stated, path);
    }
  }
}
