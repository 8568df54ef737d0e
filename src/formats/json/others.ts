// The objects in a column of JSON cells have fixed fields. What else they hold is gathered in one more.

import { newBitmap, setBit } from '../../columns/bitmap.js';
import { type Column, makeColumn } from '../../columns/column.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { STRING } from '../../types/nodes.js';
import type { Field } from './fields.js';
import { jsonText } from './strings.js';
import { ABSENT, kindOf, NULL, type Tape, TOKEN_SIZE } from './tape.js';

export const OTHER_KEYS = '*';

/** For each object, a JSON object of its unexpected members that are not null; without `withText`, an empty text. */
export function othersColumn(tape: Tape, { tokens, repeats }: Field, length: number, withText: boolean): Column {
  const held = newBitmap(length);
  const offsets = new Int32Array(length + 1);
  const sink = new ByteSink();
  const isHeld = (value: number): boolean => kindOf(tape.cells, value) !== NULL;
  const memberOf = (value: number): string => `${jsonText(tape, value - TOKEN_SIZE)}:${jsonText(tape, value)}`;
  for (let row = 0; tokens && row < length; row++) {
    const values = tokens[row] === ABSENT ? undefined : (repeats?.get(row) ?? [tokens[row]]).filter(isHeld);
    if (values?.length) {
      setBit(held, row);
      if (withText) sink.text(`{${values.map(memberOf).join(',')}}`);
    }
    offsets[row + 1] = sink.length;
  }
  return makeColumn(STRING, length, { validity: held, unquoted: held, offsets, data: sink.written() });
}
