// The rules of a reader that the data of a writer may break. A rule is safe only where that can be shown: it is stated
// by the writer too, or it holds for values that stand for all that the writer allows.

import { type Cell, cellAt, columnOfCells } from '../../columns/cells.js';
import type { Column } from '../../columns/column.js';
import { takeRows } from '../../columns/gather.js';
import { type Row, valueAt } from '../../columns/rows-out.js';
import type { Expression } from '../../expressions/expression.js';
import { generalSettings, locateColumns } from '../../reconcile/policy/columns.js';
import type { UncheckedRule } from '../../reconcile/policy/rules.js';
import { explainBreach } from '../../reconcile/rules/enforce.js';
import { breaksRowCount, ROW_COUNT, rowCountText, uncheckedName } from '../../reconcile/rules/limits.js';
import type { KeyRule, Rule } from '../../reconcile/rules/rule.js';
import { defaultColumn } from '../../reconcile/run/program.js';
import { childFields, sameType } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import { fieldFinder } from '../../types/name-match.js';
import { fieldOf } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { isNested, isText } from '../../types/traits.js';
import { convertedTo, passing, samplesAround } from '../rule-samples.js';
import type { Break } from './breaks.js';
import { candidatesOf, plainCell } from './candidates.js';
import { type Constraint, isWithin, onColumns, pathKey, type RuledContract, toleranceOf } from './constraints.js';
import { followsByLength, isStepwise, keepsOrder } from './rule-proofs.js';

/** The most combinations of values that are tried for a rule on several columns. */
const MOST_TRIED = 20_000;
const UNDECIDED = 'Whether all the data meets it cannot be decided';

/** The fields along a path, or none if it leads nowhere. */
function fieldsAlong(type: DataType, [name, ...rest]: Path): StructField[] | undefined {
  if (name === undefined) return [];
  const field = fieldFinder(childFields(type), 'name')(name);
  const inner = field && fieldsAlong(field.dataType, rest);
  return field && inner && [field, ...inner];
}

const typeAt = (type: DataType, path: Path): DataType | undefined => fieldsAlong(type, path)?.at(-1)?.dataType;

/** Every way to pick one of each, or as many as may be tried, spread among them. */
function combinations(counts: readonly number[]): number[][] {
  const total = counts.reduce((product, count) => product * count, 1);
  const length = counts.length > 1 ? Math.min(total, MOST_TRIED) : total;
  let [place, state] = [1, 1];
  return counts.map((count) => {
    const picks = Array.from({ length }, (_, nth) => {
      state = (state * 48_271) % 0x7fffffff;
      return (length === total ? Math.floor(nth / place) : state) % count;
    });
    place *= count;
    return picks;
  });
}

class RuleComparison {
  readonly #writer: RuledContract;
  readonly #reader: RuledContract;
  /** The writer's rules that hold for every row of its data. */
  readonly #promises: readonly Constraint[];

  constructor(writer: RuledContract, reader: RuledContract) {
    this.#writer = writer;
    this.#reader = reader;
    this.#promises = writer.constraints.filter(({ rule }) => toleranceOf(rule, writer) === 0);
  }

