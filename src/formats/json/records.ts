import { advise } from '../../errors/advice.js';
import { COMMA, SPACE, TAB } from '../../scalars/ascii.js';
import { decodeUtf8, skipUtf8 } from '../../scalars/utf8.js';
import type { MalformedRecord, ParsedBlock, TextBlock } from '../table.js';
import { endOfBrackets, endOfLine, MALFORMED, type RecordError, syntaxError } from './broken.js';
import { countLines, isLineEnd, isOpener } from './characters.js';
import type { Framing } from './layout.js';
import { rowOfReject } from './rejects.js';
import { jsonText } from './strings.js';
import { ARRAY, after, itemsOf, kindOf, OBJECT, type Tape } from './tape.js';
import { FAILED, Tokenizer } from './tokenizer.js';

/** The whole records at the start of a block. The tape is good until the next block is read. */
export interface Records extends Omit<ParsedBlock, 'batch'> {
  readonly tape: Tape;
  /** The object of each row. */
  readonly rows: Int32Array;
}

const notUtf8 = (): RecordError => ({
  code: 'MALFORMED_CHARACTER_CODING',
  message: `The record has bytes that are not UTF-8. If the whole file has another encoding, ${advise('encoding')}.`,
});
const NOT_AN_OBJECT: RecordError = {
  code: MALFORMED,
  message: 'The record is not a JSON object, so its values have no names. Write it as {"name": value}.',
};

/** Starts each record in RFC 7464. */
const RECORD_SEPARATOR = 0x1e;
/** Ends a text from DOS. */
const SUBSTITUTE = 0x1a;
const MOST_SPARE_CELLS = 2 ** 23;

/** The last tape's room, kept since fresh memory for each block costs as much as filling it. */
let spareCells: Int32Array | undefined;

class RecordReader {
  private readonly tokenizer: Tokenizer;
  private readonly isLast: boolean;
  private readonly framing: Framing;
  private readonly rows: number[] = [];
  private readonly lines: number[] = [];
  private readonly malformed: MalformedRecord[] = [];
  /** The next byte that is not UTF-8. */
  private invalidAt: number;

  constructor({ bytes, isLast }: TextBlock, framing: Framing) {
    this.tokenizer = new Tokenizer(bytes, spareCells);
    this.isLast = isLast;
    this.framing = framing;
    this.invalidAt = skipUtf8(bytes);
  }

  read(mostRows = Infinity): Records {
    const { tokenizer, malformed } = this;
    let consumed = this.skipGap(0);
    let lineCount = tokenizer.lines;
    while (consumed < tokenizer.bytes.length && this.rows.length < mostRows) {
      const end = this.piece(consumed);
      if (end === FAILED) break;
      consumed = this.skipGap(end);
      lineCount = tokenizer.lines;
    }
    spareCells = tokenizer.cells.length <= MOST_SPARE_CELLS ? tokenizer.cells : undefined;
    const [rows, lines] = [new Int32Array(this.rows), new Uint32Array(this.lines)];
    const isCutShort = rows.length >= mostRows && consumed < tokenizer.bytes.length;
    return { tape: tokenizer, rows, lines, malformed, consumed, lineCount, ...(isCutShort && { mostRows }) };
  }

  /** Passes what may stand between records. Files that were joined leave byte order marks there. */
  private skipGap(start: number): number {
    const { tokenizer } = this;
    for (let at = tokenizer.space(start); ; at = tokenizer.space(at)) {
      const byte = tokenizer.byteAt(at);
      if (byte === COMMA || byte === RECORD_SEPARATOR || byte === SUBSTITUTE) at++;
      else if (this.isMarkAt(at)) at += 3;
      else return at;
    }
  }

  private isMarkAt(at: number): boolean {
    const { tokenizer } = this;
    return tokenizer.byteAt(at) === 0xef && tokenizer.byteAt(at + 1) === 0xbb && tokenizer.byteAt(at + 2) === 0xbf;
  }

  /** Reads a line or a bracketed value, which stands or falls as one. Gives FAILED if its end is in a later block. */
  private piece(start: number): number {
    const { tokenizer, framing } = this;
    const { bytes, size: first, lines: line } = tokenizer;
    const end = framing.byLine ? this.valuesOfLine(start) : tokenizer.value(start, 0);
    const mayGoOn = framing.byLine || !isOpener(bytes[start]);
    if (!this.isLast && (end === FAILED ? tokenizer.failedAt === bytes.length : mayGoOn && end === bytes.length))
      return FAILED;
    if (end !== FAILED && end <= this.invalidAt) {
      for (let value = first; value < tokenizer.size; value = after(tokenizer.cells, value))
        if (framing.byLine && kindOf(tokenizer.cells, value) === ARRAY) this.acceptList(value, line);
        else this.accept(value, line);
      return end;
    }
    const brokenEnd = end !== FAILED ? end : framing.byLine ? endOfLine(bytes, start) : endOfBrackets(bytes, start);
    if (!this.isLast && brokenEnd === bytes.length) return FAILED;
    const isUtf8 = brokenEnd <= this.invalidAt;
    if (!isUtf8) this.invalidAt = skipUtf8(bytes, brokenEnd);
    this.refuse(
      decodeUtf8(bytes, start, brokenEnd),
      line,
      isUtf8 ? syntaxError(tokenizer, start, brokenEnd) : notUtf8(),
    );
    tokenizer.size = first;
    tokenizer.lines = line + countLines(bytes, start, brokenEnd);
    return brokenEnd;
  }

  private valuesOfLine(start: number): number {
    const { tokenizer } = this;
    for (let at = start; ; ) {
      at = tokenizer.value(at, 0);
      if (at === FAILED) return FAILED;
      let byte = tokenizer.byteAt(at);
      while (byte === SPACE || byte === TAB || byte === COMMA || byte === SUBSTITUTE || this.isMarkAt(at)) {
        at += byte === 0xef ? 3 : 1;
        byte = tokenizer.byteAt(at);
      }
      if (byte < 0 || isLineEnd(byte)) return at;
      if (!isOpener(byte)) return tokenizer.fail(at, 'line end');
    }
  }

  /** As in Spark, a list of objects on a line gives a row for each. */
  private acceptList(list: number, line: number): void {
    const { tokenizer } = this;
    const items = itemsOf(tokenizer, list);
    if (items.some((item) => kindOf(tokenizer.cells, item) !== OBJECT)) this.accept(list, line);
    else for (const item of items) this.accept(item, line);
  }

  private accept(value: number, line: number): void {
    const { tokenizer } = this;
    if (kindOf(tokenizer.cells, value) !== OBJECT) {
      this.refuse(jsonText(tokenizer, value), line, NOT_AN_OBJECT);
      return;
    }
    const row = this.framing.holdsRejects ? rowOfReject(tokenizer, value) : value;
    if (typeof row !== 'number') this.refuse(row.text, line, row);
    else {
      this.rows.push(row);
      this.lines.push(line);
    }
  }

  private refuse(text: string, line: number, { code, message }: RecordError): void {
    this.malformed.push({ position: this.rows.length, line, text, code, message });
  }
}

export function readRecords(block: TextBlock, framing: Framing): Records {
  return new RecordReader(block, framing).read(block.mostRows);
}
