// Patterns, texts and zones that are right or nearly right, for fuzzing and for questions to Spark.

import fc from 'fast-check';
import { REGION_IDS, SHORT_IDS } from '../../src/scalars/zones/zone-ids.js';
import { zoneEntries } from '../../src/scalars/zones/zone-lookup.js';
import { LONG_ZONE_NAMES, SHORT_ZONE_NAMES } from '../../src/scalars/zones/zone-names.js';

const words = (text) => fc.constantFrom(...text.split(' '));
const namesOf = (table) => fc.constantFrom(...zoneEntries(table).map(([name]) => name));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const mostly = (usual, rare, weight = 9) => fc.oneof({ weight, arbitrary: usual }, rare);
const maybe = (text) => fc.oneof(fc.constant(''), text);
const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const padded = (width, min, max) => between(min, max).map((number) => String(number).padStart(width, '0'));
const digits = (minLength, maxLength) => fc.string({ unit: words('0 0 1 2 3 5 9'), minLength, maxLength });
const numbers = (width, min, max) =>
  mostly(padded(width, min, max), fc.oneof(padded(width, max, max + 1), padded(width, 0, 1)), 20);

const NOISE = [..."0123459-+:. TZtz/,x'|", '\t', '\n', '\u007f', '\u0085', '\u00a0', 'é', '١'];

/** Mostly the text itself; otherwise with its case changed, or with one character added, dropped or replaced. */
export const smudged = (texts) =>
  fc.tuple(texts, between(0, 19), between(0, 999), fc.constantFrom(...NOISE)).map(([text, how, place, noise]) => {
    const at = place % (text.length + 1);
    const [head, tail] = [text.slice(0, at), text.slice(at + 1)];
    const forms = [
      text.toUpperCase(),
      text.toLowerCase(),
      head + tail,
      head + noise + tail,
      head + noise + text.slice(at),
      head,
      noise + text,
      text + noise,
    ];
    return forms[how] ?? text;
  });

export const regions = namesOf(REGION_IDS);
const sign = words('+ -');
const [offsetHours, sixtieths] = [numbers(2, 0, 18), mostly(words('00 00 30 45'), numbers(2, 0, 59), 3)];
const offsets = (colon) =>
  joined(
    sign,
    offsetHours,
    mostly(joined(colon, sixtieths, mostly(fc.constant(''), joined(colon, sixtieths), 2)), fc.constant(''), 5),
  );
const shortOffsets = joined(sign, numbers(1, 0, 18), maybe(joined(':', numbers(1, 0, 59))));
const anyOffsets = fc.oneof(offsets(':'), offsets(''), shortOffsets);
export const zoneIds = fc.oneof(
  regions,
  namesOf(SHORT_IDS),
  words('Z UTC GMT UT GMT0'),
  anyOffsets,
  joined(words('UTC GMT UT'), anyOffsets),
);

const years = mostly(
  padded(4, 1880, 2050),
  fc.oneof(padded(4, 0, 9999), joined(maybe(sign), padded(4, 0, 300_000)), joined(maybe(sign), digits(1, 11))),
  4,
);
const part = (min, max) => mostly(numbers(2, min, max), numbers(1, min, max), 4);
const fraction = joined('.', digits(0, 10));
const clocks = mostly(
  joined(
    part(0, 23),
    ':',
    part(0, 59),
    ':',
    part(0, 59),
    maybe(fraction),
    maybe(joined(maybe(fc.constant(' ')), zoneIds)),
  ),
  fc.oneof(part(0, 23), joined(part(0, 23), ':', part(0, 59)), words('00:00:00 00:00:00Z')),
  4,
);
const dates = mostly(joined(years, '-', part(1, 12), '-', part(1, 31)), joined(years, maybe(joined('-', part(1, 12)))));
export const datetimeTexts = smudged(
  joined(dates, mostly(joined(fc.constantFrom(' ', 'T'), clocks), fc.constant(''), 3)),
);

const MONTHS = 'January February March April May June July August September October November December';
const monthTexts = (count) =>
  count < 3 ? numbers(count, 1, 12) : words(MONTHS).map((name) => (count === 3 ? name.slice(0, 3) : name));
const offsetTexts = (count) => mostly(offsets(count === 3 || count === 5 ? ':' : ''), words('Z +00 +0000 +00:00'), 3);
const gmtTexts = joined('GMT', maybe(fc.oneof(offsets(':'), shortOffsets)));
const zoneTexts = (count) => fc.oneof(zoneIds, namesOf(count === 4 ? LONG_ZONE_NAMES : SHORT_ZONE_NAMES));

/** Text for a run of each letter, by the length of the run. */
const FIELD_TEXTS = {
  y: (count) => (count === 2 ? padded(2, 0, 99) : mostly(years, padded(count, 0, 9999), 2)),
  M: monthTexts,
  L: monthTexts,
  d: (count) => numbers(count, 1, 31),
  D: (count) => fc.oneof(numbers(count, 1, 366), numbers(count, 1, 31)),
  H: (count) => numbers(count, 0, 23),
  k: (count) => numbers(count, 1, 24),
  K: (count) => numbers(count, 0, 11),
  h: (count) => numbers(count, 1, 12),
  m: (count) => numbers(count, 0, 59),
  s: (count) => numbers(count, 0, 59),
  S: (count) => fc.oneof(digits(count, count), digits(1, count + 1)),
  a: () => words('AM PM'),
  G: (count) => (count < 4 ? words('AD AD BC') : fc.constantFrom('Anno Domini', 'Before Christ')),
  g: (count) => joined(maybe(fc.constant('-')), padded(count, 0, 70_000)),
  X: offsetTexts,
  x: offsetTexts,
  Z: (count) => (count === 4 ? gmtTexts : offsetTexts(count === 5 ? 5 : 2)),
  O: () => gmtTexts,
  V: () => zoneIds,
  z: zoneTexts,
  v: zoneTexts,
};

