import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileCast } from '../../src/casts/cast.js';
import { compileConversion } from '../../src/casts/convert.js';
import { canCast, gradeOf } from '../../src/casts/matrix.js';
import { compileToNumber } from '../../src/casts/to-number.js';
import { newBitmap } from '../../src/columns/bitmap.js';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { withValidity } from '../../src/columns/column.js';
import { sliceRows } from '../../src/columns/gather.js';
import { SchemacastError } from '../../src/errors/error.js';
import { floatingText } from '../../src/scalars/numbers/write-floating.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { arrayOf, BOOLEAN, BYTE, DOUBLE, FLOAT, INTEGER, LONG, SHORT, STRING } from '../../src/types/nodes.js';
import { cells, columns, decimalTypes, scalarTypes } from '../support/arbitraries.js';
import { recordedOf } from '../support/recorded-cells.js';
import { convert, formattedTexts, isSet, numberFormats, numberTexts, PLACE } from './support.js';

const Exact = Decimal.clone({ precision: 400 });
const MANY = { numRuns: 5 * fc.readConfigureGlobal().numRuns };
const UTC = { legacy: false, timeZone: 'UTC' };

const numberTypes = fc.oneof(
  { weight: 2, arbitrary: fc.constantFrom(BYTE, SHORT, INTEGER, LONG, FLOAT, DOUBLE) },
  decimalTypes,
);
const zones = fc.constantFrom('UTC', 'America/Los_Angeles', 'Australia/Lord_Howe');
const isFloating = ({ kind }) => kind === 'float' || kind === 'double';

/** A column and a target that `accept` allows for it. */
const casesOf = (types, accept) =>
  fc
    .tuple(types, types)
    .filter(([from, to]) => accept(from, to))
    .chain(([from, to]) => fc.tuple(columns(from), fc.constant(to)));

const run = (column, to, mode, timeZone = 'UTC') => compileCast(column.type, to, { mode, timeZone }).run(column, PLACE);

function orNull(work) {
  try {
    return work();
  } catch (error) {
    expect(error).toBeInstanceOf(SchemacastError);
    return null;
  }
}

test('a try cast is an ANSI cast with nulls for errors', () => {
  const cases = casesOf(scalarTypes, (from, to) => canCast(from, to, 'ansi'));
  const property = fc.property(cases, zones, ([column, to], zone) => {
    const ansi = cellsOf(column).map((_, row) =>
      orNull(() => cellsOf(run(sliceRows(column, row, row + 1), to, 'ansi', zone))[0]),
    );
    expect(cellsOf(run(column, to, 'try', zone))).toEqual(ansi);
  });
  fc.assert(property, MANY);
});

test('no value fares worse than its pair’s grade', () => {
  const cases = casesOf(scalarTypes, (from, to) => canCast(from, to, 'legacy') && gradeOf(from, to) !== 'lossy');
  const property = fc.property(cases, zones, ([column, to], timeZone) => {
    const { invalid, lost } = compileConversion(column.type, to, { legacy: false, timeZone })(column);
    expect(lost).toBeNull();
    if (gradeOf(column.type, to) === 'exact') expect(invalid).toBeNull();
  });
  fc.assert(property, MANY);
});

test('a pair graded exact casts back unchanged, inside an array too', () => {
  const cases = fc
    .tuple(scalarTypes, scalarTypes, fc.boolean())
    .filter(([from, to]) => gradeOf(from, to) === 'exact' && canCast(from, to, 'ansi') && canCast(to, from, 'ansi'))
    .map(([from, to, nested]) => (nested ? [arrayOf(from), arrayOf(to)] : [from, to]))
    .chain(([from, to]) => fc.tuple(columns(from), fc.constant(to)));
  const property = fc.property(cases, zones, ([column, to], zone) => {
    expect(gradeOf(column.type, to)).toBe('exact');
    expect(cellsOf(run(run(column, to, 'ansi', zone), column.type, 'ansi', zone))).toEqual(cellsOf(column));
  });
  fc.assert(property, MANY);
});

test('what lies under a null is never marked', () => {
  const cases = casesOf(scalarTypes, (from, to) => canCast(from, to, 'legacy'));
  const property = fc.property(cases, ([column, to]) => {
    const hidden = withValidity(column, newBitmap(column.length));
    const { column: result, invalid, lost } = compileConversion(column.type, to, UTC)(hidden);
    expect([cellsOf(result), invalid, lost]).toEqual([cellsOf(hidden), null, null]);
  });
  fc.assert(property, MANY);
});

/** Each value as the reconciler counts it: a float is its shortest text. */
const numbersOf = (column) =>
  recordedOf(column).map((cell) =>
    cell === null ? null : new Exact(isFloating(column.type) ? floatingText(Number(cell), column.type.kind) : cell),
  );

test('between numbers, loss is reported exactly when the value changed', () => {
  const property = fc.property(
    casesOf(numberTypes, () => true),
    ([source, to]) => {
      const { column, invalid, lost } = compileConversion(source.type, to, UTC)(source);
      const [before, after] = [numbersOf(source), numbersOf(column)];
      const changed = before.map((value, row) => {
        if (value === null || isSet(invalid, row) || value.isNaN()) return false;
        // The digits that a float shows when it is widened are not a change, either way.
        if (isFloating(source.type) && isFloating(to) && cellsOf(source)[row] === cellsOf(column)[row]) return false;
        if (source.type.kind === 'float' && to.kind === 'decimal') return value.decimalPlaces() > to.scale;
        return !value.eq(after[row]);
      });
      expect(before.map((_, row) => isSet(lost, row))).toEqual(changed);
      const spark = cellsOf(run(source, to, 'try'));
      expect(cellsOf(column)).toEqual(spark.map((cell, row) => (isSet(invalid, row) ? null : cell)));
    },
  );
  fc.assert(property, MANY);
});

