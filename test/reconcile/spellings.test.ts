import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { columnOfCells } from '../../src/columns/cells.js';
import { resolvePolicy } from '../../src/reconcile/policy/resolve.js';
import { adviceFor, findSpelling } from '../../src/reconcile/spellings/find.js';
import { adoptSpellings } from '../../src/reconcile/spellings/sampling.js';
import { STRING } from '../../src/types/nodes.js';
import { parseSchema, parseType } from '../../src/types/parse.js';

const SETTINGS = { onInvalid: 'fail', onLoss: 'warn', timeZone: 'UTC', nullValues: [], nanAsNull: false };
const spelling = (texts, type, settings) =>
  findSpelling(columnOfCells(STRING, [...texts, null]), parseType(type), { ...SETTINGS, ...settings });

function expectHint(found, ...words) {
  expect(Object.keys(found)).toEqual(['hint']);
  for (const word of words) expect(found.hint).toContain(word);
}

describe('numbers', () => {
  const COMMA = { decimalSeparator: ',' };
  const GERMAN = { ...COMMA, groupSeparator: '.' };

  test.each([
    [['1,29', '-0,5', '7'], COMMA],
    [['1,000', '2,5'], COMMA],
    [['0,125'], COMMA],
    [['1234,567'], COMMA],
    [['1,000', '2.5'], { groupSeparator: ',' }],
    [['1,000', '1,234,567'], { groupSeparator: ',' }],
    [['1.234', '1.234,50'], GERMAN],
    [['1.234', '2,5'], GERMAN],
    [['1.234', '1.234.567'], GERMAN],
    [['1 234,5'], { ...COMMA, groupSeparator: ' ' }],
    [['1\u202f234,5'], { ...COMMA, groupSeparator: '\u202f' }],
    [['1\u00a0234', '12'], { groupSeparator: '\u00a0' }],
    [["1'234.50"], { groupSeparator: "'" }],
  ])('%j has one reading', (texts, settings) => {
    expect(spelling(texts, 'DECIMAL(12,3)')).toEqual({ parsing: settings, note: expect.stringContaining('Separator') });
  });

  test('the plain cast needs no word, nor do a few bad values', () => {
    for (const texts of [[], ['1.234', '5'], ['1', 'n/a', '3'], ['1', '2x', '$3']])
      expect(spelling(texts, 'DOUBLE')).toEqual({});
    for (const texts of [
      ['1.0', '2.0'],
      ['1.000', '2.000'],
      ['8.9', '1'],
    ])
      expect(spelling(texts, 'INT')).toEqual({});
  });

  test('1,000 alone settles nothing, even for an integer', () => {
    for (const type of ['DOUBLE', 'INT'])
      expectHint(
        spelling(['1,000', '12,500', '7'], type),
        '"1,000" may be 1000 or 1',
        '`groupSeparator` to ","',
        '`decimalSeparator` to ","',
      );
  });

  test('a spelling must fit the whole sample, null markers aside', () => {
    expectHint(spelling(['4,180.25', '7,2', '960.10'], 'DOUBLE'), '"7,2"');
    expectHint(spelling(['1,5', '2.5'], 'DOUBLE'), 'no one spelling');
    expectHint(spelling(['1,5', 'k.A.'], 'DOUBLE'), '"k.A."', '`decimalSeparator`');
    expect(spelling(['1,5', 'k.A.'], 'DOUBLE', { nullValues: ['k.A.'] }).parsing).toEqual(COMMA);
  });

  test('what the plain cast would misread is never left to it without a word', () => {
    expect(spelling(['1.234', '1.234,50', 'n/a'], 'DOUBLE').parsing).toEqual(GERMAN);
    expectHint(spelling(['1.234', '1.234,50', '2,5', '1.5'], 'DOUBLE'), '"1.234" is read as 1.234');
    expectHint(spelling(['250', '1.000'], 'INT'), '"1.000" is read as 1.', '`groupSeparator` to "."');
  });

  test('1.234 is in doubt when another column has decimal commas', () => {
    const hinted = (price) => {
      const sample = columnOfCells(parseSchema('price STRING, mass STRING, ratio STRING'), [[price, '1.234', '0.5']]);
      return [
        ...adoptSpellings(
          sample,
          parseSchema('price DOUBLE, mass DOUBLE, ratio DOUBLE'),
          resolvePolicy({}),
        ).hints.keys(),
      ];
    };
    expect([hinted('1,5'), hinted('1.5')]).toEqual([['mass'], []]);
  });

  test('stated marks stand', () => {
    expect(spelling(['1,000'], 'DOUBLE', COMMA)).toEqual({});
    expect(spelling(['1.000', '2,5'], 'DOUBLE', COMMA).parsing).toEqual({ groupSeparator: '.' });
    expect(spelling(['1,5'], 'DOUBLE', { groupSeparator: ',' })).toEqual({});
  });
});

