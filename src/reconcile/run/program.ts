// Turns a step tree into functions over columns, once for all its batches.

import { bitmapOf } from '../../columns/bitmap.js';
import { type Batch, batchOf, type Column, isValid, makeColumn, nullColumn } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import { visibleChildren } from '../../columns/nesting.js';
import { mapsWithRepeatedKeys } from '../../columns/repeated-keys.js';
import { type Problem, SchemacastError } from '../../errors/error.js';
import { readLooseRows } from '../../rows/loose/read-rows.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { buildTree } from '../plan/planner.js';
import { problemAt } from '../plan/problems.js';
import type { CastNode, FillNode, NestNode, StepNode, StepTree } from '../plan/steps.js';
import { withBytes } from '../policy/defaults.js';
import { DEFAULT_POLICY } from '../policy/policy.js';
import { compileCheck, enforceFields } from '../rules/enforce.js';
import { compileCast } from './cast-step.js';
import { compileChoice, type Run } from './choice.js';
import { absentField, explainRepeatedKey } from './explain.js';
import { compileExtra } from './extras.js';
import { batchLevel, type Explain, type Level, positionsOf } from './findings.js';
import { FindingRecorder, handlingOf } from './recorder.js';
import { rescuedColumn } from './rescue.js';
import { levelWithin, sourceColumn } from './sources.js';
import { unpack } from './unpack.js';

/** Looks at converted rows, and adds what it finds to `level.findings`. */
export type RowCheck = (converted: Batch, level: Level) => void;

export interface Program {
  readonly tree: StepTree;
  /** Every row converted, with invalid values nulled and each column held to its rules, and what was found on the way. */
  convert(batch: Batch): { readonly converted: Batch; readonly level: Level };
  /** What is asked of whole rows once they are converted. */
  readonly checks: readonly RowCheck[];
}

function compileNest(node: NestNode, tree: StepTree, problems: Problem[]): Run {
  const runChildren = compileChildren(node, tree, problems);
  const { dataType } = node.field;
  const keysMayMerge =
    dataType.kind === 'map' && (node.children[0].grade !== 'exact' || dataType.keyType.kind === 'char');
  const handling = handlingOf(node);
  const ifNull = ifNullColumn(node);
  return (sources, level) => {
    const recorder = new FindingRecorder(handling, level);
    let source = sourceColumn(node.source, sources, level);
    recorder.flaws(source, false);
    if (node.unpacking) {
      source = unpack(source, node.unpacking, recorder);
      recorder.flaws(source, false);
    }
    const children = runChildren(visibleChildren(source), levelWithin(level, sources, source));
    const column = makeColumn(dataType, source.length, {
      validity: source.validity,
      offsets: source.offsets,
      children,
    });
    const repeated = keysMayMerge ? mapsWithRepeatedKeys(column).filter((row) => isValid(column, row)) : [];
    if (repeated.length > 0)
      recorder.invalid(bitmapOf(repeated, column.length), explainRepeatedKey(source, node.settings.timeZone));
    return recorder.conclude(recorder.replaceNulls(column, ifNull));
  };
}

/** A node's default as a column of one row. It is read as data is, and must fit unchanged. */
export function defaultColumn({ field, value, settings }: Pick<FillNode, 'field' | 'value' | 'settings'>): Column {
  const key = value === settings.ifNull ? '`ifNull`' : 'default';
  const target = structOf([fieldOf('default', field.dataType, field.nullable)]);
  const batch = readLooseRows([{ default: withBytes(value, field.dataType) }], target);
  const problems: Problem[] = [];
  const policy = { ...DEFAULT_POLICY, onLoss: 'invalid', extra: 'fail', timeZone: settings.timeZone } as const;
  const tree = buildTree(batch.type, target, policy, problems);
  const result = problems.length === 0 ? compileProgram(tree, problems).convert(batch) : undefined;
  const errors = result?.level.findings.flatMap((found) =>
    found.kind === 'invalid' ? found.explain(positionsOf(found, 1)) : [],
  );
  const [error] = [...problems, ...(errors ?? [])];
  if (!result || error) throw new SchemacastError('INVALID_DEFAULT_VALUE', `its ${key} does not fit: ${error.message}`);
  return result.converted.children[0];
}

/** A node's `ifNull` as a column of one row, if it has one. */
export function ifNullColumn({ field, settings }: CastNode | NestNode): Column | undefined {
  return settings.ifNull === undefined ? undefined : defaultColumn({ field, settings, value: settings.ifNull });
}

function compileFill(node: FillNode): Run {
  const { path, onInvalid } = handlingOf(node);
  const explain: Explain = (positions) => positions.map(() => absentField(node));
  const one = node.value === null ? undefined : defaultColumn(node);
  return (_sources, level) => {
    const found = { path, level, positions: level.visible };
    level.findings.push(
      node.isRequired ? { kind: 'invalid', ...found, outcome: onInvalid, explain } : { kind: 'filled', ...found },
    );
    return one ? takeRows(one, new Int32Array(level.length)) : nullColumn(node.field.dataType, level.length);
  };
}

function compileNode(node: StepNode, tree: StepTree, problems: Problem[]): Run {
  if (node.kind === 'rescue')
    return (sources, { length }) => rescuedColumn(tree, batchOf(tree.source, length, sources));
  try {
    if (node.kind === 'nest') return compileNest(node, tree, problems);
    return node.kind === 'cast' ? compileCast(node, tree.legacy, ifNullColumn(node)) : compileFill(node);
  } catch (error) {
    if (!(error instanceof SchemacastError)) throw error;
    problems.push(problemAt(node.path, error.code, error.message));
    return () => {
      throw error;
    };
  }
}

function compileChildren(
  parent: Pick<StepTree, 'children' | 'extras'>,
  tree: StepTree,
  problems: Problem[],
): (sources: readonly Column[], level: Level) => Column[] {
  const compile = (node: StepNode): Run => compileNode(node, tree, problems);
  const runs = parent.children.map((node) =>
    'source' in node && node.fallback ? compileChoice(node, compile) : compile(node),
  );
  const extras = parent.extras.map(compileExtra);
  return (sources, level) => {
    for (const count of extras) count(sources, level);
    return runs.map((run) => run(sources, level));
  };
}

/** Compiles a tree. A bad format, zone or default goes to `problems`, and the program must not run then. */
export function compileProgram(tree: StepTree, problems: Problem[]): Program {
  const runChildren = compileChildren(tree, tree, problems);
  return {
    tree,
    checks: tree.rules.checks.map(compileCheck),
    convert(batch) {
      const level = batchLevel(batch.length);
      const converted = batchOf(tree.output, batch.length, runChildren(batch.children, level));
      return { converted: enforceFields(tree.rules.fields, converted, level), level };
    },
  };
}
