import { withType } from '../../columns/column.js';
import { sameType } from '../../types/children.js';
import type { ParsedBlock, TextBlock } from '../table.js';
import { structColumn } from './columns.js';
import type { JsonLayout } from './layout.js';
import { readRecords } from './records.js';

export function parseJsonBlock(block: TextBlock, layout: JsonLayout): ParsedBlock {
  const { expected, match, schema } = layout;
  const { tape, rows, ...placement } = readRecords(block, layout);
  const batch = structColumn({ tape, match, isSample: false }, rows, expected, schema);
  return { batch: sameType(batch.type, schema) ? withType(batch, schema) : batch, ...placement };
}
