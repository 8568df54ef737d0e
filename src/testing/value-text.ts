import { Decimal } from 'decimal.js';
import { printable } from '../errors/quote.js';
import { hexOf } from '../scalars/bytes.js';

/** A value of a row on one line. With `sorted`, equal values have one text whatever the order of their keys. */
export function valueText(value: unknown, sorted = false): string {
  if (typeof value === 'string') return printable(JSON.stringify(value));
  if (typeof value !== 'object' || value === null || Decimal.isDecimal(value)) return String(value);
  if (value instanceof Uint8Array) return `<${hexOf(value, ' ')}>`;
  if (Array.isArray(value)) return `[${value.map((item) => valueText(item, sorted)).join(', ')}]`;
  const entries =
    value instanceof Map
      ? Array.from(value, ([key, item]) => `${valueText(key, sorted)} => ${valueText(item, sorted)}`)
      : Object.entries(value).map(([key, item]) => `${printable(key)}: ${valueText(item, sorted)}`);
  return `{ ${(sorted ? entries.sort() : entries).join(', ')} }`;
}
