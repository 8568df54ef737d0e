// Values at which a rule's answer may change: its constants, their neighbours, and the lengths that it names.

import { compileConversion } from '../casts/convert.js';
import { canCast } from '../casts/matrix.js';
import { getBit } from '../columns/bitmap.js';
import { type Cell, cellAt, cellsOf, columnOfCells } from '../columns/cells.js';
import { bytesOf, type Column } from '../columns/column.js';
import { isComparable } from '../expressions/compare.js';
import { evaluate, type Rows, rowsThatAre } from '../expressions/evaluate.js';
import type { Expression } from '../expressions/expression.js';
import type { ConditionRule } from '../reconcile/rules/rule.js';
import { childFields } from '../types/children.js';
import type { DataType } from '../types/model.js';
import { INTEGER } from '../types/nodes.js';
import { isFloating, isText } from '../types/traits.js';
import { plainCell } from './compatibility/candidates.js';
import { cellOfUnits, fitted, unitsOf } from './edges.js';

/** No sample is longer than this. */
export const LONGEST_SAMPLE = 2 ** 17;
const FILLERS = ['x', '0', 'A'];

function constantsIn(expression: Expression): Column[] {
  if (expression.kind === 'literal') return [columnOfCells(expression.type, [expression.cell])];
  const own = expression.kind === 'in' ? [columnOfCells(expression.operands[0].type, expression.cells)] : [];
  return [...own, ...expression.operands.flatMap(constantsIn)];
}

function lengthsIn(expression: Expression): number[] {
  const measures = expression.operands.some(isLength);
  const own = expression.operands.flatMap((each) => (measures && each.kind === 'literal' ? [Number(each.cell)] : []));
  return [...own, ...expression.operands.flatMap(lengthsIn)];
}

export const isLength = (expression: Expression): boolean =>
  expression.kind === 'function' && (expression.name === 'length' || expression.name === 'size');

/** The values as another type holds them, rounded if need be. One that it cannot hold is null. */
export function convertedTo(type: DataType, column: Column, timeZone: string): Column | undefined {
  if (!isComparable(type) || !isComparable(column.type) || !canCast(column.type, type, 'ansi')) return undefined;
  return compileConversion(column.type, type, { legacy: false, timeZone })(column).column;
}

function adjacentFloats(value: number, type: DataType): number[] {
  const floats = type.kind === 'float' ? Float32Array.of(value, value) : Float64Array.of(value, value);
  const { buffer } = bytesOf(floats);
  if (type.kind === 'float') new Int32Array(buffer).set(new Int32Array(buffer).map((bits, at) => bits + (at ? 1 : -1)));
  else new BigInt64Array(buffer).set(new BigInt64Array(buffer).map((bits, at) => bits + (at ? 1n : -1n)));
  return [...floats, -floats[1]];
}

function withNeighbours(cell: Cell, type: DataType): Cell[] {
  if (isFloating(type))
    return [cell, (cell as number) - 1, (cell as number) + 1, ...adjacentFloats(cell as number, type)];
  if (isText(type)) return [cell, fitted(`${cell}x`, type)];
  const units = unitsOf(type, true);
  if (!units) return [cell];
  const middle = BigInt(cell as number | bigint) / units.step;
  return [middle, middle - 1n, middle + 1n]
    .filter((each) => each >= units.least && each <= units.most)
    .map((each) => cellOfUnits(type, each, units));
}

function ofLength(length: number, type: DataType): Cell[] {
  if (isText(type)) return FILLERS.map((filler) => fitted(filler.repeat(length), type));
  if (type.kind === 'binary') return [new Uint8Array(length).fill(0x78)];
  const [first, second] = childFields(type);
  if (type.kind === 'array') return [new Array(length).fill(plainCell(first))];
  if (type.kind !== 'map') return [];
  const keys = convertedTo(
    first.dataType,
    columnOfCells(
      INTEGER,
      Array.from({ length }, (_, nth) => nth),
    ),
    'UTC',
  );
  // Only the count matters to a rule, so keys that cannot be numbered may repeat.
  return [Array.from({ length }, (_, nth) => [(keys && cellAt(keys, nth)) ?? plainCell(first), plainCell(second)])];
}

/** Values of a type on both sides of each constant in the conditions. None is null. */
export function samplesAround(type: DataType, conditions: readonly Expression[], timeZone: string): Cell[] {
  const values = conditions
    .flatMap(constantsIn)
    .flatMap((constants) => cellsOf(convertedTo(type, constants, timeZone) ?? columnOfCells(type, [])))
    .flatMap((cell) => (cell === null ? [] : withNeighbours(cell, type)));
  const named = conditions.flatMap(lengthsIn).flatMap((length) => [length, length - 1, length + 1]);
  const lengths = [...new Set(named.length > 0 ? [...named, 0] : [])].filter(
    (length) => Number.isInteger(length) && length >= 0 && length <= LONGEST_SAMPLE,
  );
  return [...lengths.flatMap((length) => ofLength(length, type)), ...values];
}

/** Says of each row whether it breaks none of the conditions. */
export function passing(conditions: readonly Expression[], rows: Rows): (row: number) => boolean {
  const results = conditions.map((condition) => {
    const { column, failures } = evaluate(condition, rows);
    return { broken: rowsThatAre(false, column), failures };
  });
  return (row) => results.every(({ broken, failures }) => !getBit(broken, row) && !failures?.[row]);
}

/** The constant of a column's `min`, `maxLength` and the like. */
export function limitOf(rules: readonly ConditionRule[], key: string): number | bigint | undefined {
  const limit = rules.find(({ rule }) => rule === key)?.condition.operands[1];
  return limit?.kind === 'literal' ? (limit.cell as number | bigint) : undefined;
}
