// Which type of another system takes a Spark field, and what it cannot hold.

import { childFields } from '../../types/children.js';
import type { DataType, StructField } from '../../types/model.js';
import { originOf } from '../../types/origin.js';
import { formatPath, type Path } from '../../types/path.js';
import type { MappingOptions } from './options.js';
import { type FromSparkRow, type TypeSystem, tableOf } from './tables.js';

/** Up to this precision a row's `loss` cannot happen: a double holds 15 digits, and Python's times 6. */
const SAFE_PRECISION = { decimal: 15, time: 6 };

export interface Loss {
  readonly path: Path;
  readonly text: string;
}

export function rowFor({ kind }: DataType, system: TypeSystem, options: MappingOptions): FromSparkRow {
  const holds = { nullableDtypes: options.nullableDtypes, pandas2: options.pandasVersion === 2 };
  const row = tableOf(system).fromSpark.find(({ spark, when }) => spark.includes(kind) && (!when || holds[when]));
  return row ?? { spark: [kind], refuse: 'Cast it to STRING.' };
}

export function* lossesOf(
  { dataType, nullable }: StructField,
  system: TypeSystem,
  options: MappingOptions,
  path: Path,
): Generator<Loss> {
  const { type, loss, withNulls, when } = rowFor(dataType, system, options);
  const isShort = 'precision' in dataType && dataType.precision <= SAFE_PRECISION[dataType.kind];
  const name = when === 'pandas2' ? `${type} (pandas 2)` : type;
  if (loss && !isShort) yield { path, text: `${name} ${loss}` };
  if (withNulls && nullable) yield { path, text: `${name} ${withNulls}` };
  if (!tableOf(system).convertsChildren) return;
  // The options choose a column's dtype, and do not reach the values within an object.
  for (const child of childFields(dataType)) yield* lossesOf(child, system, {}, [...path, child.name]);
}

/** For a plan whose source came from pandas or R: what a column of its output would lose in going back there. */
export function wayBackFor(sources: readonly StructField[]): (column: StructField) => string[] {
  const systems = sources.map((field) => originOf(field)?.system);
  const system = systems.find((name) => name === 'pandas' || name === 'r');
  if (!system) return () => [];
  // Dtypes do not tell the version of pandas, and 2 loses all that 3 does.
  return (column) =>
    Array.from(lossesOf(column, system, { pandasVersion: 2 }, []), ({ path, text }) => {
      return `back in ${tableOf(system).name}, ${path.length > 0 ? `${formatPath(path)}: ` : ''}${text}`;
    });
}
