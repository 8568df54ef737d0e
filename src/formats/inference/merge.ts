import { mergeChildren } from '../../schemas/merge.js';
import type { DataType, PlainType, StructField, StructType } from '../../types/model.js';
import { arrayOf, DOUBLE, decimalOf, LONG, STRING, structOf, TIMESTAMP } from '../../types/nodes.js';

/** The string type that a column gets for want of any value. Being this very object, it gives way in a merge. */
export const UNSEEN: PlainType<'string'> = /* @__PURE__ */ Object.freeze({ kind: 'string' });

/** The digits that Spark allows a whole-number type when it widens one to a decimal. */
function wholeDigits(type: DataType): number {
  if (type.kind === 'decimal') return type.precision;
  return type.kind === 'integer' ? 10 : type.kind === 'long' ? 20 : 0;
}

const isNumber = (type: DataType): boolean => type.kind === 'double' || wholeDigits(type) > 0;
const isMoment = ({ kind }: DataType): boolean => kind === 'date' || kind === 'timestamp';

/** The narrowest inferred type that holds both. The order in which types are merged makes no difference. */
export function widerType(left: DataType, right: DataType): DataType {
  if (left === right || right === UNSEEN) return left;
  if (left === UNSEEN) return right;
  if (left.kind === 'struct' && right.kind === 'struct') return mergeInferred(left, right);
  if (left.kind === 'array' && right.kind === 'array') return arrayOf(widerType(left.elementType, right.elementType));
  if (left.kind === right.kind) return wholeDigits(left) >= wholeDigits(right) ? left : right;
  if (isMoment(left) && isMoment(right)) return TIMESTAMP;
  if (!isNumber(left) || !isNumber(right)) return STRING;
  if (left.kind === 'double' || right.kind === 'double') return DOUBLE;
  if (left.kind !== 'decimal' && right.kind !== 'decimal') return LONG;
  return decimalOf(Math.max(wholeDigits(left), wholeDigits(right)), 0);
}

export const byName = (left: StructField, right: StructField): number =>
  left.name < right.name ? -1 : left.name > right.name ? 1 : 0;

const isSorted = ({ fields }: StructType): boolean =>
  fields.every((field, nth) => nth === 0 || byName(fields[nth - 1], field) <= 0);

/**
 * One schema for two parts of an input, from what was inferred for each. Names match exactly or else ignoring case. New
 * columns go last, unless both parts are in order of name, as JSON's are.
 */
export function mergeInferred(left: StructType, right: StructType): StructType {
  const all = mergeChildren(left, right, 'name', widerType);
  return structOf(isSorted(left) && isSorted(right) ? all.sort(byName) : all);
}
