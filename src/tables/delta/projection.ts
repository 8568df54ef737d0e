// Gives a column the shape that a table has for it: fields in the table's order, nulls for those that it lacks, and
// values in the table's types. It serves data files on the way out of a table, and converted rows on the way in.

import { compileConversion } from '../../casts/convert.js';
import { canCast } from '../../casts/matrix.js';
import { type Cell, cellAt, cellsOf, columnOfCells } from '../../columns/cells.js';
import { type Column, makeColumn, nullColumn, withType } from '../../columns/column.js';
import { visibleChildren } from '../../columns/nesting.js';
import { childFields, sameType } from '../../types/children.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { BINARY, STRING } from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { sqlString } from '../../types/print.js';
import { isNested, isText } from '../../types/traits.js';

export type Project = (column: Column) => Column;

export interface Projecting {
  /** The position among `fields` of the one that holds `wanted`, or -1. */
  find(fields: readonly StructField[], wanted: StructField): number;
  /** Whether values of one scalar type may stand for another. */
  allows(from: DataType, to: DataType): boolean;
  misfit(cause: string): Error;
  readonly timeZone: string;
}

/** As Spark does when it reads, pads what is short of a CHAR's length, and lets pass what is longer. */
function textProjection(to: DataType): Project {
  if (to.kind !== 'char') return (column) => withType(column, to);
  const pad = compileConversion(STRING, to, { legacy: false, timeZone: 'UTC' });
  return (source) => {
    const { column, invalid } = pad(source);
    const cells = invalid && cellsOf(column).map((cell, row) => cell ?? cellAt(source, row));
    return makeColumn(to, source.length, { ...(cells ? columnOfCells(to, cells) : column), flaws: source.flaws });
  };
}

/** A writer that does not mark a variant leaves a plain struct of its two parts. A column holds them end to end. */
function variantProjection({ fields }: StructType, to: DataType): Project | undefined {
  const parts = ['metadata', 'value'].map((part) =>
    fields.findIndex(({ name, dataType }) => name === part && dataType.kind === 'binary'),
  );
  if (fields.length !== 2 || parts.includes(-1)) return undefined;
  const joined = (cell: Cell): Cell => {
    const [metadata, value] = parts.map((index) => (cell as Uint8Array[] | null)?.[index]);
    return metadata && value ? Uint8Array.from([...metadata, ...value]) : null;
  };
  return (column) => withType(columnOfCells(BINARY, cellsOf(column).map(joined)), to);
}

function scalarProjection(from: DataType, to: DataType, path: Path, { allows, misfit, timeZone }: Projecting): Project {
  if (isText(from) && isText(to)) return textProjection(to);
  if (sameType(from, to)) return (column) => column;
  const asVariant = from.kind === 'struct' && to.kind === 'variant' && variantProjection(from, to);
  if (asVariant) return asVariant;
  const failure = (): Error =>
    misfit(`column ${formatPath(path)} holds ${sqlString(from)} that does not fit the table's ${sqlString(to)}`);
  if (isNested(from) || isNested(to) || !canCast(from, to, 'ansi') || !allows(from, to)) throw failure();
  const convert = compileConversion(from, to, { legacy: false, timeZone });
  return (source) => {
    const { column, invalid, lost } = convert(source);
    if (invalid || lost) throw failure();
    return makeColumn(to, source.length, { ...column, flaws: source.flaws });
  };
}

export function projection(from: DataType, to: DataType, projecting: Projecting, path: Path = []): Project {
  if (from.kind === 'void' || to.kind === 'void') return ({ length }) => nullColumn(to, length);
  if (!isNested(to) || from.kind !== to.kind) return scalarProjection(from, to, path, projecting);
  const sources = childFields(from);
  const steps = childFields(to).map((field, position) => {
    const index = to.kind === 'struct' ? projecting.find(sources, field) : position;
    if (index < 0) return (_: readonly Column[], length: number) => nullColumn(field.dataType, length);
    const project = projection(sources[index].dataType, field.dataType, projecting, [...path, field.name]);
    return (children: readonly Column[]) => project(children[index]);
  });
  return (column) => {
    const children = visibleChildren(column);
    return makeColumn(to, column.length, { ...column, children: steps.map((step) => step(children, column.length)) });
  };
}

/** The column under a type that has the same layout at every depth, whatever its names and lengths. */
export function relabelled<Type extends DataType>(column: Column, type: Type): Column<Type> {
  const children = childFields(type).map(({ dataType }, index) => relabelled(column.children[index], dataType));
  return makeColumn(type, column.length, { ...column, children: isNested(type) ? children : column.children });
}
