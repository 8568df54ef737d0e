import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/errors/limits.js';
import { cutBlocks } from '../../../src/formats/text/blocks.js';
import { parseInOrder } from '../../../src/formats/text/records.js';
import { firstInvalidUtf8, skipUtf8 } from '../../../src/scalars/utf8.js';
import { inChunks } from '../../support/streams.js';

const texts = fc
  .array(fc.constantFrom('a', 'some words here', '\n', '\r\n', '\r', 'é', '🎿'), { size: 'medium' })
  .map((parts) => parts.join(''));

test('blocks own their buffers, and split no character and no CRLF', async () => {
  await fc.assert(
    fc.asyncProperty(
      texts,
      fc.integer({ min: 1, max: 30 }),
      fc.integer({ min: 8, max: 40 }),
      async (text, size, blockBytes) => {
        const blocks = [];
        for await (const block of cutBlocks(inChunks(text, [size]), blockBytes))
          blocks.push(structuredClone(block, { transfer: [block.bytes.buffer] }));
        const parts = blocks.map(({ bytes }) => Buffer.from(bytes).toString());
        expect(parts.join('')).toBe(text);
        expect(parts.join('|')).not.toContain('\r|\n');
        expect(parts.slice(0, -1).filter((part) => part.includes('\n') && !part.endsWith('\n'))).toEqual([]);
        expect(blocks.findIndex(({ isLast }) => isLast)).toBe(blocks.length - 1);
      },
    ),
  );
});

test('the quick check of UTF-8 agrees with the plain one', () => {
  fc.assert(
    fc.property(texts, fc.uint8Array({ maxLength: 3 }), texts, (...parts) => {
      const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
      const invalid = firstInvalidUtf8(bytes);
      expect(skipUtf8(bytes)).toBe(invalid < 0 ? bytes.length : invalid);
    }),
  );
});

test('a record that never ends is refused at the limit, after few tries', async () => {
  const bytes = Buffer.alloc(2 ** 20, '7,"open\n');
  let [given, tries] = [0, 0];
  async function* blocks() {
    for (; ; given += bytes.length) yield { bytes, isLast: false };
  }
  const parse = () => {
    tries++;
    return { consumed: 0, lineCount: 0 };
  };
  await expect(parseInOrder({ firstLine: 12, blocks: blocks() }, parse).next()).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('line 12: the record that starts "7,\\"open" does not end'),
  });
  expect(given).toBeLessThanOrEqual(LIMITS.recordBytes + 2 * bytes.length);
  expect(tries).toBeLessThan(10);
});
