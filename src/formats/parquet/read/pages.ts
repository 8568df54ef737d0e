// Reads the pages of one column chunk in order, holding one at a time.

import { viewOf } from '../../../scalars/bytes.js';
import { crc32 } from '../../codecs/crc32.js';
import type { RandomAccess } from '../../table.js';
import { damagedParquet, unsupportedParquet } from '../faults.js';
import { encrypted, rangeOf } from '../footer.js';
import { Chunk, ChunkMeta, DictionaryPage, Encoding, Page, PageType, PageV1, PageV2 } from '../ids.js';
import { asBool, asNumber, asSize, asStruct, type Struct, ThriftReader, type Value } from '../thrift.js';
import { byteCount, joinValues, type Values } from '../values.js';
import { badPage, isOneRun, readBitPacked, readHybrid } from './bits.js';
import { type Decompress, decompressorFor } from './compression.js';
import { decodeValues } from './encodings.js';
import type { LeafLayout } from './schema.js';

/** A decoded page. One that uses the dictionary keeps its indices, since what they stand for may be vastly larger. */
export interface DataPage {
  /** Its entries: values, and the nulls and empty lists among them. */
  readonly count: number;
  /** Null where every entry is a value. */
  readonly definitions: Uint8Array | null;
  readonly repetitions: Uint8Array | null;
  /** The page's own values, or the dictionary. */
  readonly values: Values;
  readonly indices: Int32Array | null;
  /** What a value takes once decoded: the mean of those in the page, or the most of those in the dictionary. */
  readonly valueBytes: number;
}

/** Far above what writers put in a page, and low enough that its levels fit in memory. */
const MOST_ENTRIES = 2 ** 27;
const USUAL_HEADER_BYTES = 1024;
/** Small pages are fetched together, up to this size. */
const READ_BYTES = 2 ** 18;

function longestOf({ count, width, offsets }: Values): number {
  let longest = width;
  for (let at = 0; width === 0 && at < count; at++) longest = Math.max(longest, offsets[at + 1] - offsets[at]);
  return longest;
}

function greatestOf(numbers: Uint8Array | Int32Array): number {
  let greatest = 0;
  for (let at = 0; at < numbers.length; at++) if (numbers[at] >>> 0 > greatest) greatest = numbers[at] >>> 0;
  return greatest;
}

/** How many of some definition levels are the greatest, and so stand for a value. */
export function countLevel(levels: Uint8Array, greatest: number, start: number, end: number): number {
  let [count, at] = [0, start];
  // Levels of 0 and 1 are added up four at a time.
  if (greatest === 1)
    for (const view = viewOf(levels); at + 4 <= end; at += 4)
      count += Math.imul(view.getInt32(at, true), 0x01010101) >>> 24;
  for (; at < end; at++) if (levels[at] === greatest) count++;
  return count;
}

const bitsFor = (greatest: number): number => 32 - Math.clz32(greatest);

function readLevels(bytes: Uint8Array, count: number, greatest: number, isHybrid = true): Uint8Array {
  const levels = new Uint8Array(count);
  (isHybrid ? readHybrid : readBitPacked)(bytes, bitsFor(greatest), levels);
  // Where the greatest level has all its bits set, no level can pass it.
  if ((greatest & (greatest + 1)) !== 0 && greatestOf(levels) > greatest) throw badPage();
  return levels;
}

/** One kind of levels in a page, still encoded. */
interface EncodedLevels {
  readonly bytes: Uint8Array;
  readonly isHybrid: boolean;
}

/** The levels at the start of a version 1 page, and what follows them. */
function splitLevels(
  bytes: Uint8Array,
  count: number,
  greatest: number,
  encoding: Value | undefined,
): [EncodedLevels, Uint8Array] {
  const isHybrid = asNumber(encoding) !== Encoding.BitPacked;
  const start = greatest > 0 && isHybrid ? 4 : 0;
  if (start > bytes.length) throw badPage();
  const end = start + (start > 0 ? viewOf(bytes).getUint32(0, true) : Math.ceil((count * bitsFor(greatest)) / 8));
  if (end > bytes.length) throw badPage();
  return [{ bytes: bytes.subarray(start, end), isHybrid }, bytes.subarray(end)];
}

export class PageReader {
  readonly #file: RandomAccess;
  readonly #leaf: LeafLayout;
  readonly #codec: number | undefined;
  readonly #end: number;
  #position: number;
  /** Bytes from `#position` on that are fetched already. */
  #ahead: Uint8Array = new Uint8Array(0);
  #entriesLeft: number;
  #dictionary: { readonly values: Values; readonly longest: number } | undefined;

  constructor(file: RandomAccess, chunk: Value, leaf: LeafLayout) {
    const fields = asStruct(chunk);
    if (fields.has(Chunk.crypto)) throw encrypted();
    const meta = asStruct(fields.get(Chunk.meta));
    const { start, end } = rangeOf(meta);
    if (!(end <= file.size))
      throw fields.has(Chunk.path)
        ? unsupportedParquet('only lists the data of other files', 'Give those files instead.')
        : damagedParquet('a column lies outside the file');
    this.#file = file;
    this.#leaf = leaf;
    this.#codec = asNumber(meta.get(ChunkMeta.codec));
    this.#position = start;
    this.#end = end;
    this.#entriesLeft = asSize(meta.get(ChunkMeta.values));
  }

