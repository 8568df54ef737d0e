import { batchOf } from '../../columns/column.js';
import { structOf } from '../../types/nodes.js';
import type { Inference, InferenceOptions } from '../inference/evidence.js';
import { Skipped } from '../inference/skipped.js';
import type { ParsedBlock, TextBlock, TextTable } from '../table.js';
import { parseInOrder } from '../text/records.js';
import type { JsonLayout } from './layout.js';
import { readRecords } from './records.js';
import { Survey } from './survey.js';

/** Reads all of a table. Malformed records say nothing of its types. */
export async function inferJsonSchema(
  table: TextTable<JsonLayout>,
  options: InferenceOptions = {},
): Promise<Inference> {
  const survey = new Survey(options.nullValues);
  const surveyBlock = (block: TextBlock): ParsedBlock => {
    const { tape, rows, ...placement } = readRecords(block, table.layout);
    survey.add(tape, rows);
    return { batch: batchOf(structOf([]), rows.length, []), ...placement };
  };
  const skipped = new Skipped();
  for await (const block of parseInOrder(table, surveyBlock)) skipped.add(block);
  const { schema, warnings } = survey.result();
  return { schema, warnings: [...warnings, ...skipped.warnings()] };
}
