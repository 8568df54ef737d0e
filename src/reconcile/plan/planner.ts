import type { Grade } from '../../casts/cast-rule.js';
import { worst } from '../../casts/cast-rule.js';
import { canCast, gradeOf } from '../../casts/matrix.js';
import { countsFromEpoch, formatsOf, parsingFor, parsingKeys, spelledAs } from '../../casts/text-parsing.js';
import type { Problem } from '../../errors/error.js';
import { MOST_LISTED } from '../../errors/problems.js';
import { matchFields, matchNames, namesOf } from '../../schemas/match.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { repeatsIn } from '../../types/name-match.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { originOf, withoutOrigin, withoutOrigins } from '../../types/origin.js';
import { formatPath, type Path } from '../../types/path.js';
import { isFloating, isNested, isText } from '../../types/traits.js';
import { misplacedKeys } from '../policy/applicability.js';
import { type ColumnPolicies, childSettings, generalSettings, locateColumns } from '../policy/columns.js';
import type { ResolvedPolicy } from '../policy/policy.js';
import { planRules } from '../rules/plan-rules.js';
import { ambiguous, misplacedFormat, missing, refusedCast, repeatedName, unexpected } from './problems.js';
import { type Extra, extrasWithin, type Source, type StepNode, type StepTree, type ValueSettings } from './steps.js';

const RESCUED = '_rescued_data';

interface Planning {
  readonly policy: ResolvedPolicy;
  readonly columns: ColumnPolicies;
  readonly problems: Problem[];
}

/** A type and where it stands in its schema. */
interface Side {
  readonly type: DataType;
  readonly path: Path;
}

/** What can happen to a value apart from its cast: a null where none may be, or a loss in its reader. */
function arrivalGrade({ field: from }: Source, to: StructField, settings: ValueSettings): Grade {
  const origin = originOf(from);
  if (origin?.loss) return 'lossy';
  if (origin?.limit) return 'checked';
  const { dataType } = from;
  const marked = isText(dataType)
    ? settings.trim || settings.nullValues.length > 0 || settings.nanAsNull
    : settings.nanAsNull && isFloating(dataType);
  return !to.nullable && (from.nullable || marked) ? 'checked' : 'exact';
}

function castGrade(from: DataType, to: DataType, settings: ValueSettings, casts: ResolvedPolicy['casts']): Grade {
  const { format, trim } = settings;
  // Padding is no part of a number or a date, but it is of text.
  if (trim && (isText(to) || to.kind === 'binary')) return 'lossy';
  if (settings.epoch !== undefined) return 'lossy';
  if (settings.parse !== undefined) return 'checked';
  // A pattern with no letter for a time or a zone leaves a date nothing to drop.
  if (
    to.kind === 'date' &&
    format !== undefined &&
    !/[a-zA-Z]/.test(
      formatsOf(settings)
        .join()
        .replace(/[yMLdDG]/g, ''),
    )
  )
    return 'checked';
  // Legacy casts wrap what would not fit, and a format may admit a fraction that the plain cast would not.
  const mayCut = casts === 'legacy' || (format !== undefined && spelledAs(to) === 'number');
  const grade = gradeOf(from, to);
  return grade === 'checked' && mayCut ? 'lossy' : grade;
}

function isAllowed(from: DataType, to: DataType, casts: ResolvedPolicy['casts']): boolean {
  return casts === 'exact' ? canCast(from, to, 'ansi') && gradeOf(from, to) === 'exact' : canCast(from, to, casts);
}

/** The settings less the spellings that do not apply to this pair, so that a plan states only those in force. */
export function settingsFor(from: DataType, to: DataType, settings: ValueSettings): ValueSettings {
  const cleared = Object.fromEntries(parsingKeys.map((key) => [key, undefined]));
  return {
    ...settings,
    ...cleared,
    ...(!isText(from) && { trim: undefined }),
    ...(isText(from) && parsingFor(to, settings)),
    ...(countsFromEpoch(from, to, settings) && { epoch: settings.epoch }),
  };
}

function planCast(
  source: Source,
  field: StructField,
  path: Path,
  stated: ValueSettings,
  { policy, problems }: Planning,
): StepNode {
  const [from, to] = [source.field.dataType, field.dataType];
  const settings = settingsFor(from, to, stated);
  const counts = countsFromEpoch(from, to, settings);
  const allowed = (counts && !isText(from) && policy.casts !== 'exact') || isAllowed(from, to, policy.casts);
  // Values that are already typed need no format, so one contract serves a CSV file and its Parquet output alike.
  const formatIsMoot =
    counts || from.kind === 'void' || (spelledAs(to) !== undefined && spelledAs(from) === spelledAs(to));
  if (stated.format !== settings.format && !formatIsMoot) problems.push(misplacedFormat(path, from, to));
  else if (!allowed) problems.push(refusedCast(path, from, to, policy.casts));
  if (!allowed) return { kind: 'fill', field, path, grade: 'exact', value: null, settings };
  const grade = worst([castGrade(from, to, settings, policy.casts), arrivalGrade(source, field, settings)]);
  return { kind: 'cast', field, path, grade, source, settings };
}

