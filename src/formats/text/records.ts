import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { quote } from '../../errors/quote.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { ParsedBlock, TextBlock, TextTable } from '../table.js';

/** A parsed block, with the line of the file that its own lines count from. */
export type PlacedBlock = ParsedBlock & { readonly firstLine: number };

/** The error for a record, starting at `line` with the bytes `start`, that passes the limit. */
export function recordTooLong(start: Uint8Array, line: number): SchemacastError {
  const opening = quote(decodeUtf8(start.subarray(0, 400)).split(/[\r\n]/, 1)[0]);
  const message =
    `line ${line}: the record that starts ${opening} does not end within ${LIMITS.recordBytes / 2 ** 20} MiB. ` +
    'Look there for a quote or a bracket that is never closed.';
  return new SchemacastError('LIMIT_EXCEEDED', message);
}

/**
 * Puts the unfinished record `rest`, which starts on `line`, before the next block. The result owns its buffer; with no
 * rest it is `next` itself.
 */
export function joinRest(rest: Uint8Array, next: TextBlock, line: number): TextBlock {
  return rest.length === 0 ? next : joinAll(rest, [next], line);
}

/** The parts in one new buffer. */
export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

function joinAll(rest: Uint8Array, blocks: readonly TextBlock[], line: number): TextBlock {
  if (rest.length > LIMITS.recordBytes) throw recordTooLong(rest, line);
  const bytes = joined([rest, ...blocks.map((block) => block.bytes)]);
  return { bytes, isLast: blocks[blocks.length - 1].isLast };
}

/** Parses a table's blocks one after another, carrying each unfinished record over to the next. */
export async function* parseInOrder(
  table: Pick<TextTable<unknown>, 'blocks' | 'firstLine'>,
  parse: (block: TextBlock) => ParsedBlock,
): AsyncGenerator<PlacedBlock> {
  let { firstLine } = table;
  let rest: Uint8Array = new Uint8Array(0);
  let waiting: TextBlock[] = [];
  let waitingBytes = 0;
  for await (const next of table.blocks) {
    waiting.push(next);
    waitingBytes += next.bytes.length;
    // A long record is tried again only when it has doubled, or it would cost the square of its length.
    if (!next.isLast && waitingBytes < rest.length && rest.length + waitingBytes <= LIMITS.recordBytes) continue;
    const block = rest.length === 0 ? next : joinAll(rest, waiting, firstLine);
    const parsed = parse(block);
    rest = block.bytes.slice(parsed.consumed);
    [waiting, waitingBytes] = [[], 0];
    if (parsed.consumed > 0 || block.isLast) yield { ...parsed, firstLine };
    firstLine += parsed.lineCount;
  }
}
