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
import type { CastNode, Extra, FillNode, NestNode, Source, StepNode, StepTree } from './steps.js';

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

function fillNote({ field, value }: FillNode, extras: readonly Extra[]): string {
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
    ...('source' in node && sourceOf(node.source)),
    target: typeText(node.field),
    ...(notes.length + wayBack.length > 0 && { notes: [...notes, ...wayBack] }),
  });
  switch (node.kind) {
    case 'rescue':
      return [step('gather', [])];
    case 'fill':
      return [step('fill', [fillNote(node, siblings)])];
    case 'nest':
      return [step('nest', originNotes(node)), ...stepsOfLevel(node)];
    case 'cast': {
      const spelling = spellingNotes(node);
      const plain = sameType(node.source.field.dataType, node.field.dataType) ? 'keep' : 'cast';
      return [
        step(spelling.length > 0 ? 'parse' : plain, [
          ...setting('trim', node.settings.trim),
          ...spelling,
          ...originNotes(node),
        ]),
      ];
    }
  }
}

function stepsOfLevel(
  { children, extras }: Pick<StepTree, 'children' | 'extras'>,
  wayBack?: (column: StructField) => string[],
): Step[] {
  return [
    ...children.flatMap((node) => stepsOfNode(node, extras, wayBack?.(node.field) ?? [])),
    ...extras.map(
      ({ action, source }): Step => ({
        path: formatPath(source.path),
        action,
        grade: action === 'drop' ? 'lossy' : 'exact',
        ...sourceOf(source),
      }),
    ),
  ];
}

/** A tree's steps as a flat list: the output's fields in order, each level followed by its extras; then the rules. */
export function stepsOf(tree: StepTree): Step[] {
  return [...stepsOfLevel(tree, wayBackFor(tree.source.fields)), ...ruleSteps(tree.rules)];
}
