// Draws expressions, patterns and rows for them, from a seed. Most are well typed, and some are not.

import fc from 'fast-check';
import { batchesOf } from '../../src/frame/data-frame.js';
import { reconcile } from '../../src/index.js';

const COLUMNS = {
  'b TINYINT': ['0', '1', '-128', '127', '7'],
  'h SMALLINT': ['0', '-1', '32767', '300'],
  'i INT': ['0', '1', '-7', '2147483647', '-2147483648', '16777217', '30'],
  'l BIGINT': ['0', '3', '-1', '9007199254740993', '9223372036854775807', '-9223372036854775808'],
  'f FLOAT': ['0', '-0.0', '0.1', '1.5', '16777216', 'NaN', '3e38'],
  'x DOUBLE': ['0', '-0.0', '0.1', '-2.5', '1e308', 'NaN', '-Infinity', '9007199254740992'],
  'm DECIMAL(5,2)': ['0', '0.10', '-1.25', '999.99', '3'],
  'w DECIMAL(38,10)': ['0', '0.0000000005', '-1.25', '9999999999999999999999999999.9999999999', '3'],
  'u DECIMAL(38,0)': ['0', '7', '-99999999999999999999999999999999999999', '12345678901234567890123456789012345678'],
  's STRING': ['', 'a', 'Ab ', ' 1', '1.5', '7', '2024-02-29', 'true', 'ß😀İ', 'ΟΔΟΣ', 'a%', '\ufffd', 'a\n'],
  'v VARCHAR(3)': ['a', 'a ', '😀', '12'],
  'd DATE': ['2024-02-29', '1970-01-01', '1969-12-31', '2024-03-31', '0001-01-02'],
  't TIMESTAMP': ['2024-02-29 00:00:00Z', '2024-03-31 01:30:00Z', '1969-12-31 23:59:59.5Z', '2024-02-28 23:30:00Z'],
  'z TIMESTAMP_NTZ': ['2024-02-29 00:00:00', '2024-03-31 02:30:00', '1970-01-01 00:00:00.000001'],
  'k BOOLEAN': ['true', 'false'],
  'a ARRAY<INT>': [[], [1, null]],
  'p STRUCT<q: INT, r: STRING>': [
    { q: 1, r: 'a' },
    { q: null, r: null },
  ],
};

export const DRAWN_SCHEMA = ['n INT', ...Object.keys(COLUMNS)].join(', ');

/** A batch of `DRAWN_SCHEMA`, in which `n` numbers the rows. */
export function drawnBatch(seed, count) {
  const cells = Object.entries(COLUMNS).map(([column, values]) => [column[0], fc.constantFrom(...values, null)]);
  const rows = fc.sample(fc.record(Object.fromEntries(cells)), { seed, numRuns: count, unbiased: true });
  return batchesOf(
    reconcile(
      rows.map((row, n) => ({ n, ...row })),
      DRAWN_SCHEMA,
    ).frame,
  )[0];
}

const words = (text) => fc.constantFrom(...text.split(' ').map((word) => word.replaceAll('~', ' ')));
/** A template whose arbitraries are drawn in turn. */
const sql = (texts, ...parts) => fc.tuple(...parts).map((drawn) => String.raw({ raw: texts }, ...drawn));

