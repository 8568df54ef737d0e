import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cellsOf } from '../../src/columns/cells.js';
import { jsonOf } from '../../src/columns/json-text.js';
import { batchesOf } from '../../src/frame/data-frame.js';
import { createDataFrame, plan, reconcile } from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const INVALID = Symbol('invalid');

/** Each value as JSON, read alone under the keys. */
function read(type, keys, value) {
  const { frame, rejects } = reconcile([{ v: value }], `v ${type}`, { onInvalid: 'reject', columns: { v: keys } });
  return rejects.length > 0 ? INVALID : cellsOf(jsonOf(batchesOf(frame)[0].children[0]))[0];
}

const counts = (values, type, keys) => {
  const { columns } = reconcile(
    values.map((v) => ({ v })),
    `v ${type}`,
    { onInvalid: 'reject', columns: { v: keys } },
  ).report;
  return Object.fromEntries(Object.entries(columns.v).filter(([, count]) => count > 0));
};

const MONEY = { symbols: ['$', 'US$', 'Fr.', 'm2'], accounting: true, groupSeparator: ',' };
const WORDS = { trueValues: ['ja', 'Sí'], falseValues: ['nein', 2] };

describe.each([
  [
    'CHAR(2)',
    { trim: true, nullValues: ['n/a'] },
    [
      ['\u00a0DE\t', '"DE"'],
      [' n/a ', null],
      ['\u3000', null],
      ['D E', INVALID],
    ],
  ],
  [
    'DECIMAL(9,2)',
    MONEY,
    [
      ['$1,234.50', '1234.50'],
      ['US$ 5', '5.00'],
      ['-$12', '-12.00'],
      ['$-12', '-12.00'],
      ['($7.25)', '-7.25'],
      ['$ (7.25)', '-7.25'],
      ['3.10-', '-3.10'],
      ['−2', '-2.00'],
      ['Fr.5', '5.00'],
      ['35m2', '35.00'],
      [0.5, '0.50'],
      ...['$12,50', '€9', '$$5', '(5', '5)', '(-5)', '-5-', '--5', '$', '()', '5$5'].map((text) => [text, INVALID]),
    ],
  ],
  [
    'INT',
    { symbols: ['$'] },
    [
      ['(5)', INVALID],
      ['5-', INVALID],
    ],
  ],
  [
    'DOUBLE',
    { percent: true },
    [
      ['7.1 %', '0.071'],
      ['-.5%', '-0.005'],
      ['1e2%', '1.0'],
      [0.12, '0.12'],
      ['0.5', INVALID],
      ['.%', INVALID],
    ],
  ],
  ['DECIMAL(5,4)', { percent: true, accounting: true, decimalSeparator: ',' }, [['(12,5 %)', '-0.1250']]],
  [
    'DECIMAL(9,4)',
    { format: ['99', '9,999.99'], ...MONEY, percent: true },
    [
      ['(1,234.50%)', '-12.3450'],
      ['7%', '0.0700'],
      ['123456%', INVALID],
    ],
  ],
  [
    'DATE',
    { format: ['dd/MM/yyyy', 'MM/dd/yyyy'] },
    [
      ['03/05/2024', '"2024-05-03"'],
      ['03/25/2024', '"2024-03-25"'],
      ['2024-03-04', INVALID],
    ],
  ],
  [
    'TIMESTAMP',
    { epoch: 'millis' },
    [
      [1768298400123, '"2026-01-13T10:00:00.123Z"'],
      ['-1', '"1969-12-31T23:59:59.999Z"'],
      ['1.7682984E12', '"2026-01-13T10:00:00Z"'],
      ['2026-01-13 10:00:00', '"2026-01-13T10:00:00Z"'],
      ['1768298400123456', INVALID],
      [Number.NaN, INVALID],
    ],
  ],
  [
    'TIMESTAMP',
    { epoch: 'seconds' },
    [
      [1768298400.123, '"2026-01-13T10:00:00.123Z"'],
      ['9000000000.000001', '"2255-03-14T16:00:00.000001Z"'],
    ],
  ],
  ['TIMESTAMP_NTZ', { epoch: 'seconds', timeZone: 'Asia/Tokyo' }, [[0, '"1970-01-01T09:00:00"']]],
  ['TIMESTAMP', { epoch: 'excel', timeZone: 'Asia/Tokyo' }, [['45366.5729166667', '"2024-03-15T04:45:00Z"']]],
  [
    'DATE',
    { epoch: 'excel' },
    [
      [1, '"1900-01-01"'],
      [59, '"1900-02-28"'],
      [60, INVALID],
      [61, '"1900-03-01"'],
      ['45366.9999999999', '"2024-03-16"'],
      [0, INVALID],
    ],
  ],
  [
    'TIMESTAMP_NTZ',
    { epoch: 'days', decimalSeparator: ',' },
    [
      ['-0,25', '"1969-12-31T18:00:00"'],
      [19797, '"2024-03-15T00:00:00"'],
    ],
  ],
  [
    'BOOLEAN',
    WORDS,
    [
      ['JA', 'true'],
      ['sÍ', 'true'],
      [' nEin', 'false'],
      ['2', 'false'],
      [true, 'true'],
      ['true', INVALID],
      ['j', INVALID],
    ],
  ],
  [
    'BOOLEAN',
    { trueValues: ['n'] },
    [
      ['N', 'true'],
      ['no', 'false'],
      ['yes', INVALID],
    ],
  ],
  [
    'BINARY',
    { parse: 'base64' },
    [
      ['aGk=', '"aGk="'],
      ['aG\nk', '"aGk="'],
      [Uint8Array.of(255), '"/w=="'],
      ['a', INVALID],
      ['aGk=a', INVALID],
    ],
  ],
  [
    'BINARY',
    { parse: 'hex' },
    [
      ['68f9', '"aPk="'],
      ['F', '"Dw=="'],
      ['0x68', INVALID],
    ],
  ],
  [
    'ARRAY<INT>',
    { split: '||', trim: true, symbols: ['$'] },
    [
      ['1|| $2 ||', '[1,2,null]'],
      [' ', null],
      [[1, '2'], '[1,2]'],
      [5, '[5]'],
      ['1|2', INVALID],
    ],
  ],
  [
    'ARRAY<STRING>',
    { split: ',' },
    [
      ['', '[]'],
      ['a,,', '["a","",""]'],
      ['["a"', '["[\\"a\\""]'],
    ],
  ],
  ['ARRAY<STRUCT<a: INT>>', { split: ';', parse: 'json' }, [['{"a":1};{"A":"2"}', '[{"a":1},{"a":2}]']]],
  [
    'STRUCT<id: BIGINT, m: MAP<STRING, DATE>>',
    { parse: 'json' },
    [
      ['{"id": 9007199254740993}', '{"id":9007199254740993,"m":null}'],
      [{ id: 1 }, '{"id":1,"m":null}'],
      ['null', null],
      ...['{', '', '[]', '{"id": 1} 2', '{"id": 1, "id": 2}', '{"m": {"k": 19782}}'].map((text) => [text, INVALID]),
    ],
  ],
  [
    'VARIANT',
    { parse: 'json' },
    [
      ['{"a": [1]}', '{"a":[1]}'],
      ['a', INVALID],
    ],
  ],
  [
    'INT NOT NULL',
    { ifNull: 0, nullValues: ['NA'] },
    [
      [null, '0'],
      ['NA', '0'],
      ['3', '3'],
      ['x', INVALID],
    ],
  ],
  ['ARRAY<INT>', { ifNull: [], split: ',' }, [[null, '[]']]],
  ['INT', { ifNull: 0, min: 1 }, [[null, INVALID]]],
])('%s with %j', (type, keys, cases) => {
  test('reads each value', () => {
    expect(cases.map(([value]) => [value, read(type, keys, value)])).toEqual(cases);
  });
});

