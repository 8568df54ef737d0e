import { cellAt, columnOfCells } from '../../columns/cells.js';
import { type Column, isValid } from '../../columns/column.js';
import { distinctNames } from '../../columns/rows/keys.js';
import { STRING } from '../../types/nodes.js';
import { type RescuedPart, rescuedParts } from '../plan/rescued.js';
import type { StepTree } from '../plan/steps.js';
import { AS_JSON, composed, originalsOf, type Reader } from './originals.js';
import { unpack } from './unpack.js';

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

function rescuedFields(parts: readonly RescuedPart[], column: Column): Reader<string> {
  const named = parts.filter(({ areOthers }) => !areOthers);
  const readers = named.map((part) => rescuedPart(part, column.children[part.index]));
  const names = distinctNames(named.map(({ name }) => name));
  const readNamed: Reader<string> = (index) => SPARSE.object(readers.map((read, nth) => [names[nth], read(index)]));
  const others = parts.find(({ areOthers }) => areOthers);
  if (!others) return readNamed;
  return (index) => {
    const objects = [readNamed(index), (cellAt(column.children[others.index], index) as string | null) ?? NOTHING];
    const members = objects.filter((json) => json !== NOTHING).map((json) => json.slice(1, -1));
    return members.length > 0 ? `{${members.join(',')}}` : NOTHING;
  };
}

function rescuedItems([part]: readonly RescuedPart[], column: Column): Reader<string> {
  const keys = column.type.kind === 'map' ? [originalsOf(column.children[0], AS_JSON)] : [];
  return composed(column, [...keys, rescuedPart(part, column.children[part.index])], SPARSE);
}

function rescuedPart({ within, unpacking }: RescuedPart, source: Column): Reader<string> {
  if (!within) return originalsOf(source, AS_JSON);
  const column = unpacking ? unpack(source, unpacking) : source;
  const read = (column.type.kind === 'struct' ? rescuedFields : rescuedItems)(within, column);
  return (index) => (isValid(column, index) ? read(index) : NOTHING);
}

/** For each row, a JSON object in the shape of the source that holds the rescued values alone, or null for none. */
export function rescuedColumn(tree: StepTree, batch: Column): Column {
  const read = rescuedFields(rescuedParts(tree), batch);
  const cells = Array.from({ length: batch.length }, (_, row) => read(row));
  return columnOfCells(
    STRING,
    cells.map((json) => (json === NOTHING ? null : json)),
  );
}
