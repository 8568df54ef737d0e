// Plans a field that the source lacks: it is built from other fields, filled, or missed.

import type { Problem } from '../../errors/error.js';
import { MOST_LISTED } from '../../errors/problems.js';
import type { StructField } from '../../types/model.js';
import { formatPath, type Path } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import { aliasesOf, aliasesWithin, fieldsWithin } from '../policy/columns.js';
import type { Wanted } from '../policy/expected-source.js';
import { type Answers, builtSource, type Enclosure, sourcesWithin } from './find-sources.js';
import { type Planning, RESCUED } from './planning.js';
import { missing, unbuildable } from './problems.js';
import type { FillNode, Source } from './steps.js';

/** The candidates for a field, and for a struct whose fields name sources of their own, the one that is built from those. */
export function withBuilt(
  found: readonly Answers[],
  wanted: Wanted,
  from: Enclosure,
  planning: Planning,
): readonly Answers[] {
  const { field, path, settings } = wanted;
  const parts = isNested(field.dataType) ? sourcesWithin(from, field, path, planning) : [];
  if (parts.length === 0) return found;
  if (field.dataType.kind !== 'struct') {
    if (found.length === 0) planning.problems.push(unbuildable(path, field));
    return found;
  }
  // A column of the struct's name that holds single values is not its source, though it may be that of a field.
  const mayHold = ([
    {
      field: { dataType },
    },
  ]: Answers): boolean => dataType.kind === 'struct' || dataType.kind === 'void' || settings.parse === 'json';
  return [...found.filter(mayHold), [builtSource(from, field.name, parts)]];
}

/** What a field gets where it has no source. It is `isRequired` where it may not be lacking. */
export function planFill(
  { field, path, settings }: Wanted,
  byObject: boolean,
  { policy, columns }: Planning,
): FillNode {
  const own = columns.get(formatPath(path)) ?? {};
  const fill = { kind: 'fill', field, path, settings } as const;
  if ((own.default ?? null) !== null) return { ...fill, grade: 'exact', value: own.default ?? null };
  const isNamed = (): boolean =>
    own.from !== undefined ||
    (field.dataType.kind === 'struct' && aliasesWithin(field.dataType, path, columns).length > 0) ||
    (columns.size > 0 &&
      [...fieldsWithin(field.dataType, path)].some(([within]) => columns.get(formatPath(within))?.required));
  const mayLack = byObject
    ? field.nullable || own.ifNull !== undefined
    : field.nullable && (own.default === null || (policy.missing === 'null' && !isNamed()));
  const isRescue = policy.extra === 'rescue' && formatPath(path) === RESCUED;
  if ((mayLack && !own.required) || isRescue) return { ...fill, grade: 'exact', value: own.ifNull ?? null };
  return { ...fill, grade: 'checked', value: null, isRequired: true };
}

/** The problem of a field that may not be lacking. A struct is missed by the first field within it that names a source. */
export function missingProblem(
  { field, path }: FillNode,
  unused: readonly Source[],
  { columns, problems }: Planning,
): Problem {
  const isNamed = ([within]: [Path, StructField]): boolean =>
    columns.get(formatPath(within))?.from !== undefined || columns.get(formatPath(within))?.required === true;
  const [at, missed] = [[path, field] as [Path, StructField], ...fieldsWithin(field.dataType, path)].find(isNamed) ?? [
    path,
    field,
  ];
  const own = columns.get(formatPath(at));
  const names = unused.map((source) => source.field.name);
  return missing(
    at,
    missed,
    { aliases: aliasesOf(own), isRequired: own?.required, within: path },
    names,
    problems.length < MOST_LISTED,
  );
}
