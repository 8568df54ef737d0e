// A sheet's cells have types of their own, so text stays text, and a column gets the type that holds all its cells.

import { batchOf } from '../../columns/column.js';
import type { DataType } from '../../types/model.js';
import { BOOLEAN, DATE, fieldOf, STRING, structOf, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/nodes.js';
import { Evidence, type Inference, type InferenceOptions } from '../inference/evidence.js';
import { Skipped } from '../inference/skipped.js';
import type { ParsedBlock, TextBlock, TextTable } from '../table.js';
import { parseInOrder } from '../text/records.js';
import { Tag, withoutNoise } from './cells.js';
import { type SheetLayout, splitRows } from './parse.js';

const encoder = new TextEncoder();

/** Nothing for a cell that holds no value, such as an error. */
function typeOfCell(cell: string, evidence: Evidence): DataType | undefined {
  if (cell[0] === Tag.Date) return cell.includes(' ') ? TIMESTAMP : DATE;
  if (cell[0] === Tag.Boolean) return BOOLEAN;
  if (cell[0] !== Tag.Number) return cell[0] === Tag.Text || cell[0] === Tag.Time ? STRING : undefined;
  const digits = encoder.encode(withoutNoise(cell.slice(1)));
  return evidence.typeOfNumber(digits, 0, digits.length);
}

export async function inferSheetSchema(table: TextTable<SheetLayout>, options: InferenceOptions): Promise<Inference> {
  const { names, firstColumn } = table.layout;
  const nullValues = new Set(options.nullValues);
  const columns = names.map(() => new Evidence());
  function weigh(block: TextBlock): ParsedBlock {
    const { rows, ...placement } = splitRows(block, table.layout);
    for (const cells of rows)
      for (const [index, evidence] of columns.entries()) {
        const cell = cells[firstColumn + index];
        const type = cell && !nullValues.has(cell.slice(1)) && typeOfCell(cell, evidence);
        if (type) evidence.widen(type);
      }
    return { batch: batchOf(structOf([]), rows.length, []), ...placement };
  }
  const skipped = new Skipped();
  for await (const block of parseInOrder(table, weigh)) skipped.add(block);
  return {
    // A sheet's times have no zone.
    schema: structOf(
      names.map((name, index) =>
        fieldOf(name, columns[index].type === TIMESTAMP ? TIMESTAMP_NTZ : columns[index].type),
      ),
    ),
    warnings: [
      ...columns.flatMap((evidence, index) => evidence.warnings([names[index]], evidence.type)),
      ...skipped.warnings(),
    ],
  };
}
