// Builds a 128-bit number from short runs of digits, each multiplied by its own power of ten. The sums of the four
// words stay exact in doubles, so one pass of carries at the end does.

const WORD = 2 ** 32;

const powers = /* @__PURE__ */ new Float64Array(4 * 39);
const sums = /* @__PURE__ */ new Float64Array(4);

/** The four words of each power of ten up to 10^38. */
export function wordsOfPowers(): Float64Array {
  if (powers[0] === 0)
    for (let index = 0; index < powers.length; index++)
      powers[index] = Number(BigInt.asUintN(32, (10n ** BigInt(index >> 2)) >> BigInt(32 * (index & 3))));
  return powers;
}

export function startSum(): void {
  if (powers[0] === 0) wordsOfPowers();
  sums[0] = sums[1] = sums[2] = sums[3] = 0;
}

/** Adds `chunk` × 10^exponent, for a chunk of up to five digits. */
export function addToSum(chunk: number, exponent: number): void {
  const at = exponent << 2;
  sums[0] += chunk * powers[at];
  sums[1] += chunk * powers[at | 1];
  sums[2] += chunk * powers[at | 2];
  sums[3] += chunk * powers[at | 3];
}

export function storeSum(words: Uint32Array): void {
  const second = sums[1] + Math.floor(sums[0] / WORD);
  const third = sums[2] + Math.floor(second / WORD);
  words[0] = sums[0];
  words[1] = second;
  words[2] = third;
  words[3] = sums[3] + Math.floor(third / WORD);
}
