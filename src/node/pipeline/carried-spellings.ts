// A few rejected rows seldom show how their file spelled its numbers and dates: alone, 1.234 is not a thousand and more.
// So rejects carry the spellings that were found, and are read by them when they come back.

import { cellsOf } from '../../columns/cells.js';
import { SchemacastError } from '../../errors/error.js';
import { printable, quote } from '../../errors/quote.js';
import type { ParsedBlock, TextBlock } from '../../formats/table.js';
import { parseInOrder } from '../../formats/text/records.js';
import { fieldsWithin, locateColumns } from '../../reconcile/column-policies.js';
import { familyOf } from '../../reconcile/families.js';
import { type ColumnPolicy, type SettledPolicy, withoutUndefined } from '../../reconcile/policy.js';
import { settlePolicy } from '../../reconcile/policy-schema.js';
import type { Sampled } from '../../reconcile/sampling.js';
import type { DataType, Json, StructType } from '../../types/model.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import { formatPath } from '../../types/path.js';
import type { OpenedText } from '../input/open.js';
import { ownColumns } from './mended-csv.js';
import { SPELLINGS_COLUMN } from './reject-forms.js';

type Settings = ColumnPolicy<Json>;

/** With these names expected, JSON rejects are read as they are. */
export const REJECT_RECORD = structOf(['values', 'errors', 'spellings'].map((name) => fieldOf(name, STRING)));

export function spellingsText(adopted: Sampled['adopted']): string | undefined {
  return adopted.size > 0 ? JSON.stringify(Object.fromEntries(adopted)) : undefined;
}

export function mayCarrySpellings({ kind, table }: OpenedText): boolean {
  if (kind === 'json') return table.layout.holdsRejects;
  return table.schema.fields.at(-1)?.name === SPELLINGS_COLUMN && ownColumns(table.schema) !== undefined;
}

async function plainParser({ kind, table }: OpenedText): Promise<(block: TextBlock) => ParsedBlock> {
  if (kind === 'json') {
    const { parseJsonBlock } = await import('../../formats/json/parse.js');
    return (block) => parseJsonBlock(block, table.layout);
  }
  const { parseCsvBlock } = await import('../../formats/csv/parse.js');
  return (block) => parseCsvBlock(block, table.layout);
}

function settingsIn(text: string): Map<string, Settings> {
  try {
    return new Map(Object.entries(settlePolicy({ columns: JSON.parse(text) }).columns));
  } catch (cause) {
    const message = `A reject's spellings, ${quote(text)}, are not column settings. Restore them, or remove them.`;
    throw new SchemacastError('INVALID_POLICY', message, { cause });
  }
}

/** Each different set of spellings among the rejects. */
async function spellingsIn(records: OpenedText): Promise<Map<string, Settings>[]> {
  const name = records.kind === 'json' ? 'spellings' : SPELLINGS_COLUMN;
  const texts = new Set<string>();
  for await (const { batch } of parseInOrder(records.table, await plainParser(records))) {
    const column = batch.children[batch.type.fields.findIndex((field) => field.name === name)];
    for (const text of column ? cellsOf(column) : batch.length > 0 ? [null] : []) texts.add(String(text || '{}'));
  }
  return Array.from(texts, settingsIn);
}

/** The settings that spell a value of the type, as text that can be compared. */
function spellingOf(type: DataType, { format, locale, decimalSeparator, groupSeparator }: Settings = {}): string {
  const byFamily = { time: { format, locale }, number: { decimalSeparator, groupSeparator } };
  const family = familyOf(type);
  return JSON.stringify(withoutUndefined(family ? byFamily[family] : {}));
}

/** The spellings that a file of rejects carries, for the columns whose policy states none. */
export async function carriedSpellings(
  records: OpenedText,
  target: StructType,
  policy: SettledPolicy,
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
    if (spelling !== '{}') carried.set(path, JSON.parse(spelling));
  }
  return carried;
}
