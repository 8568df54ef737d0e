import { cellAt } from '../../../src/columns/cells.js';
import { isValid } from '../../../src/columns/column.js';
import { inferJsonSchema } from '../../../src/formats/json/infer.js';
import { openJson } from '../../../src/formats/json/open.js';
import { parseJsonBlock } from '../../../src/formats/json/parse.js';
import { parseInOrder } from '../../../src/formats/text/records.js';
import { parseSchema } from '../../../src/types/parse.js';
import { inChunks } from '../../support/streams.js';

/** A value with structs as objects that omit their nulls, maps as pairs, and a flaw in place of what it befell. */
function plainAt(column, index) {
  const { type, offsets, children } = column;
  for (const { kind, code, indices, original } of column.flaws ?? [])
    if (indices.includes(index))
      return { [kind]: code, was: original(indices.indexOf(index)), is: cellAt(column, index) };
  if (!isValid(column, index) || (children.length === 0 && type.kind !== 'struct')) return cellAt(column, index);
  const inner = (at) => children.map((child) => plainAt(child, at));
  if (type.kind === 'struct')
    return Object.fromEntries(
      inner(index).flatMap((value, i) => (value === null ? [] : [[type.fields[i].name, value]])),
    );
  const items = Array.from({ length: offsets[index + 1] - offsets[index] }, (_, nth) => inner(offsets[index] + nth));
  return type.kind === 'array' ? items.flat(1) : items;
}

export async function readJson(text, expected, { chunkBytes, ...options } = {}) {
  const table = await openJson(inChunks(text, chunkBytes), { expected: expected && parseSchema(expected), ...options });
  const read = { rows: [], lines: [], malformed: [], batches: [], schema: table.schema, notes: table.notes };
  for await (const { batch, lines, malformed, firstLine } of parseInOrder(table, (block) =>
    parseJsonBlock(block, table.layout),
  )) {
    for (const record of malformed)
      read.malformed.push({ ...record, line: firstLine + record.line, position: read.rows.length + record.position });
    for (let row = 0; row < batch.length; row++) {
      read.rows.push(plainAt(batch, row));
      read.lines.push(firstLine + lines[row]);
    }
    read.batches.push(batch);
  }
  return read;
}

export const rowsIn = async (...args) => (await readJson(...args)).rows;

export const inferJson = async (text, options, blockBytes) =>
  inferJsonSchema(await openJson(inChunks(text), { blockBytes }), options);

/** Records that fill the start of a file, by which its layout is settled. */
export const pastTheSample = (members) => `{${members},"pad":"${'x'.repeat(2 ** 17)}"}\n`.repeat(9);
