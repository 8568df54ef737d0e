import type { Batch } from '../../columns/column.js';
import { jsonValueWriter } from '../../columns/json-text.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { COMMA, LF } from '../../scalars/ascii.js';
import { ByteSink } from '../../scalars/byte-sink.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import type { TableWriter } from '../table.js';
import { OPEN_BRACKET } from './characters.js';

/** Rows after which the size of the rest is reckoned. */
const TRIAL_ROWS = 64;

function refuseRepeatedNames(type: DataType): void {
  const names = new Set<string>();
  for (const { name, dataType } of childFields(type)) {
    if (names.has(name))
      throw new SchemacastError(
        'COLUMN_ALREADY_EXISTS',
        `A JSON object cannot hold two fields named ${quote(name)}. Rename one.`,
      );
    names.add(name);
    refuseRepeatedNames(dataType);
  }
}

/** In an array each row starts with its comma, so that a batch need not know whether it is the last. */
function encodeRows(batch: Batch, inArray: boolean): Uint8Array {
  const write = jsonValueWriter(batch);
  const sink = new ByteSink(4096);
  for (let row = 0; row < batch.length; row++) {
    if (row === TRIAL_ROWS) sink.reserve(Math.min(2 ** 26, Math.ceil((1.1 * sink.length * batch.length) / TRIAL_ROWS)));
    if (inArray) {
      sink.byte(COMMA);
      sink.byte(LF);
    }
    write(sink, row);
    if (!inArray) sink.byte(LF);
  }
  return sink.written();
}

/** Writes JSON Lines, or one array with a row on each line. */
export function jsonWriter(schema: StructType, { array }: { readonly array: boolean }): TableWriter {
  refuseRepeatedNames(schema);
  let isOpen = false;
  return {
    encode: (batch) => encodeRows(batch, array),
    begin: () => new Uint8Array(0),
    place(part) {
      if (!array || isOpen || part.length === 0) return part;
      isOpen = true;
      return part.with(0, OPEN_BRACKET);
    },
    end: () => new TextEncoder().encode(!array ? '' : isOpen ? '\n]\n' : '[]\n'),
  };
}
