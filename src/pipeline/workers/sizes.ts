import type { Batch, Column } from '../../columns/column.js';

export function viewsOf({ validity, data, offsets, children }: Column): ArrayBufferView[] {
  return [...(validity ? [validity] : []), data, offsets, ...children.flatMap(viewsOf)];
}

export function sizeOf(views: readonly ArrayBufferView[]): number {
  return views.reduce((sum, { byteLength }) => sum + byteLength, 0);
}

/** Sending a view to another thread copies all of its buffer, so a batch first lets go of those that it uses little of. */
export function trimmed(batch: Batch): Batch {
  const used = new Map<ArrayBufferLike, number>();
  for (const { buffer, byteLength } of viewsOf(batch)) used.set(buffer, (used.get(buffer) ?? 0) + byteLength);
  const isWasteful = ({ buffer }: ArrayBufferView): boolean => 2 * (used.get(buffer) ?? 0) < buffer.byteLength;
  const trim = <Trimmed extends Column>(column: Trimmed): Trimmed => ({
    ...column,
    data: isWasteful(column.data) ? new Uint8Array(column.data) : column.data,
    offsets: isWasteful(column.offsets) ? new Int32Array(column.offsets) : column.offsets,
    children: column.children.map(trim),
  });
  return trim(batch);
}
