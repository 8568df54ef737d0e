// Tables to bytes and back, in memory.

import fc from 'fast-check';
import { cellsOf } from '../../src/columns/cells.js';

/** The bytes that a table writer makes of `batches`. `encoder` stands for a writer in another thread. */
export function bytesWrittenBy(writer, batches, encoder = writer) {
  const parts = [writer.begin(), ...batches.flatMap((batch) => writer.place(encoder.encode(batch))), writer.end()];
  return new Uint8Array(Buffer.concat(parts));
}

export const randomAccess = (bytes) => ({
  size: bytes.length,
  read: async (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
});

export async function batchesIn(table) {
  const batches = [];
  for await (const batch of table.batches) batches.push(batch);
  return batches;
}

export const cellsIn = async (table) => (await batchesIn(table)).flatMap(cellsOf);

/** A column's flaws and those of its children, as `[kind, code, position, original]`. */
export const flawsIn = (column) => [
  ...(column.flaws ?? []).flatMap(({ kind, code, indices, original }) =>
    indices.map((index, nth) => [kind, code, index, original(nth)]),
  ),
  ...column.children.flatMap(flawsIn),
];

/** Sound files with a few bytes changed. */
export const damaged = (files) =>
  fc
    .tuple(
      fc.constantFrom(...files),
      fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 3 }),
    )
    .map(([file, changes]) => {
      const bytes = new Uint8Array(file);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      return bytes;
    });

/** What reading a table to its end throws, if anything. */
export const failureOf = (opening) =>
  opening.then(batchesIn).then(
    () => undefined,
    (error) => error,
  );