function roundedByDecimalJs(text, { precision, scale }) {
  const rounded = new Exact(text).toDecimalPlaces(scale, Decimal.ROUND_HALF_UP);
  if (!rounded.abs().lt(`1e${precision - scale}`)) return null;
  return (rounded.isZero() ? rounded.abs() : rounded).toFixed(scale);
}

test('numbers round to decimals as decimal.js rounds them', () => {
  const property = fc.property(
    numberTypes.chain((type) => columns(type, false)),
    decimalTypes,
    (column, to) => {
      const expected = recordedOf(column).map((cell) => roundedByDecimalJs(cell, to));
      expect(recordedOf(run(column, to, 'try'))).toEqual(expected);
    },
  );
  fc.assert(property, MANY);
});

test('text rounds to decimals as decimal.js rounds it, and is lost when that changes it', () => {
  const texts = fc.array(
    numberTexts.filter((text) => /^[+-]?(\d+\.?\d*|\.\d+)(e-?\d+)?$/.test(text)),
    { minLength: 10 },
  );
  const property = fc.property(texts, decimalTypes, (drawn, to) => {
    const expected = drawn.map((text) => {
      const rounded = roundedByDecimalJs(text, to);
      if (rounded === null) return { invalid: expect.stringMatching(/^NUMERIC_/) };
      return new Exact(text).eq(rounded) ? rounded : { lost: rounded };
    });
    expect(convert('string', catalogString(to), drawn)).toEqual(expected);
  });
  fc.assert(property);
});

test('a wide decimal is lost in a float or a double exactly when it is not that value’s text', () => {
  const written = (digits) => fc.double({ min: 1e-3, max: 1e19, noNaN: true }).map((size) => size.toPrecision(digits));
  const texts = fc.oneof(
    fc.integer({ min: 1, max: 21 }).chain(written),
    fc.bigInt({ min: 1n, max: 19n }).map((digits) => String(10n ** digits - 1n)),
  );
  const property = fc.property(fc.array(texts, { minLength: 20, maxLength: 20 }), (drawn) => {
    const units = drawn.map((text) => new Exact(text).toFixed(18));
    for (const kind of ['float', 'double'])
      for (const [row, result] of convert('decimal(38,18)', kind, units).entries()) {
        const text = floatingText(Number(result.lost ?? result), kind);
        expect(result.lost === undefined).toBe(new Exact(units[row]).eq(text));
      }
  });
  fc.assert(property);
});

test('decimals go to the nearest double, and are cut to longs, as in decimal.js', () => {
  const property = fc.property(
    decimalTypes.chain((type) => columns(type, false)),
    (column) => {
      const values = numbersOf(column);
      expect(cellsOf(run(column, DOUBLE, 'ansi'))).toEqual(values.map((value) => value.toNumber()));
      expect(cellsOf(run(column, LONG, 'legacy'))).toEqual(
        values.map((value) => BigInt.asIntN(64, BigInt(value.trunc().toFixed()))),
      );
      expect(cellsOf(run(column, STRING, 'ansi'))).toEqual(recordedOf(column));
    },
  );
  fc.assert(property);
});

test('the fast paths for text give the answers of the slow ones, which padding forces', () => {
  const words = fc.constantFrom('true', 'TRUE', 'False', 'false', 'xalse', 'strue', 'ffalse', 'Tsue', 'y', '0');
  const texts = fc.array(fc.oneof({ weight: 4, arbitrary: numberTexts }, words, cells(STRING, false)), {
    minLength: 20,
    maxLength: 30,
  });
  const property = fc.property(texts, fc.boolean(), decimalTypes, (drawn, legacy, decimal) => {
    const padded = drawn.map((text) => ` ${text} `);
    for (const to of [BOOLEAN, BYTE, SHORT, INTEGER, LONG, FLOAT, DOUBLE, decimal].map(catalogString))
      expect(convert('string', to, drawn, { legacy })).toEqual(convert('string', to, padded, { legacy }));
  });
  fc.assert(property);
});

test('a column of several blocks reads on the fast path as on the slow one', () => {
  const texts = fc.sample(numberTexts, 2500);
  const padded = texts.map((text) => ` ${text} `);
  for (const to of ['double', 'decimal(12,2)', 'decimal(38,18)'])
    expect(convert('string', to, texts)).toEqual(convert('string', to, padded));
});

test('any number format gives a result or a SchemacastError', () => {
  const formats = fc.oneof(numberFormats, fc.string({ unit: 'binary' }));
  const texts = fc.array(fc.oneof(formattedTexts, fc.string({ unit: 'binary' }), fc.uint8Array()), { maxLength: 5 });
  const property = fc.property(formats, texts, (format, drawn) => {
    const result = orNull(() =>
      compileToNumber(STRING, format, { mode: 'try' }).run(columnOfCells(STRING, drawn), PLACE),
    );
    if (result === null) return;
    const limit = 10n ** BigInt(result.type.precision);
    expect(cellsOf(result).filter((units) => units === null || (units > -limit && units < limit))).toHaveLength(
      drawn.length,
    );
  });
  fc.assert(property, MANY);
});
