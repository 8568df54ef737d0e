// What the pipeline asks of a format's reader.

import type { StructType } from '../types/model.js';
import type { Match } from '../types/name-match.js';
import type { Inference, InferenceOptions } from './inference/evidence.js';
import type { ReadOptions } from './read-options.js';
import type { ParsedBlock, RandomAccess, TextBlock, TextTable, TypedTable } from './table.js';

/** The bytes of one input, already unzipped. A reader asks for them in one way or the other, once. */
export interface ByteSource {
  stream(): AsyncIterable<Uint8Array>;
  /** A stream is first copied to a temporary file. */
  ranges(): Promise<RandomAccess>;
}

/** What the caller hopes to find. It helps a reader to find a header, and gives JSON values their shapes. */
export interface ReaderHints {
  readonly expected?: StructType;
  readonly match?: Match;
  /** For times that a source stores without a zone, though they are instants. */
  readonly timeZone?: string;
  /** False when nothing may be guessed: whatever the options leave out is then the format's default. */
  readonly detect?: boolean;
  /** Whether each object is judged alone, so that a key which it lacks must be told from a null. */
  readonly byRow?: boolean;
}

export interface ReaderOptions extends ReadOptions, ReaderHints {}

/** What is particular to a format about reading a file of rejects back. */
export interface RejectsReader<Layout> {
  isRejects(table: TextTable<Layout>): boolean;
  /** Opened with these hints, the file gives its records as they are. */
  readonly recordHints: ReaderHints;
  /** The column of those records that holds the spellings of their source. */
  readonly spellingsColumn: string;
  /** A parsed block as the rows that it stands for. A block of any other file is returned as it is. */
  rowsOf(parsed: ParsedBlock): ParsedBlock;
}

/** A reader of text that is cut into blocks, which any thread can parse. */
export interface BlockReader<Layout = unknown> {
  readonly kind: 'blocks';
  open(source: ByteSource, options: ReaderOptions): Promise<TextTable<Layout>>;
  parse(block: TextBlock, layout: Layout): ParsedBlock;
  infer(table: TextTable<Layout>, options: InferenceOptions): Promise<Inference>;
  readonly rejects?: RejectsReader<Layout>;
}

/** A reader that gives whole batches, on the calling thread. */
export interface BatchReader {
  readonly kind: 'batches';
  open(source: ByteSource, options: ReaderOptions): Promise<TypedTable>;
}

export type FormatReader = BlockReader | BatchReader;
