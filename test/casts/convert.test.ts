import { expect, test } from 'vitest';
import { convert } from './support.js';

const MALFORMED = { invalid: 'CAST_INVALID_INPUT' };
const OVERFLOW = { invalid: 'CAST_OVERFLOW' };
const TOO_LONG = { invalid: 'EXCEED_LIMIT_LENGTH' };
const MISMATCH = { invalid: 'INVALID_FORMAT.MISMATCH_INPUT' };

test('a value that fits but changes is lost', () => {
  expect(convert('double', 'int', ['8.9', '8', null])).toEqual([{ lost: 8 }, 8, null]);
  expect(convert('double', 'decimal(5,2)', ['1.005', '1.01'])).toEqual([{ lost: '1.01' }, '1.01']);
  expect(convert('long', 'double', ['9007199254740993', '9007199254740992'])).toEqual([
    { lost: '9007199254740992' },
    '9007199254740992',
  ]);
  expect(convert('decimal(5,2)', 'boolean', ['0.00', '1.00', '0.01'])).toEqual([false, true, { lost: true }]);
});

test('0.1 loses nothing between float, double and decimal', () => {
  const tenths = { float: String(Math.fround(0.1)), double: '0.1', 'decimal(12,10)': '0.1000000000' };
  for (const [from, cell] of Object.entries(tenths))
    for (const to of Object.keys(tenths)) expect(convert(from, to, [cell])).toEqual([expect.stringMatching(/^0\.1/)]);
});

test('text to a float is a loss only where it changes a whole number', () => {
  const texts = [
    '0.12345678901234567890123',
    '1e23',
    '1e-400',
    '9007199254740993',
    '9007199254740993.0',
    '0x20000000000001p0',
  ];
  expect(convert('string', 'double', texts).map((cell) => typeof cell === 'object')).toEqual([
    false,
    false,
    false,
    true,
    true,
    true,
  ]);
  expect(convert('string', 'float', ['16777217', '16777217.5'])).toEqual([{ lost: '16777216' }, '16777218']);
});

test('what Spark corrupts even in ANSI mode is invalid', () => {
  expect(convert('double', 'decimal(5,2)', ['NaN', 'Infinity'])).toEqual([MALFORMED, MALFORMED]);
  expect(convert('double', 'long', [String(2 ** 63)])).toEqual([OVERFLOW]);
  expect(convert('double', 'float', ['1e39', 'Infinity'])).toEqual([OVERFLOW, 'Infinity']);
  expect(convert('string', 'double', ['1e400', '-inf', '0x1.8p99999'])).toEqual([OVERFLOW, '-Infinity', OVERFLOW]);
  expect(convert('long', 'timestamp', ['9223372036855'])).toEqual([OVERFLOW]);
  expect(convert('binary', 'string', ['ff', '6869'])).toEqual([{ invalid: 'INVALID_UTF8_STRING' }, 'hi']);
  expect(convert('array<binary>', 'string', [['ff'], ['6869']])).toEqual([{ invalid: 'INVALID_UTF8_STRING' }, '[hi]']);
});

test('text with a zero fraction fits an integer, and no other fraction does', () => {
  expect(convert('string', 'byte', ['1.0', '-128.000', '7.', '8.9', '.', '128.0'])).toEqual([
    1,
    -128,
    7,
    MALFORMED,
    MALFORMED,
    MALFORMED,
  ]);
});

test('in legacy mode a wrapped or cut value is lost, and a nulled one is invalid', () => {
  const legacy = { legacy: true };
  expect(convert('int', 'short', [32768, 1], legacy)).toEqual([{ lost: -32768 }, 1]);
  expect(convert('string', 'int', ['8.9', '1.0', 'x'], legacy)).toEqual([{ lost: 8 }, 1, MALFORMED]);
  expect(convert('double', 'float', ['1e39'], legacy)).toEqual([{ lost: 'Infinity' }]);
  expect(convert('date', 'int', [1], legacy)).toEqual([MALFORMED]);
  expect(convert('binary', 'string', ['ff'], legacy)).toEqual([{ invalid: 'INVALID_UTF8_STRING' }]);
});

test('lengths count characters, spaces past the length go, and a char is padded', () => {
  const texts = ['a', '数据😀', 'ab    ', 'abcd', 'abc\t', null];
  expect(convert('string', 'varchar(3)', texts)).toEqual(['a', '数据😀', 'ab ', TOO_LONG, TOO_LONG, null]);
  expect(convert('string', 'char(3)', texts)).toEqual(['a  ', '数据😀', 'ab ', TOO_LONG, TOO_LONG, null]);
  expect(convert('int', 'char(2)', [1, 100])).toEqual(['1 ', TOO_LONG]);
  expect(convert('array<int>', 'varchar(3)', [[1], [1, 2]])).toEqual(['[1]', TOO_LONG]);
});

test('void becomes nulls of any type', () => {
  expect(convert('void', 'struct<a:array<int>>', [null, null])).toEqual([null, null]);
  expect(convert('void', 'char(2)', [null])).toEqual([null]);
});

test('text is read by a number format, and then cast', () => {
  const texts = ['$1,234.00', '<$12.50>', '12', '$99,999.00'];
  expect(convert('string', 'short', texts, { format: '$99,999.99PR' })).toEqual([
    1234,
    { lost: -12 },
    MISMATCH,
    OVERFLOW,
  ]);
});

test('text is read by a date pattern, in a locale', () => {
  expect(convert('string', 'date', ['2. März 1970', '1970-01-01'], { format: 'd. MMMM yyyy', locale: 'de' })).toEqual([
    60,
    { invalid: 'CANNOT_PARSE_TIMESTAMP' },
  ]);
});

test('a decimal comma and grouped digits are read strictly', () => {
  const german = { decimalSeparator: ',', groupSeparator: '.' };
  const good = ['1.234,50', '-1.234.567', '1234,5', ',5', ' 12,5e1 '];
  expect(convert('string', 'decimal(9,2)', good, german)).toEqual([
    '1234.50',
    '-1234567.00',
    '1234.50',
    '0.50',
    '125.00',
  ]);
  const bad = ['1.5', '12.34,5', '1234.567', '0.123', '.123', '1.234.', '1..234', '1,234.5', '1,2,3', '1.2345'];
  expect(convert('string', 'double', bad, german)).toEqual(bad.map(() => MALFORMED));
  expect(convert('string', 'double', ['1.5', '1.234', '1,5', 'NaN'], { decimalSeparator: ',' })).toEqual([
    MALFORMED,
    MALFORMED,
    '1.5',
    'NaN',
  ]);
  expect(convert('string', 'int', ['1,000', '1,000.0', '1,00'], { groupSeparator: ',' })).toEqual([
    1000,
    1000,
    MALFORMED,
  ]);
  expect(convert('string', 'int', ['1\u202f000', '1 000'], { groupSeparator: '\u202f' })).toEqual([1000, MALFORMED]);
});

test('separators stand for the point and the comma of a number format', () => {
  const settings = { format: '9G999D99MI', decimalSeparator: ',', groupSeparator: '.' };
  expect(convert('string', 'double', ['1.234,50-', '1,234.50'], settings)).toEqual(['-1234.5', MISMATCH]);
  expect(convert('string', 'double', ['1,5', '1.234'], { ...settings, groupSeparator: undefined })).toEqual([
    '1.5',
    MISMATCH,
  ]);
});

test('one mark cannot be both separators', () => {
  expect(() => convert('string', 'int', [], { decimalSeparator: ',', groupSeparator: ',' })).toThrow(
    expect.objectContaining({ code: 'INVALID_SEPARATORS' }),
  );
});
