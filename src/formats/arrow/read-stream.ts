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

/** The next message, or nothing at the end marker. A stream without one cannot be told from one that broke off. */
async function nextMessage(input: Lookahead, isFirst: boolean): Promise<Framed | undefined> {
  const nextWord = async (): Promise<number> =>
    int32At(await takeAll(input, 4, isFirst ? 'before its schema' : 'without the end-of-stream marker'), 0);
  const first = await nextWord();
  const size = first === CONTINUATION ? await nextWord() : first;
  if (size === 0) return undefined;
  if (size < 0 || size > (first === CONTINUATION ? LARGEST_METADATA : LARGEST_UNMARKED))
    throw isFirst ? notArrow() : damagedArrow('a message has an impossible size');
  const message = messageOf(await takeAll(input, size, 'inside a message'));
  return { message, body: await takeAll(input, sizeOf(message.bodyLength()), 'inside a batch') };
}

async function* messagesOf(input: Lookahead): AsyncGenerator<Framed> {
  try {
    for (let next = await nextMessage(input, false); next; next = await nextMessage(input, false)) yield next;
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
  return { schema: readSchema(first.message.header(new Schema())), messages: messagesOf(input) };
}
