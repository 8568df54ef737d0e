// The values at which casts go wrong: the ends of each type, and the places where narrower types end.

import { type Cell, cellsOf } from '../columns/cells.js';
import { widthOf } from '../columns/column.js';
import { topPlace } from '../columns/place.js';
import { columnOfValues } from '../columns/rows-in.js';
import { unitOf } from '../scalars/time/interval-units.js';
import { NANOS_PER_DAY, nanosPerDigit } from '../scalars/time/time-of-day.js';
import type { DataType, ScalarType } from '../types/model.js';
import { VARIANT } from '../types/nodes.js';
import { isTimestamp } from '../types/traits.js';

const DAY = 86_400_000_000n;
const [FIRST_DAY, LAST_DAY] = [-719_162n, 2_932_896n];
const TEXTS = ['a', '', ' ', 'a ', '0', '1.5', '-1', 'true', 'null', 'NaN', '2020-02-29', 'é', '😀', 'a,"b"\n', '\0'];
const FLOATS = [1, 0, 0.1, 1.5, -1, -0, 1 / 3, 2 ** 24 + 1, 2 ** 31, 2 ** 53, 2 ** 63, 1e38, -1.00000075e-36];
const FLOAT_ENDS = {
  float: [3.4028234663852886e38, 1e-45],
  double: [Number.MAX_VALUE, 2.2250738585072014e-308, 5e-324],
};

/** The whole numbers that a type stores: its units from `least` to `most`, each `step` apart. */
export interface Units {
  readonly least: bigint;
  readonly most: bigint;
  readonly step: bigint;
}

/** Dates and timestamps keep to the years 1 to 9999, unless `far` asks for all that they can store. */
export function unitsOf(type: DataType, far = false): Units | undefined {
  if (widthOf(type) === 0 || type.kind === 'float' || type.kind === 'double') return undefined;
  if (type.kind === 'decimal')
    return { least: 1n - 10n ** BigInt(type.precision), most: 10n ** BigInt(type.precision) - 1n, step: 1n };
  if (type.kind === 'time') {
    const step = BigInt(nanosPerDigit(type.precision));
    return { least: 0n, most: BigInt(NANOS_PER_DAY) / step - 1n, step };
  }
  if (type.kind === 'date' && !far) return { least: FIRST_DAY, most: LAST_DAY, step: 1n };
  if (isTimestamp(type) && !far) return { least: FIRST_DAY * DAY, most: (LAST_DAY + 1n) * DAY - 1n, step: 1n };
  const half = 2n ** BigInt(8 * widthOf(type) - 1);
  const step =
    type.kind === 'year_month_interval' || (type.kind === 'day_time_interval' && type.endField !== 'second')
      ? BigInt(unitOf(type))
      : 1n;
  return { least: -half / step, most: (half - 1n) / step, step };
}

export function cellOfUnits(type: DataType, units: bigint, { step }: Units): Cell {
  return widthOf(type) > 4 ? units * step : Number(units * step);
}

function wholeEdges({ least, most }: Units): bigint[] {
  const twos = [7n, 15n, 24n, 31n, 53n, 63n].flatMap((bits) => [2n ** bits, 2n ** bits + 1n, 2n ** bits - 1n]);
  const tens = Array.from({ length: 39 }, (_, digits) => 10n ** BigInt(digits));
  const sizes = [...twos, ...tens, 2n].sort((left, right) => Number(left - right));
  const all = [...sizes, most, 0n, ...sizes.map((size) => -size), least, least + 1n];
  return [...new Set(all)].filter((units) => units >= least && units <= most);
}

/** Text as a column of the type holds it: cut to its length, and for a char padded to it. */
export function fitted(text: string, type: DataType): string {
  if (type.kind !== 'char' && type.kind !== 'varchar') return text;
  const characters = [...text].slice(0, type.length);
  return characters.join('') + ' '.repeat(type.kind === 'char' ? type.length - characters.length : 0);
}

/** JSON values as the cells of a variant column. */
export function variantCells(values: readonly unknown[]): Cell[] {
  return cellsOf(columnOfValues(VARIANT, values, topPlace(1)));
}

/** A scalar type's edge values, the plainest first. Void has none. */
export function edgeCells(type: ScalarType, far = false): Cell[] {
  const units = unitsOf(type, far);
  if (units) return wholeEdges(units).map((edge) => cellOfUnits(type, edge, units));
  switch (type.kind) {
    case 'boolean':
      return [true, false];
    case 'float':
    case 'double': {
      const edges = [
        ...FLOATS,
        ...FLOAT_ENDS[type.kind].flatMap((end) => [end, -end]),
        Number.NaN,
        Infinity,
        -Infinity,
      ];
      return type.kind === 'float' ? edges.map(Math.fround) : edges;
    }
    case 'binary':
      return [[0x61], [], [0xff], [0]].map((bytes) => Uint8Array.from(bytes));
    case 'variant':
      return variantCells([1, 'a', true, 1.5, '1', 2n ** 63n, 1e300, {}, [], { a: null, b: [1, 'é'] }, [[1], null]]);
    case 'void':
      return [];
    default: {
      const full =
        'length' in type && type.length <= 2 ** 16 ? ['x', '😀'].map((character) => character.repeat(type.length)) : [];
      return [...new Set([...TEXTS, ...full].map((text) => fitted(text, type)))];
    }
  }
}