  /** The next page of data, or nothing after the last. */
  async next(): Promise<DataPage | undefined> {
    while (this.#entriesLeft > 0 && this.#position < this.#end) {
      const header = await this.#header();
      const size = asSize(header.get(Page.storedSize));
      if (size > this.#end - this.#position) throw damagedParquet('a page lies outside its column');
      const stored = (await this.#peek(size)).subarray(0, size);
      this.#skip(size);
      const checksum = asNumber(header.get(Page.checksum));
      if (checksum !== undefined && crc32(stored) !== checksum)
        throw damagedParquet('a page does not match its checksum');
      const decompress = await decompressorFor(this.#codec);
      const type = asNumber(header.get(Page.type));
      if (type === PageType.V1) return this.#readV1(header, stored, decompress);
      if (type === PageType.V2) return this.#readV2(header, stored, decompress);
      if (type === PageType.Dictionary) this.#readDictionary(header, stored, decompress);
    }
    return undefined;
  }

  /** At least `count` bytes, unless the chunk ends first. */
  async #peek(count: number): Promise<Uint8Array> {
    const left = this.#end - this.#position;
    if (this.#ahead.length >= Math.min(count, left)) return this.#ahead;
    const wanted = Math.min(left, Math.max(READ_BYTES, count + USUAL_HEADER_BYTES));
    this.#ahead = await this.#file.read(this.#position, wanted);
    if (this.#ahead.length < wanted) throw damagedParquet('it shrank while it was read');
    return this.#ahead;
  }

  #skip(count: number): void {
    this.#position += count;
    this.#ahead = this.#ahead.subarray(count);
  }

  async #header(): Promise<Struct> {
    for (let guess = USUAL_HEADER_BYTES; ; guess *= 16) {
      const reader = new ThriftReader(await this.#peek(guess));
      try {
        const header = reader.struct();
        this.#skip(reader.position);
        return header;
      } catch (error) {
        // Nothing states a header's size, and statistics can make it long.
        if (guess >= this.#end - this.#position) throw error;
      }
    }
  }

  #takeEntries(stated: Value | undefined): number {
    const count = asSize(stated);
    if (count > Math.min(this.#entriesLeft, MOST_ENTRIES))
      throw damagedParquet('a page has more values than its column');
    this.#entriesLeft -= count;
    return count;
  }

  #readDictionary(header: Struct, stored: Uint8Array, decompress: Decompress): void {
    const count = asSize(asStruct(header.get(Page.dictionary)).get(DictionaryPage.values));
    const entries = decodeValues(decompress(stored, asSize(header.get(Page.size))), count, Encoding.Plain, this.#leaf);
    // Joining aligns them.
    this.#dictionary = { values: joinValues([entries], entries.width), longest: longestOf(entries) };
  }

  #readV1(header: Struct, stored: Uint8Array, decompress: Decompress): DataPage {
    const fields = asStruct(header.get(Page.v1));
    const count = this.#takeEntries(fields.get(PageV1.values));
    const { maxRepetition, maxDefinition } = this.#leaf;
    const bytes = decompress(stored, asSize(header.get(Page.size)));
    const [repetitions, rest] = splitLevels(bytes, count, maxRepetition, fields.get(PageV1.repetitionEncoding));
    const [definitions, values] = splitLevels(rest, count, maxDefinition, fields.get(PageV1.definitionEncoding));
    return this.#decode(count, repetitions, definitions, values, asNumber(fields.get(PageV1.encoding)));
  }

  /** In version 2 the levels come first, and only the values are compressed. */
  #readV2(header: Struct, stored: Uint8Array, decompress: Decompress): DataPage {
    const fields = asStruct(header.get(Page.v2));
    const count = this.#takeEntries(fields.get(PageV2.values));
    const middle = asSize(fields.get(PageV2.repetitionsSize));
    const end = middle + asSize(fields.get(PageV2.definitionsSize));
    const size = asSize(header.get(Page.size)) - end;
    if (end > stored.length || size < 0) throw badPage();
    const isCompressed = !fields.has(PageV2.isCompressed) || asBool(fields.get(PageV2.isCompressed));
    const [repetitions, definitions] = [stored.subarray(0, middle), stored.subarray(middle, end)].map((bytes) => ({
      bytes,
      isHybrid: true,
    }));
    const values = isCompressed ? decompress(stored.subarray(end), size) : stored.subarray(end);
    return this.#decode(count, repetitions, definitions, values, asNumber(fields.get(PageV2.encoding)));
  }

  #decode(
    count: number,
    repeated: EncodedLevels,
    defined: EncodedLevels,
    bytes: Uint8Array,
    encoding: number | undefined,
  ): DataPage {
    const { maxRepetition, maxDefinition } = this.#leaf;
    const repetitions = maxRepetition > 0 ? readLevels(repeated.bytes, count, maxRepetition, repeated.isHybrid) : null;
    const isFull =
      maxDefinition === 0 || count === 0 || (defined.isHybrid && isOneRun(defined.bytes, maxDefinition, count));
    const definitions = isFull ? null : readLevels(defined.bytes, count, maxDefinition, defined.isHybrid);
    const present = definitions ? countLevel(definitions, maxDefinition, 0, count) : count;
    if (present === 0 || (encoding !== Encoding.RleDictionary && encoding !== Encoding.PlainDictionary)) {
      const values = decodeValues(bytes, present, encoding, this.#leaf);
      return {
        count,
        definitions,
        repetitions,
        values,
        indices: null,
        valueBytes: byteCount(values) / Math.max(1, present),
      };
    }
    const indices = new Int32Array(present);
    readHybrid(bytes.subarray(1), bytes[0], indices);
    const dictionary = this.#dictionary;
    if (!dictionary || greatestOf(indices) >= dictionary.values.count)
      throw damagedParquet('an index lies outside its dictionary');
    return { count, definitions, repetitions, values: dictionary.values, indices, valueBytes: dictionary.longest };
  }
}
