// Values of one type that another might not hold, to be tried on the engine.

import { textOf } from '../../casts/text.js';
import { type Cell, cellsOf, columnOfCells } from '../../columns/cells.js';
import { childFields } from '../../types/children.js';
import type { DataType, NestedType, ScalarType, StructField } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { isNested, isText, isTimestamp } from '../../types/traits.js';
import { edgeCells, fitted } from '../edges.js';

/** No witness is longer than this, which is past the limit of a record. */
const LONGEST = 2 ** 26;
const HALF_HOUR = 1_800_000_000n;
const START_OF_2021 = 1_609_459_200_000_000n;

/** What the type that is tried against calls for. */
export interface Probe {
  /** A length of text that is one too many, or 0. */
  readonly length: number;
  /** Whether clocks may change, so that some local times are skipped or repeated. */
  readonly isZoned: boolean;
}

export function probeOf(target: DataType, timeZone: string): Probe {
  return { length: 'length' in target ? Math.min(target.length + 1, LONGEST) : 0, isZoned: timeZone !== 'UTC' };
}

/** The value least likely to be refused: null where that is allowed. */
export function plainCell({ dataType, nullable }: StructField): Cell {
  if (nullable) return null;
  if (dataType.kind === 'struct') return dataType.fields.map(plainCell);
  return isNested(dataType) ? [] : (edgeCells(dataType)[0] ?? null);
}

function holding(type: NestedType, index: number, child: Cell): Cell {
  const cells = childFields(type).map((field, at) => (at === index ? child : plainCell(field)));
  return type.kind === 'map' ? [cells] : cells;
}

/** A plain value that has `cell` at `path`. Where the path ends in a field that the type lacks, its parent is there. */
export function cellWith(type: DataType, [name, ...rest]: Path, cell: Cell): Cell {
  if (name === undefined || !isNested(type)) return cell;
  const fields = childFields(type);
  const index = fields.findIndex((field) => field.name === name);
  return holding(type, index, index < 0 ? null : cellWith(fields[index].dataType, rest, cell));
}

function scalarCandidates(type: ScalarType, { length, isZoned }: Probe): Cell[] {
  const near = edgeCells(type);
  if (isText(type)) return [...near, fitted('x'.repeat(length), type)];
  if (type.kind === 'binary') return [...near, new Uint8Array(length).fill(0x78)];
  const sweeps = isZoned && isTimestamp(type);
  const year = Array.from({ length: sweeps ? 365 * 48 : 0 }, (_, nth) => START_OF_2021 + BigInt(nth) * HALF_HOUR);
  return [...near, ...year, ...edgeCells(type, true)];
}

/** Each cell with its text, less those whose text an earlier one has. */
function byText(type: DataType, cells: readonly Cell[]): Map<string, Cell> {
  const texts = cellsOf(textOf(columnOfCells(type, cells), 'UTC'));
  return new Map(cells.map((cell, at) => [String(texts[at]), cell]));
}

function longest(type: DataType, cells: readonly Cell[]): Cell {
  const [[, cell]] = [...byText(type, cells)].sort(([left], [right]) => [...right].length - [...left].length);
  return cell;
}

/** The plainest first. None is null. */
export function candidatesOf(type: DataType, probe: Probe): Cell[] {
  if (!isNested(type)) return scalarCandidates(type, probe);
  const fields = childFields(type);
  const inner = fields.map(({ dataType }) => candidatesOf(dataType, probe));
  const singles = inner.flatMap((cells, index) => cells.map((cell) => holding(type, index, cell)));
  if (type.kind === 'array') return [...singles, Array.from({ length: probe.length }, () => plainCell(fields[0]))];
  const fullest = fields.map(({ dataType, nullable }, index) =>
    longest(dataType, [...inner[index], ...(nullable || inner[index].length === 0 ? [null] : [])]),
  );
  if (type.kind === 'struct') return [...singles, fullest];
  return [...singles, Array.from(byText(type.keyType, inner[0]).values(), (key) => [key, fullest[1]])];
}
