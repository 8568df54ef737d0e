// Names the encoding of text that has no byte order mark, from a sample that starts near its first byte above 127.

import { advise, capitalized } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { CR, LF } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { decodeUtf8, firstInvalidUtf8, skipAscii } from '../../scalars/utf8.js';
import { loosened } from '../../types/name-match.js';
import { encodingNamed, transcoderFor } from './encodings.js';
import { type Decode, doubleByteEncoding, latinEncoding, scriptEncoding } from './languages.js';

const WESTERN = 'windows-1252';
/** The least confidence, out of 100, and the least lead over Windows-1252, at which chardet is believed. */
const LEAST_CONFIDENCE = 25;
const LEAST_LEAD = 10;
/** Fewer bytes above 127 than this say too little about a language. */
const LEAST_EVIDENCE = 24;
/** The encodings that are tried for a schema's names, likeliest first. */
const NAMEABLE = [
  ...[1252, 1250, 1251, 1254, 1253, 1257, 1255, 1256, 874].map((page) => `windows-${page}`),
  ...['iso-8859-2', 'koi8-r', 'ibm866', 'shift_jis', 'euc-jp', 'gbk', 'big5', 'euc-kr', 'macintosh', 'cp850'],
];
/** So many names are looked for, within so many characters. */
const [MOST_NAMES, NAMES_WITHIN] = [50, 8192];

