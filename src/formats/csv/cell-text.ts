import { textOf } from '../../casts/text.js';
import { type Column, isValid } from '../../columns/column.js';
import { isoTextOf } from '../../columns/iso-text.js';
import { jsonOf } from '../../columns/json-text.js';
import { SchemacastError } from '../../errors/error.js';
import { printable } from '../../errors/quote.js';
import { firstInvalidUtf8 } from '../../scalars/utf8.js';
import { isNested, isText } from '../../types/traits.js';

/** Bytes are written as they are, since any other spelling would be read back as other bytes. */
function requireUtf8(column: Column, name: string): Column {
  const { data, offsets } = column;
  for (let row = 0; row < column.length; row++) {
    if (firstInvalidUtf8(data, offsets[row], offsets[row + 1]) < 0 || !isValid(column, row)) continue;
    const message = `column ${printable(name)}: CSV cannot hold bytes that are not UTF-8. Write Parquet, Arrow or JSON instead.`;
    throw new SchemacastError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', message, { path: name });
  }
  return column;
}

/** A column's values as the text of their CSV fields, before any quoting. */
export function cellTexts(column: Column, name: string): Column {
  const { type } = column;
  if (isText(type)) return column;
  if (isNested(type) || type.kind === 'variant') return jsonOf(column);
  if (type.kind === 'binary') return requireUtf8(column, name);
  return type.kind === 'timestamp' || type.kind === 'timestamp_ntz' ? isoTextOf(column) : textOf(column, 'UTC');
}