function planField(
  source: Source,
  target: StructField,
  path: Path,
  settings: ValueSettings,
  planning: Planning,
): StepNode {
  const [from, to] = [source.field.dataType, target.dataType];
  if (!isNested(to) || from.kind !== to.kind) return planCast(source, target, path, settings, planning);
  const { children, extras } = planChildren({ type: from, path: source.path }, { type: to, path }, settings, planning);
  const type = withChildFields(
    to,
    children.map((child) => child.field),
  );
  const field = fieldOf(target.name, type, target.nullable, target.metadata);
  const inner = [
    ...children.map((child) => child.grade),
    ...extras.map(({ action }): Grade => (action === 'drop' ? 'lossy' : 'exact')),
  ];
  return {
    kind: 'nest',
    field,
    path,
    grade: worst([arrivalGrade(source, target, settings), ...inner]),
    source,
    settings,
    children,
    extras,
  };
}

/** For each target field, the source fields that answer to its `from`, or else to its own name or position. */
function findSources(from: Side, to: Side, { policy, columns }: Planning): number[][] {
  const [sources, targets] = [childFields(from.type), childFields(to.type)];
  if (to.type.kind !== 'struct') return targets.map((_, index) => [index]);
  const stated = targets.map(({ name }) => columns.get(formatPath([...to.path, name]))?.from);
  const named = matchNames(
    namesOf(sources),
    stated.filter((name) => name !== undefined),
    policy.match,
  );
  const plain = matchFields(sources, targets, policy.match);
  const rescued = policy.extra === 'rescue' && to.path.length === 0 ? namesOf(targets).indexOf(RESCUED) : -1;
  if (rescued >= 0) [plain[rescued]] = matchNames(namesOf(sources), [RESCUED], 'exact');
  let next = 0;
  return stated.map((name, index) => {
    const found = name === undefined ? undefined : named[next++];
    return found && (found.length > 0 || policy.match === 'position') ? found : plain[index];
  });
}

function planChildren(
  from: Side,
  to: Side,
  inherited: ValueSettings,
  planning: Planning,
): Pick<StepTree, 'children' | 'extras'> {
  const { policy, columns, problems } = planning;
  const sources = childFields(from.type).map(
    (field, index): Source => ({ index, field, path: [...from.path, field.name] }),
  );
  const found = findSources(from, to, planning);
  const used = new Set(found.flat());
  const unused = sources.filter(({ index }) => !used.has(index));
  const unusedNames = unused.map(({ field }) => field.name);

  const children = childFields(to.type).map((field, position): StepNode => {
    const path = [...to.path, field.name];
    const own = columns.get(formatPath(path));
    const settings = childSettings(to.type, field, inherited, own);
    const candidates = found[position].map((index) => sources[index]);
    if (candidates.length === 1) return planField(candidates[0], field, path, settings, planning);
    const mayBeNull =
      field.nullable && (own?.default === null || (policy.missing === 'null' && own?.from === undefined));
    const value = own?.default ?? null;
    if (candidates.length > 1)
      problems.push(
        ambiguous(
          path,
          candidates.map((source) => source.field.name),
        ),
      );
    else if (value === null && !mayBeNull && !(policy.extra === 'rescue' && formatPath(path) === RESCUED))
      problems.push(missing(path, field, own?.from, unusedNames, problems.length < MOST_LISTED));
    return { kind: 'fill', field, path, grade: 'exact', value, settings };
  });

  const extras: Extra[] = [];
  for (const source of unused) {
    const field = withoutOrigin({ ...source.field, dataType: withoutOrigins(source.field.dataType) });
    if (policy.extra === 'fail') problems.push(unexpected(source.path));
    else if (policy.extra !== 'keep') extras.push({ action: policy.extra, source });
    else
      children.push(
        planField(
          source,
          field,
          [...to.path, field.name],
          { ...inherited, format: undefined, trim: false, nullValues: [], nanAsNull: false },
          planning,
        ),
      );
  }
  for (const { path } of repeatsIn(children, ({ field }) => field.name)) problems.push(repeatedName(path));
  return { children, extras };
}

/** Makes `_rescued_data` gather the extras. One that the source has is passed on, or rescued with the rest. */
function withRescue(
  { children, extras }: Pick<StepTree, 'children' | 'extras'>,
  problems: Problem[],
): Pick<StepTree, 'children' | 'extras'> {
  const place = children.findIndex(({ field }) => field.name === RESCUED);
  const declared = children[place];
  if (declared.kind === 'cast' && extrasWithin({ children, extras }).length === 0) return { children, extras };
  if (declared.field.dataType.kind !== 'string' || !declared.field.nullable)
    problems.push({
      code: 'INVALID_POLICY',
      path: RESCUED,
      message: `column ${RESCUED}: it must be a nullable STRING.`,
    });
  const earlier: Extra[] = 'source' in declared ? [{ action: 'rescue', source: declared.source }] : [];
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
  const planning = { policy, problems, columns: locateColumns(target, policy, problems) };
  problems.push(...misplacedKeys(target, planning.columns));
  const rescues = policy.extra === 'rescue';
  const wanted =
    rescues && !namesOf(target.fields).includes(RESCUED)
      ? structOf([...target.fields, fieldOf(RESCUED, STRING)])
      : target;
  const planned = planChildren(
    { type: source, path: [] },
    { type: wanted, path: [] },
    generalSettings(policy),
    planning,
  );
  const { children, extras } = rescues ? withRescue(planned, problems) : planned;
  const { onInvalid, maxRejects, casts, timeZone } = policy;
  const output = structOf(children.map(({ field }) => field));
  const rules = planRules(target, output, policy, planning.columns, problems);
  return { source, output, rules, legacy: casts === 'legacy', timeZone, onInvalid, maxRejects, children, extras };
}
