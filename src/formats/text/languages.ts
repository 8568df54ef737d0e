// Tells legacy encodings apart by whether a sample, read in each, spells the words of a language that uses it. Names and
// addresses have too little grammar for letter-sequence statistics, but they keep to an alphabet.

/** An encoding, and the letters beyond ASCII of each language that is written in it. The commoner encoding comes first. */
const ALPHABETS: readonly (readonly [encoding: string, alphabets: readonly string[]])[] = [
  ['windows-1250', ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ']],
  ['iso-8859-2', ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'čćđšž']],
  ['windows-1254', ['âçğıîöşûüİ']],
  ['windows-1257', ['ąčęėįšųūž', 'āčēģīķļņšūž']],
];
const WESTERN_ALPHABETS = [
  'àâæçèéêëîïôœùûüÿ',
  'äöüßé',
  'áéíñóúüªº',
  'àáâãçéêíóôõúüªº',
  'àèéìíòóù',
  'àçèéíïòóúü',
  'æøåéèóòô',
  'åäöéü',
  'áðéíóúýþæö',
  'äöõüšž',
];
const ANY_WESTERN_LETTER = 'àáâãäåæçèéêëìíîïñòóôõöøùúûüßœªº';

/** An encoding of another script, and that script's commonest letters, which make up most of any text. */
const SCRIPTS: readonly (readonly [encoding: string, commonest: string])[] = [
  ['windows-1251', 'оеаинтсрвлкі'],
  ['koi8-r', 'оеаинтсрвлк'],
  ['windows-1253', 'αοιετσνηυρςκάόίέή'],
];

/** An encoding of two bytes a character, the first bytes of its everyday characters, and how many of those it has. */
const DOUBLE_BYTE: readonly DoubleByte[] = [
  { encoding: 'shift_jis', leads: [0x82, 0x83, 0x88, 0x98], size: 3200 },
  { encoding: 'euc-jp', leads: [0xa4, 0xa5, 0xb0, 0xcf], size: 3200 },
  { encoding: 'euc-kr', leads: [0xb0, 0xc8], size: 2350 },
  { encoding: 'gbk', leads: [0xb0, 0xd7], size: 3755 },
  { encoding: 'big5', leads: [0xa4, 0xc6], size: 5400 },
];

interface DoubleByte {
  readonly encoding: string;
  /** Pairs of a first and a last byte. */
  readonly leads: readonly number[];
  readonly size: number;
}

/** Characters that are frequent in names, places and business. They tell apart encodings whose bytes overlap. */
const FREQUENT =
  /[ぁ-ん\u30a1-\u30fc的一是不了人在有中大上国國年日月市省区區县縣街路号號公司会社店部东東西南北京海山川田本木村井藤佐王李张張刘劉陈陳杨楊黄黃赵周吴吳林名姓品金额額数數量价價电電子物业業学學生地新高小明华華文州台臺工产產出行用成天平安김이박최정강조윤장임한서울부산대구인천광주시도군동로사회민수지영현은의가다에는하기자상]/;

/** Reads a sample in an encoding. It gives undefined where the bytes are not valid there. */
export type Decode = (encoding: string) => string | undefined;

const LEAST_WORDS = 3;
const LEAST_CHARACTERS = 8;

