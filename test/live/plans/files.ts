// A folder of parts in every format that runs on Spark, each dirty in its own ways.

import { gzipSync } from 'node:zlib';

export const CONTRACT = {
  schema: [
    'id BIGINT NOT NULL',
    'price DECIMAL(9,2)',
    'day DATE',
    "`it's $\x7bx}` VARCHAR(12)",
    'tags ARRAY<INT>',
    'owner STRUCT<name: STRING NOT NULL, scores: MAP<STRING, DOUBLE>>',
    'region STRING',
  ].join(', '),
  extra: 'rescue',
  nullValues: ['NA'],
};

const lines = (...items) => `${items.join('\n')}\n`;
const HEADER = "id,price,day,it's $\x7bx},other";
const filler = Array.from({ length: 400 }, (_, n) => `${n % 97 === 50 ? 'x' : 100 + n},${n}.255,2024-01-02,some text,`);

export const PARTS = {
  'in/region=north/plain [1].csv': lines(
    `\ufeff${HEADER}`,
    '1,1.50,2024-01-02,"a, ""b""",x',
    '2.0,"",NA,"",',
    '',
    '3,abc,2024-02-30,far too long for it,x',
    '4,1.005,2024-01-02 10:00:00,"Big" Joe,ü',
    '5,1,2024-01-02',
    '6,1,2024-01-02,a,b,c',
    '7,1,2024-01-02,"a"b"c",x',
    ',1,2024-01-02,a,x',
    ...filler,
  ),
  'in/region=south%2Feast/spanning.csv.gz': gzipSync(
    [
      'Exported on a "Monday',
      HEADER.replaceAll(',', ';'),
      '11;1.234,50;27.10.2020;"two\r\nlines";',
      '12;7,25;28.10.2020;a;',
      'x;7,25;29.10.2020;"";"\n"',
      '14;7,25;30.10.2020;"never closed;',
      '15;2,5;31.10.2020;last;z',
    ].join('\r\n'),
  ),
  'in/region=__HIVE_DEFAULT_PARTITION__/objects.jsonl': lines(
    '{"id": 9007199254740993, "price": 1.10, "tags": [1, "2", null], "owner": {"name": "a\\"\\u00e9", "scores": {"k": 1e3}}}',
    '{"id": 22, "price": NaN, "day": 19782, "tags": "none"}',
    '',
    '{"id": 23, "other": {"a": [1.50, {"b": "}"}]}, "owner": {"name": "b", "age": 7, "scores": {}}, "tags": []},',
    '{"id": 24, "owner": {"scores": null}, "tags": [1.5]}',
    '{"id": 25, "price": ',
    '{"id": 26, "day": "2024-01-02", "owner": null, "price": "NA"}',
    '{"id": 27,}',
    '{"id": 28, "owner": {"name": null, "scores": [1]}, "other": [NaN], "price": "1.5"}',
    '{"id": 29, "owner": 5, "tags": [[1], {"a": 2}], "other": true}',
    '17',
  ),
};

/** Rows and their schema, to be stored as Parquet. */
export const TYPED = {
  schema: 'id DOUBLE, price DOUBLE, day TIMESTAMP, tags ARRAY<BIGINT>, other BINARY',
  text: lines(
    '{"id": 31, "price": 0.1, "day": "2024-01-02T00:00:00Z", "tags": [1], "other": "/wA="}',
    '{"id": 32.5, "price": 0.125, "day": "2024-01-02T00:00:00.000001Z"}',
    '{"id": 1e30, "price": "NaN", "tags": [1, 3000000000]}',
  ),
};
