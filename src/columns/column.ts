import type { ErrorCode } from '../errors/codes.js';
import { childFields } from '../types/children.js';
import type { DataType, StructType } from '../types/model.js';
import { TRAITS } from '../types/traits.js';
import { type Bitmap, countBits, getBit, newBitmap } from './bitmap.js';

/**
 * Values of one type in Arrow's layout, as plain data that a worker can receive. Columns are never changed once built,
 * so they share buffers freely. What lies under a null is arbitrary, in `data` and in `children` alike.
 */
export interface Column<Type extends DataType = DataType> {
  readonly type: Type;
  readonly length: number;
  /** Which rows hold a value. Null means all of them; a bitmap may still be all set. */
  readonly validity: Bitmap | null;
  /**
   * Fixed-width values, aligned for the views below; a bitmap for booleans; the bytes of text and binary. A time is
   * nanoseconds since midnight, and a variant is its metadata followed by its value.
   */
  readonly data: Uint8Array;
  /** For text, binary, variants, arrays and maps: `length + 1` positions, from 0 to the end of `data` or of the children. */
  readonly offsets: Int32Array;
  /** One column for each of the type's `childFields`. */
  readonly children: readonly Column[];
  /** What its reader could not carry over. Only a column fresh from a reader has any. */
  readonly flaws?: readonly Flaw[];
  /** Which texts, or originals of flaws, stood without quotes in JSON. A number there has no local spelling. */
  readonly unquoted?: Bitmap;
  /** Which nulls stand for a key that an object lacked. Readers note it only where objects are judged one by one. */
  readonly absent?: Bitmap;
  /** What a column that is fresh from JavaScript rows was read from. */
  readonly given?: Given;
}

interface Given {
  readonly values: readonly unknown[];
  /** For values of several kinds: a column of the same length for each kind, null where another has the value. */
  readonly kinds?: readonly Column[];
}

/** Rows of a table: a struct column with no nulls of its own. */
export type Batch = Column<StructType>;

/** Why a reader had to null a value (`invalid`) or change it (`loss`). */
export interface FlawCause {
  readonly kind: 'invalid' | 'loss';
  readonly code: ErrorCode;
  /** Follows the quoted value in a message: `has digits below the microsecond`. */
  readonly reason: string;
}

/** The values of a column that have one fault. */
export interface Flaw extends FlawCause {
  /** Ascending positions in the column. */
  readonly indices: readonly number[];
  /** The value at `indices[nth]` as the source had it. */
  readonly original: (nth: number) => string;
  /** Whether it is the fault of a struct from which the column was taken, so that there was no value at all. */
  readonly isInherited?: boolean;
}

type Parts = Partial<
  Pick<Column, 'validity' | 'data' | 'offsets' | 'children' | 'flaws' | 'unquoted' | 'absent' | 'given'>
>;

const NO_DATA = new Uint8Array(0);
const NO_OFFSETS = new Int32Array(0);

/** Bytes a value, or 0 for a type without a fixed width in bytes. */
export function widthOf(type: DataType): number {
  return TRAITS[type.kind].width ?? 0;
}

export function hasOffsets({ kind }: DataType): boolean {
  const { family } = TRAITS[kind];
  return family === 'text' || family === 'binary' || family === 'variant' || kind === 'array' || kind === 'map';
}

/** The one place that makes columns, so that all have one shape and loops over them stay monomorphic. */
export function makeColumn<Type extends DataType>(type: Type, length: number, parts: Parts): Column<Type> {
  const {
    validity = null,
    data = NO_DATA,
    offsets = NO_OFFSETS,
    children = [],
    flaws,
    unquoted,
    absent,
    given,
  } = parts;
  return { type, length, validity, data, offsets, children, flaws, unquoted, absent, given };
}

/** A column of zeros, empty texts or empty lists, for its maker to fill. */
export function blankColumn<Type extends DataType>(type: Type, length: number, validity: Bitmap | null): Column<Type> {
  return makeColumn(type, length, {
    validity: type.kind === 'void' ? newBitmap(length) : validity,
    data: type.kind === 'boolean' ? newBitmap(length) : new Uint8Array(length * widthOf(type)),
    offsets: hasOffsets(type) ? new Int32Array(length + 1) : NO_OFFSETS,
    children: childFields(type).map(({ dataType }) => nullColumn(dataType, type.kind === 'struct' ? length : 0)),
  });
}

export function nullColumn<Type extends DataType>(type: Type, length: number): Column<Type> {
  return blankColumn(type, length, newBitmap(length));
}

export function batchOf(schema: StructType, length: number, children: readonly Column[]): Batch {
  return makeColumn(schema, length, { children });
}

/** The same buffers under another type of the same layout. */
export function withType<Type extends DataType>(column: Column, type: Type): Column<Type> {
  return makeColumn(type, column.length, column);
}

export function withValidity<Type extends DataType>(column: Column<Type>, validity: Bitmap | null): Column<Type> {
  return validity === column.validity ? column : makeColumn(column.type, column.length, { ...column, validity });
}

export function hasFlaws(column: Column): boolean {
  return column.flaws !== undefined || column.children.some(hasFlaws);
}

/** The column once it is judged, without what its reader noted. Flaws hold functions, which cannot pass to a thread. */
export function withoutNotes(column: Column): Column {
  if (!column.given && !column.absent && !hasFlaws(column)) return column;
  return makeColumn(column.type, column.length, {
    ...column,
    children: column.children.map(withoutNotes),
    flaws: undefined,
    absent: undefined,
    given: undefined,
  });
}

export function isValid(column: Column, index: number): boolean {
  return column.validity === null || getBit(column.validity, index);
}

export function wasUnquoted({ unquoted }: Column, index: number): boolean {
  return unquoted !== undefined && getBit(unquoted, index);
}

export function wasAbsent({ absent }: Column, index: number): boolean {
  return absent !== undefined && getBit(absent, index);
}

export function countNulls({ validity, length }: Column): number {
  return validity === null ? 0 : length - countBits(validity, length);
}

/** The bytes behind any typed array. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export const int8s = ({ data }: Column): Int8Array => new Int8Array(data.buffer, data.byteOffset, data.length);
export const int16s = ({ data }: Column): Int16Array => new Int16Array(data.buffer, data.byteOffset, data.length / 2);
/** Also the words of wider values, lowest first: two for a long, four for a decimal. */
export const int32s = ({ data }: Column): Int32Array => new Int32Array(data.buffer, data.byteOffset, data.length / 4);
export const int64s = ({ data }: Column): BigInt64Array =>
  new BigInt64Array(data.buffer, data.byteOffset, data.length / 8);
export const float32s = ({ data }: Column): Float32Array =>
  new Float32Array(data.buffer, data.byteOffset, data.length / 4);
export const float64s = ({ data }: Column): Float64Array =>
  new Float64Array(data.buffer, data.byteOffset, data.length / 8);
