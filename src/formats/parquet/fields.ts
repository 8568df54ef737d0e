import { uuidImporter } from '../../columns/arrow/bytes.js';
import { importerOf } from '../../columns/arrow/importer.js';
import {
  type ArrowField,
  type ArrowType,
  DateUnit,
  type Importer,
  TimeUnit,
  TypeId,
} from '../../columns/arrow/model.js';
import { calendarImporter } from '../../columns/arrow/temporal.js';
import { TIMESTAMP, TIMESTAMP_NTZ } from '../../types/nodes.js';
import { damagedParquet } from './faults.js';
import { hintsOf } from './hints.js';
import { int96Importer } from './int96.js';
import type { Leaf } from './leaves.js';
import { rebased, SPARK_VERSION } from './legacy-calendar.js';

/** Whether `stored` is the plain type in which Arrow's writers keep `hinted`, for which Parquet has none. */
function standsFor(stored: ArrowType, { typeId, unit, bitWidth }: ArrowType): boolean {
  if (stored.typeId !== TypeId.Int) return stored.byteWidth === 16 && typeId === TypeId.Int && bitWidth === 128;
  if (stored.bitWidth === 32) return typeId === TypeId.Time && unit === TimeUnit.Second;
  const isLong =
    typeId === TypeId.Duration || typeId === TypeId.Timestamp || (typeId === TypeId.Date && unit === DateUnit.Milli);
  return isLong && stored.bitWidth === 64;
}

function intervalImporter(): Importer {
  return calendarImporter('interval', 3, ([months, days, millis]) => [months, days, BigInt(millis >>> 0) * 1_000_000n]);
}

/** The fields that the page reader hands over, with what they mean put back from the leaves and the file's metadata. */
export function restoreFields(
  stored: readonly ArrowField[],
  leaves: readonly Leaf[],
  metadata: ReadonlyMap<string, string>,
): ArrowField[] {
  let next = 0;

  function restoreLeaf(field: ArrowField, hinted: ArrowType | undefined): ArrowField {
    const disguise = leaves[next++]?.disguise;
    if (disguise === 'text') return { ...field, type: { typeId: TypeId.Utf8 } };
    if (disguise === 'uuid') return { ...field, importer: uuidImporter() };
    if (disguise === 'interval') return { ...field, importer: intervalImporter() };
    if (disguise === 'int96') {
      const type = hinted?.typeId === TypeId.Timestamp && !hinted.timezone ? TIMESTAMP_NTZ : TIMESTAMP;
      return { ...field, importer: rebased(int96Importer(type, metadata.has(SPARK_VERSION)), metadata, true) };
    }
    const restored = hinted && standsFor(field.type, hinted) ? { ...field, type: hinted } : field;
    return { ...restored, importer: rebased(importerOf(restored), metadata, false) };
  }

  function restore(field: ArrowField, hint: ArrowField | undefined, isEntries: boolean): ArrowField {
    const { type } = field;
    const hinted = hint?.type.dictionary ?? hint?.type;
    const noted = { ...field, metadata: new Map([...(hint?.metadata ?? []), ...(field.metadata ?? [])]) };
    if (!type.children?.length && type.typeId !== TypeId.Struct) return restoreLeaf(noted, hinted);
    // The names of elements, keys and values differ from writer to writer.
    const isNamed = type.typeId === TypeId.Struct && !isEntries;
    const children = (type.children ?? []).map((child, i) => {
      const match = hinted?.children?.[i];
      return restore(child, !isNamed || match?.name === child.name ? match : undefined, type.typeId === TypeId.Map);
    });
    return { ...noted, type: { ...type, children } };
  }

  const rowOf = (children: readonly ArrowField[]): ArrowField => ({
    name: '',
    nullable: false,
    type: { typeId: TypeId.Struct, children },
  });
  const { type } = restore(rowOf(stored), rowOf(hintsOf(metadata)), false);
  if (next !== leaves.length) throw damagedParquet('its schema is inconsistent');
  return [...(type.children ?? [])];
}
