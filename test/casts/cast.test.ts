import { expect, test } from 'vitest';
import { compileCast } from '../../src/casts/cast.js';
import { canCast, gradeOf } from '../../src/casts/matrix.js';
import { compileToNumber } from '../../src/casts/to-number.js';
import { withValidity } from '../../src/columns/column.js';
import { arrayOf, BYTE, DOUBLE, decimalOf, INTEGER, STRING } from '../../src/types/nodes.js';
import { parseType } from '../../src/types/parse.js';
import { columnOfRecorded, recordedOf } from '../support/recorded-cells.js';
import { cast, PLACE } from './support.js';

const ANSI = { mode: 'ansi', timeZone: 'UTC' };
const failing = (details) => expect.objectContaining({ name: 'SchemacastError', ...details });

test('32768 wraps into a short in legacy mode, and raises under ANSI and store assignment', () => {
  expect(cast('int', 'short', [32767, 32768], 'legacy')).toEqual([32767, -32768]);
  for (const mode of ['ansi', 'assign'])
    expect(() => cast('int', 'short', [32767, 32768], mode)).toThrow(
      failing({ code: 'CAST_OVERFLOW', row: 2, value: 32768 }),
    );
  expect(cast('bigint', 'int', ['3000000000'], 'legacy')).toEqual([-1294967296]);
});

test('DECIMAL(5,2) shows two places, and ends at 999.99', () => {
  expect(cast('double', 'decimal(5,2)', ['100.0', '-999.99', '999.995'], 'try')).toEqual(['100.00', '-999.99', null]);
});

test('to_number raises where try_to_number and a legacy cast give null', () => {
  const toNumber = (cells, mode) =>
    recordedOf(compileToNumber(STRING, '9999999999', { mode }).run(columnOfRecorded(STRING, cells), PLACE));
  const bad = ['12345678901', 'OneTwoThree', ''];
  const expected = ['1234567890', null, null, null, null];
  expect(toNumber(['1234567890', null], 'ansi')).toEqual(['1234567890', null]);
  expect(toNumber(['1234567890', null, ...bad], 'try')).toEqual(expected);
  expect(cast('string', 'decimal(10,0)', ['1234567890', null, ...bad], 'legacy')).toEqual(expected);
  for (const text of bad)
    expect(() => toNumber([text], 'legacy')).toThrow(failing({ code: 'INVALID_FORMAT.MISMATCH_INPUT' }));
});

test('an error names the row in the frame, the column, the value and a cure', () => {
  const { run } = compileCast(STRING, decimalOf(9, 2), ANSI);
  expect(() => run(columnOfRecorded(STRING, ['1', '1.234,50']), { path: 'price', firstRow: 11 })).toThrow(
    failing({
      code: 'CAST_INVALID_INPUT',
      path: 'price',
      row: 12,
      value: '1.234,50',
      message:
        'row 12, column price: "1.234,50" is not a DECIMAL(9,2). Correct the value, or use `tryCast` to get null.',
    }),
  );
});

test('a nested cast raises for the first row that fails, whichever field that is in', () => {
  const rows = [
    [1, ['1']],
    [2, ['2', 'x']],
    [300, []],
  ];
  expect(() => cast('struct<a:int,b:array<string>>', 'struct<a:byte,b:array<int>>', rows)).toThrow(
    failing({ code: 'CAST_INVALID_INPUT', path: 'v.b.element', row: 2, value: 'x' }),
  );
});

test('values under a null parent do not count', () => {
  const column = withValidity(columnOfRecorded(arrayOf(INTEGER), [[300], [1]]), Uint8Array.of(0b10));
  expect(recordedOf(compileCast(column.type, arrayOf(BYTE), ANSI).run(column, PLACE))).toEqual([null, [1]]);
});

