import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gradeOf } from '../../src/casts/matrix.js';
import { isoTimestamp } from '../../src/scalars/time/iso.js';
import { parseType } from '../../src/types/parse.js';
import { columns } from '../support/arbitraries.js';
import { recordedOf } from '../support/recorded-cells.js';
import { datetimeTexts, INTERVAL_TYPES, intervalTexts } from '../support/time-texts.js';
import { cast, convert } from './support.js';

const micros = (text) => String(Date.parse(`${text}Z`) * 1000);
const days = (text) => Date.parse(text) / 86_400_000;
const fateOf = (result) => (result?.invalid ? 'invalid' : result?.lost === undefined ? 'fits' : 'lost');
const LA = { timeZone: 'America/Los_Angeles' };
const ZONES = ['UTC', '+05:30', 'America/Los_Angeles', 'America/Sao_Paulo', 'Australia/Lord_Howe', 'Pacific/Apia'];

test.each([
  ['string', 'date', '2020-10-27 00:00:00', 'fits'],
  ['string', 'date', '2020-10-27T00:00:00.000Z', 'fits'],
  ['string', 'date', '2020-10-27 00:00:01', 'lost'],
  ['string', 'date', '2020-10-27T00:00:00+09:00', 'lost'],
  ['string', 'date', '2020-10-27 or so', 'lost'],
  ['string', 'timestamp', '2020-10-27 01:02:03.123456000', 'fits'],
  ['string', 'timestamp', '2020-10-27 01:02:03.1234567', 'lost'],
  ['string', 'timestamp', '2021-03-14 02:30:00', 'lost', LA],
  ['string', 'timestamp', '2021-03-14 02:30:00 America/New_York', 'lost'],
  ['string', 'timestamp', '2021-11-07 01:30:00', 'fits', LA],
  ['string', 'timestamp', '12:30', 'lost'],
  ['string', 'timestamp_ntz', '2021-03-14 02:30:00', 'fits', LA],
  ['string', 'timestamp_ntz', '2020-10-27T01:02:03Z', 'fits'],
  ['string', 'timestamp_ntz', '2020-10-27T01:02:03Z', 'lost', LA],
  ['string', 'timestamp_ntz', '2020-10-27T01:02:03+02:00', 'lost'],
  ['string', 'date', '27/10/2020 00:00', 'fits', { format: 'dd/MM/yyyy HH:mm' }],
  ['string', 'date', '27/10/2020 07:47', 'lost', { format: 'dd/MM/yyyy HH:mm' }],
  ['string', 'timestamp', '03.0000001', 'lost', { format: 'ss.SSSSSSS' }],
  ['string', 'timestamp', '2020 IST', 'invalid', { format: 'yyyy z' }],
  ['string', 'timestamp', '2021-11-07 01:30 PDT', 'fits', { format: 'yyyy-MM-dd HH:mm z' }],
  ['string', 'timestamp', '2021-11-07 01:30 PST', 'invalid', { format: 'yyyy-MM-dd HH:mm z' }],
  ['string', 'timestamp', '2021-11-07 02:00 PST', 'fits', { format: 'yyyy-MM-dd HH:mm z' }],
  ['string', 'timestamp', '2020', 'invalid', { format: 'yyyy[ G]' }],
  ['string', 'timestamp', '2020 +09:00 Asia/Tokyo', 'fits', { format: 'yyyy XXX VV' }],
  ['string', 'timestamp', '2020 +01:00 Asia/Tokyo', 'invalid', { format: 'yyyy XXX VV' }],
  ['timestamp', 'string', micros('2021-11-07T08:30'), 'fits', LA],
  ['timestamp', 'string', micros('2021-11-07T09:30'), 'lost', LA],
  ['timestamp', 'timestamp_ntz', micros('2021-11-07T09:30'), 'lost', LA],
  ['timestamp_ntz', 'timestamp', micros('2021-03-14T02:30'), 'lost', LA],
  ['timestamp', 'date', micros('2020-10-27T07:00'), 'fits', LA],
  ['timestamp', 'date', micros('2020-10-27T00:00'), 'lost', LA],
  ['date', 'timestamp', days('2018-11-04'), 'fits', { timeZone: 'America/Sao_Paulo' }],
  ['date', 'timestamp', days('2011-12-30'), 'invalid', { timeZone: 'Pacific/Apia' }],
  ['date', 'timestamp_ntz', 106_751_992, 'invalid'],
  ['bigint', 'timestamp', '253402300799', 'fits'],
  ['bigint', 'timestamp', '9223372036854', 'invalid'],
  ['bigint', 'timestamp', '9223372036855', 'invalid'],
  ['decimal(20,7)', 'timestamp', '9223372036855.0000000', 'invalid'],
  ['decimal(20,7)', 'timestamp', '1.0000001', 'lost'],
  ['double', 'timestamp', '1603760523.123456', 'fits'],
  ['double', 'timestamp', '0.000249', 'lost'],
  ['double', 'timestamp', '9223372036854.775', 'invalid'],
  ['float', 'timestamp', '0.1', 'fits'],
  ['timestamp', 'double', '253402300799500000', 'fits'],
  ['timestamp', 'double', '253402300799500001', 'lost'],
  ['timestamp', 'bigint', '-1', 'lost'],
  ['string', 'interval second', '1.0000001', 'lost'],
  ['string', 'interval second', '-0.5', 'invalid'],
  ['string', 'interval day', '106751992', 'invalid'],
  ['decimal(2,1)', 'interval day', '1.5', 'lost'],
])('%s to %s, given %s: %s', (...[from, to, cell, fate, settings]) => {
  expect(fateOf(convert(from, to, [cell], settings)[0])).toBe(fate);
});

