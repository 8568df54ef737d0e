// Finds the kernel for a value that is cast whole: a scalar to a scalar, a nested value to text or a variant, or void to anything.

import { type Column, nullColumn } from '../columns/column.js';
import { jsonOf } from '../columns/json-text.js';
import { visibleChildren } from '../columns/nesting.js';
import type { ErrorCode } from '../errors/codes.js';
import type { DataType } from '../types/model.js';
import { STRING } from '../types/nodes.js';
import { isNested, isText } from '../types/traits.js';
import { type Kernel, type KernelSettings, Mark, Marks } from './kernel.js';
import { kernelOf } from './kernels/index.js';
import { joinChildTexts } from './kernels/nested-to-text.js';
import { binaryToText } from './kernels/to-text.js';
import { toVariant, variantToScalar } from './kernels/variant.js';
import { ruleFor } from './matrix.js';
import { refusal } from './refusal.js';
import { canBecomeVariant } from './variant-rules.js';

/** A kernel, with Spark's conditions for its failures where they are not the usual ones. */
export interface Route {
  readonly kernel: Kernel;
  readonly overflow?: ErrorCode;
  readonly malformed?: ErrorCode;
}

/** Casts a column of any type to string, which never fails. A variant is its JSON, as it is within a nested value. */
export function castToText(column: Column, settings: KernelSettings): Column {
  if (column.type.kind === 'variant') return jsonOf(column);
  return routeFor(column.type, STRING).kernel(column, STRING, new Marks(column.length, false), settings);
}

function nestedToText(source: Column, target: DataType, marks: Marks, settings: KernelSettings): Column {
  const texts = visibleChildren(source).map((child) => castToText(child, settings));
  // Binary values at any depth go into the text as they are.
  return binaryToText(joinChildTexts(source, target, texts), target, marks);
}

const voidToAnything: Kernel = ({ length }, target) => nullColumn(target, length);

export function routeFor(from: DataType, to: DataType): Route {
  if (from.kind === 'void') return { kernel: voidToAnything };
  if (isNested(from) && isText(to)) return { kernel: nestedToText };
  if (to.kind === 'variant' && from.kind !== 'variant' && canBecomeVariant(from, true)) return { kernel: toVariant };
  const rule = ruleFor(from, to);
  if (!rule) throw refusal(from, to, 'ansi');
  // What a variant holds is cast by the routes of its own types.
  if (rule.kernel === 'variantToScalar')
    return { kernel: variantToScalar((held, target) => routeFor(held, target).kernel) };
  return { kernel: kernelOf(rule), overflow: rule.overflow, malformed: rule.malformed };
}

/** Whether a mark says that the value is too large or too small, rather than no value of the type at all. */
export function isOutOfRange(mark: number): boolean {
  return mark === Mark.Overflow || mark === Mark.Wrapped || mark === Mark.Corrupted || mark === Mark.Fatal;
}

/** Spark's condition for a row that failed. */
export function conditionAt({ overflow, malformed }: Route, { flags, conditions }: Marks, row: number): ErrorCode {
  const usual = isOutOfRange(flags?.[row] ?? Mark.Fits)
    ? (overflow ?? 'CAST_OVERFLOW')
    : (malformed ?? 'CAST_INVALID_INPUT');
  return conditions?.get(row) ?? usual;
}
