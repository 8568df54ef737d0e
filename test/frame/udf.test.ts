import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchOf } from '../../src/columns/column.js';
import { createDataFrame } from '../../src/frame/create.js';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import { col } from '../../src/frame/expression.js';
import { udf } from '../../src/frame/udf.js';
import { py } from '../../src/rows/python/py.js';
import { fieldOf, structOf } from '../../src/types/nodes.js';
import { parseType } from '../../src/types/parse.js';
import { columns, dataTypes } from '../support/arbitraries.js';
import { attempt } from '../support/errors.js';
import { recorded } from '../support/fixtures.js';
import { fromPython } from '../support/python-values.js';
import { normalized, recordedOf } from '../support/recorded-cells.js';

const ONE_ROW = createDataFrame([[1]], 'id INT');
const resultsOf = (frame) => batchesOf(frame).flatMap(({ children }) => recordedOf(children[0]));

function answer(value, returnType, arrow) {
  return attempt(() => resultsOf(ONE_ROW.select(udf(() => value, returnType, { arrow })('id')))[0]);
}

const printsJavaObject = ({ pickle }) => pickle?.unstable || /^(java\.util\.|Timedelta: )/.test(pickle);
const UNPICKLING = 'net.razorvine.pickle.PickleException';

/** What a pickled UDF gives here. docs/reference/departures.md states each departure. */
function pickled(line) {
  const { value, returnType, pickle, arrow } = line;
  // A dump of a Java object is of no use, so the text is Python's, or that of a list for a tuple.
  if (printsJavaObject(line)) return value.tuple ? '[1, x]' : arrow;
  // The JVM cannot unpickle a zone. A Date always has one, and is a wrong type like any other.
  if (pickle?.error === UNPICKLING) return returnType === 'string' ? arrow : null;
  // A bigint is how a row holds an interval.
  if (value?.int && returnType.startsWith('interval'))
    return BigInt(value.int) < 2n ** 63n ? value.int : { error: 'VALUE_OUT_OF_BOUNDS' };
  return pickle;
}

test('every recorded result comes out as in Spark, pickled and by Arrow', () => {
  const cases = recorded('udf-returns');
  expect(cases.length).toBeGreaterThan(300);
  for (const line of cases) {
    const spelled = (cell) => (cell?.error ? { error: cell.error } : normalized(parseType(line.returnType), [cell])[0]);
    const value = fromPython(line.value);
    expect.soft(answer(value, line.returnType, false), `pickle ${line.id}`).toEqual(spelled(pickled(line)));
    expect.soft(answer(value, line.returnType, true), `arrow ${line.id}`).toEqual(spelled(line.arrow));
  }
});

test("further results are Spark's too", () => {
  const failure = { error: 'PYTHON_EXCEPTION' };
  const cases = [
    [py.decimal('1.245'), 'decimal(10,2)', '1.25', '1.24'],
    [py.decimal('1E+9'), 'decimal(10,2)', { error: 'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION' }, failure],
    [py.decimal('-0.3'), 'double', null, '-0.30000000000000004'],
    ['TRUE', 'boolean', null, true],
    ['0x1F', 'tinyint', null, 31],
    ['+5', 'int', null, failure],
    ['-inf', 'double', null, '-Infinity'],
    [2n ** 24n + 1n, 'float', null, failure],
    [[1.5, null, 'a', true], 'string', '[1.5, null, a, true]', "[1.5, None, 'a', True]"],
    [{ k: [1, "it's"] }, 'string', "{k=[1, it's]}", `{'k': [1, "it's"]}`],
    [Uint8Array.of(255, 0), 'array<int>', [-1, 0], [255, 0]],
    [{ a: 1.5, b: 2 }, 'struct<a:int,b:string>', [null, '2'], [1, '2']],
    [py.tuple(1), 'struct<a:int,b:string>', { error: 'STRUCT_ARRAY_LENGTH_MISMATCH' }, failure],
  ];
  for (const [value, type, ...expected] of cases)
    expect
      .soft(
        [false, true].map((arrow) => answer(value, type, arrow)),
        type,
      )
      .toEqual(expected);
});

test('a function that returns its argument changes no value of any type', () => {
  const anyColumn = dataTypes().chain((type) => columns(type));
  fc.assert(
    fc.property(anyColumn, fc.boolean(), (column, arrow) => {
      const schema = structOf([fieldOf('a', column.type)]);
      const frame = frameOf(schema, [batchOf(schema, column.length, [column])], { timeZone: 'America/New_York' });
      expect(resultsOf(frame.select(udf((a) => a, column.type, { arrow })('a')))).toEqual(recordedOf(column));
    }),
  );
});

test('a whole number is an int or a float, as the return type needs', () => {
  expect(['int', 'double', 'string'].map((type) => answer(4, type, false))).toEqual([4, '4', '4']);
  expect(answer(4.5, 'int', false)).toBeNull();
});

test('a UDF takes several columns, sees nulls, and is named after its function', () => {
  const label = (name, n) => `${name}:${n}`;
  const frame = createDataFrame(
    [
      ['a', '1'],
      ['b', null],
    ],
    'name STRING, n STRING',
  );
  expect(frame.select(udf(label)('name', col('n').cast('int'))).collect()).toEqual([
    { 'label(name, CAST(n AS INT))': 'a:1' },
    { 'label(name, CAST(n AS INT))': 'b:null' },
  ]);
});

test('what the function throws is the cause of an error that names the row', () => {
  const cause = new RangeError('too big');
  const check = udf(function check(n) {
    if (n > 1) throw cause;
  });
  expect(() => createDataFrame([[1], [2]], 'n INT').select(check('n'))).toThrow(
    expect.objectContaining({ code: 'PYTHON_EXCEPTION', row: 2, cause, message: 'row 2: check(n) threw: too big' }),
  );
});

test('an async function, a mistyped option and a value for a function are refused', () => {
  expect(() => ONE_ROW.select(udf(async () => 1, 'int')('id'))).toThrow('must be synchronous');
  expect(() => udf(() => 1, 'int', { arow: true })).toThrow('Did you mean arrow?');
  expect(() => udf('x')).toThrow('udf takes a function');
});
