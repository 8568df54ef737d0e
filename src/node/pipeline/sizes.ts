import type { Column } from '../../columns/column.js';

export function viewsOf({ validity, data, offsets, children }: Column): ArrayBufferView[] {
  return [...(validity ? [validity] : []), data, offsets, ...children.flatMap(viewsOf)];
}

export function sizeOf(views: readonly ArrayBufferView[]): number {
  return views.reduce((sum, { byteLength }) => sum + byteLength, 0);
}
