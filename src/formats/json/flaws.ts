import { type Bitmap, clearBit, newBitmap, setBit } from '../../columns/bitmap.js';
import type { Column, Flaw, FlawCause } from '../../columns/column.js';
import { textOf } from './strings.js';
import { isString, kindOf, type Tape } from './tape.js';

const mismatch = (reason: string): FlawCause => ({ kind: 'invalid', code: 'CANNOT_PARSE_JSON_FIELD', reason });

export const NOT_AN_OBJECT = mismatch(
  'is not a JSON object, which a STRUCT or a MAP needs. For JSON within text, set `parse` to json',
);
export const NOT_AN_ARRAY = mismatch(
  'is not a JSON array, which an ARRAY needs. For a list within text, set `split` or `parse`',
);
export const NOT_JSON: FlawCause = {
  kind: 'invalid',
  code: 'MALFORMED_RECORD_IN_PARSING',
  reason: 'is not JSON, which `parse` asks for',
};
export const NOT_BASE64 = mismatch(
  'is not base64, which is how JSON holds BINARY. For hexadecimal digits, set `parse` to hex',
);
export const NUMBER_FOR_TIME = mismatch(
  'is a number, and as a date it would be read as a year. Put a year in quotes, and for a count of days or seconds, set `epoch` on the column',
);
export const REPEATED_FIELD: FlawCause = {
  kind: 'invalid',
  code: 'DUPLICATE_KEY',
  reason: 'gives one column different values. Keep one of them',
};
export const REPEATED_MAP_KEY: FlawCause = {
  kind: 'invalid',
  code: 'DUPLICATED_MAP_KEY',
  reason: 'holds a key twice. Keep one of its values',
};
export const LONE_SURROGATE: FlawCause = {
  kind: 'loss',
  code: 'INVALID_UTF8_STRING',
  reason: 'holds half of a surrogate pair, which becomes U+FFFD',
};

/** Gathers what a column has besides its values, row by row. */
export class Annotations {
  private validity: Bitmap | null = null;
  private unquoted: Bitmap | undefined = undefined;
  private readonly length: number;
  private readonly found = new Map<FlawCause, { indices: number[]; originals: string[] }>();

  constructor(length: number) {
    this.length = length;
  }

  null(row: number): void {
    this.validity ??= newBitmap(this.length, true);
    clearBit(this.validity, row);
  }

  lacksQuotes(row: number): void {
    this.unquoted ??= newBitmap(this.length);
    setBit(this.unquoted, row);
  }

  flawedToken(row: number, fault: FlawCause, tape: Tape, token: number): void {
    if (!isString(kindOf(tape.cells, token))) this.lacksQuotes(row);
    this.flaw(row, fault, textOf(tape, token));
  }

  /** Records a value's fault, and nulls the value if the fault makes it invalid. */
  flaw(row: number, fault: FlawCause, original: string): void {
    const rows = this.found.get(fault) ?? { indices: [], originals: [] };
    this.found.set(fault, rows);
    rows.indices.push(row);
    rows.originals.push(original);
    if (fault.kind === 'invalid') this.null(row);
  }

  parts(): Pick<Column, 'validity' | 'flaws' | 'unquoted'> {
    const flaws = Array.from(
      this.found,
      ([fault, { indices, originals }]): Flaw => ({ ...fault, indices, original: (nth) => originals[nth] }),
    );
    return { validity: this.validity, unquoted: this.unquoted, flaws: flaws.length > 0 ? flaws : undefined };
  }
}
