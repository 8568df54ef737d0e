// Floats and doubles taken apart exactly, with BigInts. These are the slow paths, for the rare value.

export type FloatingKind = 'float' | 'double';

const FORMATS = {
  float: { bits: 24, leastExponent: -149 },
  double: { bits: 53, leastExponent: -1074 },
} as const;

/** A number of the form significand × 2^exponent. */
export interface BinaryFloat {
  readonly significand: bigint;
  readonly exponent: number;
}

const bitLength = (value: bigint): number => value.toString(2).length;

/** The nearest number that `kind` can hold, given an exponent as high as need be. A tie goes to the even one. */
export function roundBinary({ significand, exponent }: BinaryFloat, kind: FloatingKind): BinaryFloat {
  const { bits, leastExponent } = FORMATS[kind];
  const length = bitLength(significand);
  const excess = Math.max(length - bits, leastExponent - exponent);
  if (excess <= 0) return { significand: significand << BigInt(-excess), exponent: exponent + excess };
  if (excess > length) return { significand: 0n, exponent: leastExponent };
  const justUnderHalf = (1n << BigInt(excess - 1)) - 1n;
  const odd = (significand >> BigInt(excess)) & 1n;
  return { significand: (significand + justUnderHalf + odd) >> BigInt(excess), exponent: exponent + excess };
}

/** The parts of a positive, finite value of `kind`, such that its neighbour above has the next significand. */
export function binaryOf(value: number, kind: FloatingKind): BinaryFloat {
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  const biased = Number(bits >> 52n);
  const significand = BigInt.asUintN(52, bits) | (biased > 0 ? 1n << 52n : 0n);
  return roundBinary({ significand, exponent: Math.max(biased, 1) - 1075 }, kind);
}

/** Whether the neighbour below is nearer than the one above, as it is at a power of two. */
export function hasNearNeighbour({ significand, exponent }: BinaryFloat, kind: FloatingKind): boolean {
  const { bits, leastExponent } = FORMATS[kind];
  return significand === 1n << BigInt(bits - 1) && exponent > leastExponent;
}

/** A binary number divided by 10^power, as a numerator and a denominator. */
export function ratioOf({ significand, exponent }: BinaryFloat, power: number): [bigint, bigint] {
  const factor = (twos: number, tens: number): bigint =>
    (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  return [significand * factor(exponent, -power), factor(-exponent, power)];
}
