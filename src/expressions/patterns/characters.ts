// Sets of characters, as Java's patterns name them and as RE2's spell them.

/** The first and last code point, inclusive. */
export type Range = readonly [first: number, last: number];

/** A range, or one of RE2's Unicode classes such as `\p{L}`. */
export type Member = Range | string;

const LAST_CODE_POINT = 0x10ffff;

/** Ranges from text in which each pair of characters is one. They must ascend. */
function ranges(pairs: string): Range[] {
  return Array.from({ length: pairs.length / 2 }, (_, at) => [pairs.charCodeAt(2 * at), pairs.charCodeAt(2 * at + 1)]);
}

export const EVERYTHING: readonly Range[] = [[0, LAST_CODE_POINT]];
export const LINE_ENDS = ranges('\n\n\r\r\x85\x85\u2028\u2029');

/** `\d` and the like. The capital letter stands for all other characters. */
export const SHORTHANDS: ReadonlyMap<string, readonly Range[]> = new Map([
  ['d', ranges('09')],
  ['w', ranges('09AZ__az')],
  ['s', ranges('\t\r  ')],
  ['h', ranges('\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000')],
  ['v', ranges('\n\r\x85\x85\u2028\u2029')],
]);

/** `\p{Alpha}` and the like, which in Java hold only ASCII. */
export const POSIX_CLASSES: ReadonlyMap<string, readonly Range[]> = new Map(
  Object.entries({
    Lower: 'az',
    Upper: 'AZ',
    ASCII: '\0\x7f',
    Alpha: 'AZaz',
    Digit: '09',
    Alnum: '09AZaz',
    Punct: '!/:@[`{~',
    Graph: '!~',
    Print: ' ~',
    Blank: '\t\t  ',
    Cntrl: '\0\x1f\x7f\x7f',
    XDigit: '09AFaf',
    Space: '\t\r  ',
  }).map(([name, pairs]) => [name, ranges(pairs)]),
);

/** The Unicode categories that the two engines define alike. */
export const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfo])$/;

export function complementOf(ascending: readonly Range[]): Range[] {
  const starts = [0, ...ascending.map(([, last]) => last + 1)];
  return starts
    .map((first, at): Range => [first, at < ascending.length ? ascending[at][0] - 1 : LAST_CODE_POINT])
    .filter(([first, last]) => first <= last);
}

/** The range and the other case of its ASCII letters, which are all that Java's `(?i)` folds. */
export function inBothCases(range: Range): Range[] {
  const shifted = (least: number, shift: number): Range => [
    Math.max(range[0], least) + shift,
    Math.min(range[1], least + 25) + shift,
  ];
  return [range, shifted(65, 32), shifted(97, -32)].filter(([first, last]) => first <= last);
}

const spelled = (codePoint: number): string => `\\x{${codePoint.toString(16)}}`;

/** A class in the syntax of RE2. */
export function classOf(members: readonly Member[], isNegated = false): string {
  const parts = members.map((member) =>
    typeof member === 'string' ? member : `${spelled(member[0])}-${spelled(member[1])}`,
  );
  return `[${isNegated ? '^' : ''}${parts.join('')}]`;
}
