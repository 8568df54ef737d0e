import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sliceRows } from '../../src/columns/gather.js';
import { createDataFrame } from '../../src/frame/create.js';
import { frameOf } from '../../src/frame/data-frame.js';
import { batches } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';
import { recorded } from '../support/fixtures.js';
import { showAnswers } from './replay.js';

const frame = () => createDataFrame([['😀😀😀😀'], ['x'.repeat(21)]], 'b string');

test('every recorded frame is shown as Spark shows it, to the character', () => {
  const lines = recorded('show');
  expect(lines.length).toBeGreaterThan(30);
  for (const line of lines) {
    const [ours, theirs] = showAnswers(line);
    expect(ours).toBe(theirs);
  }
});

test('a cut through an emoji leaves a question mark, as in Spark', () => {
  expect(frame().showString({ n: 1, truncate: 6 })).toBe(
    '+------+\n|     b|\n+------+\n|😀?...|\n+------+\nonly showing top 1 row',
  );
});

test('the options may be given in order, and truncate takes true and false, as in PySpark', () => {
  expect(frame().showString(1, 5, true)).toBe(frame().showString({ n: 1, truncate: 5, vertical: true }));
  const shown = (options) => frame().showString(options);
  expect([1, { truncate: true }, { truncate: false }].map(shown)).toEqual(
    [{ n: 1 }, { truncate: 20 }, { truncate: 0 }].map(shown),
  );
});

test('a mistyped option is refused', () => {
  expect(errorOf(() => frame().showString({ trunctae: 0 })).message).toBe(
    'There is no option "trunctae". Did you mean truncate?',
  );
  expect(errorOf(() => frame().showString({ n: '5' })).message).toBe('The option n must be a whole number, not "5".');
});

test('show and printSchema print their text', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  frame().show(1);
  frame().printSchema();
  expect(log.mock.calls).toEqual([[frame().showString(1)], ['root\n |-- b: string (nullable = true)\n']]);
});

test('cutting the rows into other batches changes nothing that is shown', () => {
  fc.assert(
    fc.property(batches(), fc.nat(8), fc.nat(8), (batch, at, n) => {
      const cut = Math.min(at, batch.length);
      const parts = [sliceRows(batch, 0, cut), sliceRows(batch, cut, cut), sliceRows(batch, cut, batch.length)];
      expect(frameOf(batch.type, parts).showString(n)).toBe(frameOf(batch.type, [batch]).showString(n));
    }),
  );
});
