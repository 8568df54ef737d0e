import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteSink } from '../../../src/scalars/byte-sink.js';
import { viewOf } from '../../../src/scalars/bytes.js';
import { eightDigits, fourDigits } from '../../../src/scalars/digit-words.js';
import { writeInteger, writeLong } from '../../../src/scalars/numbers/write-integer.js';
import { decodeUtf8 } from '../../../src/scalars/utf8.js';
import { LONG } from '../../../src/types/nodes.js';
import { cells } from '../../support/arbitraries.js';

test('a long is written from its two words, next to a multiple of a billion too', () => {
  const nearBillions = fc
    .tuple(cells(LONG, false), fc.bigInt({ min: -2n, max: 2n }))
    .map(([value, step]) => BigInt.asIntN(64, value - (value % 10n ** 9n) + step));
  const property = fc.property(fc.oneof(cells(LONG, false), nearBillions), (value) => {
    const sink = new ByteSink(0);
    writeLong(sink, ...new Int32Array(BigInt64Array.of(value).buffer));
    expect(decodeUtf8(sink.written())).toBe(String(value));
  });
  fc.assert(property, { numRuns: 1000 });
});

test('an int is written as a long is', () => {
  const property = fc.property(fc.oneof(fc.integer(), fc.integer({ min: -10_001, max: 10_001 })), (value) => {
    const sink = new ByteSink(0);
    writeInteger(sink, value);
    expect(decodeUtf8(sink.written())).toBe(String(value));
  });
  fc.assert(property, { numRuns: 1000, examples: [[-(2 ** 31)], [10 ** 8], [10 ** 8 - 1], [0]] });
});

test('four or eight digits at a time are refused for any other byte in any place, and for none before them', () => {
  const wrong = [];
  for (let byte = 0; byte < 256; byte++)
    for (let place = 0; place < 8; place++) {
      const bytes = new TextEncoder().encode('12345678').with(place, byte);
      const isDigit = byte >= 0x30 && byte <= 0x39;
      if (eightDigits(viewOf(bytes), 8, 8) !== (isDigit ? Number(decodeUtf8(bytes)) : -1)) wrong.push([byte, place]);
      if (eightDigits(viewOf(bytes), 8, 7 - place) !== Number(decodeUtf8(bytes, place + 1))) wrong.push([byte, place]);
      if (fourDigits(viewOf(bytes), 8, 8) !== eightDigits(viewOf(bytes), 8, 4)) wrong.push([byte, place]);
    }
  expect(wrong).toEqual([]);
});
