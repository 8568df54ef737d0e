import { columnOfCells } from '../../columns/cells.js';
import { type Column, isValid } from '../../columns/column.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { STRING } from '../../types/nodes.js';
import { extrasWithin, type NestNode, type StepTree } from '../plan/steps.js';
import { AS_JSON, composed, originalsOf, type Reader } from './originals.js';

const NOTHING = 'null';

// Nulls are left out of objects, and a value with nothing rescued in it is null itself.
const SPARSE: typeof AS_JSON = {
  ...AS_JSON,
  object(entries) {
    const present = entries.filter(([, json]) => json !== NOTHING);
    return present.length > 0 ? AS_JSON.object(present) : NOTHING;
  },
  list: (items) => (items.some((json) => json !== NOTHING) ? AS_JSON.list(items) : NOTHING),
  map: (entries) => (entries.some(([, json]) => json !== NOTHING) ? AS_JSON.map(entries) : NOTHING),
};

function rescuedFields(parent: Pick<StepTree, 'children' | 'extras'>, column: Column): Reader<string> {
  const holders = parent.children.filter(
    (node): node is NestNode => node.kind === 'nest' && extrasWithin(node).length > 0,
  );
  const parts = [
    ...parent.extras.map(({ source }) => ({ source, read: originalsOf(column.children[source.index], AS_JSON) })),
    ...holders.map((node) => ({ source: node.source, read: rescuedWithin(node, column.children[node.source.index]) })),
  ].sort((left, right) => left.source.index - right.source.index);
  const names = distinctNames(parts.map(({ source }) => source.field.name));
  return (index) => SPARSE.object(parts.map(({ read }, part) => [names[part], read(index)]));
}

function rescuedItems({ children }: NestNode, column: Column): Reader<string> {
  const readers = children.map((node, i): Reader<string> => {
    const isKey = column.type.kind === 'map' && i === 0;
    if (isKey) return originalsOf(column.children[i], AS_JSON);
    return node.kind === 'nest' ? rescuedWithin(node, column.children[i]) : () => NOTHING;
  });
  // What a key loses can only be kept by keeping the whole map.
  const keyLoses = column.type.kind === 'map' && children[0].kind === 'nest' && extrasWithin(children[0]).length > 0;
  return keyLoses ? originalsOf(column, AS_JSON) : composed(column, readers, SPARSE);
}

function rescuedWithin(node: NestNode, column: Column): Reader<string> {
  const read = column.type.kind === 'struct' ? rescuedFields(node, column) : rescuedItems(node, column);
  return (index) => (isValid(column, index) ? read(index) : NOTHING);
}

/** For each row, a JSON object in the shape of the source that holds the rescued values alone, or null for none. */
export function rescuedColumn(tree: StepTree, batch: Column): Column {
  const read = rescuedFields(tree, batch);
  const cells = Array.from({ length: batch.length }, (_, row) => read(row));
  return columnOfCells(
    STRING,
    cells.map((json) => (json === NOTHING ? null : json)),
  );
}
