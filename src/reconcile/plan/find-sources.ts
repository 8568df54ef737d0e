// Finds where in the source each field of the target comes from: by its own name, by an alias, or by a path.

import { matchFields, matchNames, namesOf } from '../../schemas/match.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import type { Match } from '../../types/name-match.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { aliasesOf, aliasesWithin, type ColumnPolicies, pathOfAlias } from '../policy/columns.js';
import type { Reach, Source } from './steps.js';

/** The source value from whose children one level of the target is made. */
export interface Enclosure extends Pick<Source, 'path' | 'route'> {
  readonly type: DataType;
  readonly outer?: Enclosure;
  /** Whether the source has no such value, so that the target's struct is built from what lies elsewhere. */
  readonly isBuilt?: boolean;
  /** Whether it lies within a cell of JSON text. */
  readonly isInCell?: boolean;
}

/** The source fields that answer to one name. More than one make it ambiguous. */
export type Answers = readonly Source[];

export interface Search {
  readonly match: Match;
  readonly columns: ColumnPolicies;
}

/** A struct, array or map of the source, and the way to its children from the level that is being planned. */
interface Holder extends Pick<Enclosure, 'type' | 'path' | 'route'>, Reach {}

export function childrenOf({ type, path, route }: Enclosure, reach?: Reach): Source[] {
  const isDirect = !reach || (reach.up === 0 && reach.through.length === 0);
  return childFields(type).map((field, index) => ({
    index,
    field,
    path: [...path, field.name],
    route: [...route, index],
    ...(!isDirect && { reach: { up: reach.up, through: reach.through } }),
  }));
}

/** The enclosing values that the source really has, innermost first. The last is the row. */
function holdersOf(innermost: Enclosure): Holder[] {
  const holders: Holder[] = [];
  let up = 0;
  for (let at: Enclosure | undefined = innermost; at; at = at.outer, up++)
    if (!at.isBuilt) holders.push({ type: at.type, path: at.path, route: at.route, up, through: [] });
  return holders;
}

function named(holder: Holder, name: string, match: Match): Source[] {
  const children = childrenOf(holder, holder);
  return matchNames(namesOf(childFields(holder.type)), [name], match)[0].map((index) => children[index]);
}

/** What lies at a path from the source's top. The path may enter any struct, and the arrays and maps that enclose it. */
function atPath(names: Path, holders: readonly Holder[], match: Match, holder = holders[holders.length - 1]): Answers {
  const isImplied = holder.type.kind === 'array' && names[0] !== 'element';
  const [name, ...rest] = isImplied ? ['element', ...names] : names;
  const found = named(holder, name, match);
  if (rest.length === 0 || found.length === 0) return found;
  const answers = found.map(({ index, field: { dataType: type }, path, route }) => {
    const enclosing = holders.find((other) => other.route.join() === route.join());
    const struct = type.kind === 'struct' && { type, path, route, up: holder.up, through: [...holder.through, index] };
    const next = enclosing ?? struct;
    return next ? atPath(rest, holders, match, next) : [];
  });
  return answers.flat();
}

/** For each alias: the siblings of that name, and then what lies at that path. */
function answersTo(aliases: readonly string[], holders: readonly Holder[], match: Match): Answers[][] {
  if (aliases.length === 0) return [];
  const [nearest] = holders;
  const siblings = childrenOf(nearest, nearest);
  const matches = matchNames(namesOf(childFields(nearest.type)), aliases, match);
  return aliases.map((alias, nth) => {
    const names = pathOfAlias(alias);
    const isSibling = holders.length === 1 && names[0] === alias;
    return [matches[nth].map((index) => siblings[index]), isSibling ? [] : atPath(names, holders, match)];
  });
}

function distinct(candidates: readonly Answers[]): Answers[] {
  const routeOf = (answers: Answers): string => answers.map(({ route }) => route.join()).join(';');
  const found = candidates.filter((answers) => answers.length > 0);
  return found.filter((answers, nth) => found.findIndex((other) => routeOf(other) === routeOf(answers)) === nth);
}

/** For each field of a target struct, what may be its source, best first: its aliases, then its own name or position. */
export function findSources(from: Enclosure, to: StructType, path: Path, { match, columns }: Search): Answers[][] {
  const siblings = childrenOf(from);
  const aliases = to.fields.map(({ name }) => aliasesOf(columns.get(formatPath([...path, name]))));
  const answers = answersTo(aliases.flat(), holdersOf(from), match);
  const plain = matchFields(childFields(from.type), to.fields, match);
  let next = 0;
  return aliases.map(({ length }, position) => {
    const own = plain[position].map((index) => siblings[index]);
    if (length === 0) return own.length > 0 ? [own] : [];
    next += length;
    return distinct([...answers.slice(next - length, next).flat(), match === 'position' ? [] : own]);
  });
}

/** What the source has for the `from` keys within a field. */
export function sourcesWithin(from: Enclosure, { dataType }: StructField, path: Path, search: Search): Source[] {
  return answersTo(aliasesWithin(dataType, path, search.columns), holdersOf(from), search.match).flat(2);
}

/** The stand-in for the source of a struct that is built from `parts`. */
export function builtSource({ path, route }: Enclosure, name: string, parts: readonly Source[]): Source {
  return { index: -1, path, route, field: fieldOf(name, structOf([]), false), parts };
}
