import fc from 'fast-check';
import { compileCast } from '../../src/casts/cast.js';
import { compileConversion } from '../../src/casts/convert.js';
import { getBit } from '../../src/columns/bitmap.js';
import { parseType } from '../../src/types/parse.js';
import { columnOfRecorded, recordedOf } from '../support/recorded-cells.js';

export const PLACE = { path: 'v', firstRow: 1 };

/** Casts cells, written as in the recorded answers. */
export function cast(from, to, cells, mode = 'ansi') {
  const compiled = compileCast(parseType(from), parseType(to), { mode, timeZone: 'UTC' });
  return recordedOf(compiled.run(columnOfRecorded(parseType(from), cells), PLACE));
}

export const isSet = (bits, index) => bits !== null && getBit(bits, index);

/** Converts cells, and gives each result as its cell, `{ lost: cell }` or `{ invalid: code }`. */
export function convert(from, to, cells, settings = {}) {
  const run = compileConversion(parseType(from), parseType(to), { legacy: false, timeZone: 'UTC', ...settings });
  const { column, invalid, lost, codeAt } = run(columnOfRecorded(parseType(from), cells));
  return recordedOf(column).map((cell, row) => {
    if (isSet(invalid, row)) return cell === null && !isSet(lost, row) ? { invalid: codeAt(row) } : { kept: cell };
    return isSet(lost, row) ? { lost: cell } : cell;
  });
}

const digits = (maxLength) => fc.string({ unit: fc.constantFrom(...'01234567899950000'), maxLength, size: 'max' });
const either = (...parts) => fc.oneof(fc.constant(''), ...parts);

/** Text that is a number, or nearly. */
export const numberTexts = fc
  .tuple(
    fc.constantFrom('', '', '', '-', '-', '+', ' '),
    fc.oneof(digits(4), digits(11), digits(21), digits(40)),
    either(fc.oneof(digits(3), digits(9), digits(24)).map((fraction) => `.${fraction}`)),
    either(
      fc.constant(''),
      fc.constant(''),
      fc.integer({ min: -50, max: 40 }).map((power) => `e${power}`),
    ),
    fc.constantFrom(...Array(30).fill(''), ' ', 'd', 'x', '.', '-', ':', '/', 'é', '１', '\x7f'),
  )
  .map((parts) => parts.join(''));

/** Number formats, most of them sound. */
export const numberFormats = fc
  .oneof(
    fc.array(fc.constantFrom(...'0 9 9 99 . D , G $ S MI PR s x'.split(' ')), { maxLength: 6 }),
    ...Array(3).fill(
      fc.tuple(
        fc.constantFrom('', '', 'S', 'MI'),
        fc.constantFrom('', '', '$'),
        fc.constantFrom('', '9', '999', '00', '090', '9,999', '99G0', '0,9,99', '99999999999999999999'),
        fc.constantFrom('', '.', '.9', 'D00', '.999'),
        fc.constantFrom('', '', 'S', 'MI', 'PR'),
      ),
    ),
  )
  .map((parts) => parts.join(''));

/** Text that some number format reads, or nearly. */
export const formattedTexts = fc
  .tuple(
    fc.constantFrom('', '', '', '-', '+', '<', '<-', ' '),
    fc.constantFrom('', '', '$'),
    fc.array(fc.constantFrom(...'0 1 7 00 12 345 , , ٣'.split(' '), ' ', '\u2003', '\u00a0', '\x1c'), { maxLength: 3 }),
    fc.constantFrom('', '', '.', '.5', '.25', '. 5', '.125', '.1,2'),
    fc.constantFrom('', '', '', '-', '+', '>', ' '),
  )
  .map((parts) => parts.flat().join(''));
