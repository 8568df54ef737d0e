import { expect, test } from 'vitest';
import { cellsOf, columnOfCells } from '../../src/columns/cells.js';
import { jsonOf } from '../../src/columns/json-text.js';
import { parseType } from '../../src/types/parse.js';

const bytes = (...values) => Uint8Array.from(values);

test.each([
  ['VOID', [null], [null]],
  ['BOOLEAN', [true, null, false], ['true', null, 'false']],
  ['TINYINT', [-128], ['-128']],
  ['BIGINT', [2n ** 63n - 1n], ['9223372036854775807']],
  ['DECIMAL(38,8)', [1n, 1n - 10n ** 38n], ['0.00000001', `-${'9'.repeat(30)}.99999999`]],
  ['FLOAT', [0.1, -Infinity], ['0.1', '"-Infinity"']],
  ['DOUBLE', [1, -0, 1e10, Number.NaN], ['1.0', '-0.0', '1.0E10', '"NaN"']],
  ['STRING', ['', 'é"\\\n\0/', bytes(0x61, 0xff)], ['""', '"é\\"\\\\\\n\\u0000/"', '"a\ufffd"']],
  ['BINARY', [bytes(), bytes(0, 255)], ['""', '"AP8="']],
  ['DATE', [-1], ['"1969-12-31"']],
  ['TIMESTAMP', [1n], ['"1970-01-01T00:00:00.000001Z"']],
  ['TIMESTAMP_NTZ', [0n], ['"1970-01-01T00:00:00"']],
  ['INTERVAL DAY TO SECOND', [93_784_500_000n], [`"INTERVAL '1 02:03:04.5' DAY TO SECOND"`]],
  ['INTERVAL YEAR TO MONTH', [-14], [`"INTERVAL '-1-2' YEAR TO MONTH"`]],
  ['ARRAY<INT>', [[], [1, null]], ['[]', '[1,null]']],
  ['STRUCT<`a"`: INT, b: STRUCT<>>', [[null, []]], ['{"a\\"":null,"b":{}}']],
  [
    'MAP<INT, DATE>',
    [
      [
        [1, 0],
        [2, null],
      ],
    ],
    ['{"1":"1970-01-01","2":null}'],
  ],
  ['MAP<ARRAY<STRING>, INT>', [[[['k'], 1]]], ['{"[\\"k\\"]":1}']],
])('%s is written as JSON', (type, cells, texts) => {
  expect(cellsOf(jsonOf(columnOfCells(parseType(type), cells)))).toEqual(texts);
});

test('bytes that are UTF-8 only when joined across rows are replaced', () => {
  const column = columnOfCells(parseType('STRING'), [bytes(0xc3), bytes(0xa9)]);
  expect(Array.from(jsonOf(column).data)).toEqual([...Buffer.from('"\ufffd""\ufffd"')]);
});
