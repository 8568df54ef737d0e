import { MessageHeader } from 'apache-arrow/fb/message-header';
import { Schema } from 'apache-arrow/fb/schema';
import { damagedArrow } from '../../columns/arrow/span.js';
import { SchemacastError } from '../../errors/error.js';
import type { Lookahead } from '../lookahead.js';
import { sizeOf } from './flatbuffer.js';
import { CONTINUATION, cutShort, type Framed, int32At, messageOf } from './messages.js';
import { type FileSchema, readSchema } from './read-schema.js';
import { take } from './take.js';

/** A schema, and the dictionaries and batches that follow it. */
export interface Contents {
  readonly schema: FileSchema;
  readonly messages: AsyncIterable<Framed>;
  /** Receives a sentence if the stream ends without its marker. */
  readonly notes?: readonly string[];
}

const LARGEST_METADATA = 2 ** 28;
/** Any four bytes of text read as a larger size than this. */
const LARGEST_UNMARKED = 2 ** 24;

function notArrow(): SchemacastError {
  const message =
    'This is not Arrow IPC data, nor Feather version 2. Check the file and the format that is named for it.';
  return new SchemacastError('INVALID_ARROW_DATA', message);
}

async function takeAll(input: Lookahead, count: number, where: string): Promise<Uint8Array> {
  const bytes = await take(input, count);
  if (bytes.length < count) throw cutShort(where);
  return bytes;
}

/** The next message, or nothing at the end marker.  */
async function nextMessage(input: Lookahead, isFirst: boolean): Promise<Framed | undefined> {
  const nextWord = async (): Promise<number> =>
    int32At(await takeAll(input, 4, isFirst ? 'before its schema' : 'inside a message'), 0);
  const first = await nextWord();
  const size = first === CONTINUATION ? await nextWord() : first;
  if (size === 0) return undefined;
  if (size < 0 || size > (first === CONTINUATION ? LARGEST_METADATA : LARGEST_UNMARKED))
    throw isFirst ? notArrow() : damagedArrow('a message has an impossible size');
  const message = messageOf(await takeAll(input, size, 'inside a message'));
  return { message, body: await takeAll(input, sizeOf(message.bodyLength()), 'inside a batch') };
}

const NO_END_MARKER =
  'The Arrow stream ends between batches, without its end marker. That is allowed, but so would a stream that broke off there: check the number of rows.';

async function* messagesOf(input: Lookahead, notes: string[]): AsyncGenerator<Framed> {
  try {
    for (;;) {
      if ((await input.peek(1)).length === 0) return void notes.push(NO_END_MARKER);
      const next = await nextMessage(input, false);
      if (!next) break;
      yield next;
    }
    if ((await take(input, 8)).some((byte) => byte !== 0))
      throw new SchemacastError(
        'INVALID_ARROW_DATA',
        'More data follows the end of the Arrow stream. Keep each stream in a file of its own.',
      );
  } finally {
    await input.close();
  }
}

export async function readStream(input: Lookahead): Promise<Contents> {
  const first = await nextMessage(input, true);
  if (first?.message.headerType() !== MessageHeader.Schema) throw notArrow();
  const notes: string[] = [];
  return { schema: readSchema(first.message.header(new Schema())), messages: messagesOf(input, notes), notes };
}
