import type { Problem } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { MOST_LISTED, problemsError } from '../../errors/problems.js';
import { printable } from '../../errors/quote.js';
import { childFields } from '../../types/children.js';
import type { DataType, Json, StructField, StructType } from '../../types/model.js';
import { fieldFinder } from '../../types/name-match.js';
import { formatPath, type Path, parsePath } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import type { ValueSettings } from '../plan/steps.js';
import type { ColumnPolicy, ResolvedPolicy } from './policy.js';

export type ColumnPolicies = ReadonlyMap<string, ColumnPolicy<Json>>;

/** Every field of a type at every depth, parents first. */
export function* fieldsWithin(type: DataType, parent: Path = []): Generator<[Path, StructField]> {
  for (const field of childFields(type)) {
    const path = [...parent, field.name];
    yield [path, field];
    yield* fieldsWithin(field.dataType, path);
  }
}

const finders = new WeakMap<DataType, ReturnType<typeof fieldFinder>>();

/** The path that `names` stand for in a type. Case is free, and an array's `element` may be left out. */
function locate(type: DataType, names: Path): Path | undefined {
  if (names.length === 0) return [];
  const find = finders.get(type) ?? fieldFinder(childFields(type).toReversed(), 'name');
  finders.set(type, find);
  const named = find(names[0]);
  if (!named && type.kind !== 'array') return undefined;
  const { name, dataType } = named ?? childFields(type)[0];
  const rest = locate(dataType, named ? names.slice(1) : names);
  return rest && [name, ...rest];
}

/** The policy's column settings under the target's own paths. */
export function locateColumns(target: StructType, policy: ResolvedPolicy, problems: Problem[] = []): ColumnPolicies {
  if (Object.keys(policy.columns).length === 0) return new Map();
  const known = new Set(Array.from(fieldsWithin(target), ([path]) => formatPath(path)));
  const located = new Map<string, ColumnPolicy<Json>>();
  for (const [key, settings] of Object.entries(policy.columns)) {
    const path = known.has(key) ? parsePath(key) : (locate(target, [key]) ?? locate(target, pathOfAlias(key)));
    if (path) located.set(formatPath(path), { ...located.get(formatPath(path)), ...settings });
    else {
      const cure = problems.length < MOST_LISTED ? didYouMean(key, known) : '';
      const message = `The policy has settings for column ${key}, which the target lacks.${cure}`;
      problems.push({ code: 'INVALID_POLICY', path: key, message: printable(message) });
    }
  }
  return located;
}

export function generalSettings({
  onInvalid,
  onLoss,
  timeZone,
  trim,
  nullValues,
  nanAsNull,
}: ResolvedPolicy): ValueSettings {
  return { onInvalid, onLoss, timeZone, trim, nullValues, nanAsNull };
}

/** How a column's text holds a struct, array, map or variant, if it is said to. */
export function packingOf(type: DataType, { split, parse }: ValueSettings): 'split' | 'json' | undefined {
  if (type.kind === 'array' && split !== undefined) return 'split';
  return (isNested(type) || type.kind === 'variant') && parse === 'json' ? 'json' : undefined;
}

/** The names in a column's `from`, in the order in which they are tried. */
export function aliasesOf({ from = [] }: ColumnPolicy = {}): readonly string[] {
  return typeof from === 'string' ? [from] : from;
}

/** The aliases of all the fields within the type at a path. */
export function aliasesWithin(type: DataType, path: Path, columns: ColumnPolicies): string[] {
  if (columns.size === 0) return [];
  return [...fieldsWithin(type, path)].flatMap(([within]) => aliasesOf(columns.get(formatPath(within))));
}

export const pathOfAlias = (alias: string): Path => parsePath(alias.replaceAll('[]', '.element'));

/** The settings of a child field: its parent's, under its own settings. */
export function childSettings(
  parent: DataType,
  field: StructField,
  settings: ValueSettings,
  own: ColumnPolicy<Json> = {},
): ValueSettings {
  const { from: _from, default: _default, required: _required, ...overrides } = own;
  const isKey = parent.kind === 'map' && field.name === 'key';
  // A pattern suits one type of value, so it passes to an array's items and a map's values alone.
  const isItem = parent.kind !== 'struct' && !isKey;
  const format = isItem ? settings.format : undefined;
  // So does an encoding, unless it was the JSON of the whole array or map.
  const parse = isItem && packingOf(parent, settings) !== 'json' ? settings.parse : undefined;
  return {
    ...settings,
    format,
    parse,
    split: undefined,
    ifNull: undefined,
    ...(isKey && { trim: false, nullValues: [], nanAsNull: false }),
    ...overrides,
  };
}

/** The policy with settings added under those that its columns already have. */
export function withSettings(
  target: StructType,
  policy: ResolvedPolicy,
  added: ReadonlyMap<string, ColumnPolicy<Json>>,
): ResolvedPolicy {
  if (added.size === 0) return policy;
  const problems: Problem[] = [];
  const columns = new Map(locateColumns(target, policy, problems));
  if (problems.length > 0) throw problemsError('The policy has', problems);
  for (const [path, adopt] of added) columns.set(path, { ...adopt, ...columns.get(path) });
  return { ...policy, columns: Object.fromEntries(columns) };
}

/** For `extra: keep` over parts whose schemas differ: the policy under which the columns that `widened` adds to `target` are still merely kept. */
export function keepingPolicy(target: StructType, widened: StructType, policy: ResolvedPolicy): ResolvedPolicy {
  const stated = new Set(Array.from(fieldsWithin(target), ([path]) => formatPath(path)));
  const kept = Array.from(fieldsWithin(widened), ([path]) => formatPath(path)).filter((path) => !stated.has(path));
  return withSettings(
    widened,
    policy,
    new Map(kept.map((path) => [path, { default: null, nullValues: [], ...(policy.trim && { trim: false }) }])),
  );
}
