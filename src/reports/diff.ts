// The changes between schemas and what they break, in each format.

import { changeText, renameLine, signOf } from '../contracts/change-text.js';
import type { BreakingChange, Compatibility } from '../contracts/compatibility/check.js';
import { levelInWords } from '../contracts/compatibility/check.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import { asJson } from '../reconcile/policy/defaults.js';
import type { Change } from '../schemas/diff.js';
import { structOf } from '../types/nodes.js';
import { formatPath, parsePath } from '../types/path.js';
import { toSparkJson } from '../types/spark-json.js';
import type { ReportFormat } from './markup.js';
import { junit, markdownTable, markdownText } from './markup.js';
import type { Cell, Colour, Paint } from './text.js';
import { aligned } from './text.js';

const COLOURS: Readonly<Record<string, Colour>> = { '+': 'green', '-': 'red', '~': 'yellow' };

/** Without a required level, both directions are comparison, and neither fails the command. */
export interface Comparison extends Compatibility {
  readonly isRequired: boolean;
  readonly byPath: ReadonlyMap<string, readonly BreakingChange[]>;
}

function verdictOf({ isRequired, compatible, level, breaking, changes }: Comparison): string {
  if (isRequired) return `The change is ${compatible ? '' : 'not '}${levelInWords(level)}.`;
  if (changes.length === 0) return 'The schemas are the same.';
  const answer = (direction: string): string => (breaking.some((each) => each.direction === direction) ? 'no' : 'yes');
  return `Backward compatible: ${answer('backward')}. Forward compatible: ${answer('forward')}.`;
}

function breaksAt({ path, from, kind }: Change, { byPath }: Comparison): string {
  const kinds = kind === 'added' || kind === 'removed' ? 'required' : kind;
  const directions = [...(byPath.get(path) ?? []), ...(byPath.get(from) ?? [])]
    .filter((each) => each.kind === kinds && each.path === (each.direction === 'backward' ? path : from))
    .map(({ direction }) => direction);
  return directions.length > 0 ? `breaks ${[...new Set(directions)].join(' and ')}` : '';
}

/** A row for each change, under a row for each field that it lies within. */
function treeRows(comparison: Comparison): Cell[][] {
  const shown = new Set<string>();
  return comparison.changes.flatMap((change) => {
    const path = parsePath(change.path);
    const label = (sign: string, depth: number): string => `${sign} ${'  '.repeat(depth)}${path[depth]}`;
    const ancestors = path.slice(0, -1).map((_, depth) => formatPath(path.slice(0, depth + 1)));
    const parents = ancestors.flatMap((ancestor, depth) => (shown.has(ancestor) ? [] : [[label(' ', depth)]]));
    for (const each of [...ancestors, change.path]) shown.add(each);
    const sign = signOf(change);
    return [
      ...parents,
      [[COLOURS[sign], label(sign, path.length - 1)], changeText(change), ['red', breaksAt(change, comparison)]],
    ];
  });
}

function changeJson(change: Change): object {
  const fields = Object.entries(change).map(([key, value]) => [
    key,
    typeof value === 'object' ? toSparkJson(structOf([value])).fields[0] : value,
  ]);
  return Object.fromEntries(fields);
}

export const DIFF_PRINTERS: Readonly<Record<ReportFormat, (comparison: Comparison, paint: Paint) => string[]>> = {
  text(comparison, paint) {
    const colour = comparison.compatible ? 'green' : comparison.isRequired ? 'red' : 'yellow';
    const messages = comparison.breaking.map(({ message }) => message);
    return sections(aligned(treeRows(comparison), paint), messages, comparison.possibleRenames.map(renameLine), [
      paint(colour, printable(verdictOf(comparison))),
    ]);
  },
  json({ compatible, level, changes, breaking, possibleRenames }) {
    const witnessed = breaking.map((each) => ({ ...each, witness: asJson(each.witness), row: asJson(each.row) }));
    return [
      JSON.stringify(
        { compatible, level, changes: changes.map(changeJson), breaking: witnessed, possibleRenames },
        null,
        2,
      ),
    ];
  },
  markdown(comparison) {
    const rows = comparison.changes.map((change) => [change.path, changeText(change), breaksAt(change, comparison)]);
    const remarks = [
      ...comparison.breaking.map(({ message }) => message),
      ...comparison.possibleRenames.map(renameLine),
    ];
    return sections(
      [`**${verdictOf(comparison)}**`],
      markdownTable(['Column', 'Change', 'Effect'], rows),
      remarks.map((remark) => `- ${markdownText(remark)}`),
    );
  },
  junit({ isRequired, level, changes, breaking, byPath }) {
    const failures = isRequired ? breaking : [];
    const paths = new Set([...changes, ...failures].map(({ path }) => path));
    const cases = Array.from(paths.size > 0 ? paths : ['schema'], (name) => {
      const details = ((isRequired && byPath.get(name)) || []).map(({ message }) => message);
      return { name, failure: details.length > 0 ? { message: details[0], details } : undefined };
    });
    return junit(`${level} compatibility`, cases);
  },
};
