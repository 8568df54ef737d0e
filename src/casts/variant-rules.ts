// The rows of the cast matrix with a variant on either side, and what a variant can hold.

import { childFields } from '../types/children.js';
import type { DataType } from '../types/model.js';
import { isNested, isText, kindsOf } from '../types/traits.js';
import { EVERY, EXPLICIT, row, TEXT } from './cast-rule.js';

const PLAIN = kindsOf('boolean', 'integer', 'floating', 'decimal', 'binary', 'date', 'timestamp');

export const VARIANT_RULES = [
  row([...PLAIN, ...TEXT], ['variant'], EXPLICIT, 'exact', 'toVariant'),
  // Text does not tell the number 1 from the string "1".
  row(['variant'], TEXT, EVERY, 'lossy', 'variantToScalar'),
  row(['variant'], [...PLAIN, 'time'], EXPLICIT, 'lossy', 'variantToScalar'),
] as const;

export type VariantKernelName = (typeof VARIANT_RULES)[number]['kernel'];

const isSoundMap = (type: DataType): boolean => type.kind !== 'map' || isText(type.keyType);

/** Whether Spark casts a variant to a type. */
export function variantCanBecome(type: DataType): boolean {
  if (!isNested(type))
    return type.kind === 'variant' || type.kind === 'time' || isText(type) || PLAIN.includes(type.kind);
  return isSoundMap(type) && childFields(type).every(({ dataType }) => variantCanBecome(dataType));
}

/**
 * Whether a variant can hold the values of a type. Spark's cast takes no struct or map, since an object does not keep
 * their order; `withObjects` takes them too, as its `to_variant_object` does.
 */
export function canBecomeVariant(type: DataType, withObjects: boolean): boolean {
  if (!isNested(type))
    return type.kind === 'variant' || type.kind === 'void' || isText(type) || PLAIN.includes(type.kind);
  if (type.kind !== 'array' && !withObjects) return false;
  return isSoundMap(type) && childFields(type).every(({ dataType }) => canBecomeVariant(dataType, withObjects));
}
