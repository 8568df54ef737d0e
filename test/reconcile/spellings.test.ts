import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AMBIGUOUS_NUMBER, findAmbiguous } from '../../src/casts/kernels/reading/ambiguous.js';
import { columnOfCells } from '../../src/columns/cells.js';
import { reconcile } from '../../src/index.js';
import { resolvePolicy } from '../../src/reconcile/policy/resolve.js';
import { adviceFor } from '../../src/reconcile/spellings/advice.js';
import { weighSample } from '../../src/reconcile/spellings/sampling.js';
import { settleSpellings } from '../../src/reconcile/spellings/settle.js';
import { fieldOf, STRING, structOf } from '../../src/types/nodes.js';
import { parseSchema, parseType } from '../../src/types/parse.js';

/** Settles parts that are each given as texts by column. */
function settled(parts, ddl, { clues = {}, ...own } = {}) {
  const target = parseSchema(ddl);
  const policy = resolvePolicy({ columns: { [target.fields[0].name]: own } });
  const evidence = parts.map((columns) => {
    const length = Math.max(...Object.values(columns).map((texts) => texts.length));
    const rows = Array.from({ length }, (_, row) => Object.values(columns).map((texts) => texts[row] ?? null));
    const batch = columnOfCells(structOf(Object.keys(columns).map((name) => fieldOf(name, STRING))), rows);
    return weighSample([batch], target, policy, clues);
  });
  return settleSpellings(evidence, target);
}

function spelling(texts, type, settings, others = {}) {
  const [{ adopted, notes, hints }] = settled([{ v: [...texts, null], ...others }], `v ${type}`, settings);
  const found = { parsing: adopted.get('v'), note: notes[0], hint: hints.get('v') };
  return Object.fromEntries(Object.entries(found).filter(([, value]) => value !== undefined));
}

/** What the texts become under the spelling that they give, with null for an invalid one. */
function valuesOf(texts, type, settings, others) {
  const columns = { v: { ...spelling(texts, type, settings, others).parsing } };
  const rows = texts.map((v) => ({ v }));
  const { frame } = reconcile(rows, `v ${type}`, { onInvalid: 'null', columns });
  return frame.collect().map(({ v }) => (v === null || /DATE|TIME/.test(type) ? v : Number(String(v))));
}

function expectHint(found, ...words) {
  expect(Object.keys(found)).toEqual(['hint']);
  for (const word of words) expect(found.hint).toContain(word);
}

const many = (count, text) => Array(count).fill(text);
const SEMICOLONS = { clues: { delimiter: ';' } };

