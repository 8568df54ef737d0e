import { describe, expect, test } from 'vitest';
import { col, createDataFrame, plan, reconcile, toNumber, toTimestamp } from '../../src/index.js';

/** What becomes of one value: itself as a row has it, or the code of its reject. */
function outcomeOf(value, type, column = {}, policy = {}) {
  const { frame, rejects } = reconcile([{ v: value }], `v ${type}`, {
    onInvalid: 'reject',
    columns: { v: column },
    ...policy,
  });
  return rejects[0]?.errors[0].code ?? String(frame.collect()[0].v);
}
const messageOf = (value, type) =>
  reconcile([{ v: value }], `v ${type}`, { onInvalid: 'reject' }).rejects[0].errors[0].message;

describe('a number is a timestamp only in the years 1 to 9999', () => {
  test.each([
    [1768298400, '2026-01-13T10:00:00Z'],
    [1768298400000, 'CAST_OVERFLOW'],
    [1768298400000.5, 'CAST_OVERFLOW'],
    [1768298400000n, 'CAST_OVERFLOW'],
    [253402300799, '9999-12-31T23:59:59Z'],
    [253402300800, 'CAST_OVERFLOW'],
    [-62135596800, '0001-01-01T00:00:00Z'],
    [-62135596801, 'CAST_OVERFLOW'],
  ])('%s', (value, expected) => expect(outcomeOf(value, 'TIMESTAMP')).toBe(expected));

  test('the message names the unit, and the plan says that a value may fail', () => {
    expect(messageOf(1768298400000, 'TIMESTAMP')).toContain('`epoch` to millis');
    expect(messageOf('46050', 'DATE')).toContain('`epoch` to excel');
    const gradeFrom = (type) => plan(`v ${type}`, 'v TIMESTAMP').steps[0].grade;
    expect(['INT', 'DECIMAL(10,0)', 'DECIMAL(11,0)'].map(gradeFrom)).toEqual(['exact', 'exact', 'checked']);
  });
});

describe.each(['DATE', 'TIMESTAMP', 'TIMESTAMP_NTZ'])('text for a %s', (type) => {
  test.each(['UTC', 'Asia/Tokyo', 'America/Los_Angeles'])(
    'bare digits are a year from 1 to 9999, in %s',
    (timeZone) => {
      const isInvalid = (text) => outcomeOf(text, type, { timeZone }) === 'CAST_INVALID_INPUT';
      expect(['46050', ' 46050 ', '+46050', '10000', '0000', '-2024'].filter((text) => !isInvalid(text))).toEqual([]);
      expect(['0001', '9999', '02024', '+46050-01-01', '9999-12-31 23:59:59'].filter(isInvalid)).toEqual([]);
    },
  );

  test.each([
    ['', '[yyyy-MM-dd][MM/dd/yyyy]'],
    ['T', "[yyyy-MM-dd]['T'[HH]]"],
    ['1/2/20245', 'M/d/y'],
    ['1/2/20240229', 'M/d/y'],
    ['00000101', 'yyyyMMdd'],
  ])('%j is nothing under %s', (text, format) =>
    expect(outcomeOf(text, type, { format })).toBe('CANNOT_PARSE_TIMESTAMP'),
  );

  test('a pattern still reads the start of 1970, and a year with a sign', () => {
    expect(outcomeOf('01/01/1970', type, { format: '[yyyy-MM-dd][MM/dd/yyyy]' })).toMatch(/^1970-01-01/);
    expect(outcomeOf('+20245-01-02', type, { format: 'yyyy-MM-dd' })).toMatch(/20245-01-02/);
  });
});

test.each([
  ['$1,250.00', '$999,999.99', '1250'],
  ['$250', '$999,999.99', '250'],
  ['12,34,567', '99,99,999', '1234567'],
  ['$12,50', '$999,999.99', 'INVALID_FORMAT.MISMATCH_INPUT'],
  ['$,250', '$999,999.99', 'INVALID_FORMAT.MISMATCH_INPUT'],
  ['$1,', '$999,999.99', 'INVALID_FORMAT.MISMATCH_INPUT'],
  ['1,2,345', '9,999,999', 'INVALID_FORMAT.MISMATCH_INPUT'],
])('group marks: %s under %s', (text, format, expected) => {
  expect(outcomeOf(text, 'DECIMAL(9,2)', { format })).toBe(expected);
});

test('a zone that Spark reads against its common meaning is invalid, and the cure works', () => {
  const at = (zone) => outcomeOf(`2024-07-01 10:00:00${zone}`, 'TIMESTAMP');
  expect([' BST', 'AST', '.5 ART ', ' NST'].map(at)).toEqual(Array(4).fill('CAST_INVALID_INPUT'));
  expect([' JST', ' GMT', ' Australia/ACT'].map(at)).toEqual(
    ['01', '10', '00'].map((hour) => `2024-07-01T${hour}:00:00Z`),
  );
  expect(messageOf('2024-07-01 10:00:00 BST', 'TIMESTAMP')).toContain('Bangladesh');
  const cure = { format: "yyyy-MM-dd HH:mm:ss 'BST'", timeZone: '+01:00' };
  expect(outcomeOf('2024-07-01 10:00:00 BST', 'TIMESTAMP', cure)).toBe('2024-07-01T09:00:00Z');
});

test("legacy casts keep Spark's value and count a change, and the functions keep it outright", () => {
  const { frame, report } = reconcile([{ v: '46050' }], 'v DATE', { casts: 'legacy' });
  expect([frame.collect()[0].v, report.columns.v.lost]).toEqual([expect.stringContaining('46050-01-01'), 1]);
  const texts = createDataFrame([['2024-07-01 10:00:00 BST', '$12,50', '']], 'a STRING, b STRING, c STRING');
  const [row] = texts
    .select(col('a').cast('timestamp'), toNumber('b', '$999,999.99'), toTimestamp('c', '[yyyy]'))
    .collect();
  expect(Object.values(row).map(String)).toEqual(['2024-07-01T04:00:00Z', '1250', '1970-01-01T00:00:00Z']);
});
