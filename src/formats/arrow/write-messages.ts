import { Buffer as BufferPlace } from 'apache-arrow/fb/buffer';
import { FieldNode } from 'apache-arrow/fb/field-node';
import { Message } from 'apache-arrow/fb/message';
import { MessageHeader } from 'apache-arrow/fb/message-header';
import { MetadataVersion } from 'apache-arrow/fb/metadata-version';
import { RecordBatch } from 'apache-arrow/fb/record-batch';
import { Builder, type Offset } from 'flatbuffers';
import type { ArrowField } from '../../columns/arrow/model.js';
import { type Batch, bytesOf, type Column, countNulls, hasOffsets, widthOf } from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { CONTINUATION } from './messages.js';
import { writeSchema } from './write-schema.js';

const NO_BYTES = new Uint8Array(0);
/** A shorter part is cheaper to copy than to write by itself. */
const LEAST_LONE_BYTES = 2 ** 14;

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

export const int32Bytes = (...values: number[]): Uint8Array => bytesOf(Int32Array.from(values));

export const endOfStream = (): Uint8Array => int32Bytes(CONTINUATION, 0);

/** Parts end to end, each padded to a multiple of eight bytes. A `sink` that is given is written over. */
export function joinAligned(parts: readonly Uint8Array[], sink = new ByteSink(0)): Uint8Array {
  sink.length = 0;
  sink.reserve(parts.reduce((size, part) => size + aligned(part.length), 0));
  for (const part of parts) {
    sink.copy(part);
    while (sink.length % 8 !== 0) sink.byte(0);
  }
  return sink.written();
}

/** The bytes of `joinAligned` in several pieces, so that long parts need not be copied. */
export function alignedPieces(parts: readonly Uint8Array[]): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  let short: Uint8Array[] = [];
  for (const part of parts) {
    if (part.length < LEAST_LONE_BYTES) short.push(part);
    else {
      const whole = part.length - (part.length % 8);
      pieces.push(joinAligned(short), part.subarray(0, whole));
      short = [part.subarray(whole)];
    }
  }
  return [...pieces, joinAligned(short)];
}

function framed(builder: Builder, kind: MessageHeader, header: Offset, bodyLength: number): Uint8Array[] {
  builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, BigInt(bodyLength), 0));
  const metadata = builder.asUint8Array();
  return [int32Bytes(CONTINUATION, aligned(metadata.length)), metadata];
}

/** The parts of a schema's message, for `joinAligned`. */
export function schemaMessage(fields: readonly ArrowField[]): Uint8Array[] {
  const builder = new Builder();
  return framed(builder, MessageHeader.Schema, writeSchema(builder, fields), 0);
}

interface Layout {
  readonly nodes: [length: number, nulls: number][];
  readonly buffers: Uint8Array[];
}

function layOut(column: Column, layout: Layout): void {
  const { type, length, validity, offsets, data, children } = column;
  const { nodes, buffers } = layout;
  const bitBytes = (length + 7) >> 3;
  nodes.push([length, countNulls(column)]);
  if (type.kind === 'void') return;
  buffers.push(validity?.subarray(0, bitBytes) ?? NO_BYTES);
  if (hasOffsets(type)) buffers.push(bytesOf(offsets.subarray(0, length + 1)));
  if (type.kind === 'boolean') buffers.push(data.subarray(0, bitBytes));
  else if (widthOf(type) > 0) buffers.push(data.subarray(0, length * widthOf(type)));
  else if (type.kind !== 'struct' && children.length === 0) buffers.push(data.subarray(0, offsets[length]));
  if (type.kind === 'map') {
    // Arrow keeps a struct of entries between a map and its keys and values.
    nodes.push([offsets[length], 0]);
    buffers.push(NO_BYTES);
  }
  for (const child of children) layOut(child, layout);
}

/** The parts of a tidy batch's message, for `joinAligned`. */
export function batchMessage(batch: Batch): Uint8Array[] {
  const layout: Layout = { nodes: [], buffers: [] };
  for (const column of batch.children) layOut(column, layout);
  const { nodes, buffers } = layout;
  const bodyLength = buffers.reduce((size, buffer) => size + aligned(buffer.length), 0);

  // A flatbuffer is built from its end.
  const builder = new Builder();
  RecordBatch.startNodesVector(builder, nodes.length);
  for (const [length, nulls] of nodes.toReversed()) FieldNode.createFieldNode(builder, BigInt(length), BigInt(nulls));
  const nodesVector = builder.endVector();
  RecordBatch.startBuffersVector(builder, buffers.length);
  let start = bodyLength;
  for (const { length } of buffers.toReversed()) {
    start -= aligned(length);
    BufferPlace.createBuffer(builder, BigInt(start), BigInt(length));
  }
  const buffersVector = builder.endVector();
  RecordBatch.startRecordBatch(builder);
  RecordBatch.addLength(builder, BigInt(batch.length));
  RecordBatch.addNodes(builder, nodesVector);
  RecordBatch.addBuffers(builder, buffersVector);
  return [...framed(builder, MessageHeader.RecordBatch, RecordBatch.endRecordBatch(builder), bodyLength), ...buffers];
}