describe('dates and timestamps', () => {
  test.each([
    [['03/04/2020', '25/4/2020'], 'DATE', 'd/M/yyyy'],
    [['03/04/2020', '4/25/2020'], 'DATE', 'M/d/yyyy'],
    [['31.12.2020'], 'DATE', 'd.M.yyyy'],
    [['2020/03/04'], 'DATE', 'yyyy/M/d'],
    [['12/31/24'], 'DATE', 'M/d/yy'],
    [['04-MAR-24'], 'DATE', 'd-MMM-yy'],
    [['04MAR2024'], 'DATE', 'dMMMyyyy'],
    [['4 May 2020'], 'DATE', 'd MMM yyyy'],
    [['May 4, 2020', 'March 14, 2020'], 'DATE', 'MMMM d, yyyy'],
    [['20200304', '20121012'], 'DATE', 'yyyyMMdd'],
    [['20121012'], 'DATE', 'yyyyMMdd'],
    [['25122020'], 'DATE', 'ddMMyyyy'],
    [['20200304101500'], 'TIMESTAMP', 'yyyyMMddHHmmss'],
    [['25/04/2020 03:01'], 'TIMESTAMP', 'd/M/yyyy H:mm'],
    [['4/25/2020 3:01:02 PM'], 'TIMESTAMP_NTZ', 'M/d/yyyy h:mm:ss a'],
    [['2020-04-25 12:01 am'], 'TIMESTAMP', 'yyyy-M-d h:mm a'],
    [['2020-04-25 12:01:02,5'], 'TIMESTAMP', 'yyyy-M-d H:mm:ss,SSSSSS'],
    [['25.04.2020 03:01 +02:00'], 'TIMESTAMP', 'd.M.yyyy H:mm XXX'],
    [['25.04.2020', '25.04.2020 03:01', '25.04.2020 03:01:02.25'], 'TIMESTAMP', 'd.M.yyyy[ H:mm[:ss.SSSSSS]]'],
  ])('%j as %s is %s', (texts, type, format) => {
    expect(spelling(texts, type)).toEqual({ parsing: { format }, note: expect.stringContaining(format) });
  });

  test('the plain cast needs no word, nor do a few bad values', () => {
    expect(spelling(['2020-03-04', '2020-3-4 10:00', '2023-02-29', 'soon'], 'DATE')).toEqual({});
    expect(spelling(['25/04/2020'], 'DATE', { format: 'yyyy' })).toEqual({});
  });

  test('03/04/2020 alone settles nothing', () => {
    expectHint(spelling(['03/04/2020'], 'DATE'), '`format` to "d/M/yyyy" or "M/d/yyyy"');
    expectHint(spelling(['01.01.2020 10:00'], 'TIMESTAMP'), '`format`');
    expectHint(spelling(['03042020'], 'DATE'), '"ddMMyyyy" or "MMddyyyy"');
  });

  test('a two-digit year must leave no doubt of its place or its century', () => {
    expectHint(spelling(['31/12/24'], 'DATE'), '"d/M/yy" or "yy/M/d"');
    expectHint(spelling(['12/31/99'], 'DATE'), '2099-12-31');
  });

  test('a pattern must fit the whole sample', () => {
    expectHint(spelling(['25/04/2020', '04/25/2020'], 'DATE'), 'no one pattern');
    expectHint(spelling(['25/04/2020', '2020-04-25'], 'DATE'), '"2020-04-25"');
  });

  test('month names follow the locale', () => {
    expectHint(spelling(['4 März 2020'], 'DATE'), '`locale`');
    expect(spelling(['4 März 2020', '1 Oktober 2020'], 'DATE', { locale: 'de' }).parsing).toEqual({
      format: 'd MMM yyyy',
    });
  });

  test("a spreadsheet's day count does not pass for a year without a word", () => {
    expectHint(spelling(['45321', '2024-01-30'], 'DATE'), 'not taken for a year');
    expectHint(spelling(['45321', '45322'], 'DATE'), 'day count');
  });
});

test.each([
  ['1.234,50', 'DECIMAL(9,2)', '`decimalSeparator` to "," and set `groupSeparator` to "."'],
  ['7,2', 'DOUBLE', '`decimalSeparator` to ","'],
  ['1,234.5', 'DOUBLE', '`groupSeparator` to ","'],
  ['8.9', 'INT', 'DECIMAL'],
  ['(0.75)', 'DOUBLE', 'negative'],
  ['#DIV/0!', 'DOUBLE', '`nullValues`'],
  ['12%', 'INT', 'unit'],
  ['NA', 'BOOLEAN', '`nullValues` to include "NA"'],
  ['25/04/2020', 'DATE', '`format` to "d/M/yyyy"'],
  ['4/25/2020 1:00 PM', 'TIMESTAMP', '`format` to "M/d/yyyy h:mm a"'],
  ['4 octobre 2020', 'DATE', '`locale`'],
])('the advice for %j as %s has %j', (text, type, words) => {
  expect(adviceFor(text, parseType(type))).toContain(words);
});

test('a value that is simply wrong gets no advice', () => {
  for (const [text, type] of [
    ['many', 'INT'],
    ['2023-02-29', 'DATE'],
    ['45/45/2020', 'DATE'],
    ['1,5', 'BOOLEAN'],
  ])
    expect(adviceFor(text, parseType(type))).toBe('');
});

test('no text makes the search or the advice throw', () => {
  const part = fc.constantFrom('1', '04', '25', '2020', '20200304', 'May', 'x');
  const gap = fc.constantFrom('/', '.', ',', ' ', '-', ':', "'", 'T', '', ' PM', ' 10:00', 'Z');
  const text = fc.array(fc.tuple(part, gap), { maxLength: 4 }).map((parts) => parts.flat().join(''));
  fc.assert(
    fc.property(
      fc.array(text),
      fc.constantFrom('INT', 'DOUBLE', 'DATE', 'TIMESTAMP', 'TIMESTAMP_NTZ'),
      (texts, type) => {
        const { parsing: settings, note } = spelling(texts, type);
        expect(note === undefined).toBe(settings === undefined);
        for (const one of texts) expect(adviceFor(one, parseType(type))).toMatch(/^$|\.$/);
      },
    ),
  );
});
