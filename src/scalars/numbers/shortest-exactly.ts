import { binaryOf, type FloatingKind, hasNearNeighbour, ratioOf } from './binary-float.js';
import type { Digits } from './digits.js';

/** The slow path to the shortest digits of a positive value: it tries each length in turn, with exact arithmetic. */
export function shortestExactly(size: number, kind: FloatingKind, digits: Digits): void {
  const binary = binaryOf(size, kind);
  const point = Number(size.toExponential(30).split('e')[1]) + 1;
  const even = binary.significand % 2n === 0n;
  for (let count = 2; ; count++) {
    const [numerator, denominator] = ratioOf(binary, point - count);
    const gap = numerator / binary.significand;
    // A tie reads back as the even neighbour.
    const readsBack = (distance: bigint): boolean => distance < gap || (even && distance === gap);
    const floor = numerator / denominator;
    const below = numerator % denominator;
    const above = denominator - below;
    const floorFits = readsBack(below * (hasNearNeighbour(binary, kind) ? 4n : 2n));
    const ceilingFits = readsBack(above * 2n);
    if (!floorFits && !ceilingFits) continue;
    const floorIsNearer = below < above || (below === above && floor % 2n === 0n);
    const text = String(floorFits && (floorIsNearer || !ceilingFits) ? floor : floor + 1n);
    digits.setText(text, point + text.length - count);
    return;
  }
}
