import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { StructType } from '../../types/model.js';
import { fieldFinder, type Match } from '../../types/name-match.js';
import { Lookahead } from '../lookahead.js';
import type { TextTable } from '../table.js';
import { cutBlocks } from '../text/blocks.js';
import { decodeText } from '../text/decode.js';
import { endOfBrackets } from './broken.js';
import { OPEN_BRACE } from './characters.js';
import { structColumn } from './columns.js';
import { BracketScanner, cutBetweenRecords } from './document.js';
import type { JsonLayout } from './layout.js';
import { inSlices } from './parse.js';
import { withKeysByPosition } from './positions.js';
import { type Records, readRecords } from './records.js';
import { isReject } from './rejects.js';
import { Survey } from './survey.js';
import { TOKEN_SIZE } from './tape.js';
import { FAILED, Tokenizer } from './tokenizer.js';
import { recordsWithin } from './within.js';
import { adviceOnWrapper } from './wrapper.js';

interface JsonOptions {
  /** Found when not given. */
  readonly encoding?: string;
  readonly detect?: boolean;
  /** The columns that the caller wants, under the file's names. Without it, the file's start gives their shapes. */
  readonly expected?: StructType;
  readonly match?: Match;
  readonly byRow?: boolean;
  /** The path of the array that holds the rows. */
  readonly records?: string;
  readonly blockBytes?: number;
}

/** The start of the file that settles its layout. It does not follow the size of a block, so no result does. */
const SAMPLE_BYTES = 2 ** 20;
const FRAMING_BYTES = 2 ** 16;

const READS_REJECTS =
  'The input holds rejects, so the "values" of each are read as its row. To read the rejects as they are, name "values" and "errors" in the schema.';

/** Whether the text is JSON Lines, rather than an array or a run of objects that take no notice of lines. */
function isByLine(sample: Uint8Array): boolean {
  const lines = decodeUtf8(sample.subarray(0, FRAMING_BYTES))
    .split(/[\r\n]/)
    .filter((line) => line.trim());
  if (/^\s*(\[|\{\s*\n\s*")/.test(lines.slice(0, 2).join('\n'))) return false;
  if (lines.length === 1) {
    const end = endOfBrackets(sample, Math.max(0, sample.indexOf(OPEN_BRACE)));
    return !/^[ \t,]*\{/.test(decodeUtf8(sample.subarray(end, end + 16)));
  }
  // Within an indented record, a line starts with a key or a closing bracket, or only opens one.
  const inner = lines.filter((line) => /^\s*(["\]}]|[[{]\s*$)/.test(line));
  return 2 * inner.length <= lines.length;
}

function refuseOtherText({ rows, malformed }: Records): void {
  const [first] = malformed;
  if (rows.length > 0 || !first || malformed.some(({ text }) => text.includes('{'))) return;
  const message = `The input holds no JSON object; line ${first.line + 1} has ${quote(first.text)}. Write each row as {"name": value}, or if it is CSV, read it as CSV.`;
  throw new SchemacastError('NOT_JSON', message);
}

function layoutOf(sample: Uint8Array, options: JsonOptions, notes: string[]): JsonLayout {
  const { match = 'name', byRow } = options;
  const findField = options.expected && fieldFinder(options.expected.fields, match);
  const isLast = sample.length < SAMPLE_BYTES;
  const isWithin = options.records !== undefined;
  const advice = isWithin ? undefined : adviceOnWrapper(sample, isLast, findField);
  if (advice) notes.push(advice);

  const byLine = !isWithin && isByLine(sample);
  const block = { bytes: sample.slice(), isLast };
  if (!byLine) new BracketScanner().scan(block.bytes);
  let records = readRecords(block, { byLine, holdsRejects: false });
  refuseOtherText(records);
  const wantsRejects = findField?.('values') && findField('errors');
  const holdsRejects = !wantsRejects && records.rows.length > 0 && isReject(records.tape, records.rows[0]);
  if (holdsRejects) {
    notes.push(READS_REJECTS);
    records = readRecords(block, { byLine, holdsRejects });
  }

  const { tape, rows } = records;
  const wanted = options.expected ?? new Survey().add(tape, rows).result().schema;
  const expected = match === 'position' ? withKeysByPosition(wanted, tape, [...rows]) : wanted;
  const { type: schema } = inSlices(block, { byLine, holdsRejects }, (slice, canSlice) =>
    structColumn({ tape: slice.tape, match, byRow, isSample: true, canSlice }, slice.rows, expected, undefined),
  );
  return { byLine, holdsRejects, expected, match, ...(byRow && { byRow }), schema };
}

function startsWithReject(sample: Uint8Array): boolean {
  const tape = new Tokenizer(sample);
  return tape.value(tape.space(0), 0) !== FAILED && isReject(tape, TOKEN_SIZE);
}

/** Opens JSON Lines, a run of objects laid out in any way, or an array of objects. */
export async function openJson(
  bytes: AsyncIterable<Uint8Array>,
  options: JsonOptions = {},
): Promise<TextTable<JsonLayout>> {
  const notes: string[] = [];
  const detected = {};
  let input = new Lookahead(decodeText(bytes, { encoding: options.encoding, detect: options.detect, notes, detected }));
  try {
    // A file of rejects is read back under the contract that made it, and has its rows at the top.
    const records = options.records && !startsWithReject(await input.peek(SAMPLE_BYTES)) ? options.records : undefined;
    if (records) input = new Lookahead(recordsWithin(input.rest(), records));
    const layout = layoutOf(await input.peek(SAMPLE_BYTES), { ...options, records }, notes);
    const blocks = cutBlocks(input.rest(), options.blockBytes);
    return {
      layout,
      schema: layout.schema,
      notes,
      detected,
      firstLine: 1,
      blocks: layout.byLine ? blocks : cutBetweenRecords(blocks),
    };
  } catch (error) {
    await input.close();
    throw error;
  }
}
