// What every format offers. Parsing a block and encoding a batch depend on nothing but their arguments, so any thread
// can do them; only cutting the input and placing the output happen in order.

import type { Batch, Column } from '../columns/column.js';
import type { ErrorCode } from '../errors/codes.js';
import type { StructType } from '../types/model.js';
import type { ReadOptions } from './read-options.js';

/** A record that could not be split into columns. It is in no batch, and counts as a row read. */
export interface MalformedRecord {
  /** How many rows of its batch come before it. */
  readonly position: number;
  /** The line that it starts on, counted as its batch's `lines` are. */
  readonly line: number;
  readonly text: string;
  readonly code: ErrorCode;
  /** What is wrong and what to do, without the place. */
  readonly message: string;
}

/** Lines of a text file that are no rows, by the reason. A reason with none is left out. */
export interface SkippedLines {
  /** Lines above the header, or above the first row. */
  above?: number;
  footer?: number;
  comments?: number;
  /** Rows of only delimiters. */
  blankRows?: number;
  /** Lines that repeat the header. */
  headers?: number;
}

export interface LineCounts {
  readonly skipped: SkippedLines;
  /** Rows of only delimiters that were kept, where no option says what to do with them. */
  readonly blankRows?: number;
}

/** Something that a reader made out: the options that would state it, and a sentence that names its override. */
export interface Guess {
  readonly settings: ReadOptions;
  readonly note?: string;
}

/** The whole records at the start of a block of text. Lines count from 0 at the start of the block. */
export interface ParsedBlock {
  readonly batch: Batch;
  /** The line on which each row starts. */
  readonly lines: Uint32Array;
  readonly malformed: readonly MalformedRecord[];
  /** Bytes used. The rest is an unfinished record, to be put before the next block. */
  readonly consumed: number;
  /** Set where the parser stopped early to save memory: the rest is then parsed at once, so many rows at a time. */
  readonly mostRows?: number;
  /** Line ends in the bytes used. */
  readonly lineCount: number;
  readonly counts?: LineCounts;
}

/** UTF-8 that is cut at a line end where there is one, and so most likely between records. */
export interface TextBlock {
  /** Of the rest of a block: what its start gave as `mostRows`. */
  readonly mostRows?: number;
  readonly bytes: Uint8Array;
  readonly isLast: boolean;
}

/** An opened CSV or JSON input. `Layout` is plain data: all that its format's parser needs besides a block. */
export interface TextTable<Layout> {
  readonly layout: Layout;
  /** The columns seen at the start, with text for every scalar. A later block of JSON may have more. */
  readonly schema: StructType;
  /** What was detected and is worth telling, each a sentence that names its override. */
  readonly notes: readonly string[];
  /** The options that would state what was detected. Like the notes, they may grow as blocks are read. */
  readonly detected?: ReadOptions;
  /** What parts the fields of a CSV file. It is a clue to how the file spells its numbers. */
  readonly delimiter?: string;
  /** Lines that are in no block. They are all known when the last block comes. */
  readonly skipped?: SkippedLines;
  /** The line of the file, counted from 1, on which the first block starts. */
  readonly firstLine: number;
  /** For a workbook, whose lines are the rows of this sheet. */
  readonly sheet?: string;
  /** Ends with a block marked `isLast`, which may be empty. */
  readonly blocks: AsyncIterable<TextBlock>;
}

/** Bytes that can be read in any order. */
export interface RandomAccess {
  readonly size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** An opened Parquet or Arrow input. */
export interface TypedTable {
  readonly schema: StructType;
  /** What was detected or assumed and is worth telling, each a sentence. More may be added as batches are read. */
  readonly notes?: readonly string[];
  /** The options that would state what was detected. */
  readonly detected?: ReadOptions;
  /** Known for Parquet. */
  readonly rowCount?: number;
  /** What its writer noted about the whole table, such as the `pandas` entry. */
  readonly metadata: ReadonlyMap<string, string>;
  /** No two share a buffer, since sending a view to another thread copies all of its buffer. */
  readonly batches: AsyncIterable<Batch>;
  /** In place of `batches`: the same rows, where columns at the given positions may be left undecoded. */
  readonly pruned?: (unused: readonly number[]) => AsyncIterable<PrunedBatch>;
}

export interface PrunedBatch {
  /** All null in each column that was skipped. */
  readonly batch: Batch;
  /** With the last batch of a row group: how many values each skipped column has in all of that group. */
  readonly valueCounts?: ReadonlyMap<number, number>;
  /** The true values of the skipped columns in some rows of this batch, in rising order. To be asked once at most. */
  skippedColumns(rows: readonly number[]): Promise<ReadonlyMap<number, Column>>;
}

/** Bytes in one piece, or in several where joining them would be only a copy. */
export type Encoded = Uint8Array | readonly Uint8Array[];

/** The output is `begin()`, then `place(encode(batch))` for each batch in order, then `end()`. */
export interface TableWriter<Part extends Encoded = Uint8Array> {
  /** Keeps no state, so another writer of the same schema and options may place the result. */
  encode(batch: Batch): Part;
  begin(): Uint8Array;
  place(part: Part): Part;
  end(): Uint8Array;
}
