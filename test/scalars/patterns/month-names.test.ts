import { format } from 'date-fns/format';
import { expect, test } from 'vitest';
import { isoDate } from '../../../src/scalars/time/iso.js';
import { convert } from '../../casts/support.js';

const read = (text, pattern, locale) =>
  convert('string', 'date', [text], { format: pattern, locale }).map((days) =>
    days.invalid ? null : isoDate(days),
  )[0];

test.each(['de', 'fr', 'es', 'it', 'nl', 'pt-BR', 'pl', 'ru', 'cs', 'sv', 'tr', 'en-GB'])(
  'every month that date-fns writes in %s is read back',
  async (tag) => {
    const { default: locale } = await import(/* @vite-ignore */ `date-fns/locale/${tag}`);
    const dates = Array.from({ length: 12 }, (_, month) => new Date(2020, month, 5));
    const texts = ['MMM', 'MMMM', 'LLL', 'LLLL'].flatMap((letters) =>
      dates.map((date) => format(date, `d ${letters} yyyy`, { locale })),
    );
    const days = texts.map((_, i) => Date.UTC(2020, i % 12, 5) / 86_400_000);
    expect(convert('string', 'date', texts, { format: 'd MMM yyyy', locale: tag })).toEqual(days);
  },
);

test.each([
  ['5 FÉVR. 2020', 'd MMM yyyy', 'fr', '2020-02-05'],
  ['5 fevrier 2020', 'd MMM yyyy', 'fr_FR', '2020-02-05'],
  ['5 fe\u0301vrier 2020', 'd MMMM yyyy', 'fr', '2020-02-05'],
  ['5. Okt. 2020', 'd. MMM. yyyy', 'de', '2020-10-05'],
  ['5-Mrz-20', 'd-MMM-yy', 'de', '2020-03-05'],
  ['5 МАЯ 2020 Г.', "d MMMM yyyy 'г.'", 'ru', '2020-05-05'],
  ['5 NİSAN 2020', 'd MMMM yyyy', 'tr', '2020-04-05'],
  ['2020年11月5日', 'yyyy年MMMd日', 'ja', '2020-11-05'],
  ['Sept. 5, 2020', 'MMM d, yyyy', 'en', '2020-09-05'],
])('%s is read by %s in %s', (text, pattern, locale, expected) => {
  expect(read(text, pattern, locale)).toBe(expected);
});

test('an abbreviation that could be two months is none', () => {
  expect(read('5 jui 2020', 'd MMM yyyy', 'fr')).toBeNull();
});

test('without a locale, only Spark’s names of that width are read', () => {
  expect(['Sep', 'Sept', 'Sep.', 'September'].map((name) => read(name, 'MMM'))).toEqual([
    '1970-09-01',
    null,
    null,
    null,
  ]);
});

test('an unknown locale is refused, and not taken for English', () => {
  for (const locale of ['xx', 'not a tag', ''])
    expect(() => read('May', 'MMM', locale)).toThrow(expect.objectContaining({ code: 'INVALID_LOCALE' }));
});
