import { type Bitmap, clearBit, newBitmap } from '../../columns/bitmap.js';
import type { Flaw } from '../../columns/column.js';

export type Fault = Pick<Flaw, 'kind' | 'code' | 'reason'>;

const mismatch = (reason: string): Fault => ({ kind: 'invalid', code: 'CANNOT_PARSE_JSON_FIELD', reason });

export const NOT_AN_OBJECT = mismatch('is not a JSON object, which a STRUCT or a MAP needs');
export const NOT_AN_ARRAY = mismatch('is not a JSON array, which an ARRAY needs');
export const NOT_BASE64 = mismatch('is not base64, which is how JSON holds BINARY');
export const NUMBER_FOR_TIME = mismatch(
  'is a number, and as a date it would be read as a year. Put a year in quotes, and read a count of days or seconds as BIGINT',
);
export const REPEATED_FIELD: Fault = {
  kind: 'invalid',
  code: 'DUPLICATE_KEY',
  reason: 'gives one column different values. Keep one of them',
};
export const REPEATED_MAP_KEY: Fault = {
  kind: 'invalid',
  code: 'DUPLICATED_MAP_KEY',
  reason: 'holds a key twice. Keep one of its values',
};
export const LONE_SURROGATE: Fault = {
  kind: 'loss',
  code: 'INVALID_UTF8_STRING',
  reason: 'holds half of a surrogate pair, which becomes U+FFFD',
};

/** Gathers a column's nulls and flaws, row by row. */
export class Blemishes {
  validity: Bitmap | null = null;
  private readonly length: number;
  private readonly found = new Map<Fault, { indices: number[]; originals: string[] }>();

  constructor(length: number) {
    this.length = length;
  }

  null(row: number): void {
    this.validity ??= newBitmap(this.length, true);
    clearBit(this.validity, row);
  }

  /** Records a value's fault, and nulls the value if the fault makes it invalid. */
  flaw(row: number, fault: Fault, original: string): void {
    const rows = this.found.get(fault) ?? { indices: [], originals: [] };
    this.found.set(fault, rows);
    rows.indices.push(row);
    rows.originals.push(original);
    if (fault.kind === 'invalid') this.null(row);
  }

  parts(): { validity: Bitmap | null; flaws?: Flaw[] } {
    const flaws = Array.from(
      this.found,
      ([fault, { indices, originals }]): Flaw => ({ ...fault, indices, original: (nth) => originals[nth] }),
    );
    return { validity: this.validity, flaws: flaws.length > 0 ? flaws : undefined };
  }
}
