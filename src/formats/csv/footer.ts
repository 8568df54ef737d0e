// Leaves out the last lines of a text, such as totals, while it streams.

import { optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { CR, LF, SPACE } from '../../scalars/ascii.js';
import { joined } from '../text/records.js';

/** Where the last `count` lines start, and how many there are. Blank lines at the very end do not count. */
function lastLines(bytes: Uint8Array, count: number, returnEndsLine: boolean): { start: number; lines: number } {
  let start = bytes.length;
  while (start > 0 && bytes[start - 1] <= SPACE) start--;
  if (start === 0) return { start, lines: 0 };
  const startsLine = (at: number): boolean =>
    at === 0 || bytes[at - 1] === LF || (returnEndsLine && bytes[at - 1] === CR && bytes[at] !== LF);
  let lines = 0;
  while (lines < count && start > 0) if (startsLine(--start)) lines++;
  return { start, lines };
}

/** The chunks without their last `count` lines, of which `onFooter` is told at the end. */
export async function* withoutFooter(
  chunks: AsyncIterable<Uint8Array>,
  count: number,
  returnEndsLine: boolean,
  onFooter: (lines: number) => void,
): AsyncGenerator<Uint8Array> {
  let held: Uint8Array = new Uint8Array(0);
  let [waiting, waitingBytes]: [Uint8Array[], number] = [[], 0];
  for await (const chunk of chunks) {
    waiting.push(chunk);
    waitingBytes += chunk.length;
    // A long footer is searched again only when as much has come after it, or it would cost the square of its length.
    if (waitingBytes < held.length) continue;
    const bytes = joined([held, ...waiting]);
    const { start } = lastLines(bytes, count, returnEndsLine);
    [held, waiting, waitingBytes] = [bytes.subarray(start), [], 0];
    if (held.length > LIMITS.recordBytes) {
      const message = `The last ${count} lines, which ${optionName('skipFooter')} passes over, may have ${LIMITS.recordBytes / 2 ** 20} MiB. Skip fewer.`;
      throw new SchemacastError('LIMIT_EXCEEDED', message);
    }
    if (start > 0) yield bytes.subarray(0, start);
  }
  const bytes = joined([held, ...waiting]);
  const { start, lines } = lastLines(bytes, count, returnEndsLine);
  onFooter(lines);
  yield bytes.subarray(0, start);
}
