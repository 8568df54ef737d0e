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

/** The value of each cell. One that is not JSON is null, with a flaw. */
export function readJsonCells(cells: Column, { expected, match, keepsOthers }: CellLayout): Column {
  const { data, offsets, length } = cells;
  const bytes = new Uint8Array(offsets[length] + 1);
  bytes.set(data.subarray(0, offsets[length]));
  // Room for the tokens of usual JSON, so that the tape seldom grows.
  const tape = new Tokenizer(bytes, new Int32Array(1024 + ((offsets[length] - offsets[0]) >> 1)));
  const tokens = new Int32Array(length);
  const notes = new Annotations(length);
  for (let row = 0; row < length; row++) {
    if (!isValid(cells, row)) continue;
    const first = tape.size;
    // No JSON holds a zero byte, so one keeps an unfinished cell from running on into the next.
    const fence = offsets[row + 1];
    const hidden = bytes[fence];
    bytes[fence] = 0;
    const end = tape.value(tape.space(offsets[row]), 0);
    if (end !== FAILED && tape.space(end) === fence) tokens[row] = first;
    else {
      tape.size = first;
      notes.flaw(row, NOT_JSON, decodeUtf8(data, offsets[row], fence));
    }
    bytes[fence] = hidden;
  }
  const others = keepsOthers ? 'json' : 'marks';
  return columnOf({ tape, match, isSample: false, byRow: true, others }, tokens, { expected }, notes);
}

/** The type of what `readJsonCells` gives. It does not depend on the cells. */
export function typeOfCells(layout: CellLayout): DataType {
  return readJsonCells(blankColumn(STRING, 0, null), layout).type;
}
