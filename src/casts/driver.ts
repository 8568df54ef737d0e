// Runs a kernel at the Spark level, and keeps, nulls or raises by its marks and the mode.

import { cellAt } from '../columns/cells.js';
import type { Column } from '../columns/column.js';
import { takeRows } from '../columns/gather.js';
import { valueAt } from '../columns/rows-out.js';
import type { ErrorCode } from '../errors/codes.js';
import { SchemacastError } from '../errors/error.js';
import { printable, quote, shorten } from '../errors/quote.js';
import type { DataType } from '../types/model.js';
import { formatPath, type Path } from '../types/path.js';
import type { CastMode } from './cast-rule.js';
import { Mark, Marks } from './kernel.js';
import { firstMarked, type MarkSet, markSet, rowsMarked, withNulls } from './marked-rows.js';
import { reasonFor } from './reason.js';
import { conditionAt, type Route } from './route.js';
import { textOf } from './text.js';

export interface CastSettings {
  readonly mode: CastMode;
  readonly timeZone: string;
}

/** Where a column stands in its frame, for messages. */
export interface CastSite {
  readonly path: string;
  /** The number of the column's first row, counted from 1. */
  readonly firstRow: number;
}

export interface CompiledCast {
  readonly type: DataType;
  /** Whether Spark declares the result nullable even when the source is not. */
  readonly forcesNullable: boolean;
  run(column: Column, place: CastSite): Column;
}

/** The first value of a column that raises. */
export interface CastError {
  /** The position in that column, and the way down from there to the value. */
  readonly index: number;
  readonly path: Path;
  readonly code: ErrorCode;
  readonly value: unknown;
  readonly reason: string;
}

export type CastStep = (column: Column) => Column | CastError;

export const isFailure = (result: Column | CastError): result is CastError => 'code' in result;

export interface KernelCall extends Route, CastSettings {
  readonly type: DataType;
  /** The pattern or number format that the kernel reads by. */
  readonly format?: string;
  /** What to do about a value that fails, for a function that has no `try` form. It follows "or". */
  readonly cure?: string;
}

function outcomesOf(mode: CastMode): { readonly nulls: MarkSet; readonly raises: MarkSet } {
  const unfit = markSet(Mark.Malformed, Mark.Overflow);
  const legacyKeeps = markSet(Mark.Wrapped, Mark.CutFraction, Mark.ZeroFraction);
  const [vanished, fatal] = [markSet(Mark.Vanished), markSet(Mark.Fatal)];
  if (mode === 'legacy') return { nulls: vanished | unfit, raises: fatal };
  if (mode === 'try') return { nulls: vanished | unfit | legacyKeeps | fatal, raises: 0 };
  return { nulls: vanished, raises: unfit | legacyKeeps | fatal };
}

export function kernelStep(call: KernelCall): CastStep {
  const { kernel, type, mode, timeZone } = call;
  const { nulls, raises } = outcomesOf(mode);
  const settings = { timeZone, legacy: mode === 'legacy' };
  return (source) => {
    const marks = new Marks(source.length, false);
    const result = kernel(source, type, marks, settings);
    const index = firstMarked(marks, raises);
    if (index < 0) return withNulls(result, rowsMarked(marks, nulls));
    const text = cellAt(textOf(takeRows(source, [index]), timeZone), 0) as string;
    const reason = `${quote(text)} ${reasonFor(marks.flags?.[index] ?? Mark.Fits, type, mode, call.format, call.cure)}`;
    return { index, path: [], code: conditionAt(call, marks, index), value: valueAt(source, index), reason };
  };
}

/** A step as a cast, which throws its failure. */
export function castOfStep(step: CastStep, type: DataType, forcesNullable: boolean): CompiledCast {
  const run = (column: Column, place: CastSite): Column => {
    const result = step(column);
    if (!isFailure(result)) return result;
    const { code, value, reason } = result;
    const row = place.firstRow + result.index;
    const path = result.path.length > 0 ? `${place.path}.${formatPath(result.path)}` : place.path;
    throw new SchemacastError(code, `row ${row}, column ${printable(shorten(path))}: ${reason}`, { path, row, value });
  };
  return { type, forcesNullable, run };
}

export function compileKernel(call: KernelCall & { readonly forcesNullable: boolean }): CompiledCast {
  return castOfStep(kernelStep(call), call.type, call.forcesNullable);
}
