import fc from 'fast-check';
import { expect, test } from 'vitest';
import { getBit } from '../../../src/columns/bitmap.js';
import { columnOfCells } from '../../../src/columns/cells.js';
import { SeenKeys } from '../../../src/reconcile/rules/key-set.js';
import { LONG, STRING } from '../../../src/types/nodes.js';
import { seed } from '../../support/seed.js';

function encoded(type, cells) {
  const { length, data, offsets } = columnOfCells(type, cells);
  return { length, compared: null, data, offsets: type === STRING ? offsets : undefined };
}

test.each([
  [LONG, (n) => BigInt(n % 100) + (BigInt(Math.floor(n / 100)) << 32n)],
  [STRING, (n) => 'k'.repeat(n % 7) + String(n || '')],
])('it agrees with a Set while its tables grow: %j', (type, keyOf) => {
  const [seen, model] = [new SeenKeys(), new Set()];
  for (let batch = 0; batch < 5; batch++) {
    const cells = [0, ...fc.sample(fc.nat(20_000), { seed: seed + batch, numRuns: 4000, unbiased: true })].map(keyOf);
    const [repeats] = seen.findRepeats([encoded(type, cells)]);
    const wrong = cells.filter((cell, row) => (model.size === model.add(cell).size) !== getBit(repeats, row));
    expect(wrong).toEqual([]);
  }
});

test('past its bound it refuses, and names the cure', () => {
  const cells = Array.from({ length: 100_000 }, (_, n) => BigInt(n));
  expect(() => new SeenKeys(2 ** 20).findRepeats([encoded(LONG, cells)])).toThrow(/may take 1 MiB.*on Spark/);
});
