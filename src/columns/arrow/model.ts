// Arrow as plain shapes. The objects of any copy of apache-arrow fit them, and so does what our IPC reader makes.

import type { DataType } from '../../types/model.js';
import type { Origin } from '../../types/origin.js';
import type { Bitmap } from '../bitmap.js';
import type { Column } from '../column.js';

/** The format's own numbers, and apache-arrow's for a dictionary. */
export const TypeId = {
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Binary: 4,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Time: 9,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  Union: 14,
  FixedSizeBinary: 15,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeBinary: 19,
  LargeUtf8: 20,
  LargeList: 21,
  RunEndEncoded: 22,
  BinaryView: 23,
  Utf8View: 24,
  ListView: 25,
  LargeListView: 26,
} as const;

export const TimeUnit = { Second: 0, Milli: 1, Micro: 2, Nano: 3 } as const;
export const DateUnit = { Day: 0, Milli: 1 } as const;
export const IntervalUnit = { YearMonth: 0, DayTime: 1, MonthDayNano: 2 } as const;
export const Precision = { Half: 0, Single: 1, Double: 2 } as const;

/** A type with the parameters that its `typeId` calls for. */
export interface ArrowType {
  readonly typeId: number;
  readonly children?: readonly ArrowField[] | null;
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly byteWidth?: number;
  readonly listSize?: number;
  /** Of a union: 0 is sparse, 1 dense. */
  readonly mode?: number;
  readonly id?: number;
  readonly indices?: ArrowType;
  readonly dictionary?: ArrowType;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable: boolean;
  readonly metadata?: ReadonlyMap<string, string> | null;
  /** Given by a file format whose values mean more than their Arrow type says. */
  readonly importer?: Importer;
}

export interface ArrowSchema {
  readonly fields: readonly ArrowField[];
  readonly metadata?: ReadonlyMap<string, string> | null;
}

/** The buffers of one array. As in apache-arrow, `offset` applies to bitmaps only: a slice cuts the others. */
export interface ArrowArray {
  readonly length: number;
  readonly offset: number;
  readonly nullBitmap?: Uint8Array | null;
  readonly values?: ArrayBufferView | null;
  readonly valueOffsets?: ArrayBufferView | null;
  /** Of a list view. */
  readonly valueSizes?: ArrayBufferView;
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children: readonly ArrowArray[];
  readonly dictionary?: { readonly data: readonly ArrowArray[] };
}

/** Some rows of an array, and which of them hold a value. */
export interface Span {
  readonly data: ArrowArray;
  readonly start: number;
  readonly length: number;
  readonly validity: Bitmap | null;
}

/** How one Arrow type is read as a Spark type. */
export interface Importer {
  readonly type: DataType;
  /** The Arrow type in words, such as `timestamp[ns]`. */
  readonly name: string;
  /** Present where more than the layout differs between the two types. */
  readonly change?: Pick<Origin, 'loss' | 'limit'>;
  read(span: Span): Column;
}
