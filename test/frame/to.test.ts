import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cellsOf } from '../../src/columns/cells.js';
import { concatColumns, sliceRows } from '../../src/columns/gather.js';
import { SchemacastError } from '../../src/errors/error.js';
import { createDataFrame } from '../../src/frame/create.js';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import { childFields, withChildFields } from '../../src/types/children.js';
import { parseSchema, StructField, StructType } from '../../src/types/index.js';
import { BYTE, DOUBLE, decimalOf, fieldOf, STRING, TIMESTAMP } from '../../src/types/nodes.js';
import { isNested } from '../../src/types/traits.js';
import { batches } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';
import { recorded } from '../support/fixtures.js';
import { toAnswers } from './replay.js';

test("every recorded call gives Spark's rows, metadata or error condition", () => {
  const lines = recorded('to');
  expect(lines.length).toBeGreaterThan(400);
  for (const line of lines) {
    const [ours, theirs] = toAnswers(line);
    expect(ours).toEqual(theirs);
  }
});

test('the result has the nullability of the target, and metadata at every depth', () => {
  const inner = (metadata, nullable) => StructType([StructField('x', 'int', nullable, metadata)]);
  const source = StructType([StructField('s', inner({ unit: 'kg', comment: 'old' }, false), false)]);
  const { schema } = createDataFrame([[[1]]], source).to(
    StructType([StructField('s', inner({ comment: 'new' }, true))]),
  );
  expect(schema).toEqual(StructType([StructField('s', inner({ unit: 'kg', comment: 'new' }, true))]));
});

test('a column that needs no change is not copied', () => {
  const frame = createDataFrame([[1, 'x']], 'a int, b string');
  const [[before], [after]] = [frame, frame.to('B string, a long')].map(batchesOf);
  expect(after.children[0].data).toBe(before.children[1].data);
});

describe('a failure', () => {
  test("is the first row's, though an earlier column fails further down", () => {
    const frame = createDataFrame(
      [
        [1, 1],
        [1, 1000],
        [300, 1],
      ],
      'a int, b int',
    );
    expect(errorOf(() => frame.to('a tinyint, b decimal(2,0)'))).toMatchObject({
      code: 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
      row: 2,
      path: 'b',
    });
  });

  test("in an array names the frame's row and the whole path", () => {
    const frame = createDataFrame([[[[1], [2], [3]]], [[[300]]]], 'items array<struct<n: int>>');
    expect(errorOf(() => frame.to('items array<struct<n: tinyint>>'))).toMatchObject({
      row: 2,
      path: 'items.element.n',
      value: 300,
    });
  });

  test('to find a column suggests the nearest name', () => {
    expect(errorOf(() => createDataFrame([], 'price int').to('prise int not null')).message).toContain(
      'Did you mean price?',
    );
  });

  test('to store text as a number points to a cast', () => {
    expect(errorOf(() => createDataFrame([], 'n string').to('n int')).message).toBe(
      'column n: Spark does not store string as int. Cast it first, or use reconcile.',
    );
  });

  test('to hold a key names the row whose keys merged', () => {
    const rows = [
      [new Map([[1.1, 1]])],
      [
        new Map([
          [1.1, 1],
          [1.2, 2],
        ]),
      ],
    ];
    expect(errorOf(() => createDataFrame(rows, 'm map<double,int>').to('m map<int,int>'))).toMatchObject({
      code: 'DUPLICATED_MAP_KEY',
      row: 2,
    });
  });
});

test('names differ in case as they do in Java, one character at a time', () => {
  const frame = createDataFrame([[1, 2, 3]], '`ΟΔΟΣ` int, `straße` int, `𐐀` int');
  expect(frame.to(parseSchema('`οδοσ` int, STRASSE int, `𐐨` int')).collect()).toEqual([
    { οδοσ: 1, STRASSE: null, 𐐨: 3 },
  ]);
});

describe('for any frame and a target near its schema', () => {
  const NUMBERS = ['byte', 'short', 'integer', 'long', 'float', 'double', 'decimal'];

  function targets(type) {
    if (NUMBERS.includes(type.kind)) return fc.constantFrom(type, STRING, DOUBLE, BYTE, decimalOf(20, 2));
    if (!isNested(type)) return fc.constantFrom(type, type.kind === 'date' ? TIMESTAMP : STRING);
    const fields = fc.tuple(
      ...childFields(type).map(({ name, dataType }) => targets(dataType).map((to) => fieldOf(name.toUpperCase(), to))),
    );
    const added = fieldOf('added', STRING);
    const chosen =
      type.kind === 'struct' ? fields.chain((all) => fc.shuffledSubarray([...all, added], { minLength: 1 })) : fields;
    return chosen.map((all) => withChildFields(type, all));
  }

  const cases = batches().chain((batch) => fc.tuple(fc.constant(batch), targets(batch.type)));

  function outcome(work) {
    try {
      const frame = work();
      return { schema: frame.schema, cells: cellsOf(concatColumns(frame.schema, batchesOf(frame))) };
    } catch (error) {
      if (!(error instanceof SchemacastError)) throw error;
      return { message: error.message };
    }
  }

  test('to is idempotent', () => {
    fc.assert(
      fc.property(cases, ([batch, target]) => {
        const once = () => frameOf(batch.type, [batch]).to(target);
        expect(outcome(() => once().to(target))).toEqual(outcome(once));
      }),
    );
  });

  test('cutting the rows into other batches changes neither the result nor the error', () => {
    fc.assert(
      fc.property(cases, fc.nat(20), ([batch, target], at) => {
        const cut = Math.min(at, batch.length);
        const parts = [sliceRows(batch, 0, cut), sliceRows(batch, cut, batch.length)];
        expect(outcome(() => frameOf(batch.type, parts).to(target))).toEqual(
          outcome(() => frameOf(batch.type, [batch]).to(target)),
        );
      }),
    );
  });
});