const { any, condition } = fc.letrec((tie) => {
  const [number, text, time, condition, any] = ['number', 'text', 'time', 'condition', 'any'].map(tie);
  const either = (leaf, ...branches) =>
    fc.oneof(
      { maxDepth: 3, depthIdentifier: 'sql', depthSize: 'max' },
      { weight: branches.length, arbitrary: leaf },
      ...branches,
    );
  const chosen = (result) => [
    sql`CASE WHEN ${condition} THEN ${result} ELSE ${result} END`,
    sql`coalesce(${result}, ${result})`,
  ];
  const comparison = words('= == <> != < <= > >= <=>');
  const compared = (left, right = left) => sql`${left} ${comparison} ${right}`;
  const not = words('~ NOT');
  return {
    any: fc.oneof(number, text, time, sql`(${condition})`),
    number: either(
      words('b h i l f x m w u p.q b i l m w 0 1 -1 2 100 3000000000 0.10 1.25 .5 1e2 2Y 3S 4L 1.5F 7BD NULL'),
      sql`${number} ${words('+ - * / %')} ${number}`,
      sql`(${number} ${words('+ - * / %')} ${number})`,
      sql`(${number} ${words('+ * /')} ${text})`,
      sql`${words('abs - +')}(${number})`,
      sql`length(${any})`,
      sql`size(${words('a')})`,
      sql`${words('year month day hour minute second')}(${time})`,
      sql`datediff(${time}, ${time})`,
      sql`${words('CAST try_cast')}(${any} AS ${words('TINYINT INT BIGINT FLOAT DOUBLE DECIMAL(6,1) DECIMAL(38,20)')})`,
      sql`CASE ${number} WHEN ${number} THEN ${number} WHEN 1 THEN ${number} END`,
      ...chosen(number),
    ),
    text: either(
      words("s s v p.r 'a' '7' '' '1.5' 'it\\'s' '2024-02-29' '😀' NULL"),
      sql`${words('lower upper trim ltrim rtrim')}(${text})`,
      sql`CAST(${any} AS STRING)`,
      sql`concat(${text}, ${any})`,
      sql`substring(${text}, ${words('0 1 2 -1 -9 b')}${words('~ ,1 ,0 ,-1 ,h')})`,
      ...chosen(text),
    ),
    time: either(
      words("d d t z DATE'2024-02-29' TIMESTAMP'2024-02-29~00:00:00' TIMESTAMP_NTZ'2024-03-31~02:30:00'"),
      sql`(${time} ${words('+ -')} ${words("1 h INTERVAL~30~DAYS INTERVAL~'2'~HOUR INTERVAL~'1~day'")})`,
      sql`${time}::${words('DATE TIMESTAMP TIMESTAMP_NTZ')}`,
      sql`to_date(${time})`,
      sql`CAST(${text} AS DATE)`,
      ...chosen(time),
    ),
    condition: either(
      words('k k true FALSE i~>~0 m~<>~0 s~IS~NULL'),
      ...[number, text, time].flatMap((operand) => [
        compared(operand),
        compared(operand, text),
        sql`${operand} ${not} IN (${operand}, ${operand})`,
        sql`${operand} ${not} BETWEEN ${operand} AND ${operand}`,
      ]),
      compared(sql`${time} - ${time}`, words("INTERVAL~1~DAY INTERVAL~'90'~MINUTE")),
      sql`${number} IN (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11${words('~ ,NULL ,0.1')})`,
      sql`${condition} ${words('AND OR')} ${condition}`,
      sql`(${condition} ${words('AND OR')} ${condition})`,
      sql`NOT ${condition}`,
      sql`(${condition}) IS ${not} ${words('TRUE FALSE UNKNOWN')}`,
      sql`${any} IS ${not} ${words('NULL DISTINCT~FROM~7')}`,
      sql`${any} ${not} ${words('LIKE ILIKE')} ${words("'a%' '_' '%.%' 'a\\%' '_😀%' 'a!%'~ESCAPE~'!' 'A_'")}`,
      sql`${text} RLIKE ${words("'^a$' r'\\d' '(?i)AB'")}`,
    ),
  };
});

export const drawnExpressions = (seed, count) => [
  ...new Set(fc.sample(fc.oneof(any, condition), { seed, numRuns: count, unbiased: true })),
];

const PATTERN_PARTS =
  String.raw`a a b A k é 😀 1 - ] } . . ^ $ $ | | ( ) (a|b) (?:a|$) (^|b) (?i) (?s) (?-i) (?i:k) (?<n>a) * + ? *? {2} {1,2}
  {0,} { [ [ ] [^ [a-c] [^a] []a] [a-] [\d-a] [a[bc]] [^a[b]] [Z-a] [^\S] [\w&a] \d \D \s \S \w \W \h \H \v \V \A \z \Z \n \r \t \. \$ \- \x41
  \x{1F600} \u00e9 \ud83d\ude00 \0101 \cJ \Qa.\E \Q \p{L} \pL \P{L} \p{Lu} [^\p{Nd}] \p{Alpha} \p{Punct} \P{Space} \b \1 (?=a) ++ &&`.split(
    /\s+/,
  );
const TEXT_PARTS = [...'aaabAkK\u212aéÉ😀1٣-]}.$&_Z \t\n\n\r\v\u0085\u00a0\u2028', '\r\n'];

const joined = (parts, maxLength) => fc.array(fc.constantFrom(...parts), { maxLength }).map((drawn) => drawn.join(''));

export const drawnPatterns = (seed, numRuns) => [
  ...new Set(fc.sample(joined(PATTERN_PARTS, 5), { seed, numRuns, unbiased: true })),
];
export const drawnTexts = (seed, numRuns) => [
  ...new Set([
    ...TEXT_PARTS,
    'a\n',
    'a\r\n',
    'a\n\n',
    ...fc.sample(joined(TEXT_PARTS, 4), { seed, numRuns, unbiased: true }),
  ]),
];
