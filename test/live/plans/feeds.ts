// Cases for the keys that find and read values. The texts are put together from parts, so each seed draws other ones.

import { parseSchema, parseType } from '../../../src/types/parse.js';
import { chance, fanOut, pick, some, ZONES } from './cases.js';

const STRING = parseType('string');
const times = (count, make) => Array.from({ length: count }, make);
const join = (...lists) => lists.map(pick).join('');
const typed = (targets) => targets.map(([type, settings]) => [parseType(type), settings]);
const POLICY = { onInvalid: 'null', onLoss: 'warn' };

const GAPS = ['', '', '', '', ' ', '\u00a0', '\t', '\u3000'];
const SYMBOLS = ['$', 'US$', '€', 'Fr.', 'm2', '|'];

function amounts() {
  const before = ['', '', '', '-', '+', '(', '−', ...SYMBOLS];
  const after = ['', '', '', '', '-', ')', '−', ...SYMBOLS];
  const digits = ['0', '5', '12', '200', '7.25', '.5', '1,234.50', '1.234,5', '12,50', '1e2', '0.005', '', '.', 'NaN'];
  const wild = () => join(GAPS, before, GAPS, before, digits, GAPS, ['', '%'], after, GAPS, after, GAPS);
  const tame = () =>
    pick(['#', '-#', '(#)', '#-', '$#', '($#)', '$ (#)', '-€ #', '# m2', '−#']).replace(
      '#',
      join(digits, ['', '', '%']),
    );
  const keys = { symbols: SYMBOLS, accounting: true };
  return fanOut(
    'numbers among symbols and signs',
    STRING,
    [null, ...times(150, wild), ...times(150, tame)],
    typed([
      ['decimal(9,2)', { ...keys, groupSeparator: ',' }],
      ['decimal(9,2)', { ...keys, decimalSeparator: ',', groupSeparator: '.', percent: true }],
      ['double', { percent: true, trim: true }],
      ['int', { ...keys, percent: chance(50), ifNull: -1 }],
      ['double', { symbols: some(SYMBOLS, 2) }],
      ['decimal(9,3)', { ...keys, format: ['99', '9,999.99'], percent: chance(50) }],
    ]),
    POLICY,
  );
}

const EPOCHS = ['seconds', 'millis', 'micros', 'nanos', 'days', 'excel'];
const TIME_TYPES = ['date', 'timestamp', 'timestamp_ntz'];
const COUNTS = [
  '0',
  '1',
  '59',
  '60',
  '61',
  '45366',
  '44269',
  '2958465',
  '2958466',
  '1768298400',
  '253402300799',
  '253402300800',
  '1768298400123',
  '1768298400123456',
  '1768298400123456789',
];
const counting = () => EPOCHS.map((epoch) => [pick(TIME_TYPES), { epoch, timeZone: pick(ZONES) }]);

function epochs() {
  const fractions = [
    '',
    '',
    '',
    '.',
    '.5',
    '.1',
    '.5729166667',
    '.0000005',
    '.9999999999',
    ',25',
    'e2',
    '.5E-3',
    'e99999999999',
  ];
  const texts = times(200, () => join(['', '', '', '-', '+', ' '], COUNTS, fractions));
  const others = [null, '', 'soon', '2024-03-16', '2026-01-13T10:00:00Z', '03/05/2024', ' 4.3.2024 ', '13/13/2024'];
  const numbers = (type, values) =>
    fanOut(`${type} from an epoch`, parseType(type), [null, ...values], typed(counting()), POLICY);
  return [
    fanOut(
      'text from an epoch, and by lists of formats',
      STRING,
      [...texts, ...others],
      typed([
        ...counting(),
        ['date', { epoch: 'excel', format: ['yyyy-MM-dd', 'MM/dd/yyyy'], decimalSeparator: ',' }],
        [pick(TIME_TYPES), { format: ['MM/dd/yyyy', 'd.M.yyyy', "yyyy-MM-dd'T'HH:mm:ssX"], trim: true }],
      ]),
      POLICY,
    ),
    chance(50)
      ? numbers(
          'long',
          COUNTS.flatMap((count) => [BigInt(count), -BigInt(count)]),
        )
      : numbers('double', [...COUNTS.map(Number), 45366.5729166667, 1768298400.123, -0.1, 1e-9, 1e300, Number.NaN]),
  ];
}

function wordsAndLists() {
  const parts = [
    'ja',
    'JA',
    'nEin',
    'Sí',
    'SÍ',
    'true',
    'n',
    '0',
    '1',
    '27',
    'n/a',
    '',
    'aGk=',
    'aGk',
    'aQ= =',
    'a Gk=',
    'a',
    '6869',
    'fF0',
    '=',
  ];
  const texts = times(200, () =>
    join(GAPS, parts, chance(40) ? ['|', '|', ';;'].map((mark) => mark + join(GAPS, parts)) : [''], GAPS),
  );
  return fanOut(
    'words, bytes and lists',
    STRING,
    [null, ...parts, ...texts],
    typed([
      ['boolean', { trueValues: ['ja', 'sí'], falseValues: ['nein'], trim: true, ifNull: false }],
      ['boolean', { trueValues: ['n', 'ja'] }],
      ['varchar(4)', { trim: true, nullValues: ['n/a'], ifNull: '?' }],
      ['binary', { parse: 'base64' }],
      ['binary', { parse: 'hex', trim: true }],
      ['array<int>', { split: '|', trim: true, nullValues: ['n/a'], ifNull: [] }],
      ['array<string>', { split: ';;' }],
      ['array<binary>', { split: '|', parse: 'base64' }],
    ]),
    POLICY,
  );
}

