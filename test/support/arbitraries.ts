import fc from 'fast-check';
import { columnOfCells } from '../../src/columns/cells.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { childFields } from '../../src/types/children.js';
import * as nodes from '../../src/types/nodes.js';
import { isNested } from '../../src/types/traits.js';

const { BOOLEAN, BYTE, SHORT, INTEGER, LONG, FLOAT, DOUBLE, STRING, BINARY, DATE, TIMESTAMP, TIMESTAMP_NTZ } = nodes;
const DAY = 86_400_000_000n;
const MICROS = { day: DAY, hour: 3_600_000_000n, minute: 60_000_000n, second: 1n };

export const decimalTypes = fc
  .oneof(fc.constantFrom(1, 9, 10, 18, 19, 38), fc.integer({ min: 1, max: 38 }))
  .chain((precision) => fc.integer({ min: 0, max: precision }).map((scale) => nodes.decimalOf(precision, scale)));

/** The scalar types that every file format holds. */
export const storableTypes = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.constantFrom(
      BOOLEAN,
      BYTE,
      SHORT,
      INTEGER,
      LONG,
      FLOAT,
      DOUBLE,
      STRING,
      BINARY,
      DATE,
      TIMESTAMP,
      TIMESTAMP_NTZ,
    ),
  },
  { weight: 1, arbitrary: decimalTypes },
);

export const intervalTypes = fc.constantFrom(
  nodes.dayTimeOf(),
  nodes.dayTimeOf('day', 'day'),
  nodes.dayTimeOf('hour', 'minute'),
  nodes.yearMonthOf(),
  nodes.yearMonthOf('year', 'year'),
);

export const scalarTypes = fc.oneof({ weight: 7, arbitrary: storableTypes }, { weight: 1, arbitrary: intervalTypes });

const names = fc.constantFrom('a', 'b', 'Id', 'price', 'a.b', 'two words', 'back`tick', '__proto__', '7', 'größe');

export function structTypes(scalars = scalarTypes, depth = 2) {
  const field = fc.tuple(names, dataTypes(scalars, depth), fc.boolean()).map((parts) => nodes.fieldOf(...parts));
  return fc.uniqueArray(field, { minLength: 1, maxLength: 4, selector: ({ name }) => name }).map(nodes.structOf);
}

export function dataTypes(scalars = scalarTypes, depth = 2) {
  if (depth === 0) return scalars;
  const inner = dataTypes(scalars, depth - 1);
  return fc.oneof(
    { weight: 4, arbitrary: scalars },
    fc.tuple(inner, fc.boolean()).map((parts) => nodes.arrayOf(...parts)),
    fc.tuple(fc.constantFrom(STRING, INTEGER, DATE), inner, fc.boolean()).map((parts) => nodes.mapOf(...parts)),
    structTypes(scalars, depth - 1),
  );
}

const EDGES = [0n, ...[7n, 15n, 24n, 31n, 53n, 63n].map((bits) => 2n ** bits), 10n ** 9n, 10n ** 18n];

/** Whole numbers in a range, crowding its ends and the places where narrower types end. */
function wholeNumbers(min, max) {
  const near = [min, max, ...EDGES.flatMap((edge) => [edge, -edge])].flatMap((edge) => [edge - 1n, edge, edge + 1n]);
  const small = fc.bigInt({ min: min < -999n ? -999n : min, max: max > 999n ? 999n : max });
  return fc.oneof(fc.constantFrom(...near.filter((n) => n >= min && n <= max)), small, fc.bigInt({ min, max }));
}

const signed = (bits) => wholeNumbers(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const everydayFloats = fc.tuple(signed(64n), fc.constantFrom(1, 2, 100, 1000)).map(([n, by]) => Number(n) / by);
const texts = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 8 }),
  fc.constantFrom('', ' ', 'true', 'NaN', '1.0', '8.9', '1e3', '2020-10-27', '2021-03-14 02:30:00', 'a,"b"\n', '=1'),
  signed(65n).map(String),
  everydayFloats.map(String),
);

/** Building an arbitrary costs more than drawing from it, and each drawn schema asks for those of its scalars again. */
const scalarValues = new Map();

function values(type) {
  if (isNested(type)) return newValues(type);
  const key = catalogString(type);
  if (!scalarValues.has(key)) scalarValues.set(key, newValues(type));
  return scalarValues.get(key);
}

function newValues(type) {
  const children = childFields(type).map((field) => cells(field.dataType, field.nullable));
  switch (type.kind) {
    case 'void':
      return fc.constant(null);
    case 'boolean':
      return fc.boolean();
    case 'byte':
      return signed(8n).map(Number);
    case 'short':
      return signed(16n).map(Number);
    case 'integer':
      return signed(32n).map(Number);
    case 'long':
      return signed(64n);
    case 'float':
      return fc.oneof(fc.float(), everydayFloats.map(Math.fround));
    case 'double':
      return fc.oneof(fc.double(), everydayFloats);
    case 'decimal':
      return wholeNumbers(1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n);
    case 'string':
      return texts;
    case 'varchar':
      return texts.map((text) => [...text].slice(0, type.length).join(''));
    case 'char':
      return texts.map((text) => [...text, ...' '.repeat(type.length)].slice(0, type.length).join(''));
    case 'binary':
      return fc.uint8Array({ maxLength: 6 });
    case 'date':
      return wholeNumbers(-719_162n, 2_932_896n).map(Number);
    case 'timestamp':
    case 'timestamp_ntz':
      return wholeNumbers(-719_162n * DAY, 2_932_897n * DAY - 1n);
    case 'day_time_interval':
      return signed(64n).map((micros) => micros - (micros % MICROS[type.endField]));
    case 'year_month_interval':
      return signed(32n).map((months) => Number(type.endField === 'year' ? months - (months % 12n) : months));
    case 'array':
      return fc.array(children[0], { maxLength: 3 });
    case 'map':
      return fc.uniqueArray(fc.tuple(...children), { maxLength: 3, selector: ([key]) => String(key) });
    default:
      return fc.tuple(...children);
  }
}

/** Stored cells of a type. Dates and timestamps lie in the years 1 to 9999. */
export const cells = (type, nullable = true) => (nullable ? fc.option(values(type), { freq: 6 }) : values(type));

export const columns = (type, nullable = true) =>
  fc.array(cells(type, nullable), { maxLength: 20 }).map((drawn) => columnOfCells(type, drawn));

export const batches = (schemas = structTypes()) => schemas.chain((schema) => columns(schema, false));
