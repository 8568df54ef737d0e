import type { Grade } from '../../casts/cast-rule.js';
import { PARSING_KEYS, parsingKeys } from '../../casts/text-parsing.js';
import { didYouMean } from '../../errors/nearest.js';
import { printable } from '../../errors/quote.js';
import { wayBackFor } from '../../mappings/dtypes/way-back.js';
import { catalogString } from '../../types/catalog-string.js';
import { sameType } from '../../types/children.js';
import type { Json, StructField } from '../../types/model.js';
import { originOf } from '../../types/origin.js';
import { formatPath } from '../../types/path.js';
import { ruleSteps } from '../rules/describe.js';
import { EXTRA_GRADES } from './extras.js';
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

/** What happens to one column, or to one field, item, key or value within it. */
export interface Step {
  /** The path in the output, or in the source for what is dropped or rescued. For a rule about whole rows, its name. */
  readonly path: string;
  /**
   * `keep` leaves the type as it is. `parse` casts text by a stated spelling. `nest` rebuilds a struct, array or map
   * by the steps that follow. `fill` writes a default or null. `gather` makes `_rescued_data`.
   * `check` enforces a rule, and `unchecked` names one that is not enforced.
   */
  readonly action: 'keep' | 'cast' | 'parse' | 'nest' | 'fill' | 'drop' | 'rescue' | 'gather' | 'check' | 'unchecked';
  readonly grade: Grade;
  /** The path in the source. */
  readonly from?: string;
  /** The type in the source, such as `string` or `int not null`. */
  readonly source?: string;
  /** The type in the output. */
  readonly target?: string;
  /** The settings in force, and anything else worth knowing before the plan runs. */
  readonly notes?: readonly string[];
}

/** A field's type as plans and diffs show it, such as `int not null`. */
export const typeText = ({ dataType, nullable }: StructField): string =>
  `${catalogString(dataType)}${nullable ? '' : ' not null'}`;
const sourceOf = ({ path, field }: Source): Pick<Step, 'from' | 'source'> => ({
  from: formatPath(path),
  source: typeText(field),
});
const setting = (name: string, value: Json | undefined): string[] =>
  value === undefined || value === false ? [] : [value === true ? name : `${name} ${JSON.stringify(value)}`];

function spellingNotes({ settings }: CastNode): string[] {
  return parsingKeys.flatMap((key) => setting(PARSING_KEYS[key].label, settings[key]));
}

function originNotes({ source }: CastNode | NestNode): string[] {
  const origin = originOf(source.field);
  return origin ? [[`${origin.system} ${origin.type}`, origin.loss, origin.limit].filter(Boolean).join(': ')] : [];
}

function nestNotes({ source, unpacking, settings }: NestNode): string[] {
  if (source.parts) return ['built from other fields'];
  if (!unpacking || 'variants' in unpacking) return [];
  const packing = 'separator' in unpacking ? setting('split', unpacking.separator) : setting('parse', 'json');
  return [...setting('trim', settings.trim), ...packing];
}

/** What becomes of a null, and of an object that lacks the source. */
function gapNotes({ settings, alternatives = [], fallback }: CastNode | NestNode): string[] {
  const ifNull = setting('if null', settings.ifNull);
  if (!fallback) return ifNull;
  const last = fallback.isRequired ? 'invalid' : JSON.stringify(fallback.value);
  const sources = alternatives.map(({ source }) => (source.parts ? 'its fields' : formatPath(source.path)));
  return [...ifNull, ...(sources.length > 0 ? [`the first of ${sources.join(', ')}`] : []), `if absent ${last}`];
}

/**
 * One node to stand for all that an object's keys may choose between, with them all as its alternatives. A key with a
 * dot in its name is tried first and hardly ever there, so another is shown where there is one.
 */
function representative(node: StepNode): StepNode {
  if (!('source' in node) || !node.alternatives?.length) return node;
  const alternatives = [node, ...node.alternatives];
  const shown =
    alternatives.find(({ source }) => source.parts) ??
    alternatives.find(({ source }) => !source.field.name.includes('.')) ??
    node;
  return { ...shown, grade: node.grade, alternatives, fallback: node.fallback };
}

function fillNote({ field, value, isRequired }: FillNode, extras: readonly Extra[]): string {
  if (isRequired) return 'Not in the source, so every row is invalid.';
  if (value !== null) return `default ${JSON.stringify(value)}`;
  return printable(
    `Not in the source, so null.${didYouMean(
      field.name,
      extras.map(({ source }) => source.field.name),
    )}`,
  );
}

function stepsOfNode(node: StepNode, siblings: readonly Extra[], wayBack: readonly string[]): Step[] {
  const step = (action: Step['action'], notes: readonly string[]): Step => ({
    path: formatPath(node.path),
    action,
    grade: node.grade,
    ...('source' in node && !node.source.parts && sourceOf(node.source)),
    target: typeText(node.field),
    ...(notes.length + wayBack.length > 0 && { notes: [...notes, ...wayBack] }),
  });
  switch (node.kind) {
    case 'rescue':
      return [step('gather', [])];
    case 'fill':
      return [step('fill', [fillNote(node, siblings)])];
    case 'nest':
      return [step('nest', [...nestNotes(node), ...gapNotes(node), ...originNotes(node)]), ...stepsOfLevel(node)];
    case 'cast': {
      const spelling = spellingNotes(node);
      const plain = sameType(node.source.field.dataType, node.field.dataType) ? 'keep' : 'cast';
      return [
        step(spelling.length > 0 ? 'parse' : plain, [
          ...setting('trim', node.settings.trim),
          ...spelling,
          ...gapNotes(node),
          ...originNotes(node),
        ]),
      ];
    }
  }
}

function stepOfExtra({ action, source }: Extra): Step {
  return {
    path: formatPath(source.path),
    action: action === 'refuse' ? 'drop' : action,
    grade: EXTRA_GRADES[action],
    ...sourceOf(source),
    ...(action === 'refuse' && { notes: ['A value here is invalid.'] }),
  };
}

function stepsOfLevel(
  { children, extras }: Pick<StepTree, 'children' | 'extras'>,
  wayBack?: (column: StructField) => string[],
): Step[] {
  const steps = children.flatMap((node) => {
    const own = stepsOfNode(representative(node), extras, wayBack?.(node.field) ?? []);
    if (!('source' in node) || !node.alternatives?.length) return own;
    // What the other alternatives leave out is shown too.
    const shown = new Set(own.map(({ from }) => from));
    return [
      ...own,
      ...extrasWithin({ children: [node], extras: [] })
        .map(stepOfExtra)
        .filter(({ from }) => !shown.has(from)),
    ];
  });
  return [...steps, ...extras.map(stepOfExtra)];
}

/** A tree's steps as a flat list: the output's fields in order, each level followed by its extras; then the rules. */
export function stepsOf(tree: StepTree): Step[] {
  return [...stepsOfLevel(tree, wayBackFor(tree.source.fields)), ...ruleSteps(tree.rules)];
}
