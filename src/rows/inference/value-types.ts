// PySpark's inference: each value has a type, and a column's types are merged from its first row to its last.

import { Misfit } from '../../columns/rows/misfit.js';
import { momentOfText } from '../../columns/rows/moments.js';
import type { Tagged } from '../../columns/rows/tagged.js';
import { entriesOf, itemsOf, kindOf, type ValueKind } from '../../columns/rows/value-kinds.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import {
  arrayOf,
  BINARY,
  BOOLEAN,
  DATE,
  DOUBLE,
  dayTimeOf,
  decimalOf,
  fieldOf,
  LONG,
  mapOf,
  STRING,
  structOf,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
} from '../../types/nodes.js';
import { sqlString } from '../../types/print.js';
import { isNested } from '../../types/traits.js';
import { isTuple } from '../python/py.js';

export interface InferenceRules {
  readonly dictsAreStructs: boolean;
  readonly naiveIsNtz: boolean;
  /** As in pandas: integers widen to double or decimal, text takes nothing else in, and a tuple is an array. */
  readonly likePandas: boolean;
}

/** A type, or the reason that there is none. */
type Inferred = DataType | Misfit;

/** The type of a safe integer: a long, which gives way to a double beside it. */
const WHOLE: DataType = /* @__PURE__ */ Object.freeze({ kind: 'long' });

const DECIMAL = /* @__PURE__ */ decimalOf(38, 18);

const SCALAR_TYPES: Partial<Record<ValueKind, DataType>> = {
  null: VOID,
  boolean: BOOLEAN,
  bigint: LONG,
  float: DOUBLE,
  string: STRING,
  bytes: BINARY,
  decimal: DECIMAL,
  date: DATE,
  timedelta: /* @__PURE__ */ dayTimeOf(),
};

/** Python's order of strings: by code point, where JavaScript's is by UTF-16 unit. */
export function compareNames(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

function mergeStructs(left: StructType, right: StructType, rules: InferenceRules): Inferred {
  const types = new Map(left.fields.map(({ name, dataType }) => [name, dataType]));
  let changed = false;
  for (const { name, dataType } of right.fields) {
    const merged = mergeTypes(types.get(name) ?? VOID, dataType, rules);
    if (merged instanceof Misfit) return merged;
    changed ||= merged !== types.get(name);
    types.set(name, merged);
  }
  return changed ? structOf(Array.from(types, ([name, type]) => fieldOf(name, type))) : left;
}

function mergeScalars(left: DataType, right: DataType, { likePandas }: InferenceRules): DataType | undefined {
  const isPair = (one: DataType, other: DataType): boolean =>
    (left === one && right === other) || (left === other && right === one);
  if (isPair(WHOLE, LONG)) return LONG;
  if (isPair(WHOLE, DOUBLE) || (likePandas && isPair(LONG, DOUBLE))) return DOUBLE;
  if (likePandas && (isPair(WHOLE, DECIMAL) || isPair(LONG, DECIMAL))) return DECIMAL;
  if (isPair(TIMESTAMP, TIMESTAMP_NTZ)) return TIMESTAMP;
  return !likePandas && (left === STRING || right === STRING) ? STRING : undefined;
}

export function mergeTypes(left: DataType, right: DataType, rules: InferenceRules): Inferred {
  if (left === right || right === VOID) return left;
  if (left === VOID) return right;
  if (left.kind === 'struct' && right.kind === 'struct') return mergeStructs(left, right, rules);
  if (isNested(left) && left.kind === right.kind) {
    const [ours, theirs] = [childFields(left), childFields(right)];
    const merged = ours.map(({ dataType }, nth) => mergeTypes(dataType, theirs[nth].dataType, rules));
    return whenAll(merged, (types) =>
      withChildFields(
        left,
        types.map((type) => fieldOf('', type)),
      ),
    );
  }
  const merged = isNested(left) || isNested(right) ? undefined : mergeScalars(left, right, rules);
  return (
    merged ??
    new Misfit(
      'CANNOT_MERGE_TYPE',
      `puts ${sqlString(right)} beside ${sqlString(left)}. Give values of one type, or use reconcile.`,
    )
  );
}

function whenAll(parts: readonly Inferred[], build: (types: readonly DataType[]) => DataType): Inferred {
  return parts.find((part) => part instanceof Misfit) ?? build(parts as readonly DataType[]);
}

function commonType(values: readonly unknown[], rules: InferenceRules): Inferred {
  let common: Inferred = VOID;
  for (const value of values) {
    const type = typeOfValue(value, rules);
    common = type instanceof Misfit ? type : mergeTypes(common, type, rules);
    if (common instanceof Misfit) return new Misfit('CANNOT_INFER_TYPE_FOR_FIELD', common.reason);
  }
  return common;
}

function structType(entries: readonly (readonly [unknown, unknown])[], rules: InferenceRules): Inferred {
  const types = entries.map(([, value]) => typeOfValue(value, rules));
  return whenAll(types, (found) => structOf(found.map((type, nth) => fieldOf(String(entries[nth][0]), type))));
}

function dictType(value: unknown, rules: InferenceRules): Inferred {
  const entries = entriesOf(value);
  const keys = entries.map(([key]) => key);
  if (keys.some((key) => kindOf(key) === 'null')) return new Misfit('NULL_MAP_KEY', 'has a null key. Remove it.');
  if (rules.dictsAreStructs && keys.every((key) => typeof key === 'string'))
    return structType(rules.likePandas ? entries : entries.filter(([, item]) => kindOf(item) !== 'null'), rules);
  const items = entries.map(([, item]) => item);
  return whenAll([commonType(keys, rules), commonType(items, rules)], ([key, item]) => mapOf(key, item));
}

/** A plain object of any realm, as against an instance of a class. */
const isPlain = (value: unknown): boolean => Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;

/** The type of a value that holds no cycle. */
export function typeOfValue(value: unknown, rules: InferenceRules): Inferred {
  const kind = kindOf(value);
  switch (kind) {
    case 'number':
      return Number.isSafeInteger(value) ? WHOLE : DOUBLE;
    case 'instant':
      return rules.naiveIsNtz ? TIMESTAMP_NTZ : TIMESTAMP;
    case 'datetime':
      return rules.naiveIsNtz && momentOfText((value as Tagged).value as string)?.offset === undefined
        ? TIMESTAMP_NTZ
        : TIMESTAMP;
    case 'list':
      if (isTuple(value) && !rules.likePandas)
        return structType(
          itemsOf(value).map((item, nth) => [`_${nth + 1}`, item]),
          rules,
        );
      return whenAll([commonType(itemsOf(value), rules)], ([element]) => arrayOf(element));
    case 'map':
      return dictType(value, rules);
    case 'object':
      if (isPlain(value)) return dictType(value, rules);
      return structType(
        Object.entries(value as object).sort(([left], [right]) => compareNames(left, right)),
        rules,
      );
    default:
      return SCALAR_TYPES[kind] ?? new Misfit('CANNOT_INFER_TYPE_FOR_FIELD', 'has no Spark type. Convert it first.');
  }
}
