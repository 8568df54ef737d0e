import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileToDatetime } from '../../src/casts/to-datetime.js';
import { columnOfCells } from '../../src/columns/cells.js';
import { batchOf } from '../../src/columns/column.js';
import { rowsOf } from '../../src/columns/rows-out.js';
import { SchemacastError } from '../../src/errors/error.js';
import { fieldOf, structOf } from '../../src/types/nodes.js';
import { parseType } from '../../src/types/parse.js';
import { recorded } from '../support/fixtures.js';
import { differences } from '../support/time-answers.js';
import { patterns, textsFor } from '../support/time-texts.js';
import { PLACE } from './support.js';

/** The result as ISO text, or the error's code. Any other error than ours is let through. */
function call(name, cell, format, { from = 'string', ...settings } = {}) {
  try {
    const type = parseType(from);
    const compiled = compileToDatetime(name, type, format, { ansi: true, timeZone: 'UTC', ...settings });
    const result = compiled.run(columnOfCells(type, [cell]), PLACE);
    return rowsOf(batchOf(structOf([fieldOf('v', result.type)]), 1, [result]))[0].v;
  } catch (error) {
    if (error instanceof SchemacastError) return error.code;
    throw error;
  }
}

test('the date functions give Spark’s recorded answers', { timeout: 60_000 }, () => {
  const lines = recorded('functions').filter((line) => !line.function.endsWith('number'));
  const found = lines.flatMap(({ legacy, ansi, ...question }) => [
    ...differences({ ...question, ansi: false }, legacy),
    ...differences({ ...question, ansi: true }, ansi),
  ]);
  expect(lines.length).toBeGreaterThan(200);
  expect(found.slice(0, 10)).toEqual([]);
});

test.each([
  ['yyyy-DDD', '2020-366', '2020-12-31T00:00:00Z'],
  ['y G', '44 bc', '-0043-01-01T00:00:00Z'],
  ['yy', '99', '2099-01-01T00:00:00Z'],
  ['kk a', '24 AM', '1970-01-01T00:00:00Z'],
  ["h 'o''clock' a", "12 o'clock PM", '1970-01-01T12:00:00Z'],
  ['yyyy[-MM][/MM]', '2020/10', '2020-10-01T00:00:00Z'],
  ['g', '1', '1858-11-18T00:00:00Z'],
  ['yyyy O', '2020 GMT+8', '2019-12-31T16:00:00Z'],
  ['yyyy VV', '2020 asia/tokyo', '2019-12-31T15:00:00Z'],
  ['yyyy-MM z', '2020-07 EST', '2020-07-01T04:00:00Z'],
  ['yyyy zzzz', '2020 Pacific Standard Time', '2020-01-01T08:00:00Z'],
  ['yyyy zzzz', '2020 SÃO TOMÉ DAYLIGHT TIME', '2019-12-31T23:00:00Z'],
  ['H K S', '4 12 0', '1970-01-01T04:00:00Z'],
  ['H K', '4 12', 'CANNOT_PARSE_TIMESTAMP'],
  ['MM DDD', '02 001', 'CANNOT_PARSE_TIMESTAMP'],
  ['yyyyMMddHHmmssSSS', '20201027010203456', 'CANNOT_PARSE_TIMESTAMP'],
  ['x', '+0030', 'CANNOT_PARSE_TIMESTAMP'],
  ["zzzz' at 'H", 'Japan at 1', 'CANNOT_PARSE_TIMESTAMP'],
])('%s reads %s as %s', (format, text, expected) => {
  expect(call('to_timestamp', text, format)).toBe(expected);
});

test('a pattern that Spark 2 took is an upgrade error, except for timestamp_ntz', () => {
  expect(['YYYY', 'e', 'Q', 'T'].map((format) => call('try_to_date', '', format))).toEqual([
    'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION',
    'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN',
    'INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER',
    'INVALID_DATETIME_PATTERN.WITH_SUGGESTION',
  ]);
  expect(call('to_timestamp_ntz', '', 'YYYY')).toBe('INVALID_DATETIME_PATTERN.WITH_SUGGESTION');
});

test('a refusal names the part of the pattern and the cure', () => {
  expect(() =>
    compileToDatetime('to_date', parseType('string'), 'yyyy-MM-ddTHH', { ansi: true, timeZone: 'UTC' }),
  ).toThrow(`In the date pattern "yyyy-MM-ddTHH", T has no meaning. To match it as text, write 'T'.`);
});

test('a year past the last timestamp raises from the try forms too', () => {
  expect(call('try_to_date', '300000', 'y')).toBe('DATETIME_OVERFLOW');
});

test('a number is seconds to to_timestamp, and text to the others', () => {
  const from = 'int';
  expect(call('to_timestamp', 2020, undefined, { from })).toBe('1970-01-01T00:33:40Z');
  expect(call('to_timestamp', 2020, 'yyyy', { from })).toBe('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE');
  expect(call('to_timestamp', 2020, undefined, { from, timestampType: 'timestamp_ntz' })).toBe('2020-01-01T00:00:00');
  expect(call('to_date', 20201027, 'yyyyMMdd', { from })).toBe('2020-10-27');
});

test('to_date moves a stated offset into the frame’s zone, and ignores the pattern for a date', () => {
  expect(call('to_date', '2020 +14', 'yyyy X', { timeZone: 'Asia/Tokyo' })).toBe('2019-12-31');
  expect(call('to_date', 0, 'YYYY', { from: 'date', timeZone: 'Asia/Tokyo' })).toBe('1970-01-01');
});

test('any pattern and text give a result or a SchemacastError', () => {
  const drawn = fc.oneof(patterns, fc.string(), fc.string({ unit: 'binary' }));
  const cases = drawn.chain((format) => fc.tuple(fc.constant(format), fc.oneof(textsFor(format), fc.uint8Array())));
  const names = fc.constantFrom('to_date', 'to_timestamp', 'to_timestamp_ntz');
  fc.assert(fc.property(names, cases, (name, [format, text]) => typeof call(name, text, format) === 'string'));
});

test('a megabyte of digits, or of pattern, is refused', () => {
  for (const format of ['y', 'yyyyMMdd', 'S', 'VV'])
    expect(call('try_to_date', '1'.repeat(2 ** 20), format)).toBeNull();
  expect(call('to_date', '', '['.repeat(2 ** 20))).toBe('LIMIT_EXCEEDED');
  expect(call('to_date', '', '['.repeat(1000))).toBe('1970-01-01');
});
