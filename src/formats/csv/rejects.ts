// Rejects that were written as CSV, coming back as input once they are mended.

import { clearBit, newBitmap } from '../../columns/bitmap.js';
import { cellAt, cellsOf, columnOfCells } from '../../columns/cells.js';
import { batchOf, isValid } from '../../columns/column.js';
import { filterRows } from '../../columns/gather.js';
import type { StructType } from '../../types/model.js';
import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import type { MalformedRecord, ParsedBlock } from '../table.js';
import { unguardFormula } from './formula-guard.js';

/** The columns that follow a source's own in CSV: two that come with the cells, then the place. */
export const REJECT_COLUMNS = ['_errors', '_record', '_file', '_row', '_line'];

/** It comes last, where spellings were found. */
export const SPELLINGS_COLUMN = '_spellings';

/** How many of the columns are the source's own, if these are the columns of a rejects file. */
export function ownColumns({ fields }: StructType): number | undefined {
  const own = fields.length - REJECT_COLUMNS.length - Number(fields.at(-1)?.name === SPELLINGS_COLUMN);
  return REJECT_COLUMNS.every((name, index) => fields[own + index]?.name === name) ? own : undefined;
}

const STILL_MALFORMED: Pick<MalformedRecord, 'code' | 'message'> = {
  code: 'MALFORMED_CSV_RECORD',
  message: 'This rejected record is not mended yet. Fill in its columns from the text in _record.',
};

/** A block of a rejects file as the rows that it stands for. Any other block is returned as it is. */
export function withoutRejectColumns(parsed: ParsedBlock): ParsedBlock {
  const { type, length, children } = parsed.batch;
  const own = ownColumns(type);
  if (own === undefined) return parsed;
  const schema = structOf(type.fields.slice(0, own).map(({ name }) => fieldOf(unguardFormula(name), STRING)));
  const columns = children.slice(0, own).map((column) =>
    columnOfCells(
      STRING,
      cellsOf(column).map((cell) => cell && unguardFormula(cell as string)),
    ),
  );
  const records = children[own + REJECT_COLUMNS.indexOf('_record')];

  const kept = newBitmap(length, true);
  const lines: number[] = [];
  const malformed: MalformedRecord[] = [];
  for (let row = 0, passed = 0; row <= length; row++) {
    while (parsed.malformed[passed]?.position === row)
      malformed.push({ ...parsed.malformed[passed++], position: lines.length });
    if (row === length) break;
    if (!isValid(records, row) || columns.some((column) => isValid(column, row))) lines.push(parsed.lines[row]);
    else {
      clearBit(kept, row);
      malformed.push({
        ...STILL_MALFORMED,
        position: lines.length,
        line: parsed.lines[row],
        text: unguardFormula(cellAt(records, row) as string),
      });
    }
  }
  return {
    ...parsed,
    batch: filterRows(batchOf(schema, length, columns), kept),
    lines: Uint32Array.from(lines),
    malformed,
  };
}
