import type { Grade } from '../casts/cast-rule.js';
import { canCast, gradeOf } from '../casts/matrix.js';
import { isObject } from '../errors/described.js';
import { oneOf, satisfying, withDefaults } from '../errors/options.js';
import { childFields, sameType } from '../types/children.js';
import type { DataType, Json, StructField, StructType } from '../types/model.js';
import type { Match } from '../types/name-match.js';
import { withoutOrigin } from '../types/origin.js';
import { parseSchema, type SchemaLike } from '../types/parse.js';
import { formatPath, type Path } from '../types/path.js';
import { isNested } from '../types/traits.js';
import { matchFields } from './match.js';

interface Placed<Kind extends string> {
  readonly kind: Kind;
  /** The place in the target, such as `items.element.price`. For a removed field, where it would be. */
  readonly path: string;
  /** Likewise in the source, where names may be spelled otherwise. */
  readonly from: string;
}

interface Paired<Kind extends string> extends Placed<Kind> {
  readonly source: StructField;
  readonly target: StructField;
}

/** One difference between two schemas. A field that differs in several ways has one for each. */
export type Change =
  | (Placed<'added'> & { readonly target: StructField })
  | (Placed<'removed'> & { readonly source: StructField })
  | (Paired<'type'> & { readonly grade: Grade | 'refused' })
  | Paired<'nullability' | 'name' | 'position' | 'metadata'>;

export interface DiffOptions {
  readonly match?: Match;
  /** Fields that were renamed: from the path in the source to the name in the target. */
  readonly renames?: Readonly<Record<string, string>>;
}

const ACCEPTED = {
  match: /* @__PURE__ */ oneOf('name', 'exact', 'loose', 'position'),
  renames: /* @__PURE__ */ satisfying('an object of names by path', isObject),
} as const;

/** Of the source positions in target order, the most that can stay where they are: a longest rising run. */
function unmoved(positions: readonly number[]): Set<number> {
  const tails: number[] = [];
  const before = new Map<number, number | undefined>();
  for (const position of positions) {
    const length = tails.findLastIndex((tail) => tail < position) + 1;
    before.set(position, tails[length - 1]);
    tails[length] = position;
  }
  const run = new Set<number>();
  for (let position = tails.at(-1); position !== undefined; position = before.get(position)) run.add(position);
  return run;
}

function sameJson(left: Json, right: Json | undefined): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return left === right;
  const theirs = new Map(Object.entries(right));
  const ours = Object.entries(left);
  return ours.length === theirs.size && ours.every(([key, value]) => sameJson(value, theirs.get(key)));
}

function* diffPair(
  source: StructField,
  target: StructField,
  from: Path,
  to: Path,
  options: Required<DiffOptions>,
): Generator<Change> {
  const pair = { path: formatPath(to), from: formatPath(from), source, target };
  const [before, after] = [source.dataType, target.dataType];
  const sameShape = isNested(before) && before.kind === after.kind;
  if (source.name !== target.name) yield { kind: 'name', ...pair };
  if (!sameShape && !sameType(before, after))
    yield { kind: 'type', ...pair, grade: canCast(before, after, 'ansi') ? gradeOf(before, after) : 'refused' };
  if (source.nullable !== target.nullable) yield { kind: 'nullability', ...pair };
  if (!sameJson(withoutOrigin(source).metadata, withoutOrigin(target).metadata)) yield { kind: 'metadata', ...pair };
  if (sameShape) yield* diffChildren(before, after, from, to, options);
}

function* diffChildren(
  before: DataType,
  after: DataType,
  from: Path,
  to: Path,
  options: Required<DiffOptions>,
): Generator<Change> {
  const { match, renames } = options;
  const [sources, targets] = [childFields(before), childFields(after)];
  const renamed = sources.map((field) => {
    const path = formatPath([...from, field.name]);
    return Object.hasOwn(renames, path) ? { ...field, name: renames[path] } : field;
  });
  const placed = (fromName: string, toName: string): Pick<Change, 'path' | 'from'> => ({
    path: formatPath([...to, toName]),
    from: formatPath([...from, fromName]),
  });
  const unpaired = new Set(sources.keys());
  const pairs = matchFields(renamed, targets, match).map((candidates) => candidates.find((at) => unpaired.delete(at)));
  const staying = unmoved(pairs.filter((index) => index !== undefined));
  for (const [position, target] of targets.entries()) {
    const index = pairs[position];
    if (index === undefined) {
      yield { kind: 'added', ...placed(target.name, target.name), target };
      continue;
    }
    const source = sources[index];
    if (!staying.has(index)) yield { kind: 'position', ...placed(source.name, target.name), source, target };
    yield* diffPair(source, target, [...from, source.name], [...to, target.name], options);
  }
  for (const source of sources.filter((_, index) => unpaired.has(index)))
    yield { kind: 'removed', ...placed(source.name, source.name), source };
}

/** A schema, or a contract, of which only the schema is compared. */
type Compared = SchemaLike | { readonly schema: SchemaLike };

const schemaIn = (given: Compared): StructType => parseSchema(Object(given).schema ?? given);

/**
 * What differs between two schemas, by path and at every depth.
 *
 * @example
 * diff('id INT', 'id BIGINT, note STRING');
 * // [{ kind: 'type', path: 'id', grade: 'exact', ... }, { kind: 'added', path: 'note', ... }]
 */
export function diff(source: Compared, target: Compared, options: DiffOptions = {}): Change[] {
  const settled = withDefaults<Required<DiffOptions>>('option', options, { match: 'name', renames: {} }, ACCEPTED);
  return [...diffChildren(schemaIn(source), schemaIn(target), [], [], settled)];
}
