import { advise, optionName } from '../../errors/advice.js';
import { LIMITS } from '../../errors/limits.js';
import { viewOf } from '../../scalars/bytes.js';
import { decodeUtf8, skipUtf8 } from '../../scalars/utf8.js';
import type { StructType } from '../../types/model.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import type { MalformedRecord, ParsedBlock, TextBlock } from '../table.js';
import { batchOfFields, FieldTable } from './field-table.js';
import type { CsvLayout } from './layout.js';
import { canScan, scanRecords } from './scan.js';
import { countLineEnds, EMPTY, isBlank, type QuoteError, type Split, splitRecord } from './split.js';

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
};

const schemas = new WeakMap<readonly string[], StructType>();

/** A layout's columns, all text. The blocks of one file get the same object, so what is keyed by it is made once. */
export function csvSchema({ names }: CsvLayout): StructType {
  const schema = schemas.get(names) ?? structOf(names.map((name) => fieldOf(name, STRING)));
  schemas.set(names, schema);
  return schema;
}

function hasRightWidth({ bounds }: Split, { names, spareFields }: CsvLayout): boolean {
  const used = 2 * names.length;
  // Where lines end in a delimiter, one that has a field too few ends like that as well.
  if (bounds.length === used) return spareFields === 0 || bounds[used - 1] !== EMPTY;
  return bounds.length === used + 2 * spareFields && bounds.slice(used).every((bound) => bound === EMPTY);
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
  return { code: MALFORMED, message: `${QUOTE_FAULTS[fault]}, or ${option}.` };
}

/** In a file of one column, an empty line is how a null is written. */
function isNoRow(bytes: Uint8Array, start: number, record: Split, { names, spareFields }: CsvLayout): boolean {
  if (names.length + spareFields > 1) return isBlank(bytes, start, record);
  return bytes[start] === CTRL_Z && record.next === start + 1;
}

/** Splits the whole records at the start of a block into columns of text, and sets the malformed ones aside. */
export function parseCsvBlock({ bytes, isLast }: TextBlock, layout: CsvLayout): ParsedBlock {
  const view = viewOf(bytes);
  const fields = new FieldTable(layout.names.length, bytes.length);
  const malformed: MalformedRecord[] = [];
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
    const record = splitRecord(bytes, at, isLast, layout, layout.names.length + layout.spareFields);
    if (!record) break;
    const innerLineEnds = countLineEnds(bytes, at, record.end, layout);
    let fault: RecordError | undefined;
    if (validEnd < record.end) {
      fault = notUtf8();
      validEnd = skipUtf8(bytes, record.next);
    } else if (record.fault) fault = quoteFault(record.fault, decodeUtf8(bytes, at, record.end));
    else if (!isNoRow(bytes, at, record, layout)) {
      if (hasRightWidth(record, layout)) fields.add(record.bounds, line);
      else fault = widthFault(record, layout, innerLineEnds);
    }
    if (fault) malformed.push({ position: fields.rows, line, text: decodeUtf8(bytes, at, record.end), ...fault });
    line += innerLineEnds + (record.next > record.end ? 1 : 0);
    at = record.next;
  }
  const batch = batchOfFields(bytes.subarray(0, at), fields, layout, csvSchema(layout));
  return { batch, lines: fields.lines.subarray(0, fields.rows), malformed, consumed: at, lineCount: line };
}
