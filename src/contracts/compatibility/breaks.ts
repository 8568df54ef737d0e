// What stops one schema from reading the data of another. The engine has the last word: a changed type breaks only if
// it turns down one of the values tried.

import { type Cell, columnOfCells } from '../../columns/cells.js';
import { type Row, valueAt } from '../../columns/rows-out.js';
import type { Problem } from '../../errors/error.js';
import { buildTree } from '../../reconcile/plan/planner.js';
import { locateColumns } from '../../reconcile/policy/columns.js';
import { DEFAULT_POLICY, type ResolvedPolicy } from '../../reconcile/policy/policy.js';
import { compileProgram } from '../../reconcile/run/program.js';
import { processBatch } from '../../reconcile/run/settle.js';
import { type Change, diff } from '../../schemas/diff.js';
import { catalogString } from '../../types/catalog-string.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { formatPath, type Path, parsePath } from '../../types/path.js';
import { candidatesOf, cellWith, probeOf } from './candidates.js';

export interface Break {
  /**
   * `required` is a NOT NULL field that the data lacks; `name` is one that cannot be told from another; `rule` is a rule
   * that the data breaks, or may break.
   */
  readonly kind: 'type' | 'nullability' | 'required' | 'name' | 'rule';
  /** The place in the schema that reads, or the name of a rule about whole rows. */
  readonly path: string;
  /** What a message calls that place. The default is `column`. */
  readonly subject?: 'column' | 'rule';
  /** Why the witness cannot be read. */
  readonly reason: string;
  /** A value that the one schema allows and the other cannot hold. Null where the field is absent, or where a
   * rule cannot be decided. For a rule on several columns it is an object of their values. */
  readonly witness: unknown;
  /** Makes a whole row of the data's schema that holds the witness. */
  readonly makeRow: () => Row;
}

interface Witnessed {
  readonly cell: Cell;
  readonly reason: string;
}

/** The engine's advice is for one who loads data, so only the sentence about the value is kept. */
const withoutAdvice = (message: string): string => /^"(\\.|[^"])*".*?\.(?= [A-Z]|$)/.exec(message)?.[0] ?? message;

/** The first of the cells that the reconciler would reject or change. */
function firstFailure(from: DataType, to: DataType, cells: readonly Cell[], timeZone: string): Witnessed | undefined {
  const [source, target] = [from, to].map((type) => structOf([fieldOf('value', type)]));
  const problems: Problem[] = [];
  const program = compileProgram(
    buildTree(source, target, { ...DEFAULT_POLICY, onLoss: 'invalid', timeZone }, problems),
    problems,
  );
  if (problems.length > 0)
    return { cell: cells[0], reason: `No ${catalogString(from)} can become ${catalogString(to)}.` };
  const { failure } = processBatch(
    program,
    columnOfCells(
      source,
      cells.map((cell) => [cell]),
    ),
  ).tally;
  return failure && { cell: cells[failure.row], reason: withoutAdvice(failure.errors[0].message) };
}

const childrenByName = new WeakMap<DataType, ReadonlyMap<string, StructField>>();

/** The type itself, then that of each field on the path as far as it leads. */
function typesAlong(type: DataType, path: Path): DataType[] {
  const byName =
    childrenByName.get(type) ??
    new Map(
      childFields(type)
        .toReversed()
        .map((field) => [field.name, field]),
    );
  childrenByName.set(type, byName);
  const child = byName.get(path[0]);
  return [type, ...(child ? typesAlong(child.dataType, path.slice(1)) : [])];
}

/** Finds the breaks when `reader`, under its policy's defaults and zone, is given the data of `writer`. */
export function breaksOf(writer: StructType, reader: StructType, policy: ResolvedPolicy): Break[] {
  const settings = locateColumns(reader, policy);
  const found = (kind: Break['kind'], path: string, from: Path, { cell, reason }: Witnessed): Break => ({
    kind,
    path,
    reason,
    witness: cell === null ? null : valueAt(columnOfCells(typesAlong(writer, from)[from.length], [cell]), 0),
    makeRow: () => valueAt(columnOfCells(writer, [cellWith(writer, from, cell)]), 0) as Row,
  });
  // A wide schema has the same few pairs of types many times over.
  const failures = new Map<string, Witnessed | undefined>();
  function tried(from: Path, to: Path, source: DataType, target: DataType, fullestOnly = false): Break[] {
    const timeZone = settings.get(formatPath(to))?.timeZone ?? policy.timeZone;
    const trial = JSON.stringify([source, target, timeZone, fullestOnly]);
    if (!failures.has(trial)) {
      const cells = candidatesOf(source, probeOf(target, timeZone));
      failures.set(trial, firstFailure(source, target, fullestOnly ? cells.slice(-1) : cells, timeZone));
    }
    const failure = failures.get(trial);
    return failure ? [found('type', formatPath(to), from, failure)] : [];
  }

  function ownBreaks(change: Change, from: Path, to: Path): Break[] {
    if (change.kind === 'type' && change.grade !== 'exact')
      return tried(from, to, change.source.dataType, change.target.dataType);
    if (change.kind === 'nullability' && change.source.nullable)
      return [found('nullability', change.path, from, { cell: null, reason: 'It cannot be null.' })];
    if (change.kind !== 'added' || change.target.nullable || (settings.get(change.path)?.default ?? null) !== null)
      return [];
    return [found('required', change.path, from, { cell: null, reason: 'It is NOT NULL, and has no default.' })];
  }

  /** A change that is harmless in a value may make two keys of a map into one. */
  function mergedKeys(from: Path, to: Path): Break[] {
    if (!from.includes('key')) return [];
    const sources = typesAlong(writer, from);
    const depth = sources.findIndex(({ kind }, at) => kind === 'map' && from[at] === 'key');
    if (depth < 0) return [];
    return tried(from.slice(0, depth), to.slice(0, depth), sources[depth], typesAlong(reader, to)[depth], true);
  }

  const problems: Problem[] = [];
  buildTree(writer, reader, DEFAULT_POLICY, problems);
  const unclear = problems.filter(({ code }) => /AMBIGUOUS|ALREADY_EXISTS/.test(code));
  const breaks = diff(writer, reader).flatMap((change) => {
    const [from, to] = [parsePath(change.from), parsePath(change.path)];
    const own = ownBreaks(change, from, to);
    return own.length === 0 && (change.kind === 'type' || change.kind === 'removed') ? mergedKeys(from, to) : own;
  });
  const names = unclear.map(({ path = '' }) =>
    found('name', path, parsePath(path), { cell: null, reason: 'Two fields answer to this name.' }),
  );
  return [...new Map([...breaks, ...names].map((each) => [`${each.kind} ${each.path}`, each])).values()];
}
