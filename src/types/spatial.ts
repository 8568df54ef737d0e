// GEOMETRY and GEOGRAPHY are read as BINARY, their well-known bytes. The field's origin says what it was.

import type { StructField } from './model.js';
import { withOrigin } from './origin.js';

export const SPATIAL_LOSS = 'the reference system is lost';

/** Whether a type in Spark JSON is spatial, as `geometry(OGC:CRS84)` and `geography(OGC:CRS84, SPHERICAL)` are. */
export const isSpatialName = (name: string): boolean => /^(?:geometry|geography)(?:\([^()]*\))?$/i.test(name);

/** The field with a note that it, or what its array or map holds, was of the spatial type `name`. */
export function notedAsSpatial(field: StructField, name: string | undefined): StructField {
  return name === undefined ? field : withOrigin(field, { system: 'spark', type: name, loss: SPATIAL_LOSS });
}
