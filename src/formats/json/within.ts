// The `records` option: takes the array at a path out of each JSON document of a stream, so that what follows reads it
// as it would a file of that array alone. Of all else only the line ends are kept, so that lines keep their numbers.

import { optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { quote } from '../../errors/quote.js';
import { BACKSLASH, COLON, COMMA, CR, DOUBLE_QUOTE, LF, SPACE } from '../../scalars/ascii.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { viewOf } from '../../scalars/bytes.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import { formatPath, type Path, parsePath } from '../../types/path.js';
import { MALFORMED } from './broken.js';
import { CLOSE_BRACE, isCloser, isOpener, OPEN_BRACE, OPEN_BRACKET, skipPlainText } from './characters.js';

/** A longer key matches no name of a path. */
const LONGEST_KEY = 4096;
const MOST_REMEMBERED_KEYS = 100;
const LETTER_N = 0x6e;

function unescaped(key: Uint8Array): string {
  const text = decodeUtf8(key);
  try {
    return JSON.parse(`"${text}"`);
  } catch {
    return text;
  }
}

/** Follows brackets and keys, and no more: the records are checked later, and the rest is never read. */
class RecordFinder {
  readonly #path: Path;
  readonly #output = new ByteSink();
  readonly #key = new ByteSink();
  /** The open brackets of the document. An array around whole documents does not count. */
  #depth = 0;
  /** How many of those are objects on the path. The keys of the innermost are looked at. */
  #entered = 0;
  #isInString = false;
  #isEscaped = false;
  #isInRecords = false;
  #isInList = false;
  /** Whether the next value is that of the path's next name. */
  #isNext = false;
  #line = 1;
  #documentLine = 0;
  #documents = 0;
  #isFound = false;
  #lastByte = 0;
  /** How far the path was followed in this document, and the keys that were there in place of its next name. */
  #reached = 0;
  #keys: string[] = [];

  constructor(path: Path) {
    this.#path = path;
  }

  /** What the next bytes hold of the records. */
  take(bytes: Uint8Array): Uint8Array {
    const view = viewOf(bytes);
    const output = this.#output;
    output.length = 0;
    let copyFrom = 0;
    for (let at = 0; at < bytes.length; at++) {
      const isKey = this.#depth === this.#entered;
      if (this.#isInString && !this.#isEscaped && !isKey) at = skipPlainText(bytes, view, at);
      if (at === bytes.length) break;
      const byte = bytes[at];
      if (byte === CR || (byte === LF && (at > 0 ? bytes[at - 1] : this.#lastByte) !== CR)) {
        this.#line++;
        if (!this.#isInRecords) output.byte(LF);
      }
      if (this.#isInString) this.#inString(byte, isKey);
      else if (byte > SPACE) {
        const wasInRecords = this.#isInRecords;
        this.#outsideString(byte);
        if (this.#isInRecords && !wasInRecords) copyFrom = at;
        else if (wasInRecords && !this.#isInRecords) output.copy(bytes, copyFrom, at + 1);
      }
    }
    if (this.#isInRecords) output.copy(bytes, copyFrom);
    this.#lastByte = bytes.at(-1) ?? this.#lastByte;
    return output.written().slice();
  }

  finish(): void {
    if (this.#depth > 0 || this.#isInString || this.#isInList)
      throw new SchemacastError(
        MALFORMED,
        `line ${this.#line}: the input ends inside its JSON document. It may be cut short.`,
      );
    if (this.#documents === 0) throw this.#fault('The input holds no JSON object', '');
  }

  #inString(byte: number, isKey: boolean): void {
    this.#isInString = this.#isEscaped || byte !== DOUBLE_QUOTE;
    this.#isEscaped = !this.#isEscaped && byte === BACKSLASH;
    if (this.#isInString && isKey && this.#key.length <= LONGEST_KEY) this.#key.byte(byte);
  }

  #outsideString(byte: number): void {
    if (this.#isNext) this.#startValueOnPath(byte);
    else if (this.#depth === 0) this.#outsideDocument(byte);
    else if (isOpener(byte)) this.#depth++;
    else if (isCloser(byte)) this.#close(byte);
    else if (byte === COLON && this.#depth === this.#entered) this.#endKey();
    else if (byte === DOUBLE_QUOTE) {
      this.#isInString = true;
      this.#key.length = 0;
    }
  }

  #outsideDocument(byte: number): void {
    if (byte === OPEN_BRACE) {
      [this.#depth, this.#entered, this.#reached, this.#keys] = [1, 1, 1, []];
      [this.#documentLine, this.#isFound] = [this.#line, false];
      this.#documents++;
    } else if (this.#isInList ? isCloser(byte) : byte === OPEN_BRACKET) this.#isInList = !this.#isInList;
    else if (byte !== COMMA)
      throw this.#fault(`line ${this.#line}: the input has something other than a JSON object`, '');
  }

  #endKey(): void {
    const key = unescaped(this.#key.written());
    this.#isNext = key === this.#path[this.#entered - 1];
    if (this.#entered === this.#reached && this.#keys.length < MOST_REMEMBERED_KEYS) this.#keys.push(key);
  }

  #startValueOnPath(byte: number): void {
    const isLast = this.#entered === this.#path.length;
    this.#isNext = false;
    if (byte === (isLast ? OPEN_BRACKET : OPEN_BRACE)) this.#depth++;
    // A page with no records may have null for them. Null further up is an answer that holds no data at all.
    else if (!isLast || byte !== LETTER_N) {
      const here = quote(formatPath(this.#path.slice(0, this.#entered)));
      throw this.#fault(`line ${this.#line}: ${here} is not ${isLast ? 'an array' : 'an object'}`, '');
    }
    if (isLast) [this.#isFound, this.#isInRecords] = [true, byte === OPEN_BRACKET];
    else [this.#reached, this.#keys] = [++this.#entered, []];
  }

  #close(byte: number): void {
    if (this.#depth-- === this.#entered) {
      if (byte !== CLOSE_BRACE)
        throw new SchemacastError(MALFORMED, `line ${this.#line}: the brackets of the JSON document do not pair up.`);
      this.#entered--;
    } else if (this.#depth === this.#entered) this.#isInRecords = false;
    if (this.#depth > 0 || this.#isFound) return;
    const name = this.#path[this.#reached - 1];
    const hint =
      didYouMean(name, this.#keys) ||
      (this.#keys.length > 0 ? ` It has ${this.#keys.slice(0, 8).map(quote).join(', ')} there.` : '');
    throw this.#fault(
      `line ${this.#documentLine}: the document has no ${quote(formatPath(this.#path.slice(0, this.#reached)))}`,
      hint,
    );
  }

  #fault(cause: string, hint: string): SchemacastError {
    return new SchemacastError(
      'RECORDS_NOT_FOUND',
      `${cause}, so it has no records at ${quote(formatPath(this.#path))}.${hint} Change ${optionName('records')}, or check the input.`,
    );
  }
}

/** The arrays at a path, from one document, a run of them or an array of them. Each must have the path. */
export async function* recordsWithin(text: AsyncIterable<Uint8Array>, path: string): AsyncGenerator<Uint8Array> {
  const finder = new RecordFinder(parsePath(path));
  for await (const bytes of text) {
    const records = finder.take(bytes);
    if (records.length > 0) yield records;
  }
  finder.finish();
}
