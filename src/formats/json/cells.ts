// JSON that stands in the cells of a column of text. Each cell is read as a value in a JSON file is.

import { blankColumn, type Column, isValid } from '../../columns/column.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { DataType } from '../../types/model.js';
import type { Match } from '../../types/name-match.js';
import { STRING } from '../../types/nodes.js';
import { columnOf } from './columns.js';
import { Annotations, NOT_JSON } from './flaws.js';
import { FAILED, Tokenizer } from './tokenizer.js';

export interface CellLayout {
  /** Gives the values their shapes. Each of its structs gets exactly its fields, and then one for all other keys. */
  readonly expected: DataType;
  readonly match: Match;
  /** Whether the field for other keys needs their JSON, or only has to show where there are any. */
  readonly keepsOthers: boolean;
}

/** The cells with a zero byte after each. No JSON holds one, so an unfinished cell cannot run on into the next. */
function fenced({ data, offsets, length }: Column): Uint8Array {
  const bytes = new Uint8Array(data.length + length);
  bytes.set(data);
  for (let row = length - 1; row >= 0; row--) {
    bytes.copyWithin(offsets[row] + row, offsets[row], offsets[row + 1]);
    bytes[offsets[row + 1] + row] = 0;
  }
  return bytes;
}

/** The value of each cell. One that is not JSON is null, with a flaw. */
export function readJsonCells(cells: Column, { expected, match, keepsOthers }: CellLayout): Column {
  const { offsets, length } = cells;
  const tape = new Tokenizer(fenced(cells));
  const tokens = new Int32Array(length);
  const notes = new Annotations(length);
  for (let row = 0; row < length; row++) {
    if (!isValid(cells, row)) continue;
    const first = tape.size;
    const end = tape.value(tape.space(offsets[row] + row), 0);
    if (end !== FAILED && tape.space(end) === offsets[row + 1] + row) tokens[row] = first;
    else {
      tape.size = first;
      notes.flaw(row, NOT_JSON, decodeUtf8(cells.data, offsets[row], offsets[row + 1]));
    }
  }
  const others = keepsOthers ? 'json' : 'marks';
  return columnOf({ tape, match, isSample: false, byRow: true, others }, tokens, { expected }, notes);
}

/** The type of what `readJsonCells` gives. It does not depend on the cells. */
export function typeOfCells(layout: CellLayout): DataType {
  return readJsonCells(blankColumn(STRING, 0, null), layout).type;
}
