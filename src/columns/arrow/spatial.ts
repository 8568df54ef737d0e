// GEOMETRY and GEOGRAPHY arrive as BINARY, their well-known bytes.

import { BINARY } from '../../types/nodes.js';
import { isSpatialName, SPATIAL_LOSS } from '../../types/spatial.js';
import { withValidity } from '../column.js';
import { EXACT_TYPE, EXTENSION_NAME } from './metadata.js';
import type { ArrowField, Importer } from './model.js';

const change = { loss: SPATIAL_LOSS };

/** The importer of a field that is marked as spatial by Parquet, GeoArrow or Spark. `storageOf` reads it as it is stored. */
export function spatialImporter({ type, metadata }: ArrowField, storageOf: () => Importer): Importer | undefined {
  const stated = metadata?.get(EXACT_TYPE) ?? '';
  const name = isSpatialName(stated) ? stated : metadata?.get(EXTENSION_NAME) === 'geoarrow.wkb' && 'geoarrow.wkb';
  if (name) {
    const storage = storageOf();
    return storage.type.kind === 'binary' ? { ...storage, name, change } : undefined;
  }
  // In Arrow, Spark has a struct of each value's reference system and its bytes.
  const [srid, bytes, ...others] = type.children ?? [];
  const kind = ['geometry', 'geography'].find((key) => bytes?.metadata?.get(key) === 'true');
  if (kind === undefined || srid.name !== 'srid' || bytes.name !== 'wkb' || others.length > 0) return undefined;
  const storage = storageOf();
  if (storage.type.kind !== 'struct' || storage.type.fields[1].dataType.kind !== 'binary') return undefined;
  const read: Importer['read'] = (span) => withValidity(storage.read(span).children[1], span.validity);
  return { type: BINARY, name: kind, change, read };
}