test('a count from an epoch is exact, as text and as a long', () => {
  const micros = fc.bigInt({ min: -(9n * 10n ** 15n), max: 9n * 10n ** 15n });
  fc.assert(
    fc.property(micros, fc.bigInt({ min: 0n, max: 999n }), (whole, rest) => {
      for (const v of [whole * 1000n + rest, String(whole * 1000n + rest)]) {
        const { frame, report } = reconcile([{ v }], 'v TIMESTAMP', { columns: { v: { epoch: 'nanos' } } });
        expect([cellsOf(batchesOf(frame)[0].children[0])[0], report.columns.v.lost]).toEqual([
          whole,
          Number(rest > 0n),
        ]);
      }
    }),
  );
});

test('any text is read or found invalid, and its neighbours make no difference', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0129.,e-+()%$ −\u00a0|=aé{}[]":\\'), maxLength: 8 });
  const readers = [
    ['DOUBLE', { ...MONEY, percent: true }],
    ['DECIMAL(9,2)', MONEY],
    ['TIMESTAMP', { epoch: 'days' }],
    ['BINARY', { parse: 'base64' }],
    ['BINARY', { parse: 'hex' }],
    ['ARRAY<STRING>', { split: '||', trim: true }],
    ['ARRAY<INT>', { parse: 'json' }],
  ];
  fc.assert(
    fc.property(fc.array(text, { minLength: 2, maxLength: 6 }), fc.constantFrom(...readers), (texts, [type, keys]) => {
      const { frame } = reconcile(
        texts.map((v) => ({ v })),
        `v ${type}`,
        { onInvalid: 'reject', columns: { v: keys } },
      );
      const alone = texts.map((each) => read(type, keys, each)).filter((json) => json !== INVALID);
      expect(batchesOf(frame).flatMap((batch) => cellsOf(jsonOf(batch.children[0])))).toEqual(alone);
    }),
  );
});

