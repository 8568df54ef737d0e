// IPC's framing: a marker, the size of the metadata, the metadata, and a body whose size the metadata states.

import { Message } from 'apache-arrow/fb/message';
import { damagedArrow } from '../../columns/arrow/span.js';
import { SchemacastError } from '../../errors/error.js';
import { CheckedBuffer, sizeOf } from './flatbuffer.js';

export const FILE_MAGIC = 'ARROW1';
export const CONTINUATION = -1;

export interface Framed {
  readonly message: Message;
  readonly body: Uint8Array;
}

export const int32At = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

export const hasMagicAt = (bytes: Uint8Array, at: number): boolean =>
  String.fromCharCode(...bytes.subarray(at, at + FILE_MAGIC.length)) === FILE_MAGIC;

export function cutShort(where: string): SchemacastError {
  const message = `The Arrow data is cut short: it ends ${where}. Copy it again, or check that its writer was closed.`;
  return new SchemacastError('TRUNCATED_FILE', message);
}

export const messageOf = (metadata: Uint8Array): Message => Message.getRootAsMessage(new CheckedBuffer(metadata));

/** The whole message that starts at `start`, and where it ends. Writers before Arrow 0.15 put no marker. */
export function framedAt(bytes: Uint8Array, start: number): Framed & { readonly end: number } {
  const first = start + (int32At(bytes, start) === CONTINUATION ? 8 : 4);
  const bodyStart = first + sizeOf(int32At(bytes, first - 4));
  const message = messageOf(bytes.subarray(first, bodyStart));
  const end = bodyStart + sizeOf(message.bodyLength());
  if (end > bytes.length) throw damagedArrow('a message is longer than its place');
  return { message, body: bytes.subarray(bodyStart, end), end };
}