const FOREIGN_WORD = /[A-Za-z]{0,20}[^\0-\x7f][^\0-@[-`{-\x7f]{0,20}/g;
/** What other encodings look like when read as Windows-1252, and Western text does not. */
const NOT_WESTERN =
  /[\x80-\x9f]|[^\0-\x7f\xa0]{4}|[À-ÿ]{3}|\p{L}[‚ƒ„†‡ˆ‰‹˜›¡¢£¤¥¦§¨©ª¬¯±³¶¸¹¼½¾¿÷”]\p{L}|\p{Ll}[ŠŒŽŸ]|[a-z]{2}[‚ƒ„†‡ˆ¹¿¥]/u;
/** Czech, Hungarian and Turkish give Western letters, but in company that Western languages do not keep. */
const LOOKALIKES: readonly { readonly word: RegExp; readonly sample: RegExp }[] = [
  { word: /ì\p{Ll}|ø.*[áíý]|[áíý].*ø|[a-z]è[aeiouí]/u, sample: /[áíýø]/ },
  { word: /õ(?!e)/, sample: /á/ },
  { word: /[ýþðÝÞ]/, sample: /^[^áíóúæ]*$/ },
];
/** Lines of two-byte characters that a code page forms by chance, as in `Gruß“` or `CAFÉ®`, do not count. */
const SURELY_UTF8 = /[\xa0-\u017f\u0800-\uffff]|[^\0-\x7f]{2}/;

/** The lines that hold a byte above 127. */
function* foreignLines(bytes: Uint8Array): Generator<Uint8Array> {
  const view = viewOf(bytes);
  const isLineEnd = (at: number): boolean => bytes[at] === LF || bytes[at] === CR;
  for (let at = skipAscii(bytes, view, 0); at < bytes.length; at = skipAscii(bytes, view, at)) {
    let start = at;
    while (start > 0 && !isLineEnd(start - 1)) start--;
    while (at < bytes.length && !isLineEnd(at)) at++;
    yield bytes.subarray(start, at);
  }
}

/** The first line that is plainly UTF-8 beyond ASCII, which a code page would turn to garbage. */
export function firstUtf8Line(bytes: Uint8Array): string | undefined {
  for (const line of foreignLines(bytes))
    if (firstInvalidUtf8(line) < 0 && SURELY_UTF8.test(decodeUtf8(line))) return decodeUtf8(line);
  return undefined;
}

/** Whether text is UTF-8 on the whole. Its parser sets aside the records that are not. */
function isMostlyUtf8(sample: Uint8Array): boolean {
  const text = decodeUtf8(sample);
  const invalid = text.match(/\ufffd/g)?.length ?? 0;
  const valid = text.match(/[^\0-\x7f\ufffd]/g)?.length ?? 0;
  return firstInvalidUtf8(sample) < 0 || valid > 2 * invalid;
}

/** Reads the sample in any encoding, each at most once. */
function decoderOf(sample: Uint8Array): Decode {
  const texts = new Map<string, string | undefined>();
  const decode = (encoding: string): string | undefined => {
    try {
      return decodeUtf8(transcoderFor(encodingNamed(encoding))(sample, false));
    } catch {
      return undefined;
    }
  };
  return (encoding) => {
    if (!texts.has(encoding)) texts.set(encoding, decode(encoding));
    return texts.get(encoding);
  };
}

const foreignWords = (text = ''): string[] => text.match(FOREIGN_WORD) ?? [];

/** The encodings in which the sample holds the most of the names beyond ASCII. None, if it holds no such name in any. */
function encodingsByNames(decode: Decode, expected: readonly string[]): string[] {
  const names = expected
    .filter((name) => /[^\0-\x7f]/.test(name))
    .slice(0, MOST_NAMES)
    .map(loosened);
  if (names.length === 0) return [];
  const counts = NAMEABLE.map((encoding) => {
    const text = loosened(decode(encoding)?.slice(0, NAMES_WITHIN) ?? '');
    return names.filter((name) => text.includes(name)).length;
  });
  return NAMEABLE.filter((_, nth) => counts[nth] > 0 && counts[nth] === Math.max(...counts));
}

/** Runs of letters around bytes above 127. Digits and English headers would drown them in chardet's statistics. */
function lettersOf(sample: Uint8Array): Uint8Array {
  const kept = Array.from(foreignLines(sample), (line) => [...line.map((byte) => (byte < 0x40 ? 0x20 : byte)), 0x20]);
  return Uint8Array.from(kept.flat());
}

/** chardet's answer, where it is confident and has enough to go on. */
async function encodingByStatistics(sample: Uint8Array, decode: Decode): Promise<string | undefined> {
  if (sample.filter((byte) => byte >= 0x80).length < LEAST_EVIDENCE) return undefined;
  const { analyse } = await import('chardet');
  const matches = analyse(lettersOf(sample)).filter(({ name }) => !/^UTF/.test(name) && decode(name) !== undefined);
  const ours = matches.find(({ name }) => encodingNamed(name) === WESTERN);
  const [best, second] = matches.filter((match) => match !== ours);
  const lead = (best?.confidence ?? 0) - Math.max(ours?.confidence ?? 0, second?.confidence ?? 0);
  return lead >= LEAST_LEAD && best.confidence >= LEAST_CONFIDENCE ? encodingNamed(best.name) : undefined;
}

async function guessLegacy(sample: Uint8Array, decode: Decode, expected: readonly string[]): Promise<string> {
  const named = encodingsByNames(decode, expected);
  if (named.length > 0 && named.every((encoding) => decode(encoding) === decode(named[0])) && named[0] !== WESTERN)
    return named[0];
  const western = foreignWords(decode(WESTERN));
  const allWords = western.join(' ');
  const signs = [NOT_WESTERN, ...LOOKALIKES.filter((alike) => alike.sample.test(allWords)).map(({ word }) => word)];
  const odd = western.filter((word) => signs.some((sign) => sign.test(word)));
  const looksWestern = odd.length <= western.length / 20;
  // The names may leave several encodings, such as all those that have "á" in the same place.
  const fitsNames = (encoding: string | undefined): string | undefined =>
    encoding !== undefined && (named.length === 0 || named.includes(encoding)) ? encoding : undefined;
  const found =
    fitsNames(latinEncoding(decode, looksWestern)) ??
    fitsNames(looksWestern ? undefined : (scriptEncoding(decode) ?? doubleByteEncoding(sample, decode))) ??
    fitsNames(await encodingByStatistics(sample, decode)) ??
    fitsNames(looksWestern ? WESTERN : undefined) ??
    (named.length === 1 || named[0] !== WESTERN ? named[0] : undefined);
  if (found) return found;
  const message =
    `The input is not UTF-8, and as Windows-1252 it would read ${quote(odd[0])}. ` +
    `${capitalized(advise('encoding'))} with its encoding, such as windows-1250, windows-1251, windows-1254, shift_jis, gbk, macintosh or cp850.`;
  throw new SchemacastError('UNKNOWN_ENCODING', message);
}

/**
 * The sample's encoding, with a note unless it is UTF-8. The names that are `expected` in it are the best evidence.
 * Refuses a sample that no encoding clearly suits.
 */
export async function guessEncoding(
  sample: Uint8Array,
  expected: readonly string[] = [],
): Promise<{ encoding: string; note?: string }> {
  if (isMostlyUtf8(sample)) return { encoding: 'utf-8' };
  const decode = decoderOf(sample);
  const encoding = await guessLegacy(sample, decode, expected);
  const example = quote(foreignWords(decode(encoding))[0] ?? '');
  return { encoding, note: `Read as ${encoding}, which gives ${example}. If that is wrong, ${advise('encoding')}.` };
}
