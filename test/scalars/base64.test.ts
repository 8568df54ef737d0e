import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBase64, writeBase64 } from '../../src/scalars/base64.js';
import { ByteSink } from '../../src/scalars/byte-sink.js';

function read(text) {
  const sink = new ByteSink();
  return [readBase64(Buffer.from(text), 0, text.length, sink), sink.written()];
}

test("base64 is Node's, and reads back from one line or many", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 100, size: 'max' }), (bytes) => {
      const sink = new ByteSink();
      writeBase64(sink, bytes, 0, bytes.length);
      const text = Buffer.from(sink.written()).toString();
      expect(text).toBe(Buffer.from(bytes).toString('base64'));
      expect(read(text.replace(/.{76}/g, '$&\r\n'))).toEqual([true, bytes]);
    }),
  );
});

test('text that is not padded base64 appends nothing', () => {
  for (const text of ['A', 'AP8', 'AP8==', 'A===', '=', 'AP8=AP8=', 'AP 8=', 'AP-_'])
    expect(read(text)).toEqual([false, new Uint8Array(0)]);
});
