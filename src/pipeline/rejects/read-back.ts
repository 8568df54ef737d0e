// A file of rejects as input, once it is mended. Its rows are read as those of its source were.
// A few rejected rows seldom show how their file spelled its numbers and dates: alone, 1.234 is not a thousand and more.
// So rejects carry the spellings that were found, and are read by them when they come back.

import { parsingFor } from '../../casts/text-parsing.js';
import { cellsOf } from '../../columns/cells.js';
import { SchemacastError } from '../../errors/error.js';
import { printable, quote } from '../../errors/quote.js';
import type { BlockReader } from '../../formats/reader.js';
import type { ParsedBlock, TextBlock } from '../../formats/table.js';
import { parseInOrder } from '../../formats/text/records.js';
import { fieldsWithin, locateColumns } from '../../reconcile/policy/columns.js';
import type { ColumnPolicy, ResolvedPolicy } from '../../reconcile/policy/policy.js';
import { resolvePolicy } from '../../reconcile/policy/resolve.js';
import type { Sampled } from '../../reconcile/spellings/settle.js';
import type { DataType, Json, StructType } from '../../types/model.js';
import { formatPath } from '../../types/path.js';
import type { Opened, OpenedBlocks } from '../input/open.js';

type Settings = ColumnPolicy<Json>;

/** A reader's parser, wrapped so that rejects give the rows that they stand for. Other files are parsed as they are. */
export function rowParser(reader: BlockReader, layout: unknown): (block: TextBlock) => ParsedBlock {
  const { rejects } = reader;
  return (block) => (rejects ? rejects.rowsOf(reader.parse(block, layout)) : reader.parse(block, layout));
}

export function holdsRejects(opened: Opened): opened is OpenedBlocks {
  return opened.kind === 'blocks' && opened.reader.rejects?.isRejects(opened.table) === true;
}

export function spellingsText(adopted: Sampled['adopted']): string | undefined {
  return adopted.size > 0 ? JSON.stringify(Object.fromEntries(adopted)) : undefined;
}

function settingsIn(text: string): Map<string, Settings> {
  try {
    return new Map(Object.entries(resolvePolicy({ columns: JSON.parse(text) }).columns));
  } catch (cause) {
    const message = `A reject's spellings, ${quote(text)}, are not column settings. Restore them, or remove them.`;
    throw new SchemacastError('INVALID_POLICY', message, { cause });
  }
}

/** Each different set of spellings among the rejects. */
async function spellingsIn({ reader, table }: OpenedBlocks): Promise<Map<string, Settings>[]> {
  const name = reader.rejects?.spellingsColumn;
  const texts = new Set<string>();
  for await (const { batch } of parseInOrder(table, (block) => reader.parse(block, table.layout))) {
    const column = batch.children[batch.type.fields.findIndex((field) => field.name === name)];
    for (const text of column ? cellsOf(column) : batch.length > 0 ? [null] : []) texts.add(String(text || '{}'));
  }
  return Array.from(texts, settingsIn);
}

/** The settings that spell a value of the type, as text that can be compared. */
function spellingOf(type: DataType, settings: Settings = {}): string {
  return JSON.stringify(parsingFor(type, settings));
}

/** The spellings that a file of rejects carries, for the columns whose policy states none. */
export async function carriedSpellings(
  records: OpenedBlocks,
  target: StructType,
  policy: ResolvedPolicy,
): Promise<Sampled['adopted']> {
  const sets = await spellingsIn(records);
  const stated = locateColumns(target, policy);
  const carried = new Map<string, Settings>();
  for (const [names, { dataType }] of fieldsWithin(target)) {
    const path = formatPath(names);
    if (stated.get(path)?.format !== undefined || spellingOf(dataType, stated.get(path)) !== '{}') continue;
    const [spelling = '{}', other] = new Set(sets.map((set) => spellingOf(dataType, set.get(path))));
    if (other !== undefined) {
      const message = `column ${path}: the rejects come from files that spell it differently. Feed back those of each file on their own.`;
      throw new SchemacastError('CANNOT_MERGE_SCHEMAS', printable(message), { path });
    }
    const trims = sets.some((set) => set.get(path)?.trim);
    if (spelling !== '{}' || trims) carried.set(path, { ...JSON.parse(spelling), ...(trims && { trim: true }) });
  }
  return carried;
}
