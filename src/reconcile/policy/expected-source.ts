// The source as the contract describes it. Readers use this to find a header, and to give untyped values their shapes.

import { appliesTo } from '../../casts/text-parsing.js';
import { OTHER_KEYS } from '../../formats/json/others.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { fieldFinder, folded } from '../../types/name-match.js';
import { fieldOf, mapOf, STRING, structOf, VARIANT } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import type { ValueSettings } from '../plan/steps.js';
import {
  aliasesOf,
  type ColumnPolicies,
  childSettings,
  generalSettings,
  locateColumns,
  packingOf,
  pathOfAlias,
} from './columns.js';
import type { ResolvedPolicy } from './policy.js';

/** A field of the target, with the settings in force for it. */
export interface Wanted {
  readonly field: StructField;
  readonly path: Path;
  readonly settings: ValueSettings;
}

interface Expecting {
  readonly columns: ColumnPolicies;
  /** `first` gives each field one name. `aliases` adds its others, and `all` its own name too. */
  readonly names: 'first' | 'aliases' | 'all';
}

function childrenOf({ field: { dataType }, path, settings }: Wanted, columns: ColumnPolicies): Wanted[] {
  return childFields(dataType).map((field) => {
    const within = [...path, field.name];
    return { field, path: within, settings: childSettings(dataType, field, settings, columns.get(formatPath(within))) };
  });
}

/** The fields below, parents first. With `structsOnly` they are those from which a struct can be built. */
function descendantsOf(wanted: Wanted, columns: ColumnPolicies, structsOnly: boolean): Wanted[] {
  if (structsOnly && wanted.field.dataType.kind !== 'struct') return [];
  return childrenOf(wanted, columns).flatMap((child) => [child, ...descendantsOf(child, columns, structsOnly)]);
}

/** Whether a key does the reading, so that the reader must hand over the value as it was written. */
function isReadAsText({ field: { dataType }, settings }: Wanted): boolean {
  if (packingOf(dataType, settings)) return true;
  return (
    (settings.epoch !== undefined && appliesTo('epoch', dataType)) ||
    (settings.parse !== undefined && appliesTo('parse', dataType))
  );
}

const typeFor = (wanted: Wanted, expecting: Expecting): DataType =>
  isReadAsText(wanted) ? STRING : shapeOf(wanted, expecting);

function shapeOf(wanted: Wanted, expecting: Expecting): DataType {
  const { dataType } = wanted.field;
  if (!isNested(dataType)) return dataType;
  const { columns, names } = expecting;
  const aliasesFor = ({ path }: Wanted): readonly string[] =>
    dataType.kind === 'struct' ? aliasesOf(columns.get(formatPath(path))) : [];
  const children = childrenOf(wanted, columns);
  const fields = children.map((child) =>
    fieldOf(aliasesFor(child)[0] ?? child.field.name, typeFor(child, expecting), child.field.nullable),
  );
  if (dataType.kind !== 'struct' || names === 'first') return withChildFields(dataType, fields);

  // The other names go last, so that each field keeps its position.
  const taken = new Set(fields.map(({ name }) => folded(name)));
  for (const inner of descendantsOf(wanted, columns, true))
    for (const name of [
      ...aliasesFor(inner),
      ...(names === 'all' && inner.path.length === wanted.path.length + 1 ? [inner.field.name] : []),
    ]) {
      if (taken.has(folded(name))) continue;
      taken.add(folded(name));
      fields.push(fieldOf(name, typeFor(inner, expecting)));
    }
  return structOf(fields);
}

/** A type that also has `leaf` at a path, unless something of another shape is already expected on the way. */
function withPath(type: DataType, names: Path, leaf: DataType): DataType {
  if (names.length === 0 || !isNested(type)) return type;
  const [name, ...rest] = type.kind === 'array' && names[0] !== 'element' ? ['element', ...names] : names;
  const fields = childFields(type);
  const found = fieldFinder(fields, 'name')(name);
  if (found)
    return withChildFields(
      type,
      fields.map((field) =>
        field === found ? fieldOf(field.name, withPath(field.dataType, rest, leaf), field.nullable) : field,
      ),
    );
  if (type.kind !== 'struct') return type;
  return structOf([...fields, fieldOf(name, rest.length === 0 ? leaf : withPath(structOf([]), rest, leaf))]);
}

/** The shape of the source value at `prefix`, with every path that a `from` within the target names below it. */
function shapeWithPaths(wanted: Wanted, prefix: Path, expecting: Expecting): DataType {
  let shape = shapeOf(wanted, expecting);
  for (const inner of descendantsOf(wanted, expecting.columns, false))
    for (const names of aliasesOf(expecting.columns.get(formatPath(inner.path))).map(pathOfAlias))
      if (prefix.every((name, depth) => folded(name) === folded(names[depth] ?? '')))
        shape = withPath(shape, names.slice(prefix.length), typeFor(inner, expecting));
  return shape;
}

const rowOf = (target: StructType, policy: ResolvedPolicy): Wanted => ({
  field: fieldOf('row', target),
  path: [],
  settings: generalSettings(policy),
});

const reshapes = ({ columns }: ResolvedPolicy): boolean =>
  Object.values(columns).some(({ from, epoch, parse, split }) => (from ?? epoch ?? parse ?? split) !== undefined);

/** One source that suits the target: it stands in where the data has no rows, and so no schema of its own. */
export function expectedSource(target: StructType, policy: ResolvedPolicy): StructType {
  if (!reshapes(policy)) return target;
  return shapeOf(rowOf(target, policy), { columns: locateColumns(target, policy), names: 'first' }) as StructType;
}

/** All that a reader should look for: `expectedSource`, and then every alias and path. */
export function sourceHints(target: StructType, policy: ResolvedPolicy): StructType {
  if (!reshapes(policy)) return target;
  const names = policy.missing === 'row' ? 'all' : 'aliases';
  return shapeWithPaths(rowOf(target, policy), [], { columns: locateColumns(target, policy), names }) as StructType;
}

/** As `sourceHints`, for the JSON in the cells of the source column at `sourcePath`. */
export function cellHints(wanted: Wanted, sourcePath: Path, columns: ColumnPolicies): DataType {
  return shapeWithPaths(wanted, sourcePath, { columns, names: 'all' });
}

/** What variants are opened into for these hints. A single value stays a variant, and each struct gains a field for other keys. */
export function variantShape(hints: DataType): DataType {
  if (!isNested(hints)) return VARIANT;
  const fields = childFields(hints).map(({ name, dataType }) => fieldOf(name, variantShape(dataType)));
  if (hints.kind === 'map') return mapOf(STRING, fields[1].dataType);
  return withChildFields(hints, hints.kind === 'struct' ? [...fields, fieldOf(OTHER_KEYS, STRING)] : fields);
}
