import type { CastMode, Grade } from '../../casts/cast-rule.js';
import type { TextParsing } from '../../casts/text-parsing.js';
import type { CellLayout } from '../../formats/json/cells.js';
import type { DataType, Json, StructField, StructType } from '../../types/model.js';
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
  readonly split?: string;
  readonly ifNull?: Json;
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

/** The way to a source that is no child of the parent node's source: out by some levels, and then down through structs. */
export interface Reach {
  readonly up: number;
  /** The position of each struct among its siblings. */
  readonly through: readonly number[];
}

/** Where a value comes from. `sourceColumn` fetches it, and `sourceOperand` in SQL. */
export interface Source {
  /** The position among its siblings. Source names may repeat. */
  readonly index: number;
  readonly path: Path;
  /** As `path`, by positions. */
  readonly route: readonly number[];
  readonly field: StructField;
  /** Left out for a child of the parent node's source. */
  readonly reach?: Reach;
  /** For a struct that the source lacks: the sources of its fields. The rest then describes an empty stand-in. */
  readonly parts?: readonly Source[];
  /** Whether it is an alternative that nothing else reads, so that it is dropped where a better one is chosen. */
  readonly isSpare?: boolean;
}

interface SourcedNode extends NodeBase {
  readonly source: Source;
  readonly settings: ValueSettings;
  readonly unpacking?: Unpacking;
  /** Where objects are judged one by one: what is read in those that lack `source`, best first. */
  readonly alternatives?: readonly (CastNode | NestNode)[];
  /** Where objects are judged one by one: what those get that lack every source. */
  readonly fallback?: FillNode;
}

/** How text, or a variant, becomes a value of `type`, which is then read in its place. */
export type Unpacking = { readonly type: DataType; readonly settings: ValueSettings } & (
  | { readonly separator: string }
  | { readonly layout: CellLayout }
  | { readonly variants: Pick<CellLayout, 'keepsOthers'> }
);

/** A value that is cast whole: a scalar to a scalar, a nested value to text, or void to anything. */
export interface CastNode extends SourcedNode {
  readonly kind: 'cast';
  /** Where the source's type is only that of one batch: the pairs allowed. A value of any other type is invalid. */
  readonly casts?: Exclude<CastMode, 'try'> | 'exact';
}

/** A struct, array or map that is rebuilt from its children, one for each of the output's `childFields`. */
export interface NestNode extends SourcedNode {
  readonly kind: 'nest';
  readonly children: readonly StepNode[];
  readonly extras: readonly Extra[];
}

/** A field with no source. `value` is its default as the policy gives it, or null. */
export interface FillNode extends NodeBase {
  readonly kind: 'fill';
  readonly value: Json;
  /** Whether a row is invalid for lacking the field. */
  readonly isRequired?: boolean;
  readonly settings: ValueSettings;
}

/** The top-level column `_rescued_data`: a JSON object of the rescued values, or null when a row has none. */
export interface RescueNode extends NodeBase {
  readonly kind: 'rescue';
}

export type StepNode = CastNode | NestNode | FillNode | RescueNode;

/** A source field with no place in the output. A kept one is an ordinary node. */
export interface Extra {
  /** `refuse` is `extra: fail` for objects that are judged one by one: a value there is invalid. */
  readonly action: 'drop' | 'rescue' | 'refuse';
  readonly source: Source;
  readonly onInvalid: OnInvalid;
  /** Whether it stands for all the unexpected keys of a JSON cell's object. */
  readonly areOthers?: boolean;
}

/** A plan as a tree in the shape of its output: what the executor runs, and the SQL compiler compiles. */
export interface StepTree {
  readonly source: StructType;
  readonly output: StructType;
  /** Whether values are those of the legacy cast. */
  readonly legacy: boolean;
  /** Whether each object is judged alone, under `missing: row`. */
  readonly byRow: boolean;
  readonly timeZone: string;
  readonly onInvalid: OnInvalid;
  /** A count, or below 1 a share of the rows read. */
  readonly maxRejects?: number;
  readonly rules: Rules;
  readonly children: readonly StepNode[];
  readonly extras: readonly Extra[];
}

/** A node and its alternatives. */
export const optionsOf = (node: StepNode): StepNode[] => [node, ...(('source' in node && node.alternatives) || [])];

/** The nodes under a parent at every depth, parents first. */
export function nodesWithin({ children }: Pick<StepTree, 'children'>): StepNode[] {
  return children.flatMap(optionsOf).flatMap((node) => (node.kind === 'nest' ? [node, ...nodesWithin(node)] : [node]));
}

/** The extras under a parent at every depth. */
export function extrasWithin(parent: Pick<StepTree, 'children' | 'extras'>): Extra[] {
  return [...nodesWithin(parent).flatMap((node) => (node.kind === 'nest' ? node.extras : [])), ...parent.extras];
}

/** The source columns in which a quoted empty CSV field is null: those that are cast, and never to text or bytes. */
export function emptyAsNullColumns(tree: StepTree): Set<number> {
  const readers = nodesWithin(tree).flatMap((node) =>
    'source' in node && node.source.route.length === 1 && !node.source.parts ? node : [],
  );
  const columns = new Set(readers.map(({ source }) => source.index));
  for (const { source, field } of readers)
    if (isText(field.dataType) || field.dataType.kind === 'binary') columns.delete(source.index);
  return columns;
}
