import { advise, capitalized, optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { decodeUtf8, firstInvalidUtf8 } from '../../scalars/utf8.js';
import { Lookahead } from '../lookahead.js';
import type { TextBlock, TextTable } from '../table.js';
import { BLOCK_BYTES, cutBlocks } from '../text/blocks.js';
import { decodeText } from '../text/decode.js';
import { recordTooLong } from '../text/records.js';
import { layoutOf } from './columns.js';
import { bestTrial, type DialectTrial, plainDialect } from './dialect.js';
import type { CsvLayout, CsvOptions, Dialect } from './layout.js';
import { returnEndsLine } from './line-ends.js';
import { notesOf } from './notes.js';
import { type Stated, statedDialect } from './options.js';
import { csvSchema } from './parse.js';
import { countLineEnds, splitLine } from './split.js';

const HEAD_BYTES = 2 ** 16;
/** The head grows until it holds this many records, or `ENOUGH_BYTES` and a header. */
const ENOUGH_RECORDS = 32;
const ENOUGH_BYTES = 2 ** 22;
/** Each column of each batch has a fixed cost, so the blocks of a wide file are larger. */
const BLOCK_BYTES_A_COLUMN = 2 ** 12;
const LARGEST_BLOCK = 2 ** 24;
/** Excel's way to name the delimiter. Saving the file again may quote the line or pad it with delimiters. */
const SEP_LINE = /^("?)sep=([^\r\n"\w])\1\2*(?:[\r\n]|$)/i;

/** Looks at ever more of the input until `judge` gives an answer. */
async function peekUntil<Answer>(
  input: Lookahead,
  line: number,
  judge: (head: TextBlock) => Answer | undefined,
): Promise<Answer> {
  for (let size = HEAD_BYTES; ; size *= 4) {
    const bytes = await input.peek(size);
    const answer = judge({ bytes, isLast: bytes.length < size });
    if (answer !== undefined) return answer;
    if (size >= LIMITS.recordBytes) throw recordTooLong(bytes, line);
  }
}

async function skipLines(input: Lookahead, count: number, dialect: Dialect): Promise<void> {
  for (let skipped = 0; skipped < count; ) {
    const length = await peekUntil(input, skipped + 1, ({ bytes, isLast }) => {
      let at = 0;
      for (; skipped < count && at < bytes.length; skipped++) {
        const line = splitLine(bytes, at, isLast, dialect);
        // A line that ends with the head may end in half a CRLF.
        if (!line || (line.next === bytes.length && !isLast)) break;
        at = line.next;
      }
      return at > 0 || isLast ? at : undefined;
    });
    if (length === 0) return;
    input.skip(length);
  }
}

function requireFirstRecord({ records, width }: DialectTrial, head: Uint8Array, stated: Stated, line: number): void {
  if (records.length === 0) {
    const cure = stated.skipLines
      ? `after the ${stated.skipLines} that ${optionName('skipLines')} passes over`
      : 'to read';
    throw new SchemacastError('EMPTY_INPUT', `The input has no lines ${cure}, so it has no columns.`);
  }
  const [first] = records;
  if (width === 0) {
    const message = `line ${line + first.line}: the first record has a quote that is stray or never closed. Mend it, ${advise('quote', '')} if quotes are ordinary text, or ${advise('skipLines')} if it is a title.`;
    throw new SchemacastError('MALFORMED_CSV_RECORD', message);
  }
  if (stated.header && firstInvalidUtf8(head, first.start, first.next) >= 0) {
    const message = `line ${line + first.line}: the header is not UTF-8. ${capitalized(advise('encoding'))} with the file's encoding.`;
    throw new SchemacastError('MALFORMED_CHARACTER_CODING', message);
  }
}

async function openDecoded(input: Lookahead, options: CsvOptions, notes: string[]): Promise<TextTable<CsvLayout>> {
  const given = statedDialect(options);
  const start = await input.peek(HEAD_BYTES);
  const named = SEP_LINE.exec(decodeUtf8(start.subarray(0, LIMITS.columns)))?.[2];
  const stated = { ...given, delimiter: given.delimiter ?? named };
  const returnEnds = await peekUntil(input, 1, returnEndsLine);
  const skipped = stated.skipLines ?? (named === undefined ? 0 : 1);
  await skipLines(input, skipped, plainDialect(',', stated, returnEnds));

  const { trial, head } = await peekUntil(input, skipped + 1, (block) => {
    const found = bestTrial(block, stated, returnEnds);
    const isEnough = found.records.length >= (block.bytes.length < ENOUGH_BYTES ? ENOUGH_RECORDS : 1);
    return isEnough || block.isLast ? { trial: found, head: block.bytes } : undefined;
  });
  requireFirstRecord(trial, head, stated, skipped + 1);
  const layout = layoutOf(trial, stated);
  notes.push(...notesOf(trial, layout, stated, skipped + 1));

  const dataStart = stated.header ? trial.records[0].next : 0;
  input.skip(dataStart);
  const roomy = Math.min(LARGEST_BLOCK, Math.max(BLOCK_BYTES, layout.names.length * BLOCK_BYTES_A_COLUMN));
  return {
    layout,
    schema: csvSchema(layout),
    notes,
    firstLine: skipped + 1 + countLineEnds(head, 0, dataStart, layout),
    blocks: cutBlocks(input.rest(), options.blockBytes ?? roomy),
  };
}

/** Reads the start of a CSV file to find how it is written. A note on the encoding may follow while blocks are read. */
export async function openCsv(
  bytes: AsyncIterable<Uint8Array>,
  options: CsvOptions = {},
): Promise<TextTable<CsvLayout>> {
  const notes: string[] = [];
  const input = new Lookahead(decodeText(bytes, { encoding: options.encoding, notes }));
  try {
    return await openDecoded(input, options, notes);
  } catch (error) {
    await input.close();
    throw error;
  }
}
