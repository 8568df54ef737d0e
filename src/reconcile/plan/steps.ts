import type { Grade } from '../../casts/cast-rule.js';
import type { TextParsing } from '../../casts/text-parsing.js';
import type { Json, StructField, StructType } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { isText } from '../../types/traits.js';
import type { Rules } from '../rules/rule.js';

export type OnInvalid = 'fail' | 'reject' | 'null';
export type OnLoss = 'warn' | 'invalid' | 'allow';

/** How one value is read and judged: the policy, with its column's overrides applied. */
export interface ValueSettings extends TextParsing {
  readonly onInvalid: OnInvalid;
  readonly onLoss: OnLoss;
  readonly timeZone: string;
  readonly trim?: boolean;
  /** Source texts that stand for null, compared whole. */
  readonly nullValues: readonly string[];
  readonly nanAsNull: boolean;
}

interface NodeBase {
  /** The field in the output, and its path there. */
  readonly field: StructField;
  readonly path: Path;
  readonly grade: Grade;
}

/** Where a value comes from: a child of the parent node's source. */
export interface Source {
  /** The position among the parent's `childFields`. Source names may repeat. */
  readonly index: number;
  readonly path: Path;
  readonly field: StructField;
}

/** A value that is cast whole: a scalar to a scalar, a nested value to text, or void to anything. */
export interface CastNode extends NodeBase {
  readonly kind: 'cast';
  readonly source: Source;
  readonly settings: ValueSettings;
}

/** A struct, array or map that is rebuilt from its children, one for each of the output's `childFields`. */
export interface NestNode extends NodeBase {
  readonly kind: 'nest';
  readonly source: Source;
  readonly settings: ValueSettings;
  readonly children: readonly StepNode[];
  readonly extras: readonly Extra[];
}

/** A field with no source. `value` is its default as the policy gives it, or null. */
export interface FillNode extends NodeBase {
  readonly kind: 'fill';
  readonly value: Json;
  readonly settings: ValueSettings;
}

/** The top-level column `_rescued_data`: a JSON object of the rescued values, or null when a row has none. */
export interface RescueNode extends NodeBase {
  readonly kind: 'rescue';
}

export type StepNode = CastNode | NestNode | FillNode | RescueNode;

/** A source field with no place in the output. A kept one is an ordinary node. */
export interface Extra {
  readonly action: 'drop' | 'rescue';
  readonly source: Source;
}

/** A plan as a tree in the shape of its output: what the executor runs, and the SQL compiler compiles. */
export interface StepTree {
  readonly source: StructType;
  readonly output: StructType;
  /** Whether values are those of the legacy cast. */
  readonly legacy: boolean;
  readonly timeZone: string;
  readonly onInvalid: OnInvalid;
  /** A count, or below 1 a share of the rows read. */
  readonly maxRejects?: number;
  readonly rules: Rules;
  readonly children: readonly StepNode[];
  readonly extras: readonly Extra[];
}

/** The nodes under a parent at every depth, parents first. */
export function nodesWithin({ children }: Pick<StepTree, 'children'>): StepNode[] {
  return children.flatMap((node) => (node.kind === 'nest' ? [node, ...nodesWithin(node)] : [node]));
}

/** The extras under a parent at every depth. */
export function extrasWithin(parent: Pick<StepTree, 'children' | 'extras'>): Extra[] {
  return [...nodesWithin(parent).flatMap((node) => (node.kind === 'nest' ? node.extras : [])), ...parent.extras];
}

/** The source columns in which a quoted empty CSV field is null: those that are cast, and never to text or bytes. */
export function emptyAsNullColumns({ children }: StepTree): Set<number> {
  const casts = children.filter((node) => node.kind === 'cast');
  const columns = new Set(casts.map(({ source }) => source.index));
  for (const { source, field } of casts)
    if (isText(field.dataType) || field.dataType.kind === 'binary') columns.delete(source.index);
  return columns;
}
