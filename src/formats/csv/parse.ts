import { advise, optionName } from '../../errors/advice.js';
import { LIMITS } from '../../errors/limits.js';
import { POINT, SPACE } from '../../scalars/ascii.js';
import { viewOf } from '../../scalars/bytes.js';
import { decodeUtf8, skipUtf8 } from '../../scalars/utf8.js';
import type { StructType } from '../../types/model.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import type { MalformedRecord, ParsedBlock, SkippedLines, TextBlock } from '../table.js';
import { fieldText, unwrapFormulas } from './escapes.js';
import { batchOfFields, FieldTable } from './field-table.js';
import { type CsvLayout, isDump } from './layout.js';
import { canScan, scanRecords } from './scan.js';
import {
  afterMark,
  countLineEnds,
  EMPTY,
  holdsAt,
  isBlank,
  isCommentAt,
  type QuoteError,
  type Split,
  splitLine,
  splitRecord,
} from './split.js';

type RecordError = Pick<MalformedRecord, 'code' | 'message'>;

const MALFORMED = 'MALFORMED_CSV_RECORD';
const CTRL_Z = 0x1a;

const notUtf8 = (): RecordError => ({
  code: 'MALFORMED_CHARACTER_CODING',
  message: `The record has bytes that are not UTF-8. Mend them, or ${advise('encoding')} if the whole file has another.`,
});

const QUOTE_FAULTS: Readonly<Record<QuoteError, string>> = {
  unclosed: 'A quote opens a field and none closes it. Close it',
  stray: 'A quoted field has a stray quote inside. Double it',
  joining: 'A quote here and one further down would join lines that are each a whole record. Mend them',
};

const schemas = new WeakMap<readonly string[], StructType>();

/** A layout's columns, all text. The blocks of one file get the same object, so what is keyed by it is made once. */
export function csvSchema({ names }: CsvLayout): StructType {
  const schema = schemas.get(names) ?? structOf(names.map((name) => fieldOf(name, STRING)));
  schemas.set(names, schema);
  return schema;
}

function hasRightWidth(bytes: Uint8Array, { bounds }: Split, { names, spareFields, quote }: CsvLayout): boolean {
  const used = 2 * names.length;
  // Where lines end in a delimiter, one that has a field too few ends like that as well.
  if (bounds.length === used) return spareFields === 0 || bounds[used - 1] !== EMPTY;
  if (bounds.length !== used + 2 * spareFields) return false;
  for (let slot = used; slot < bounds.length; slot += 2) {
    const [start, end] = [bounds[slot], bounds[slot + 1]];
    if (start === EMPTY) continue;
    if (end < 0 || bytes[start - 1] === quote || bytes.subarray(start, end).some((byte) => byte > SPACE)) return false;
  }
  return true;
}

function widthFault({ bounds }: Split, { names, spareFields }: CsvLayout, lineEnds: number): RecordError {
  const [found, wanted] = [bounds.length / 2, names.length + spareFields];
  const span = lineEnds > 0 ? `, quoted across ${lineEnds + 1} lines,` : '';
  const amount = found > LIMITS.columns ? `over ${LIMITS.columns}` : found;
  const count = `The record${span} has ${amount} ${found === 1 ? 'field' : 'fields'}, not ${wanted}.`;
  if (found === wanted) return { code: MALFORMED, message: 'The record has a value past the last named column.' };
  const cure = found > wanted ? 'Quote any value that holds the delimiter' : 'Give every column a field, even if empty';
  return {
    code: MALFORMED,
    message: `${count} ${cure}; if all rows are so, ${advise('delimiter')} or ${optionName('skipLines')}.`,
  };
}

function quoteFault(fault: QuoteError, text: string): RecordError {
  const option = text.includes('\\"')
    ? `${advise('escape', '\\')} if a backslash marks a quote, as in Spark's files`
    : `${advise('quote', '')} if quotes are ordinary text`;
  const meant = fault === 'joining' ? ` If they do enclose one value, ${advise('quote', '"')}.` : '';
  return { code: MALFORMED, message: `${QUOTE_FAULTS[fault]}, or ${option}.${meant}` };
}

/** In a file of one column, an empty line is how a null is written. PostgreSQL ends a dump with `\.`. */
function isNoRow(bytes: Uint8Array, start: number, record: Split, layout: CsvLayout): boolean {
  if (isDump(layout) && record.end === start + 2 && bytes[start] === layout.escape && bytes[start + 1] === POINT)
    return true;
  if (layout.names.length + layout.spareFields > 1) return isBlank(bytes, start, record);
  return record.end === start && record.next === start;
}

