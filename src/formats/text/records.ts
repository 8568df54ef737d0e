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

/** Carries an unfinished record over to the blocks that follow it. */
export class Carry {
  private rest: Uint8Array = new Uint8Array(0);
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;

  /** The block to parse now, if any: `next` itself when nothing is carried. What is carried starts on `line`. */
  before(next: TextBlock, line: number): TextBlock | undefined {
    const rest = this.rest;
    if (rest.length === 0) return next;
    if (rest.length > LIMITS.recordBytes) throw recordTooLong(rest, line);
    this.waiting.push(next.bytes);
    this.waitingBytes += next.bytes.length;
    // A long record is tried again only when it has doubled, or it would cost the square of its length.
    const waits = this.waitingBytes < rest.length && rest.length + this.waitingBytes <= LIMITS.recordBytes;
    if (waits && !next.isLast) return undefined;
    this.waitingBytes = 0;
    return { bytes: joined([rest, ...this.waiting.splice(0)]), isLast: next.isLast };
  }

  /** Keeps what the parser left of a block. If it stopped early, that is returned, to be parsed now. */
  keep(
    { bytes, isLast }: TextBlock,
    { consumed, mostRows }: Pick<ParsedBlock, 'consumed' | 'mostRows'>,
  ): TextBlock | undefined {
    this.rest = bytes.slice(consumed);
    return mostRows === undefined ? undefined : { bytes: this.rest, isLast, mostRows };
  }
}

/** Parses a table's blocks one after another, carrying each unfinished record over to the next. */
export async function* parseInOrder(
  table: Pick<TextTable<unknown>, 'blocks' | 'firstLine'>,
  parse: (block: TextBlock) => ParsedBlock,
): AsyncGenerator<PlacedBlock> {
  let { firstLine } = table;
  const carry = new Carry();
  for await (const next of table.blocks) {
    for (let block = carry.before(next, firstLine); block; ) {
      const parsed = parse(block);
      block = carry.keep(block, parsed);
      if (parsed.consumed > 0 || next.isLast) yield { ...parsed, firstLine };
      firstLine += parsed.lineCount;
    }
  }
}