test('Spark’s own casts keep what Spark gets wrong', () => {
  expect(cast('string', 'interval second', ['-0.5', '-1.5'])).toEqual(['500000', '-1500000']);
  expect(cast('string', 'interval day', ['106751992'])).toEqual(['-9223371964909551616']);
});

test('a time alone is given today’s date', () => {
  const today = () => new Date().toISOString().slice(0, 10);
  const [before, [stored], after] = [today(), cast('string', 'timestamp', ['T12:30']), today()];
  expect([`${before}T12:30:00Z`, `${after}T12:30:00Z`]).toContain(isoTimestamp(BigInt(stored), true));
});

test('in any zone, a value is lost exactly when it does not come back, and never against its pair’s grade', () => {
  const pairs = fc.constantFrom(
    ...['string', 'date', 'timestamp_ntz', 'bigint', 'decimal(16,3)'].map((to) => ['timestamp', to]),
    ...['string', 'date', 'timestamp'].map((to) => ['timestamp_ntz', to]),
    ...['string', 'timestamp', 'timestamp_ntz'].map((to) => ['date', to]),
    ...['string', 'bigint', 'interval hour'].map((to) => ['interval day to second', to]),
    ...['string', 'smallint', 'interval year'].map((to) => ['interval year to month', to]),
    ['decimal(12,8)', 'timestamp'],
  );
  const changes = ['2021-03-14T02:00', '2021-11-07T08:00', '2018-11-04T00:00', '2021-04-03T14:00', '2011-12-30T10:00'];
  const nearChanges = changes.flatMap((text) =>
    [-1, 0, 1, 2, 3].map((step) => String(Number(micros(text)) + step * 18e8)),
  );
  const cases = pairs.chain((pair) => fc.tuple(fc.constant(pair), columns(parseType(pair[0]), false).map(recordedOf)));
  fc.assert(
    fc.property(cases, fc.constantFrom(...ZONES), ([[from, to], drawn], timeZone) => {
      const cells = from.startsWith('timestamp') ? [...drawn, ...nearChanges] : drawn;
      const allowed = { exact: ['fits'], checked: ['fits', 'invalid'], lossy: ['fits', 'invalid', 'lost'] };
      const stored = (result) => result.lost ?? result;
      for (const [row, result] of convert(from, to, cells, { timeZone }).entries()) {
        expect(allowed[gradeOf(parseType(from), parseType(to))]).toContain(fateOf(result));
        if (result.invalid) continue;
        const [back] = convert(to, from, [stored(result)], { timeZone });
        expect(fateOf(result)).toBe(stored(back) === cells[row] ? 'fits' : 'lost');
      }
    }),
  );
});

test('the fast paths for text give the answers of the slow ones, which padding forces', () => {
  const dated = datetimeTexts.filter((text) => !/^(T|\W*\d\d?:)/.test(text));
  fc.assert(
    fc.property(fc.array(dated, { minLength: 30 }), fc.constantFrom(...ZONES), (texts, timeZone) => {
      const padded = texts.map((text) => ` ${text}`);
      for (const to of ['date', 'timestamp', 'timestamp_ntz'])
        expect(convert('string', to, texts, { timeZone })).toEqual(convert('string', to, padded, { timeZone }));
    }),
  );
});

test('any text that is read as an interval is written as a literal that means the same', () => {
  const cases = fc
    .constantFrom(...INTERVAL_TYPES)
    .chain((fields) => fc.tuple(fc.constant(`interval ${fields}`), fc.array(intervalTexts(fields))));
  fc.assert(
    fc.property(cases, ([type, texts]) => {
      const values = convert('string', type, texts).filter((result) => fateOf(result) === 'fits');
      expect(cast('string', type, cast(type, 'string', values))).toEqual(values);
    }),
  );
});

test('a megabyte of digits is no date and no interval, unless it is a fraction', () => {
  const digits = '1'.repeat(2 ** 20);
  for (const to of ['date', 'timestamp', 'interval year', 'interval second'])
    expect(cast('string', to, [digits, `2020-${digits}`], 'try')).toEqual([null, null]);
  expect(cast('string', 'timestamp', [`1970-01-01 00:00:00.${digits}`])).toEqual(['111111']);
});
