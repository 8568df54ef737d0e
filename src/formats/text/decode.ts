import { advise, capitalized, optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { viewOf } from '../../scalars/bytes.js';
import { skipAscii } from '../../scalars/utf8.js';
import { Lookahead } from '../lookahead.js';
import type { ReadOptions } from '../read-options.js';
import { cutBlocks } from './blocks.js';
import { encodingNamed, transcoderFor } from './encodings.js';
import { firstUtf8Line, guessEncoding } from './guess-encoding.js';
import { byteOrderMark, refuseKnownBinary, refuseUnknownBinary, unmarkedUtf16 } from './signatures.js';

const HEAD_BYTES = 4096;
const SAMPLE_BYTES = 2 ** 16;
/** ASCII kept before the first other byte, so that its word or name is whole in the sample. */
const CONTEXT_BYTES = 128;

interface DecodeOptions {
  /** Found when not given. A byte order mark outranks it. */
  readonly encoding?: string;
  /** Receives a sentence on the encoding that was found. In a file that starts as ASCII, that may be at any time. */
  readonly notes?: string[];
  /** Receives that encoding itself. */
  readonly detected?: ReadOptions;
  /** With false, text that has no byte order mark and no stated encoding is UTF-8. */
  readonly detect?: boolean;
  /** Names that the text is thought to hold. */
  readonly expected?: readonly string[];
}

async function* transcode(input: Lookahead, encoding: string, isGuess: boolean): AsyncGenerator<Uint8Array> {
  if (encoding === 'utf-8') return yield* input.rest();
  const transcoder = transcoderFor(encoding);
  for await (const { bytes, isLast } of cutBlocks(input.rest(), SAMPLE_BYTES)) {
    // Short lines of a two-byte encoding are often valid UTF-8 by chance, and its decoder is strict anyway.
    const stray = isGuess && /^(windows|iso|koi)/.test(encoding) ? firstUtf8Line(bytes) : undefined;
    if (stray !== undefined) {
      const message = `The input mixes ${encoding} with UTF-8, as in ${quote(stray)}. ${capitalized(advise('encoding', 'utf-8'))} to set aside the rows that are not UTF-8, or ${advise('encoding', encoding)} to read all as that.`;
      throw new SchemacastError('MIXED_ENCODINGS', message);
    }
    let text: Uint8Array;
    try {
      text = transcoder(bytes, isLast);
    } catch (cause) {
      const message = `The input has bytes that are not ${encoding}. It may be cut short; if it has another encoding, ${advise('encoding')}.`;
      throw new SchemacastError('MALFORMED_CHARACTER_CODING', message, { cause });
    }
    yield text;
  }
}

/** Passes ASCII on, which reads the same in every candidate, and stops just before the first byte that does not. */
async function* leadingAscii(input: Lookahead): AsyncGenerator<Uint8Array> {
  for (let chunk = await input.next(); chunk; chunk = await input.next()) {
    const end = skipAscii(chunk, viewOf(chunk), 0);
    if (end < chunk.length) {
      const cut = Math.max(0, end - CONTEXT_BYTES);
      input.unread(chunk.subarray(cut));
      return yield chunk.subarray(0, cut);
    }
    yield chunk;
  }
}

/**
 * Text as UTF-8, without its byte order mark. What is UTF-8 already is passed on unchecked, so that the thread that
 * parses it can do the checking, with `skipUtf8`.
 */
export async function* decodeText(
  bytes: AsyncIterable<Uint8Array>,
  { encoding, notes = [], detected = {}, detect = true, expected }: DecodeOptions = {},
): AsyncGenerator<Uint8Array> {
  const input = new Lookahead(bytes);
  try {
    const stated = encoding === undefined ? undefined : encodingNamed(encoding);
    const head = await input.peek(HEAD_BYTES);
    refuseKnownBinary(head);
    const mark = byteOrderMark(head);
    if (mark) {
      if (stated && !mark.encoding.startsWith(stated))
        notes.push(
          `Read as ${mark.encoding}, not as ${optionName('encoding')} says, since a byte order mark names it.`,
        );
      input.skip(mark.length);
      return yield* transcode(input, mark.encoding, false);
    }
    const wide = unmarkedUtf16(head);
    if (stated) return yield* transcode(input, stated === 'utf-16' ? (wide ?? 'utf-16le') : stated, false);
    if (wide && !detect) {
      const message = `The input is ${wide} with no byte order mark, and nothing may be detected. ${capitalized(advise('encoding', wide))}.`;
      throw new SchemacastError('UNKNOWN_ENCODING', message);
    }
    if (wide) {
      Object.assign(detected, { encoding: wide });
      notes.push(`Read as ${wide}. If that is wrong, ${advise('encoding')}.`);
      return yield* transcode(input, wide, false);
    }
    refuseUnknownBinary(head);
    if (!detect) return yield* input.rest();
    yield* leadingAscii(input);
    const guess = await guessEncoding(await input.peek(SAMPLE_BYTES), expected);
    if (guess.note) {
      notes.push(guess.note);
      Object.assign(detected, { encoding: guess.encoding });
    }
    yield* transcode(input, guess.encoding, true);
  } finally {
    await input.close();
  }
}
