import fc from 'fast-check';
import { expect, test } from 'vitest';
import { civilOf, daysInMonth, daysOf } from '../../../src/scalars/time/calendar.js';
import { isoDate, isoTimestamp } from '../../../src/scalars/time/iso.js';
import { fitsMicros, microsPast, secondsOf, storeMicros } from '../../../src/scalars/time/micros.js';

const DAY = 86_400_000;

test('the calendar agrees with Date on every day of a 400-year cycle that spans the year 0', () => {
  const wrong = [];
  for (let days = -800_000; days < -650_000; days++) {
    const date = new Date(days * DAY);
    const { year, month, day } = civilOf(days);
    const isSame = year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    const isLast = new Date((days + 1) * DAY).getUTCDate() === 1;
    if (!isSame || daysOf(year, month, day) !== days || isLast !== (day === daysInMonth(year, month))) wrong.push(days);
  }
  expect(wrong).toEqual([]);
});

test('any 32-bit count of days comes back from its date', () => {
  fc.assert(
    fc.property(fc.integer(), (days) => {
      const { year, month, day } = civilOf(days);
      return daysOf(year, month, day) === days;
    }),
  );
});

test('any long splits into seconds and microseconds as BigInt splits it, and joins again', () => {
  const nearSeconds = fc.tuple(fc.bigInt(-9_223_372_036_853n, 9_223_372_036_853n), fc.bigInt(-2n, 2n));
  const longs = fc.oneof(
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    nearSeconds.map(([whole, by]) => whole * 1_000_000n + by),
  );
  fc.assert(
    fc.property(longs, (long) => {
      const [low, high] = new Int32Array(BigInt64Array.of(long).buffer);
      const seconds = secondsOf(low, high);
      const micros = microsPast(low, seconds);
      const joined = new BigInt64Array(1);
      storeMicros(new Int32Array(joined.buffer), 0, seconds, micros);
      expect(micros >= 0 && micros < 1e6 && fitsMicros(seconds, micros)).toBe(true);
      expect([BigInt(seconds) * 1_000_000n + BigInt(micros), joined[0]]).toEqual([long, long]);
    }),
  );
});

test('ISO text has no, three or six digits of fraction, and a sign on a year outside 0 to 9999', () => {
  expect([0n, 120_000n, 123_400n, -1n, 2n ** 63n - 1n].map((micros) => isoTimestamp(micros, true))).toEqual([
    '1970-01-01T00:00:00Z',
    '1970-01-01T00:00:00.120Z',
    '1970-01-01T00:00:00.123400Z',
    '1969-12-31T23:59:59.999999Z',
    '+294247-01-10T04:00:54.775807Z',
  ]);
  expect(isoTimestamp(0n, false)).toBe('1970-01-01T00:00:00');
  expect([18_562, -719_529, -(2 ** 31)].map(isoDate)).toEqual(['2020-10-27', '-0001-12-31', '-5877641-06-23']);
});