  #promisesOn(paths: readonly Path[]): Constraint[] {
    const keys = paths.map(pathKey);
    return this.#promises.filter((each) => each.paths.every((path) => keys.includes(pathKey(path))));
  }

  /** Values of the writer's field that are worth trying. Where it has none, the one value that the reader fills in. */
  #samples(path: Path, conditions: readonly Expression[]): Column {
    const along = fieldsAlong(this.#writer.schema, path);
    const { schema, policy } = this.#reader;
    if (!along) {
      const field = fieldsAlong(schema, path)?.at(-1) as StructField;
      const { default: value = null, timeZone = policy.timeZone } =
        locateColumns(schema, policy).get(formatPath(path)) ?? {};
      if (value === null) return columnOfCells(field.dataType, [null]);
      return defaultColumn({ field, value, settings: { ...generalSettings(policy), timeZone } });
    }
    const type = along[along.length - 1].dataType;
    const plain = isNested(type)
      ? [plainCell({ ...along[along.length - 1], nullable: false })]
      : candidatesOf(type, { length: 0, isZoned: false });
    const nulls = along.some(({ nullable }) => nullable) ? [null] : [];
    return columnOfCells(type, [...samplesAround(type, conditions, policy.timeZone), ...plain, ...nulls]);
  }

  /** Values for the paths that keep the writer's promises, and the first among them that breaks the reader's rule. */
  #search(
    paths: readonly Path[],
    promises: readonly Constraint[],
    wanted?: Constraint,
  ): { written: Column[]; read: Column[] } | undefined {
    const conditions = promises.map((each) => onColumns(each, paths));
    const tested = wanted ? [onColumns(wanted, paths)] : [];
    const samples = paths.map((path) => {
      const column = this.#samples(path, [...tested, ...conditions]);
      const own = promises.filter((each) => each.paths.length === 1 && pathKey(each.paths[0]) === pathKey(path));
      const keeps = passing(
        own.map((each) => onColumns(each, [path])),
        { length: column.length, children: [column] },
      );
      return takeRows(column, Array.from({ length: column.length }, (_, row) => row).filter(keeps));
    });
    const written = combinations(samples.map(({ length }) => length)).map((picks, at) => takeRows(samples[at], picks));
    const read = written.map((column, at) => {
      const type = typeAt(this.#reader.schema, paths[at]) ?? column.type;
      if (sameType(type, column.type) || (isNested(type) && type.kind === column.type.kind)) return column;
      // A value that the reader's type cannot hold is a break of another kind.
      return (
        convertedTo(type, column, this.#reader.policy.timeZone) ??
        columnOfCells(type, new Array(column.length).fill(null))
      );
    });
    const length = written[0]?.length ?? 1;
    const [isAllowed, isAccepted] = [
      passing(conditions, { length, children: written }),
      passing(tested, { length, children: read }),
    ];
    for (let row = 0; row < length; row++)
      if (isAllowed(row) && !(wanted && isAccepted(row)))
        return {
          written: written.map((column) => takeRows(column, [row])),
          read: read.map((column) => takeRows(column, [row])),
        };
    return undefined;
  }

  /** Whether the values that `#search` tries stand for all, so that finding no witness means that there is none. */
  #isProved(wanted: Constraint): boolean {
    const { paths, rule } = wanted;
    const types = paths.map((path) => typeAt(this.#writer.schema, path));
    if (types.every((type) => type === undefined)) return true;
    const [from, to] = [types[0], typeAt(this.#reader.schema, paths[0])];
    if (paths.length > 1 || !from || !to) return false;
    const promises = this.#promisesOn(paths);
    if (from.kind === 'boolean' || promises.some((each) => each.rule.column !== undefined && each.rule.rule === 'in'))
      return true;
    const byLength = isText(from) || isNested(from) || from.kind === 'binary';
    const isAlike = keepsOrder(from, to) || (isText(from) && isText(to));
    if (isAlike && rule.column !== undefined && followsByLength(rule, from, promises)) return true;
    if (!isAlike || !isStepwise(rule.condition, byLength)) return false;
    // The writer's other promises may have ruled out the values that were tried, and not all those that they stand for.
    return !this.#search(
      paths,
      promises.filter((each) => isStepwise(each.rule.condition, byLength)),
      wanted,
    );
  }

  /** A value of the writer's type with the given values at their paths, and elsewhere with values that it allows. */
  #cellOf(field: StructField, path: Path, given: ReadonlyMap<string, Cell>): Cell {
    const key = pathKey(path);
    const type = field.dataType;
    if (given.has(key)) return given.get(key) ?? null;
    const isOnTheWay = path.length === 0 || [...given.keys()].some((each) => each.startsWith(`${key}.`));
    if (isOnTheWay || (type.kind === 'struct' && !field.nullable)) {
      const cells = childFields(type).map((child) => this.#cellOf(child, [...path, child.name], given));
      return type.kind === 'map' ? [cells] : cells;
    }
    const promises = this.#promisesOn([path]);
    const found = promises.length > 0 ? this.#search([path], promises) : undefined;
    return found ? cellAt(found.written[0], 0) : plainCell(field);
  }

  #break(
    { rule, column }: Pick<Rule, 'rule' | 'column'>,
    reason: string,
    witness: unknown = null,
    paths: readonly Path[] = [],
    values: readonly Column[] = [],
  ): Break {
    const { schema } = this.#writer;
    const given = new Map(values.map((column, at) => [pathKey(paths[at]), cellAt(column, 0)]));
    const makeRow = (): Row =>
      valueAt(columnOfCells(schema, [this.#cellOf(fieldOf('', schema, false), [], given)]), 0) as Row;
    return {
      kind: 'rule',
      path: column ?? rule,
      subject: column === undefined ? 'rule' : 'column',
      reason,
      witness,
      makeRow,
    };
  }

  #witnessed(rule: Rule, reason: string, paths: readonly Path[], values: readonly Column[]): Break {
    const entries = values.map((column, at) => [formatPath(paths[at]), valueAt(column, 0)] as const);
    const witness = entries.length === 1 ? entries[0][1] : Object.fromEntries(entries);
    return this.#break(rule, reason, witness, paths, values);
  }

  constraint(wanted: Constraint): Break[] {
    const { rule, paths, meaning } = wanted;
    const tolerance = toleranceOf(rule, this.#reader);
    if (tolerance === Infinity) return [];
    const isStated = this.#writer.constraints.some(
      (each) =>
        meaning !== undefined && each.meaning === meaning && isWithin(toleranceOf(each.rule, this.#writer), tolerance),
    );
    if (isStated && tolerance > 0) return [];
    const found = this.#search(paths, this.#promisesOn(paths), wanted);
    if (found) {
      const shown = rule.shown.map(
        ([label, value]) => [label, onColumns({ paths, rule: { ...rule, condition: value } }, paths)] as const,
      );
      const [{ message }] = explainBreach(
        { ...rule, shown },
        { length: 1, children: found.read },
        () => rule.code,
      )([0]);
      return [this.#witnessed(rule, message, paths, found.written)];
    }
    if (isStated || this.#isProved(wanted)) return [];
    const stated = rule.column === undefined ? `The check ${rule.statement}` : `The rule ${rule.statement}`;
    const cause =
      rule.rule === 'pattern' ? 'two patterns cannot be compared' : 'it does not follow from bounds or lists alone';
    return [this.#break(rule, `${stated} is new or changed. ${UNDECIDED}, since ${cause}.`)];
  }

  key(key: KeyRule): Break[] {
    const tolerance = toleranceOf(key, this.#reader);
    const paths = key.parts.map(({ path }) => path);
    const isNull = (path: Path): boolean =>
      !typeAt(this.#writer.schema, path) && cellAt(this.#samples(path, []), 0) === null;
    // Rows that differ in some of a key's columns differ in the whole key.
    const isImplied = this.#writer.rules.keys.some(
      (other) =>
        other.parts.every(({ path }) => paths.map(pathKey).includes(pathKey(path))) &&
        (!other.where || other.statement === key.statement) &&
        isWithin(toleranceOf(other, this.#writer), tolerance),
    );
    if (tolerance === Infinity || isImplied || paths.some(isNull)) return [];
    const reason = `Two rows may have the same ${paths.map(formatPath).join(' and ')}, which ${key.rule} forbids.`;
    const values = paths.map(
      (path) => this.#search([path], this.#promisesOn([path]))?.written[0] ?? takeRows(this.#samples(path, []), [0]),
    );
    return [this.#witnessed(key, reason, paths, values)];
  }

  rowCount(): Break[] {
    const [promised, wanted] = [this.#writer, this.#reader].map(({ rules: { limits } }) =>
      limits.rowCount?.onViolation === 'warn' ? {} : (limits.rowCount ?? {}),
    );
    const counts = [promised.min ?? 0, Math.max((wanted.max ?? -1) + 1, promised.min ?? 0)];
    const count = counts.find((each) => !breaksRowCount(promised, each) && breaksRowCount(wanted, each));
    if (count === undefined) return [];
    return [
      this.#break(
        { rule: ROW_COUNT },
        `The count of rows may be ${count}, and \`rowCount\` asks for ${rowCountText(wanted)}.`,
        count,
      ),
    ];
  }

  unchecked(): Break[] {
    // The reason of an imported rule quotes it, so a rule that keeps its name and changes is not taken for the same.
    const statedAs = (rule: UncheckedRule): string => `${uncheckedName(rule)} ${rule.reason}`;
    const known = new Set(this.#writer.rules.limits.unchecked.map(statedAs));
    return this.#reader.rules.limits.unchecked
      .filter((each) => !known.has(statedAs(each)))
      .map((each) =>
        this.#break(
          each,
          `The rule ${each.rule} is new or changed. ${UNDECIDED}, since it is not checked: ${each.reason}`,
        ),
      );
  }
}

export function ruleBreaksOf(writer: RuledContract, reader: RuledContract): Break[] {
  const comparison = new RuleComparison(writer, reader);
  return [
    ...reader.constraints.flatMap((constraint) => comparison.constraint(constraint)),
    ...reader.rules.keys.flatMap((key) => comparison.key(key)),
    ...comparison.rowCount(),
    ...comparison.unchecked(),
  ];
}