test('a nested cast shares its offsets and its unchanged children', () => {
  const source = columnOfRecorded(parseType('array<struct<a:int,b:string>>'), [[[1, 'one']], [[2, 'two']]]);
  const result = compileCast(source.type, parseType('array<struct<x:long,y:string>>'), ANSI).run(source, PLACE);
  expect(result.offsets).toBe(source.offsets);
  expect(result.children[0].children[1].data).toBe(source.children[0].children[1].data);
});

test('a null never lands where a nested type allows none', () => {
  expect(cast('map<long,int>', 'map<int,int>', [[['1', 1]], [['99999999999', 2]]], 'try')).toEqual([[[1, 1]], null]);
  const { run } = compileCast(arrayOf(DOUBLE, false), arrayOf(decimalOf(5, 2), false), ANSI);
  expect(() => run(columnOfRecorded(arrayOf(DOUBLE, false), [['1'], ['NaN']]), PLACE)).toThrow(
    failing({ code: 'NOT_NULL_ASSERT_VIOLATION', path: 'v.element', row: 2 }),
  );
});

test('a cast to char or varchar gives a string of any length', () => {
  expect(compileCast(parseType('array<int>'), parseType('array<varchar(2)>'), ANSI).type).toEqual(arrayOf(STRING));
  expect(cast('string', 'char(3)', ['a', 'abcdef'])).toEqual(['a', 'abcdef']);
});

test('only a legacy cast prints a tiny decimal with an exponent', () => {
  const values = [['0.0000000', '0.0000001', '0.0000010']];
  expect(cast('array<decimal(10,7)>', 'string', values, 'legacy')).toEqual(['[0E-7, 1E-7, 0.0000010]']);
  expect(cast('array<decimal(10,7)>', 'string', values, 'try')).toEqual(['[0.0000000, 0.0000001, 0.0000010]']);
});

test('a refusal names the part that is refused, and what would work', () => {
  expect(() => cast('array<int>', 'array<date>', [])).toThrow(
    /element would go from INT to DATE\. A date is not a number/,
  );
  expect(() => cast('int', 'binary', [])).toThrow(/Only a legacy cast does that/);
  expect(() => cast('struct<a:int>', 'struct<a:int not null>', [])).toThrow(/Its a could become null/);
  expect(canCast(parseType('array<int>'), STRING, 'assign')).toBe(false);
});

test('huge exponents and a megabyte of digits are answered without building the number', () => {
  const million = (digit) => digit.repeat(2 ** 20);
  const texts = [
    '1e2147483647',
    '1e-2147483647',
    '0e2147483648',
    '0e2147483649',
    million('9'),
    `${million('0')}7`,
    `.${million('9')}`,
    `1e${million('9')}`,
  ];
  expect(cast('string', 'decimal(5,2)', texts, 'try')).toEqual([
    null,
    '0.00',
    '0.00',
    null,
    null,
    '7.00',
    '1.00',
    null,
  ]);
  expect(cast('string', 'long', texts, 'legacy')).toEqual([null, null, null, null, null, '7', '0', null]);
  for (const type of ['float', 'double'])
    expect(cast('string', type, texts)).toEqual(['Infinity', '0', '0', '0', 'Infinity', '7', '1', 'Infinity']);
});

test.each([
  ['int', 'double', 'exact'],
  ['int', 'float', 'lossy'],
  ['long', 'decimal(19,0)', 'exact'],
  ['decimal(10,0)', 'int', 'checked'],
  ['decimal(15,5)', 'double', 'exact'],
  ['decimal(9,2)', 'decimal(9,3)', 'checked'],
  ['varchar(3)', 'varchar(5)', 'exact'],
  ['string', 'varchar(5)', 'checked'],
  ['void', 'array<int>', 'exact'],
  ['map<int,long>', 'map<long,int>', 'checked'],
  ['struct<a:int>', 'struct<a:long not null>', 'checked'],
  ['array<struct<a:int,b:double>>', 'array<struct<a:byte,b:float>>', 'lossy'],
  ['array<string>', 'string', 'lossy'],
])('%s to %s is graded %s', (from, to, grade) => {
  expect(gradeOf(parseType(from), parseType(to))).toBe(grade);
});