test('each change is counted once, and an invalid value is not replaced', () => {
  expect(counts([' a', 'b', ' ', ' NA', null], 'STRING', { trim: true, nullValues: ['NA'], ifNull: '?' })).toEqual({
    trimmed: 1,
    markedNull: 2,
    replaced: 3,
  });
  expect(counts(['x', null], 'INT', { ifNull: 0, onInvalid: 'null' })).toEqual({ invalid: 1, nulled: 1, replaced: 1 });
  expect(counts(['45366.5', '45366'], 'DATE', { epoch: 'excel' })).toEqual({ lost: 1 });
});

test.each([
  ['STRING', { trim: true }, 'keep lossy trim'],
  ['INT NOT NULL', { ifNull: 0 }, 'cast lossy if null 0'],
  ['BINARY', { parse: 'hex' }, 'parse checked parse "hex"'],
  ['DATE', { epoch: 'days' }, 'parse lossy epoch "days"'],
  ['ARRAY<STRING>', { split: '|' }, 'nest exact split "|"'],
  ['ARRAY<STRING>', { parse: 'json' }, 'nest checked parse "json"'],
])('the plan shows %s with %j', (type, keys, shown) => {
  const [{ action, grade, notes }] = plan('v STRING', `v ${type}`, { columns: { v: keys } }).steps;
  expect([action, grade, ...notes].join(' ')).toBe(shown);
});

test('text settings are moot for a source that is typed', () => {
  const schema = 'n DOUBLE, b BOOLEAN, d DATE, l ARRAY<INT>, s STRUCT<a: INT>';
  const frame = createDataFrame([{ n: 12, b: false, d: '2024-01-02', l: [1], s: { a: 1 } }], schema);
  const columns = {
    n: { percent: true },
    b: WORDS,
    d: { epoch: 'excel', format: ['d', 'M'] },
    l: { split: '|' },
    s: { parse: 'json' },
  };
  expect(reconcile(frame, schema, { trim: true, columns }).frame.collect()).toEqual(frame.collect());
});

test.each([
  ['DATE', { symbols: ['$'] }, '`symbols` reads numbers, not DATE'],
  ['INT', { epoch: 'days' }, '`epoch` reads dates and timestamps'],
  ['STRING', { trueValues: ['ja'] }, '`trueValues` reads booleans'],
  ['STRING', { parse: 'json' }, 'reads a struct, array, map or variant'],
  ['STRUCT<b: BINARY>', { parse: 'hex' }, '`parse: hex` reads binary'],
  ['STRING', { split: ',' }, '`split` makes an array'],
  ['BOOLEAN', { trueValues: ['X'], falseValues: ['x'] }, '"x" is in both'],
  ['INT', { ifNull: 1.5 }, 'its `ifNull` does not fit'],
  ['INT', { required: true, default: 1 }, 'could never apply'],
  ['INT', { symbols: ['5'] }, 'does not start as a number does'],
  ['DATE', { format: [] }, 'a list that is not empty'],
])('%s with %j is refused', (type, keys, words) => {
  expect(errorOf(() => plan('v STRING', `v ${type}`, { columns: { v: keys } })).message).toContain(words);
});

test.each([
  ['a|b', 'ARRAY<STRING>', '`split`'],
  ['{}', 'STRUCT<a: INT>', '`parse`'],
  [19797, 'DATE', '`epoch`'],
  ['ja', 'BOOLEAN', '`trueValues`'],
  [' DE', 'CHAR(2)', '`trim`'],
])('the error for %j as %s names %s', (v, type, key) => {
  expect(errorOf(() => reconcile([{ v }], `v ${type}`)).message).toContain(key);
});
