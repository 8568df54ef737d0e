// A rejects file holds `{file?, row, line?, values, errors, spellings?}` on each line. Once mended it is read like its source.

import { MALFORMED, type RecordError } from './broken.js';
import { REPEATED_FIELD } from './flaws.js';
import { memberOf, membersOf } from './members.js';
import { jsonText, textOf } from './strings.js';
import { ABSENT, ARRAY, INTEGER, itemsOf, kindOf, NULL, OBJECT, type Tape } from './tape.js';

const KEYS = ['file', 'sheet', 'row', 'line', 'values', 'errors', 'spellings'];

export function isReject(tape: Tape, record: number): boolean {
  const holds = (name: string, kind: number): boolean => kindOf(tape.cells, memberOf(tape, record, name)) === kind;
  const hasOnlyOurKeys = membersOf(tape, record).every(([name]) => KEYS.includes(name));
  return hasOnlyOurKeys && holds('row', INTEGER) && holds('values', OBJECT) && holds('errors', ARRAY);
}

/** A repeated key's members are kept as one text, which a STRING column would take for its value. */
function stillRepeats(tape: Tape, error: number, values: number): boolean {
  if (textOf(tape, memberOf(tape, error, 'code')) !== REPEATED_FIELD.code) return false;
  return jsonText(tape, values).includes(jsonText(tape, memberOf(tape, error, 'value')));
}

/** The object that holds a reject's row, or else why there is none. */
export function rowOfReject(tape: Tape, record: number): number | (RecordError & { readonly text: string }) {
  const values = memberOf(tape, record, 'values');
  if (kindOf(tape.cells, values) !== OBJECT) {
    const message = 'In a file of rejects, each record needs its columns in an object under "values".';
    return { code: MALFORMED, message, text: jsonText(tape, record) };
  }
  const errors = itemsOf(tape, memberOf(tape, record, 'errors'));
  if (errors.some((error) => stillRepeats(tape, error, values))) {
    const message = 'The record was rejected for a repeated key and is not mended. Put one value in place of the list.';
    return { code: REPEATED_FIELD.code, message, text: jsonText(tape, values) };
  }
  if (itemsOf(tape, values).length > 0) return values;
  const [error = ABSENT] = errors;
  const column = memberOf(tape, error, 'column');
  if (column === ABSENT || kindOf(tape.cells, column) !== NULL) return values;
  const message = 'The record was rejected as malformed and is not mended. Write its columns under "values".';
  return { code: MALFORMED, message, text: textOf(tape, memberOf(tape, error, 'value')) };
}
