import { CR, LF } from '../../scalars/ascii.js';
import type { TextBlock } from '../table.js';

export const BLOCK_BYTES = 2 ** 20;
/** Room for the longest character and a line end, so that a cut always makes headway. */
const SMALLEST_BLOCK = 8;

/** Where to cut a full buffer: after a line end if there is one, and never inside a CRLF or a character. */
function cutPoint(bytes: Uint8Array): number {
  const last = bytes.length - 1;
  const lineFeed = bytes.lastIndexOf(LF);
  if (lineFeed >= 0) return lineFeed + 1;
  const carriageReturn = bytes.lastIndexOf(CR, last - 1);
  if (carriageReturn >= 0) return carriageReturn + 1;
  let cut = last;
  while (cut > last - 3 && (bytes[cut] & 0xc0) === 0x80) cut--;
  return cut;
}

/** Cuts text into blocks of at most `blockBytes`, each in a buffer of its own. Chunking does not move the cuts. */
export async function* cutBlocks(
  chunks: AsyncIterable<Uint8Array>,
  blockBytes: number = BLOCK_BYTES,
): AsyncGenerator<TextBlock> {
  const size = Math.max(blockBytes, SMALLEST_BLOCK);
  let buffer = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      if (filled === size) {
        const full = buffer;
        const cut = cutPoint(full);
        buffer = new Uint8Array(size);
        buffer.set(full.subarray(cut));
        filled = size - cut;
        yield { bytes: full.subarray(0, cut), isLast: false };
      }
      const piece = chunk.subarray(at, at + size - filled);
      buffer.set(piece, filled);
      filled += piece.length;
      at += piece.length;
    }
  }
  yield { bytes: buffer.subarray(0, filled), isLast: true };
}
