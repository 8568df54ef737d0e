import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';

type Entry = readonly [name: string, month: number];

export const MONTH_NAMES =
  /* @__PURE__ */ 'January February March April May June July August September October November December'.split(' ');
/** The letters beyond ASCII that Java takes for an English one when it ignores case. */
const CASE_TWINS: Readonly<Record<string, readonly string[]>> = { s: ['ſ'], i: ['İ', 'ı'] };
/** Spellings that spreadsheets write and CLDR lacks. */
const CUSTOMARY: Readonly<Record<string, readonly Entry[]>> = {
  de: [
    ['Mrz', 3],
    ['Maerz', 3],
  ],
  en: [['Sept', 9]],
  es: [['setiembre', 9]],
};

/** The names that Spark reads. */
export function sparkMonthNames(isFull: boolean): Entry[] {
  return MONTH_NAMES.flatMap((full, i) => {
    const name = isFull ? full : full.slice(0, 3);
    // No name has two letters with a twin.
    const twins = [...name].flatMap((letter) =>
      (CASE_TWINS[letter.toLowerCase()] ?? []).map((twin) => name.replace(letter, twin)),
    );
    return [name, ...twins].map((spelling): Entry => [spelling, i + 1]);
  });
}

function languageTag(locale: string): string {
  let supported: string[] = [];
  try {
    supported = Intl.DateTimeFormat.supportedLocalesOf(locale.replaceAll('_', '-'));
  } catch {
    // A malformed tag gets the message of an unknown one.
  }
  if (supported.length > 0) return supported[0];
  const message = `${quote(locale)} is not a known locale. Use a language tag such as de, fr or pt-BR.`;
  throw new SchemacastError('INVALID_LOCALE', message, { value: locale });
}

/** Each month as it stands alone and as it stands after a day, where many languages inflect it. */
function namesIn(tag: string, month: 'short' | 'long'): Entry[] {
  const options = { month, calendar: 'gregory', timeZone: 'UTC' } as const;
  const alone = new Intl.DateTimeFormat(tag, options);
  const inDate = new Intl.DateTimeFormat(tag, { ...options, day: 'numeric' });
  return Array.from({ length: 12 }, (_, i) => {
    const date = Date.UTC(2001, i, 15);
    const inflected = inDate.formatToParts(date).find(({ type }) => type === 'month')?.value ?? '';
    return [alone.format(date), inflected].filter((name) => /\p{L}/u.test(name)).map((name): Entry => [name, i + 1]);
  }).flat();
}

function unambiguous(entries: readonly Entry[]): Entry[] {
  const months = new Map(entries.map(([name, month]) => [name.toLowerCase(), month]));
  for (const [name, month] of entries) if (months.get(name.toLowerCase()) !== month) months.delete(name.toLowerCase());
  return entries.filter(([name]) => months.has(name.toLowerCase()));
}

/**
 * The months of a locale in every usual form: full or abbreviated, inflected or not, in any case, with or without
 * accents. An abbreviation may end in a dot, unless the pattern has one there.
 */
export function localMonthNames(locale: string, takesDot: boolean): Entry[] {
  const tag = languageTag(locale);
  const full = namesIn(tag, 'long');
  const short = [...namesIn(tag, 'short'), ...(CUSTOMARY[tag.split('-')[0]] ?? [])];
  const clipped = full.map(([name, month]): Entry => [/^\p{L}{3}(?=\p{L})/u.exec(name)?.[0] ?? name, month]);
  const dotted = (entries: readonly Entry[]): Entry[] =>
    entries.flatMap(([name, month]) =>
      (takesDot ? ['', '.'] : ['']).map((dot): Entry => [name.replace(/\.$/, '') + dot, month]),
    );
  const stated = [...full, ...dotted(short)];
  const guessed = [...stated, ...dotted(clipped)].flatMap(([name, month]) =>
    [name, name.normalize('NFD'), name.normalize('NFD').replace(/[\u0300-\u036f]/g, '')].map(
      (form): Entry => [form, month],
    ),
  );
  const spellings = new Map<string, number>();
  for (const [name, month] of [...unambiguous(guessed), ...stated]) {
    const [lower, upper] = [name.toLocaleLowerCase(tag), name.toLocaleUpperCase(tag)];
    for (const form of [name, lower, upper, upper[0] + lower.slice(1)]) spellings.set(form, month);
  }
  return [...spellings];
}