/** The distinct words that hold more than ASCII. A symbol between letters is part of its word, as a misread letter is. */
const wordsOf = (text: string): string[] =>
  [...new Set(text.match(/[A-Za-z]*[^\0-\x7f\xa0][^\0-@[-`{-\x7f\xa0]*/g))]
    .map((word) => word.replace(/^[„“”‘’«»–—€£§°]+|[“”‘’«»–—…€°®™²³]+$|[’–]/g, ''))
    .filter((word) => word.length > 1 && /[^\0-\x7f]/.test(word));

/** The share of the words that one of the alphabets spells. Latin words keep some ASCII, and no capital after a small letter. */
function bestShare(words: readonly string[], alphabets: readonly string[]): number {
  const plausible = words.filter((word) => !/[^\0-\x7f]{5}/.test(word) && !/\p{Ll}(?![A-Z])\p{Lu}/u.test(word));
  const shares = alphabets.map((letters) => {
    const spelled = new RegExp(`^[A-Za-z${letters}${letters.toUpperCase()}]+$`);
    return plausible.filter((word) => spelled.test(word)).length / Math.max(1, words.length);
  });
  return Math.max(...shares);
}

/** The one of some encodings in which the sample spells a language, if it spells none as well in Windows-1252. */
function spellingEncoding(candidates: typeof ALPHABETS, decode: Decode, looksWestern: boolean): string | undefined {
  const western = wordsOf(decode('windows-1252') ?? '');
  const westernShare = looksWestern ? bestShare(western, WESTERN_ALPHABETS) : 0;
  const known = new Set(western);
  const [best, ...others] = candidates
    .map(([encoding, alphabets]) => {
      const words = wordsOf(decode(encoding) ?? '');
      return { encoding, words, share: bestShare(words, alphabets) };
    })
    .sort((left, right) => right.share - left.share);
  const changed = best.words.filter((word) => !known.has(word));
  const isRivalled = others.some(({ words, share }) => share === best.share && words.join() !== best.words.join());
  const hasEvidence = changed.length >= LEAST_WORDS && best.share >= 0.9 && best.share >= westernShare + 0.15;
  return hasEvidence && !isRivalled ? best.encoding : undefined;
}

/** A Latin code page other than Windows-1252. Those of old Macs and DOS have its letters, in places where it has none. */
export function latinEncoding(decode: Decode, looksWestern: boolean): string | undefined {
  const older = ['macintosh', 'cp850'].map((encoding) => [encoding, [ANY_WESTERN_LETTER]] as const);
  return (
    spellingEncoding(ALPHABETS, decode, looksWestern) ??
    (looksWestern ? undefined : spellingEncoding(older, decode, false))
  );
}

export function scriptEncoding(decode: Decode): string | undefined {
  const [best, second] = SCRIPTS.map(([encoding, commonest]) => {
    const words = wordsOf(decode(encoding) ?? '').filter((word) => /^[^\0-\x7f]{3,}$/.test(word));
    const letters = [...words.join('').toLowerCase()];
    const isWellFormed = words.filter((word) => /^(\p{Lu}+|\p{Lu}?\p{Ll}+)$/u.test(word)).length >= 0.9 * words.length;
    const share = letters.filter((letter) => commonest.includes(letter)).length / letters.length;
    return { encoding, share: isWellFormed && letters.length >= 40 ? share : 0 };
  }).sort((left, right) => right.share - left.share);
  return best.share >= 0.66 && best.share >= second.share + 0.08 ? best.encoding : undefined;
}

/** The logarithm of how likely the sample's distinct characters are in an encoding, or undefined if they are no text in it. */
function likelihoodOf(sample: Uint8Array, { encoding, leads, size }: DoubleByte, decode: Decode): number | undefined {
  const runs = decode(encoding)?.match(/[^\0-\x7f]+/g) ?? [];
  // An accented letter and the letter after it also make a character, but seldom two in a row.
  if (runs.filter(({ length }) => length > 1).length <= runs.length / 2) return undefined;
  const decoder = new TextDecoder(encoding);
  const chances = new Map<number, number>();
  let rare = 0;
  for (let at = 0; at + 1 < sample.length; at++) {
    const lead = sample[at];
    // Shift-JIS has half-width kana of one byte.
    if (lead < 0x80 || (encoding === 'shift_jis' && lead >= 0xa0 && lead < 0xe0)) continue;
    const code = (lead << 8) | sample[++at];
    if (chances.has(code)) continue;
    const isPunctuation = encoding === 'shift_jis' ? lead === 0x81 : lead === 0xa1 || lead === 0xa3;
    const hasEverydayEnd = sample[at] >= 0xa1 || encoding === 'shift_jis' || encoding === 'big5';
    const isEveryday =
      hasEverydayEnd && leads.some((first, nth) => nth % 2 === 0 && lead >= first && lead <= leads[nth + 1]);
    if (!isEveryday && !isPunctuation) rare++;
    const isFrequent = FREQUENT.test(decoder.decode(sample.subarray(at - 1, at + 1)));
    chances.set(code, isFrequent ? 0.002 : isEveryday || isPunctuation ? 0.7 / size : 0.000_005);
  }
  if (chances.size < LEAST_CHARACTERS || rare > chances.size / 5) return undefined;
  return [...chances.values()].reduce((sum, chance) => sum + Math.log(chance), 0);
}

/** The Chinese, Japanese or Korean encoding in which the sample is far likelier than in the others. */
export function doubleByteEncoding(sample: Uint8Array, decode: Decode): string | undefined {
  const [best, second] = DOUBLE_BYTE.flatMap((candidate) => {
    const likelihood = likelihoodOf(sample, candidate, decode);
    return likelihood === undefined ? [] : [{ encoding: candidate.encoding, likelihood }];
  }).sort((left, right) => right.likelihood - left.likelihood);
  return best && (!second || best.likelihood > second.likelihood + Math.log(1000)) ? best.encoding : undefined;
}
