import { cellsOf } from '../../../src/columns/cells.js';
import { openCsv } from '../../../src/formats/csv/open.js';
import { parseCsvBlock } from '../../../src/formats/csv/parse.js';
import { parseInOrder } from '../../../src/formats/text/records.js';
import { inChunks } from '../../support/streams.js';

/** All that the reader makes of an input, with lines counted from 1 in the file. */
export async function readCsv(input, { sizes = 2 ** 16, ...options } = {}) {
  const table = await openCsv(inChunks(input, sizes), { blockBytes: 2 ** 12, ...options });
  const [rows, lines, malformed] = [[], [], []];
  const skipped = {};
  for await (const block of parseInOrder(table, (text) => parseCsvBlock(text, table.layout))) {
    for (const record of block.malformed)
      malformed.push({ ...record, line: block.firstLine + record.line, position: rows.length + record.position });
    for (const [reason, count] of Object.entries(block.counts.skipped))
      skipped[reason] = (skipped[reason] ?? 0) + count;
    rows.push(...cellsOf(block.batch));
    lines.push(...Array.from(block.lines, (line) => block.firstLine + line));
  }
  const { layout, notes, detected } = table;
  return { names: layout.names, rows, lines, malformed, notes, detected, skipped: { ...skipped, ...table.skipped } };
}
