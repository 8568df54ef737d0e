import { Footer } from 'apache-arrow/fb/footer';
import { damagedArrow } from '../../columns/arrow/span.js';
import type { RandomAccess } from '../table.js';
import { CheckedBuffer, listOf, sizeOf } from './flatbuffer.js';
import { cutShort, FILE_MAGIC, type Framed, framedAt, hasMagicAt, int32At } from './messages.js';
import { readSchema } from './read-schema.js';
import type { Contents } from './read-stream.js';
import { holdable } from './take.js';

const TAIL_BYTES = 4 + FILE_MAGIC.length;

/** Only the footer tells what a file holds: some writers leave the schema out of its body, or put dictionaries last. */
export async function readFile(file: RandomAccess): Promise<Contents> {
  const footerEnd = file.size - TAIL_BYTES;
  const tail = footerEnd >= 8 ? await file.read(footerEnd, TAIL_BYTES) : undefined;
  if (tail === undefined || !hasMagicAt(tail, 4)) throw cutShort('without its footer');
  const footerStart = footerEnd - sizeOf(int32At(tail, 0));
  if (footerStart < 8) throw damagedArrow('its footer is larger than the file');
  const footer = Footer.getRootAsFooter(new CheckedBuffer(await file.read(footerStart, footerEnd - footerStart)));
  const blocks = [
    ...listOf(footer.dictionariesLength(), (index) => footer.dictionaries(index)),
    ...listOf(footer.recordBatchesLength(), (index) => footer.recordBatches(index)),
  ];

  async function* messages(): AsyncGenerator<Framed> {
    for (const block of blocks) {
      const [start, size] = [sizeOf(block.offset()), sizeOf(block.metaDataLength()) + sizeOf(block.bodyLength())];
      if (start + size > footerStart) throw damagedArrow('a batch lies outside the file');
      yield framedAt(await file.read(start, holdable(size)), 0);
    }
  }
  return { schema: readSchema(footer.schema()), messages: messages() };
}
