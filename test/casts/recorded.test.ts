import { expect, test } from 'vitest';
import { canCast, ruleFor } from '../../src/casts/matrix.js';
import { isUpCast } from '../../src/casts/nullability.js';
import { CAST_RULES } from '../../src/casts/rules.js';
import { parseType } from '../../src/types/parse.js';
import { isText } from '../../src/types/traits.js';
import { recorded } from '../support/fixtures.js';
import { castDifferences, isToNumber, toNumberDifferences } from './replay.js';

const casts = [...recorded('casts'), ...recorded('variant-time-casts')];

test('every recorded cast gives Spark’s value, type, nullability and condition', { timeout: 60_000 }, () => {
  expect(casts.length).toBeGreaterThan(600);
  expect(casts.flatMap(castDifferences)).toEqual([]);
});

test('to_number and try_to_number give Spark’s recorded answers', { timeout: 60_000 }, () => {
  const lines = recorded('functions').filter(isToNumber);
  expect(lines.length).toBeGreaterThan(60);
  expect(lines.flatMap(toNumberDifferences)).toEqual([]);
});

test('the pairs that store assignment and an up-cast allow are Spark’s', () => {
  // Spark lets a date and a time past this check, and then refuses the cast.
  const isDateAndTime = ({ from, to }) => /^date time\(|^time\(\d\) date$/.test(`${from} ${to}`);
  const lines = [
    ...recorded('store-assignment'),
    ...recorded('variant-time-assignment').filter((line) => !isDateAndTime(line)),
  ];
  const ours = lines.map(({ from, to }) => {
    const pair = [parseType(from), parseType(to)];
    return [from, to, canCast(...pair, 'assign'), isUpCast(...pair)];
  });
  expect(ours).toEqual(lines.map(({ from, to, ansi, upCast }) => [from, to, ansi, upCast]));
});

test('every legal pair has a recorded case', () => {
  const covered = new Set(
    casts
      // A time becomes a timestamp of today, so only the live tests have values for it.
      .filter(({ inputs, from, to }) => inputs.length > 0 || (from.startsWith('time(') && to.startsWith('timestamp')))
      .map(({ from, to }) => `${parseType(from).kind} to ${parseType(to).kind}`),
  );
  // A cast takes char and varchar for string.
  const kinds = (list) => list.filter((kind) => kind === 'string' || !isText({ kind }));
  const legal = CAST_RULES.flatMap((rule) =>
    kinds(rule.from).flatMap((from) => kinds(rule.to).map((to) => `${from} to ${to}`)),
  );
  expect(legal.length).toBeGreaterThan(140);
  expect(legal.filter((pair) => !covered.has(pair))).toEqual([]);
});

test('no two rows of the table cover one pair', () => {
  const pairs = CAST_RULES.flatMap((rule) => rule.from.flatMap((from) => rule.to.map((to) => `${from} to ${to}`)));
  expect(new Set(pairs).size).toBe(pairs.length);
  expect(ruleFor(parseType('binary'), parseType('int'))).toBeUndefined();
});