function jsonCells() {
  const values = {
    id: ['1', '9007199254740993', '"7"', '1.50', 'null', '[1]', 'NaN'],
    ID: ['1', '2'],
    on: ['"2024-01-02"', '19000', '"x\\u00e9\\n"', 'null'],
    tags: ['[]', '[1, "2", null]', '[{"a": "]"}]', '"1|2"', '{}'],
    m: ['{"k": 1}', '{"k": 1, "k": 2}', '{}', '3'],
    b: ['"aGk="', '"aGk"', '1'],
    user: ['{"name": "a", "age": 7}', '{}', 'null', '5'],
    other: ['1', 'null', '{"x": [true]}'],
  };
  const object = () =>
    `{${some(Object.keys(values), pick([0, 1, 2, 3, 4]))
      .map((key) => `"${key}":${pick(['', ' '])}${pick(values[key])}`)
      .join(', ')}}`;
  const broken = [
    '',
    'null',
    '5',
    '[]',
    '{',
    '{"id": 1} x',
    '{"id": 1},{"id": 2}',
    "{'id': 1}",
    '{"id": 01}',
    '{"id": 1,}',
    '1],[2',
    ' {"id": 3}\n',
    '{"id": 1, "id": 1}',
    '{"id": "\t"}',
  ];
  const extra = pick(['drop', 'rescue', 'fail']);
  return {
    name: `JSON in cells, with extra: ${extra}`,
    source: parseSchema('meta STRING, top INT'),
    target: parseSchema(
      'meta STRUCT<id: BIGINT, `on`: DATE, tags: ARRAY<INT>, m: MAP<STRING, INT>, b: BINARY, name: STRING, n: INT>',
    ),
    policy: {
      ...POLICY,
      extra,
      columns: {
        meta: { parse: 'json' },
        'meta.id': { default: 0 },
        'meta.tags': chance(50) ? { split: '|' } : {},
        'meta.name': { from: 'meta.user.name', ifNull: 'nobody' },
        'meta.n': { from: 'top' },
      },
    },
    rows: [null, ...broken, ...times(120, object)].map((text, top) => [text, top]),
  };
}

function reshaping(missing) {
  const maybe = (value) => (chance(20) ? null : value);
  const text = () => maybe(pick(['1', ' 2 ', 'x', '']));
  const item = () => maybe([text(), maybe([text(), text()])]);
  const extra = pick(['drop', 'rescue']);
  return {
    name: `aliases and paths, with missing: ${missing} and extra: ${extra}`,
    source: parseSchema(
      'Betrag STRING, Summe STRING, zip STRING, user STRUCT<id: STRING, geo: STRUCT<lat: STRING, lon: STRING>, x: STRING>, items ARRAY<STRUCT<sku: STRING, p: STRUCT<a: STRING, b: STRING>>>',
    ),
    target: parseSchema(
      'amount INT, user_id INT, address STRUCT<zip: INT, lat: INT, town: STRING>, items ARRAY<STRUCT<sku: STRING, a: INT, buyer: INT, code: STRUCT<zip: STRING>>>',
    ),
    policy: {
      ...POLICY,
      missing,
      extra,
      trim: true,
      columns: {
        amount: { from: ['Total', 'Betrag', 'Summe'], ifNull: 0 },
        user_id: { from: 'user.id', required: true },
        'address.zip': { from: 'zip', min: 2 },
        'address.lat': { from: ['user.geo.lat', 'Summe'] },
        'items.a': { from: 'items.p.a', default: 9 },
        'items.buyer': { from: 'user.id' },
        'items.code.zip': { from: 'zip' },
      },
    },
    rows: times(60, () => [
      text(),
      text(),
      text(),
      maybe([text(), maybe([text(), text()]), text()]),
      maybe(times(pick([0, 1, 3]), item)),
    ]),
  };
}

export function feedCases() {
  return [amounts(), ...epochs(), wordsAndLists(), jsonCells(), reshaping(pick(['null', 'row']))];
}

/** Events and a vendor's file under one contract, for the keys that depend on how a file is read. */
export const FEED = {
  'contract.json': JSON.stringify({
    schema:
      'id INT NOT NULL, cur STRING, at TIMESTAMP, share DOUBLE, ok BOOLEAN, tags ARRAY<INT>, uid INT, meta STRUCT<k: INT>, place STRUCT<zip: STRING>',
    missing: 'row',
    extra: 'rescue',
    columns: {
      id: { from: ['Nr', 'id'] },
      cur: { default: 'EUR', trim: true },
      at: { epoch: 'seconds' },
      share: { percent: true, ifNull: 0 },
      ok: { trueValues: ['ja'], falseValues: ['nein'] },
      tags: { split: '|' },
      uid: { from: 'user.id' },
      meta: { parse: 'json' },
      'place.zip': { from: 'zip' },
    },
  }),
  'in/events.jsonl': [
    '{"id": 1, "at": 19782, "share": 0.5, "ok": true, "tags": [1, "2"], "user": {"id": 7, "name": "a"}}',
    '{"Nr": 2, "id": 9, "cur": null, "at": "1.5", "share": "5%", "ok": "JA", "tags": "3|4", "meta": "{\\"k\\": 1, \\"x\\": 2}"}',
    '{"id": 3, "cur": " USD ", "user": null, "meta": {"k": "5"}, "zip": "01067", "share": null, "other": 1}',
    '{"id": 4, "place": {"zip": "1"}, "at": "2024-01-02"}',
    '{"cur": "GBP"}',
    '{"id": 6, "user": 5, "tags": {"a": 1}, "meta": "{", "ok": "true"}',
    'null',
  ].join('\n'),
  'in/vendor.csv':
    'Nr,at,share,ok,tags,meta,zip\n11,0,1 %,nein,1|2,"{""k"":1}",01067\n12,,"",,"","",\nx,1e20,5,?,a,[],1\n',
};
