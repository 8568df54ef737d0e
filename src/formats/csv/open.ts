// Opens a CSV file: decodes it, detects what the options leave out, and reads its header by those options.

import { advise, capitalized, optionName } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { decodeUtf8, firstInvalidUtf8 } from '../../scalars/utf8.js';
import { Lookahead } from '../lookahead.js';
import type { ReadOptions } from '../read-options.js';
import type { Guess, SkippedLines, TextBlock, TextTable } from '../table.js';
import { BLOCK_BYTES, cutBlocks } from '../text/blocks.js';
import { decodeText } from '../text/decode.js';
import { recordTooLong } from '../text/records.js';
import { layoutOf } from './columns.js';
import { bestTrial, SAMPLE_RECORDS } from './detect/dialect.js';
import { guessesOf } from './detect/guesses.js';
import { returnEndsLine } from './detect/line-ends.js';
import { type SampleRecord, sampleRecords } from './detect/sample.js';
import { withoutFooter } from './footer.js';
import type { CsvLayout, CsvOptions, Dialect } from './layout.js';
import { checkedOptions, dialectOf } from './options.js';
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

/** What is learnt of a file. The encoding and the footer may be added while its blocks are read. */
interface Learnt {
  readonly notes: string[];
  readonly detected: ReadOptions;
  readonly skipped: SkippedLines;
}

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

const isEnough = (records: readonly SampleRecord[], { bytes, isLast }: TextBlock): boolean =>
  isLast || records.length >= (bytes.length < ENOUGH_BYTES ? ENOUGH_RECORDS : 1);

function requireFirstRecord(records: readonly SampleRecord[], head: Uint8Array, options: CsvOptions): void {
  const { skipLines: above = 0, header = true } = options;
  if (records.length === 0) {
    const skipping = (['skipLines', 'skipFooter', 'comment'] as const).filter((key) => options[key]).map(optionName);
    const which = skipping.length > 0 ? `but those that ${skipping.join(' or ')} passes over` : 'to read';
    throw new SchemacastError('EMPTY_INPUT', `The input has no lines ${which}, so it has no columns.`);
  }
  const [first] = records;
  const line = above + 1 + first.line;
  if (header ? first.fault : records.every(({ fault }) => fault)) {
    const message = `line ${line}: the first record has a quote that is stray or never closed. Mend it, ${advise('quote', '')} if quotes are ordinary text, or ${advise('skipLines')} if it is a title.`;
    throw new SchemacastError('MALFORMED_CSV_RECORD', message);
  }
  if (header && firstInvalidUtf8(head, first.start, first.next) >= 0) {
    const message = `line ${line}: the header is not UTF-8. ${capitalized(advise('encoding'))} with the file's encoding.`;
    throw new SchemacastError('MALFORMED_CHARACTER_CODING', message);
  }
}

/** Passes over the lines above the header, and gives the options with what they leave out detected. */
async function settleOptions(
  input: Lookahead,
  given: CsvOptions,
  returnEnds: boolean,
  onGuess: (guess: Guess) => void,
): Promise<CsvOptions> {
  const named = SEP_LINE.exec(decodeUtf8(await input.peek(LIMITS.columns)))?.[2];
  const stated = { ...given, delimiter: given.delimiter ?? named };
  const above = given.skipLines ?? (named === undefined ? 0 : 1);
  const lines = dialectOf(stated, returnEnds);
  await skipLines(input, above, lines);
  let options: CsvOptions = { ...stated, skipLines: above };
  if (given.detect === false) return options;

  const trial = await peekUntil(input, above + 1, (head) => {
    const found = bestTrial(head, stated, returnEnds);
    return isEnough(found.records, head) ? found : undefined;
  });
  if (trial.width === 0) return { ...options, ...trial.guessed };
  for (const guess of guessesOf(trial, stated, above + 1)) {
    options = { ...options, ...guess.settings };
    onGuess(guess);
  }
  await skipLines(input, (options.skipLines ?? 0) - above, lines);
  return options;
}

async function openDecoded(
  input: Lookahead,
  given: CsvOptions,
  returnEnds: boolean,
  learnt: Learnt,
): Promise<TextTable<CsvLayout>> {
  const options = await settleOptions(input, given, returnEnds, ({ settings, note }) => {
    Object.assign(learnt.detected, settings);
    if (note) learnt.notes.push(note);
  });
  const { skipLines: above = 0, header = true, headerLines = 1 } = options;
  const dialect = dialectOf(options, returnEnds);
  const { records, head } = await peekUntil(input, above + 1, (block) => {
    const found = sampleRecords(block, dialect, header ? headerLines : SAMPLE_RECORDS, options.headerPrefix);
    const isWhole = header ? block.isLast || found.length === headerLines : isEnough(found, block);
    return isWhole ? { records: found, head: block.bytes } : undefined;
  });
  requireFirstRecord(records, head, options);
  const layout = layoutOf(records, dialect, options);

  const dataStart = header ? records[records.length - 1].next : 0;
  input.skip(dataStart);
  const aboveHeader = above + (header ? records[0].line : 0);
  if (aboveHeader > 0) learnt.skipped.above = aboveHeader;
  const roomy = Math.min(LARGEST_BLOCK, Math.max(BLOCK_BYTES, layout.names.length * BLOCK_BYTES_A_COLUMN));
  return {
    ...learnt,
    layout,
    schema: csvSchema(layout),
    delimiter: decodeUtf8(dialect.delimiter),
    firstLine: above + 1 + countLineEnds(head, 0, dataStart, layout),
    blocks: cutBlocks(input.rest(), options.blockBytes ?? roomy),
  };
}

export async function openCsv(bytes: AsyncIterable<Uint8Array>, given: CsvOptions = {}): Promise<TextTable<CsvLayout>> {
  const learnt: Learnt = { notes: [], detected: {}, skipped: {} };
  const decoded = new Lookahead(decodeText(bytes, { ...given, ...learnt }));
  try {
    const options = checkedOptions(given);
    const returnEnds = await peekUntil(decoded, 1, returnEndsLine);
    if (!options.skipFooter) return await openDecoded(decoded, options, returnEnds, learnt);
    const body = withoutFooter(decoded.rest(), options.skipFooter, returnEnds, (lines) => {
      learnt.skipped.footer = lines;
    });
    return await openDecoded(new Lookahead(body), options, returnEnds, learnt);
  } catch (error) {
    await decoded.close();
    throw error;
  }
}
