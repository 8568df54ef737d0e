// Decides what happens to every field, from the two schemas and the policy alone.

import { worst } from '../../casts/cast-rule.js';
import type { Problem } from '../../errors/error.js';
import { OTHER_KEYS } from '../../formats/json/others.js';
import { namesOf } from '../../schemas/match.js';
import { childFields, sameType, withChildFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import { repeatsIn } from '../../types/name-match.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { originOf, withoutOrigin, withoutOrigins } from '../../types/origin.js';
import { formatPath } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import { misplacedKeys } from '../policy/applicability.js';
import { childSettings, generalSettings, locateColumns } from '../policy/columns.js';
import type { Wanted } from '../policy/expected-source.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import { planRules } from '../rules/plan-rules.js';
import { arrivalGrade, settingsFor } from './cast-grade.js';
import { EXTRA_GRADES, SourceUses } from './extras.js';
import { type Answers, childrenOf, type Enclosure, findSources } from './find-sources.js';
import { missingProblem, planFill, withBuilt } from './plan-gap.js';
import { planCast, unpackingOf } from './plan-value.js';
import { isByObject, type Planning, RESCUED } from './planning.js';
import { ambiguous, repeatedName, unequalAlternatives, unexpected } from './problems.js';
import {
  type CastNode,
  type Extra,
  extrasWithin,
  type FillNode,
  type NestNode,
  type Source,
  type StepNode,
  type StepTree,
} from './steps.js';

function planField(source: Source, wanted: Wanted, outer: Enclosure, planning: Planning): StepNode {
  const { field: target, path, settings } = wanted;
  const unpacking = unpackingOf(source, wanted, planning);
  const [from, to] = [unpacking?.type ?? source.field.dataType, target.dataType];
  if (unpacking && !isNested(to)) {
    const grade = worst(['checked', arrivalGrade(source, target, settings)]);
    return {
      kind: 'cast',
      field: target,
      path,
      grade,
      source,
      settings: { ...settingsFor(STRING, to, settings), parse: 'json' },
      unpacking,
    };
  }
  if (!isNested(to) || from.kind !== to.kind) return planCast(source, wanted, planning);
  const isInCell = outer.isInCell || (unpacking !== undefined && !('separator' in unpacking));
  const enclosure = { type: from, path: source.path, route: source.route, outer, isInCell, isBuilt: !!source.parts };
  const { children, extras } = planChildren(enclosure, wanted, planning);
  const type = withChildFields(
    to,
    children.map((child) => child.field),
  );
  const field = fieldOf(target.name, type, target.nullable, target.metadata);
  const grade = worst([
    arrivalGrade(source, target, settings),
    isInCell ? 'checked' : 'exact',
    ...children.map((child) => child.grade),
    ...extras.map(({ action }) => EXTRA_GRADES[action]),
  ]);
  return { kind: 'nest', field, path, grade, source, settings, children, extras, ...(unpacking && { unpacking }) };
}

/** Plans a field from the first of its candidates, or where objects are judged one by one, from each in turn. */
function planChoice(candidates: readonly Answers[], wanted: Wanted, from: Enclosure, planning: Planning): StepNode {
  const { problems, uses } = planning;
  const byObject = isByObject(from, planning);
  const fallback = (): FillNode => planFill(wanted, byObject, planning);
  const unclear = candidates.find(({ length }) => length > 1);
  if (unclear)
    problems.push(
      ambiguous(
        wanted.path,
        unclear.map(({ field }) => field.name),
      ),
    );
  if (unclear || candidates.length === 0) return fallback();
  const [first, ...others] = candidates.map(([source], nth) => {
    const isSpare = nth > 0 && !source.parts && uses.readersOf(source) === 1;
    return planField(isSpare ? { ...source, isSpare } : source, wanted, from, planning);
  });
  if (!byObject || !('source' in first) || from.type.kind !== 'struct') return first;
  const alternatives = others.filter((node): node is CastNode | NestNode => 'source' in node);
  if (alternatives.some(({ field }) => !sameType(field.dataType, first.field.dataType)))
    problems.push(unequalAlternatives(wanted.path));
  uses.isEntangled ||= alternatives.length > 0;
  const last = fallback();
  return {
    ...first,
    grade: worst([first, ...alternatives, last].map(({ grade }) => grade)),
    alternatives,
    fallback: last,
  };
}

/** For each child of a nested target, the sources that it may be read from. */
function candidatesWithin(
  from: Enclosure,
  children: readonly Wanted[],
  parent: Wanted,
  planning: Planning,
): (readonly Answers[])[] {
  const { dataType } = parent.field;
  if (dataType.kind !== 'struct') return childrenOf(from).map((source) => [[source]]);
  const search = from.isInCell && planning.match === 'position' ? { ...planning, match: 'name' as const } : planning;
  return findSources(from, dataType, parent.path, search).map((found, position) => {
    const wanted = children[position];
    if (planning.policy.extra === 'rescue' && formatPath(wanted.path) === RESCUED)
      return childrenOf(from)
        .filter(({ field }) => field.name === RESCUED)
        .slice(0, 1)
        .map((source) => [source]);
    const all = withBuilt(found, wanted, from, planning);
    return isByObject(from, planning) ? all : all.slice(0, 1);
  });
}

/** The source's fields that the target has no place for: as nodes where they are kept, and else as extras. */
function planUnused(
  unused: readonly Source[],
  from: Enclosure,
  { path, settings }: Wanted,
  planning: Planning,
): Pick<StepTree, 'children' | 'extras'> {
  const { policy, problems, uses } = planning;
  // The keys in a cell are not known beforehand, so they can have no columns.
  const extra = policy.extra === 'keep' && from.isInCell ? 'drop' : policy.extra;
  if (extra === 'keep') {
    const plain = {
      ...settings,
      format: undefined,
      parse: undefined,
      split: undefined,
      ifNull: undefined,
      trim: false,
      nullValues: [],
      nanAsNull: false,
    };
    const children = unused.map((source) => {
      const field = withoutOrigin({ ...source.field, dataType: withoutOrigins(source.field.dataType) });
      return planField(source, { field, path: [...path, field.name], settings: plain }, from, planning);
    });
    return { children, extras: [] };
  }
  const extras: Extra[] = [];
  for (const source of unused.flatMap((each) => uses.leftOf(each))) {
    const areOthers = from.isInCell && source.field.name === OTHER_KEYS;
    if (extra === 'fail' && !isByObject(from, planning)) problems.push(unexpected(source.path));
    else extras.push({ action: extra === 'fail' ? 'refuse' : extra, source, onInvalid: settings.onInvalid, areOthers });
  }
  return { children: [], extras };
}

function planChildren(from: Enclosure, parent: Wanted, planning: Planning): Pick<StepTree, 'children' | 'extras'> {
  const { columns, problems, uses } = planning;
  const type: DataType = parent.field.dataType;
  const wanted = childFields(type).map((field): Wanted => {
    const path = [...parent.path, field.name];
    return { field, path, settings: childSettings(type, field, parent.settings, columns.get(formatPath(path))) };
  });
  const candidates = candidatesWithin(from, wanted, parent, planning);
  for (const [position, answers] of candidates.entries())
    for (const source of answers.flat()) if (!source.parts) uses.add(source, wanted[position].path);
  // A field that is read elsewhere by its path is no extra, but one struct that feeds two is judged for each.
  const taken = new Set(candidates.flat(2).map(({ route }) => route.join()));
  const unused = childrenOf(from).filter((source) => !taken.has(source.route.join()) && !uses.isReached(source));

  const planned = wanted.map((each, position) => {
    const node = planChoice(candidates[position], each, from, planning);
    const isMissed = node.kind === 'fill' && node.isRequired && candidates[position].length === 0;
    if (isMissed && !isByObject(from, planning)) problems.push(missingProblem(node, unused, planning));
    return node;
  });
  const { children: kept, extras } = planUnused(unused, from, parent, planning);
  const children = [...planned, ...kept];
  for (const { path } of repeatsIn(children, ({ field }) => field.name)) problems.push(repeatedName(path));
  return { children, extras };
}

/** Makes `_rescued_data` gather the extras. One that the source has is passed on, or rescued with the rest. */
function withRescue(
  { children, extras }: Pick<StepTree, 'children' | 'extras'>,
  { problems, policy }: Planning,
): Pick<StepTree, 'children' | 'extras'> {
  const place = children.findIndex(({ field }) => field.name === RESCUED);
  const declared = children[place];
  // Row by row, it must not matter whether other rows have extras.
  if (declared.kind === 'cast' && policy.missing !== 'row' && extrasWithin({ children, extras }).length === 0)
    return { children, extras };
  if (declared.field.dataType.kind !== 'string' || !declared.field.nullable)
    problems.push({
      code: 'INVALID_POLICY',
      path: RESCUED,
      message: `column ${RESCUED}: it must be a nullable STRING.`,
    });
  const earlier: Extra[] =
    'source' in declared ? [{ action: 'rescue', source: declared.source, onInvalid: policy.onInvalid }] : [];
  const rescue: StepNode = { kind: 'rescue', field: declared.field, path: declared.path, grade: 'exact' };
  return { children: children.with(place, rescue), extras: [...extras, ...earlier] };
}

/** Decides what happens to every field. What stands in the way goes to `problems`, and the tree must not run then. */
export function buildTree(
  source: StructType,
  target: StructType,
  policy: ResolvedPolicy,
  problems: Problem[],
): StepTree {
  const columns = locateColumns(target, policy, problems);
  problems.push(...misplacedKeys(target, columns));
  const isUntyped = policy.missing === 'row' && source.fields.some((field) => originOf(field)?.system === 'javascript');
  const planning = { policy, match: policy.match, problems, columns, uses: new SourceUses(), isUntyped };
  const rescues = policy.extra === 'rescue';
  const wanted =
    rescues && !namesOf(target.fields).includes(RESCUED)
      ? structOf([...target.fields, fieldOf(RESCUED, STRING)])
      : target;
  const top = { type: source, path: [], route: [] };
  const row = { field: fieldOf('row', wanted), path: [], settings: generalSettings(policy) };
  const before = problems.length;
  let planned = planChildren(top, row, planning);
  // A path may read what another level had already taken for an extra. Now that all uses are known, that is put right.
  if (planning.uses.isEntangled) {
    problems.length = before;
    planned = planChildren(top, row, planning);
  }
  const { children, extras } = rescues ? withRescue(planned, planning) : planned;
  const { onInvalid, maxRejects, casts, timeZone } = policy;
  const output = structOf(children.map(({ field }) => field));
  const rules = planRules(target, output, policy, planning.columns, problems);
  return {
    source,
    output,
    rules,
    legacy: casts === 'legacy',
    byRow: policy.missing === 'row',
    timeZone,
    onInvalid,
    maxRejects,
    children,
    extras,
  };
}
