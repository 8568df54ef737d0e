// Arrow data enters a frame whole or not at all: a frame has no report in which to count what changed.

import { compileConversion } from '../casts/convert.js';
import { canCast } from '../casts/matrix.js';
import { type Bitmap, getBit } from '../columns/bitmap.js';
import { type Batch, type Column, type Flaw, makeColumn } from '../columns/column.js';
import { visibleChildren } from '../columns/nesting.js';
import { below, topPlace, type ValuePath, valueError } from '../columns/place.js';
import { valueAt } from '../columns/rows-out.js';
import type { ErrorCode } from '../errors/codes.js';
import { SchemacastError } from '../errors/error.js';
import { printable, quote, shorten } from '../errors/quote.js';
import { childFields, sameType } from '../types/children.js';
import type { DataType, StructType } from '../types/model.js';
import type { Path } from '../types/path.js';
import { isNested } from '../types/traits.js';
import { columnError, nameKey, positionFinder, shownType } from './names.js';
import { refuseMergedKeys, sealed } from './sealing.js';
import type { Settings } from './settings.js';

type AdoptColumn = (column: Column, place: ValuePath) => Column;

const BY_NAME = 'To match by name, use createDataFrame(table).to(schema), or reconcile.';
const RECONCILE = 'reconcile can accept, null or set aside such values, and counts them.';

/** Raises the first of a reader's flaws that `counts`. */
export function refuseFlaws(column: Column, place: ValuePath, counts: (flaw: Flaw) => boolean = () => true): void {
  const flaw = column.flaws?.find(counts);
  if (flaw) {
    const value = flaw.original(0);
    const message = `${quote(value)} ${flaw.reason.replace(/\.?$/, '.')} ${RECONCILE}`;
    throw valueError(flaw.code, place, flaw.indices[0], message, value);
  }
  for (const [at, { name }] of childFields(column.type).entries())
    refuseFlaws(column.children[at], below(place, column, name), counts);
}

function firstSet(bitmaps: readonly (Bitmap | null)[], length: number): number | undefined {
  const present = bitmaps.filter((bits) => bits !== null);
  for (let index = 0; present.length > 0 && index < length; index++)
    if (present.some((bits) => getBit(bits, index))) return index;
  return undefined;
}

function scalarStep(from: DataType, to: DataType, path: Path, { timeZone }: Settings): AdoptColumn {
  if (!canCast(from, to, 'ansi'))
    throw columnError(
      'INVALID_COLUMN_OR_FIELD_DATA_TYPE',
      path,
      `the data is ${shownType(from)}, which cannot become ${shownType(to)}.`,
    );
  const convert = compileConversion(from, to, { legacy: false, timeZone });
  return (source, place) => {
    const { column, invalid, lost, codeAt } = convert(source);
    const index = firstSet([invalid, lost], source.length);
    if (index === undefined) return column;
    const value = valueAt(source, index);
    const [code, fault]: [ErrorCode, string] =
      invalid && getBit(invalid, index) ? [codeAt(index), 'does not fit'] : ['LOSSY_CAST', 'would change as'];
    const text = typeof value === 'string' ? quote(value) : printable(shorten(String(value)));
    throw valueError(code, place, index, `${text} ${fault} ${shownType(to)}. ${RECONCILE}`, value);
  };
}

/** A schema names fields by position, as in PySpark. One that would swap two names around is taken for a slip. */
function requireSameOrder(from: StructType, to: StructType, path: Path, caseSensitive: boolean): void {
  if (from.fields.length !== to.fields.length) {
    const message = `The data has ${from.fields.length} fields, and the schema ${to.fields.length}. ${BY_NAME}`;
    throw path.length > 0
      ? columnError('LENGTH_MISMATCH', path, message)
      : new SchemacastError('LENGTH_MISMATCH', message);
  }
  const find = positionFinder(from, caseSensitive);
  for (const [at, { name }] of to.fields.entries()) {
    if (nameKey(name, caseSensitive) === nameKey(from.fields[at].name, caseSensitive)) continue;
    const [found] = find(name);
    if (found === undefined) continue;
    const message = `it is field ${at + 1} of the schema, but field ${found + 1} of the data. ${BY_NAME}`;
    throw columnError('COLUMN_ORDER_MISMATCH', [...path, name], message);
  }
}

function stepFor(from: DataType, to: DataType, path: Path, settings: Settings): AdoptColumn {
  if (sameType(from, to)) return (column) => column;
  if (!isNested(from) || from.kind !== to.kind) return scalarStep(from, to, path, settings);
  if (from.kind === 'struct') requireSameOrder(from, to as StructType, path, settings.caseSensitive);
  const [sources, targets] = [childFields(from), childFields(to)];
  const steps = targets.map(({ name, dataType }, at) =>
    stepFor(sources[at].dataType, dataType, [...path, name], settings),
  );
  return (column, place) => {
    const children = visibleChildren(column).map((child, at) =>
      steps[at](child, below(place, column, targets[at].name)),
    );
    const converted = makeColumn(to, column.length, { ...column, children });
    if (from.kind === 'map' && !sameType(from.keyType, targets[0].dataType)) refuseMergedKeys(converted, place);
    return converted;
  };
}

/** Batches under `schema`, which decides nullability. Values are converted where they must be, but none may change. */
export function adopt(source: StructType, batches: readonly Batch[], schema: StructType, settings: Settings): Batch[] {
  const convert = stepFor(source, schema, [], settings);
  let nextRow = 1;
  return batches.map((batch) => {
    const place = topPlace(nextRow);
    nextRow += batch.length;
    refuseFlaws(batch, place, ({ code }) => source === schema || code !== 'NOT_NULL_ASSERT_VIOLATION');
    return sealed(convert(batch, place), schema, place);
  });
}