const FIELD_GROUPS = [
  'yyyy yyyy yyyy yy y yyy yyyyy yyyyyy',
  'MM MM M MMM MMMM LL L LLL LLLL',
  'dd dd dd d D DD DDD',
  'HH HH H hh h kk k KK K',
  'mm mm m',
  'ss ss s',
  'S SS SSS SSS SSSSSS SSSSSSSSS',
  'a a G GGG GGGG g HH hh K dd DDD MM yyyy',
  'X XX XXX XXXX XXXXX x xx xxx xxxx xxxxx Z ZZZ ZZZZ ZZZZZ O OOOO VV VV z zzz zzzz v vvvv',
  'XXX VV z a',
].map(words);
const ODD_PIECES = words(
  "Y w u e c E F Q q A B n N p T b i { # ] [ ' '' ''' '''' V OO vv aa ddd MMMMM GGGGG yyyyyyy XXXXXX 'S' 'G' 'Y'",
);
const SEPARATORS = fc.constantFrom(
  '',
  '',
  '-',
  '-',
  '/',
  ' ',
  ' ',
  ':',
  '.',
  ', ',
  "'T'",
  "' at '",
  "'o''c'",
  '年',
  'г',
  '0',
  '+',
);

/** Fields of all kinds, now and then out of order, optional or refused. */
export const patterns = fc
  .tuple(
    fc.tuple(...FIELD_GROUPS.map((fields) => fc.tuple(SEPARATORS, mostly(fields, ODD_PIECES, 80), between(0, 99)))),
    fc.oneof(
      fc.subarray([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
      fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], { maxLength: 5 }),
      between(3, 9).map((count) => [...Array(count).keys()]),
    ),
  )
  .map(([pieces, order]) =>
    order.reduceRight((rest, group, i) => {
      const [separator, field, roll] = pieces[group];
      const piece = (i > 0 ? separator : '') + field;
      return roll < 6 ? `[${piece}]${rest}` : roll < 12 ? `[${piece}${rest}]` : piece + rest;
    }, ''),
  );

/** Patterns with no optional section and no field twice. */
export const everydayPatterns = fc
  .tuple(
    fc.tuple(
      ...[
        'yyyy yyyy yy y yyy',
        'MM MM M MMM',
        'dd dd d',
        'HH H hh h',
        'mm m',
        'ss s',
        'S SSS SSSSSSSSS',
        'X xxx O',
      ].map(words),
    ),
    fc.oneof(fc.subarray([0, 1, 2, 3, 4, 5, 6, 7]), fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { maxLength: 4 })),
    fc.array(SEPARATORS, { minLength: 8, maxLength: 8 }),
  )
  .map(([fields, order, separators]) => order.map((i) => fields[i] + separators[i]).join(''))
  .map((pattern) => (pattern.includes('h') ? `${pattern}a` : pattern));

export function textsFor(pattern) {
  const textOf = (piece) => {
    if (piece[0] === "'") return piece.slice(1, -1).replaceAll("''", "'") || "'";
    return FIELD_TEXTS[piece[0]]?.(piece.length) ?? piece.replace(/[[\]]/, '');
  };
  const forms = [pattern, pattern, pattern.replace(/\[[^[\]]*\]/, ''), pattern.split('[')[0]];
  return smudged(
    fc.oneof(...forms.map((form) => joined(...(form.match(/'(?:[^']|'')*'|([A-Za-z])\1*|./gsu) ?? []).map(textOf)))),
  );
}

export const INTERVAL_TYPES = [
  'day',
  'day to hour',
  'day to minute',
  'day to second',
  'hour',
  'hour to minute',
  'hour to second',
  'minute',
  'minute to second',
  'second',
  'year',
  'year to month',
  'month',
];
const LAST_COUNTS = {
  day: 106_751_991,
  hour: 2_562_047_788,
  minute: 153_722_867_280,
  second: 9_223_372_036_854,
  year: 178_956_970,
  month: 2 ** 31 - 1,
};
const INNER_FIELDS = {
  hour: joined(' ', part(0, 23)),
  minute: joined(':', part(0, 59)),
  second: joined(':', part(0, 59)),
  month: joined('-', part(0, 11)),
};

/** Text for an interval with fields such as `day to second`. */
export function intervalTexts(fields) {
  const [first, last = first] = fields.split(' to ');
  const all = Object.keys(LAST_COUNTS);
  const lead = mostly(
    digits(1, 4),
    fc.oneof(
      digits(8, 14),
      between(-1, 1).map((by) => String(LAST_COUNTS[first] + by)),
    ),
    2,
  );
  const inner = all.slice(all.indexOf(first) + 1, all.indexOf(last) + 1).map((field) => INNER_FIELDS[field]);
  const bare = joined(maybe(sign), lead, ...inner, last === 'second' ? maybe(fraction) : '');
  return smudged(fc.oneof(bare, joined('INTERVAL ', maybe(sign), "'", bare, `' ${fields}`)));
}
