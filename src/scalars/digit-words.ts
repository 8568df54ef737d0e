// Digits read four at a time, as the bytes of one 32-bit word. Nothing here branches on how many digits there are,
// which a processor cannot predict.

/** How far before a text's end the readers may look. Text that ends sooner in its buffer takes a slow path. */
export const LOOK_BEHIND = 24;

const ZEROS = 0x30303030;
/** Where the mask for no bytes lies. V8 folds a module's own constants into its code, but not those it exports. */
const MIDDLE = 40;
/** At `MIDDLE + count`, the mask that keeps the last `count` of a word's four bytes. */
const MASKS = /* @__PURE__ */ Int32Array.from({ length: 2 * MIDDLE + 1 }, (_, index) => {
  const count = index - MIDDLE;
  return count <= 0 ? 0 : -1 << (32 - 8 * Math.min(count, 4));
});

/**
 * The value of the `count` digits that end at `end`, or of the last four of them, or 0 if the count is not positive.
 * It is -1 if any of those is no digit.
 */
export function fourDigits(view: DataView, end: number, count: number): number {
  const word = (view.getInt32(end - 4, true) ^ ZEROS) & MASKS[count + MIDDLE];
  // Adding 0x76 sets the top bit of a byte above 9.
  if (((word + 0x76767676) | word) & 0x80808080) return -1;
  // Each multiplication joins neighbours: digits into pairs (10 × 256 + 1), then pairs into fours (100 × 65536 + 1).
  return Math.imul((Math.imul(word, 2561) >>> 8) & 0xff00ff, 6553601) >>> 16;
}

/** As `fourDigits`, for eight. */
export function eightDigits(view: DataView, end: number, count: number): number {
  const first = (view.getInt32(end - 8, true) ^ ZEROS) & MASKS[count + MIDDLE - 4];
  const last = (view.getInt32(end - 4, true) ^ ZEROS) & MASKS[count + MIDDLE];
  if (((first + 0x76767676) | first | (last + 0x76767676) | last) & 0x80808080) return -1;
  const upper = Math.imul((Math.imul(first, 2561) >>> 8) & 0xff00ff, 6553601) >>> 16;
  return (Math.imul(upper, 10_000) + (Math.imul((Math.imul(last, 2561) >>> 8) & 0xff00ff, 6553601) >>> 16)) | 0;
}
