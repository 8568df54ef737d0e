import { changeText, renameLine, signOf } from '../contracts/change-text.js';
import {
  type BreakingChange,
  type Compatibility,
  type CompatibilityLevel,
  checkCompatibility,
  levelInWords,
} from '../contracts/compatibility/check.js';
import { sections } from '../errors/problems.js';
import { printable } from '../errors/quote.js';
import { readContract } from '../node/contract-file.js';
import { asJson } from '../reconcile/defaults.js';
import type { Change } from '../reconcile/diff.js';
import { structOf } from '../types/nodes.js';
import { formatPath, parsePath } from '../types/path.js';
import { toSparkJson } from '../types/spark-json.js';
import { junit, markdownTable, markdownText, type ReportFormat } from './markup.js';
import { aligned, type Cell, type Colour, paintFor } from './terminal.js';

const COLOURS: Readonly<Record<string, Colour>> = { '+': 'green', '-': 'red', '~': 'yellow' };

interface Flags {
  readonly require?: CompatibilityLevel;
  readonly format?: ReportFormat;
  readonly model?: string;
}

/** Without a required level, both directions are judged, and neither fails the command. */
interface Judged extends Compatibility {
  readonly isRequired: boolean;
  readonly byPath: ReadonlyMap<string, readonly BreakingChange[]>;
}

function verdictOf({ isRequired, compatible, level, breaking, changes }: Judged): string {
  if (isRequired) return `The change is ${compatible ? '' : 'not '}${levelInWords(level)}.`;
  if (changes.length === 0) return 'The schemas are the same.';
  const answer = (direction: string): string => (breaking.some((each) => each.direction === direction) ? 'no' : 'yes');
  return `Backward compatible: ${answer('backward')}. Forward compatible: ${answer('forward')}.`;
}

function breaksAt({ path, from, kind }: Change, { byPath }: Judged): string {
  const kinds = kind === 'added' || kind === 'removed' ? 'required' : kind;
  const directions = [...(byPath.get(path) ?? []), ...(byPath.get(from) ?? [])]
    .filter((each) => each.kind === kinds && each.path === (each.direction === 'backward' ? path : from))
    .map(({ direction }) => direction);
  return directions.length > 0 ? `breaks ${[...new Set(directions)].join(' and ')}` : '';
}

/** A row for each change, under a row for each field that it lies within. */
function treeRows(judged: Judged): Cell[][] {
  const shown = new Set<string>();
  return judged.changes.flatMap((change) => {
    const path = parsePath(change.path);
    const label = (sign: string, depth: number): string => `${sign} ${'  '.repeat(depth)}${path[depth]}`;
    const parents = path
      .slice(0, -1)
      .flatMap((_, depth) =>
        shown.size < shown.add(formatPath(path.slice(0, depth + 1))).size ? [[label(' ', depth)]] : [],
      );
    shown.add(change.path);
    const sign = signOf(change);
    return [
      ...parents,
      [[COLOURS[sign], label(sign, path.length - 1)], changeText(change), ['red', breaksAt(change, judged)]],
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

const PRINTERS: Readonly<Record<ReportFormat, (judged: Judged) => string[]>> = {
  text(judged) {
    const paint = paintFor(process.stdout);
    const colour = judged.compatible ? 'green' : judged.isRequired ? 'red' : 'yellow';
    const messages = judged.breaking.map(({ message }) => message);
    return sections(aligned(treeRows(judged), paint), messages, judged.possibleRenames.map(renameLine), [
      paint(colour, printable(verdictOf(judged))),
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
  markdown(judged) {
    const rows = judged.changes.map((change) => [change.path, changeText(change), breaksAt(change, judged)]);
    const remarks = [...judged.breaking.map(({ message }) => message), ...judged.possibleRenames.map(renameLine)];
    return sections(
      [`**${verdictOf(judged)}**`],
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

export async function run(old: string, next: string, newer: readonly string[], flags: Flags): Promise<number> {
  const versions = await Promise.all(
    [old, next, ...newer].map((source) => readContract(source, { model: flags.model })),
  );
  const isRequired = flags.require !== undefined;
  const found = checkCompatibility(versions.slice(0, -1), versions[versions.length - 1], flags.require ?? 'full');
  const byPath = new Map<string, BreakingChange[]>();
  for (const each of found.breaking) if (!byPath.get(each.path)?.push(each)) byPath.set(each.path, [each]);
  console.log(PRINTERS[flags.format ?? 'text']({ ...found, isRequired, byPath }).join('\n'));
  return isRequired && !found.compatible ? 1 : 0;
}
