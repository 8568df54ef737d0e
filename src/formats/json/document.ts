// In an array, or where records span lines, a line end says nothing of where a record ends. So one pass in order
// follows the brackets and cuts between records. It blanks the brackets of top-level arrays, which leaves every block
// a plain run of values that parses alone.

import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { BACKSLASH, COMMA, CR, DOUBLE_QUOTE, LF, SPACE } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import type { TextBlock } from '../table.js';
import { joined, recordTooLong } from '../text/records.js';
import { MALFORMED } from './broken.js';
import { CLOSE_BRACKET, isCloser, isOpener, OPEN_BRACKET, skipPlainText } from './characters.js';

/** A closing bracket's code is this much above its opener's. */
const TO_CLOSER = 2;

export class BracketScanner {
  line = 1;
  /** The line on which the open record starts. */
  recordLine = 1;
  /** The line on which the open top-level array starts, or 0 outside one. */
  private arrayLine = 0;
  private depth = 0;
  private closer = 0;
  private isInString = false;
  private isEscaped = false;

  /** Takes the next bytes, changing them in place, and gives the last position between records, or 0. */
  scan(bytes: Uint8Array): number {
    const view = viewOf(bytes);
    let cut = 0;
    for (let at = this.isInString ? this.skipString(bytes, view, 0) : 0; at < bytes.length; ) {
      const byte = bytes[at++];
      if (byte > DOUBLE_QUOTE && byte < OPEN_BRACKET && this.depth > 0) continue;
      if (byte === DOUBLE_QUOTE) {
        const end = skipPlainText(bytes, view, at);
        at = end < bytes.length && bytes[end] === DOUBLE_QUOTE ? end + 1 : this.skipString(bytes, view, at);
      } else if (isOpener(byte)) {
        if (this.depth > 0) this.depth++;
        else if (this.open(byte)) bytes[at - 1] = SPACE;
      } else if (isCloser(byte)) {
        if (this.depth > 1) this.depth--;
        else {
          if (this.close(byte)) bytes[at - 1] = SPACE;
          cut = at;
        }
      } else if (byte === LF || (byte === CR && bytes[at] !== LF)) {
        this.line++;
        if (this.depth === 0) cut = at;
      } else if (byte === COMMA && this.depth === 0) cut = at;
    }
    return cut;
  }

  finish(): void {
    if (this.depth > 0 || this.isInString) throw this.unbalanced();
    if (this.arrayLine === 0) return;
    const message = `line ${this.line}: the input ends inside the array that opens on line ${this.arrayLine}. It may be cut short; if no record is missing, add the "]".`;
    throw new SchemacastError(MALFORMED, message);
  }

  private skipString(bytes: Uint8Array, view: DataView, start: number): number {
    if (this.depth === 0 && !this.isInString) this.recordLine = this.line;
    let at = skipPlainText(bytes, view, this.isEscaped ? start + 1 : start);
    while (at < bytes.length && bytes[at] !== DOUBLE_QUOTE) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) this.line++;
      at = skipPlainText(bytes, view, bytes[at] === BACKSLASH ? at + 2 : at + 1);
    }
    this.isInString = at >= bytes.length;
    this.isEscaped = at > bytes.length;
    return at + 1;
  }

  /** Opens a record, or else a top-level array, and says whether it was the array. */
  private open(bracket: number): boolean {
    if (bracket === OPEN_BRACKET && this.arrayLine === 0) {
      this.arrayLine = this.line;
      return true;
    }
    this.depth = 1;
    this.closer = bracket + TO_CLOSER;
    this.recordLine = this.line;
    return false;
  }

  private close(bracket: number): boolean {
    const closesArray = this.depth === 0 && bracket === CLOSE_BRACKET && this.arrayLine > 0;
    if (!closesArray && (this.depth === 0 || bracket !== this.closer)) throw this.unbalanced();
    if (closesArray) this.arrayLine = 0;
    this.depth = 0;
    return closesArray;
  }

  private unbalanced(): SchemacastError {
    const message = `line ${this.recordLine}: the quotes and brackets of the record that starts here do not pair up by line ${this.line}, so the records cannot be told apart. Mend it, or check whether the input is cut short.`;
    return new SchemacastError(MALFORMED, message);
  }
}

/** Cuts blocks again, so that each holds whole records. */
export async function* cutBetweenRecords(blocks: AsyncIterable<TextBlock>): AsyncGenerator<TextBlock> {
  const scanner = new BracketScanner();
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const { bytes, isLast } of blocks) {
    const cut = scanner.scan(bytes);
    if (isLast) {
      scanner.finish();
      yield { bytes: joined([...held, bytes]), isLast };
      return;
    }
    if (cut > 0) {
      yield { bytes: joined([...held, bytes.subarray(0, cut)]), isLast };
      [held, heldBytes] = [[], 0];
    }
    held.push(bytes.subarray(cut));
    heldBytes += bytes.length - cut;
    if (heldBytes > LIMITS.recordBytes) throw recordTooLong(joined(held), scanner.recordLine);
  }
}