describe('numbers', () => {
  const COMMA = { decimalSeparator: ',' };
  const GERMAN = { ...COMMA, groupSeparator: '.' };

  test.each([
    [['1,29', '-0,5', '7'], COMMA],
    [['1,000', '2,5'], COMMA],
    [['0,125'], COMMA],
    [['1234,567'], COMMA],
    [['1,5', 'k.A.', '-', '3 kg'], COMMA],
    [['1,000', '2.5'], { groupSeparator: ',' }],
    [['1,000', '1,234,567'], { groupSeparator: ',' }],
    [['1.234', '1.234,50'], GERMAN],
    [['1.234', '2,5', '3,5'], GERMAN],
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

  test.each([
    // Strays cost their own rows.
    [[...many(4, '1,5'), '2.5'], 'DOUBLE', {}, [...many(4, 1.5), null]],
    [[...many(4, '1.5'), '2,5'], 'DOUBLE', {}, [...many(4, 1.5), null]],
    // A lone witness overturns nothing, unless it is unmistakable or has the delimiter with it.
    [[...many(9, '1.250'), '3,5'], 'DOUBLE', SEMICOLONS, [...many(9, 1.25), null]],
    [[...many(9, '1.250'), '1.234,5'], 'DOUBLE', {}, [...many(9, 1250), 1234.5]],
    [['1.250', '3,5'], 'DOUBLE', SEMICOLONS, [1250, 3.5]],
    [[...many(9, '1,250'), '3.5'], 'DOUBLE', {}, [...many(9, null), 3.5]],
    // The type and the delimiter are evidence.
    [['12,540', '870'], 'INT', {}, [12540, 870]],
    [['1.500', '2.000', '870'], 'INT', {}, [1500, 2000, 870]],
    [['1,250', '2,375'], 'DOUBLE', SEMICOLONS, [1.25, 2.375]],
    // What is in doubt is invalid.
    [['1.250', '3,5'], 'DOUBLE', {}, [null, 3.5]],
    [['250', '3.000'], 'INT', {}, [250, null]],
    [['1,000', '12,500', '7'], 'DOUBLE', {}, [null, null, 7]],
    [['1,500', '2500', '3100'], 'INT', {}, [null, 2500, 3100]],
    [['1.234', '1.234,50', '2,5', '1.5'], 'DOUBLE', {}, [null, null, null, 1.5]],
    [['1.250', '870'], 'DECIMAL(9,2)', SEMICOLONS, [null, 870]],
    // Signs and currencies.
    [['19.99', '(7.25)', '3.50-'], 'DOUBLE', {}, [19.99, -7.25, -3.5]],
    [['−1,5', '2,5'], 'DOUBLE', {}, [-1.5, 2.5]],
    [['$1,234.50', '-$5.00', '($2.00)', '0'], 'DOUBLE', {}, [1234.5, -5, -2, 0]],
    [['1.234,50 €', '7,00 €'], 'DOUBLE', {}, [1234.5, 7]],
    [['$5.00', '€5.00', '$6.00'], 'DOUBLE', {}, [null, null, null]],
    [['12', '(1)'], 'INT', {}, [12, null]],
    [['12,-', '3,50-'], 'DOUBLE', {}, [null, null]],
    [['  12', '    ', '   7'], 'INT', {}, [12, null, 7]],
  ])('%j as %s under %j', (texts, type, settings, values) => {
    expect(valuesOf(texts, type, settings)).toEqual(values);
  });

  test('a value in doubt has both readings in its message, and the setting for each', () => {
    expectHint(spelling(['1,000', '7'], 'DOUBLE'), '"1,000" may be 1000 or 1', '`groupSeparator` to ","');
    const policy = { onInvalid: 'reject', columns: { v: { rejectAmbiguous: true } } };
    const [{ errors }] = reconcile([{ v: '3.000' }], 'v INT', policy).rejects;
    expect(errors[0].message).toMatch(/"3.000" may be 3 or 3000.*`decimalSeparator` to "\.".*`groupSeparator` to "\."/);
  });

  test('other columns and other parts settle what a column leaves open', () => {
    const price = ['1,5', '2,5', '3,5'];
    expect(valuesOf(['1.234'], 'DOUBLE', {}, { price })).toEqual([1234]);
    expect(valuesOf(['1,234'], 'DOUBLE', {}, { ratio: ['0.5', '1.5', '2.5'] })).toEqual([1234]);
    expect(valuesOf(['1.234'], 'DOUBLE', {}, { price, ratio: ['0.5', '1.5', '2.5'] })).toEqual([null]);
    expect(valuesOf(['1.234', '0.5'], 'DOUBLE', {}, { price })).toEqual([1.234, 0.5]);
    const parts = settled([{ v: ['1.234,50'] }, { v: ['1.234'] }], 'v DOUBLE');
    expect(parts.map(({ adopted }) => adopted.get('v'))).toEqual([GERMAN, GERMAN]);
  });

  test('parts in different currencies are not mixed', () => {
    const parts = settled([{ v: ['$1', '$2'] }, { v: ['€1', '€2'] }], 'v INT');
    expect(parts.map(({ adopted, hints }) => [adopted.size, hints.size])).toEqual(many(2, [0, 1]));
  });

  test('the values after the sample are guarded, without a word', () => {
    const guard = (texts, type, delimiter) => spelling(texts, type, { clues: { delimiter, hasMore: true } });
    expect(guard(['250'], 'INT', ',')).toEqual({ parsing: { rejectAmbiguous: true } });
    expect(guard(['250'], 'DOUBLE', ';')).toEqual({ parsing: { rejectAmbiguous: true } });
    expect([guard(['250'], 'DOUBLE', ','), guard(['2.0'], 'INT', ',')]).toEqual([{}, {}]);
  });

  test('stated marks stand', () => {
    expect(spelling(['1,000'], 'DOUBLE', COMMA)).toEqual({});
    expect(spelling(['1.000', '2,5'], 'DOUBLE', COMMA).parsing).toEqual({ groupSeparator: '.' });
    expect(spelling(['1,5'], 'DOUBLE', { groupSeparator: ',' })).toEqual({});
    expect(spelling(['250', '3.000'], 'INT', { decimalSeparator: '.' })).toEqual({});
  });

  test('the kernel finds the ambiguous numbers that the pattern for Spark does', () => {
    const texts = fc.array(fc.constantFrom('1', '0', '25', '250', '.', ',', '-', ' '), { maxLength: 5 });
    fc.assert(
      fc.property(texts, (parts) => {
        const text = parts.join('');
        expect(findAmbiguous(columnOfCells(STRING, [text])) !== null).toBe(AMBIGUOUS_NUMBER.test(text));
      }),
      { numRuns: 10 * fc.readConfigureGlobal().numRuns },
    );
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

  test.each([
    ['Tue, 05 Mar 2024 10:00:00 +0100', '2024-03-05T09:00:00Z'],
    ['Tue, 5 Mar 2024 10:00:00 GMT', '2024-03-05T10:00:00Z'],
    ['Tue Mar 05 2024 10:00:00 GMT+0100 (Central European Standard Time)', '2024-03-05T09:00:00Z'],
    ['Tue Mar  5 10:00:00 2024', '2024-03-05T10:00:00Z'],
    ['Tue Mar 05 10:00:00 +0100 2024', '2024-03-05T09:00:00Z'],
    ['Tuesday, March 5th, 2024 at 1:15 PM', '2024-03-05T13:15:00Z'],
    ['3/25/2024, 1:15:00\u202fPM', '2024-03-25T13:15:00Z'],
    ['25-JAN-24 01.15.30.250000000 PM', '2024-01-25T13:15:30.250Z'],
    ['2024-01-25-13.15.30.000000', '2024-01-25T13:15:30Z'],
    ['27/Oct/2020:01:02:03 -0700', '2020-10-27T08:02:03Z'],
    [' 25/03/2024  ', '2024-03-25T00:00:00Z'],
  ])('%j is %s', (text, instant) => {
    expect(valuesOf([text], 'TIMESTAMP')).toEqual([instant]);
  });

  test('strays cost their own rows', () => {
    for (const stray of ['N/A', '31/02/2024', '2024-03-25', '03/25/2024'])
      expect(valuesOf([...many(4, '25/03/2024'), stray], 'DATE')).toEqual([...many(4, '2024-03-25'), null]);
    expect(spelling([...many(4, '2024-03-25'), '25/03/2024'], 'DATE')).toEqual({});
  });

  test('the order comes from other columns, the name, the delimiter, or the spread of the years', () => {
    expect(valuesOf(['03/04/2020'], 'DATE', {}, { other: ['4/25/2020'] })).toEqual(['2020-03-04']);
    expectHint(spelling(['03/04/2020'], 'DATE', {}, { us: ['4/25/2020'], uk: ['25/4/2020'] }), 'order');
    const [{ adopted }] = settled([{ 'Day (dd/mm/yyyy)': ['03/04/2020'] }], 'day DATE', { from: 'Day (dd/mm/yyyy)' });
    expect(adopted.get('day')).toEqual({ format: 'd/M/yyyy' });
    expect(valuesOf(['03.04.2020'], 'DATE', SEMICOLONS)).toEqual(['2020-04-03']);
    const days = Array.from({ length: 9 }, (_, nth) => `${13 + nth}/03/24`);
    expect(spelling(days, 'DATE').parsing).toEqual({ format: 'd/M/yy' });
  });

  test('a pattern must fit nearly all values', () => {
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
  ['12%', 'INT', '`percent`'],
  ['$12', 'INT', '`symbols`'],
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
        expect(note === undefined).toBe(Object.keys(settings ?? {}).every((key) => key === 'rejectAmbiguous'));
        for (const one of texts) expect(adviceFor(one, parseType(type))).toMatch(/^$|\.$/);
      },
    ),
  );
});