/** Whether a record has nothing but delimiters and empty quotes. */
const isBlankRow = ({ bounds }: Split): boolean => bounds.every((bound, nth) => bound === bounds[nth ^ 1]);

/** One name alone may well be a value too, unless the mark that starts a file stands before it. */
function repeatsHeader(bytes: Uint8Array, { bounds }: Split, layout: CsvLayout, isMarked: boolean): boolean {
  const { header } = layout;
  if (!header || (header.cells.length < 2 && !isMarked) || bounds.length < 2 * header.cells.length) return false;
  if (!holdsAt(bytes, bounds[2 * header.keyField], header.keyBytes)) return false;
  for (let slot = 0; slot < bounds.length; slot += 2) {
    const text = fieldText(bytes, bounds[slot], bounds[slot + 1], layout);
    if (slot / 2 < header.cells.length ? text !== header.cells[slot / 2] : text.trim() !== '') return false;
  }
  return true;
}

const repeatedHeader = (): RecordError => ({
  code: MALFORMED,
  message: `The record repeats the header, as where files were joined. To pass over such lines, ${advise('repeatedHeaders', 'skip')}; if it is data, ${advise('repeatedHeaders', 'keep')}.`,
});

/** Splits the whole records at the start of a block into columns of text, and sets the malformed ones aside. */
export function parseCsvBlock(block: TextBlock, layout: CsvLayout): ParsedBlock {
  const { isLast } = block;
  // The mark that ends a DOS file may follow the last value directly.
  const bytes = isLast && block.bytes.at(-1) === CTRL_Z ? block.bytes.subarray(0, -1) : block.bytes;
  const view = viewOf(bytes);
  const fields = new FieldTable(layout.names.length, bytes.length);
  const malformed: MalformedRecord[] = [];
  const skipped: SkippedLines = {};
  const skip = (kind: keyof SkippedLines): void => {
    skipped[kind] = (skipped[kind] ?? 0) + 1;
  };
  let blankRows = 0;
  const width = layout.names.length + layout.spareFields;
  const scans = canScan(layout);
  let validEnd = skipUtf8(bytes);
  let at = 0;
  let line = 0;
  while (at < bytes.length) {
    if (scans) {
      const rowsBefore = fields.rows;
      at = scanRecords(bytes, view, at, validEnd, line, layout, fields);
      line += fields.rows - rowsBefore;
      if (at === bytes.length) break;
    }
    const start = afterMark(bytes, at);
    const isComment = isCommentAt(bytes, start, layout);
    const record = isComment
      ? splitLine(bytes, start, isLast, layout)
      : splitRecord(bytes, start, isLast, layout, width);
    if (!record) break;
    const innerLineEnds = countLineEnds(bytes, start, record.end, layout);
    const isUtf8 = validEnd >= record.end;
    if (!isUtf8) validEnd = skipUtf8(bytes, record.next);
    let fault: RecordError | undefined;
    if (isComment) skip('comments');
    else if (!isUtf8) fault = notUtf8();
    else if (record.fault) fault = quoteFault(record.fault, decodeUtf8(bytes, start, record.end));
    else if (isNoRow(bytes, start, record, layout)) fault = undefined;
    else if (layout.blankRows === 'skip' && isBlankRow(record)) skip('blankRows');
    else if (repeatsHeader(bytes, record, layout, start > at)) {
      if (layout.header?.action === 'skip') skip('headers');
      else fault = repeatedHeader();
    } else if (hasRightWidth(bytes, record, layout)) {
      fields.add(record.bounds, line);
      if (layout.blankRows === undefined && width > 1 && isBlankRow(record)) blankRows++;
    } else fault = widthFault(record, layout, innerLineEnds);
    if (fault) malformed.push({ position: fields.rows, line, text: decodeUtf8(bytes, start, record.end), ...fault });
    line += innerLineEnds + (record.next > record.end ? 1 : 0);
    at = record.next;
  }
  if (layout.unwrapsFormulas) unwrapFormulas(bytes, fields.bounds, fields.rows * fields.stride, layout);
  return {
    batch: batchOfFields(bytes.subarray(0, at), fields, layout, csvSchema(layout)),
    lines: fields.lines.subarray(0, fields.rows),
    malformed,
    consumed: isLast ? block.bytes.length : at,
    lineCount: line,
    counts: { skipped, blankRows },
  };
}
