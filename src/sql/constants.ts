import { type Cell, cellAt, columnOfCells } from '../columns/cells.js';
import { isoTextOf } from '../columns/iso-text.js';
import { jsonOf } from '../columns/json-text.js';
import { hexOf } from '../scalars/bytes.js';
import { isoDate, isoTimestamp } from '../scalars/time/iso.js';
import { childFields } from '../types/children.js';
import type { DataType } from '../types/model.js';
import { structOfEntries } from './operand.js';
import { call, literal, valueType } from './text.js';

function decimalText(units: bigint, scale: number): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  return `${units < 0n ? '-' : ''}${scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`}`;
}

/** A stored value as an expression of exactly its type, in any time zone. */
export function constant(type: DataType, cell: Cell): string {
  const cast = (sql: string): string => `CAST(${sql} AS ${valueType(type)})`;
  if (cell === null) return cast('NULL');
  const fields = childFields(type);
  const each = (cells: Cell): string[] => (cells as Cell[]).map((item, at) => constant(fields[at].dataType, item));
  const collection = (name: string, items: string[]): string =>
    items.length > 0 ? call(name, ...items) : cast(`${name}()`);
  switch (type.kind) {
    case 'struct':
      return structOfEntries(each(cell).map((sql, at) => [fields[at].name, sql]));
    case 'array':
      return collection(
        'array',
        (cell as Cell[]).flatMap((item) => each([item])),
      );
    case 'map':
      return collection('map', (cell as Cell[]).flatMap(each));
    case 'string':
    case 'char':
    case 'varchar':
      return literal(cell as string);
    case 'binary':
      return `X'${hexOf(cell as Uint8Array)}'`;
    case 'boolean':
    case 'integer':
      return String(cell);
    case 'float':
    case 'double':
      return cast(`'${Object.is(cell, -0) ? '-0' : cell}'`);
    case 'decimal':
      return cast(decimalText(cell as bigint, type.scale));
    case 'date':
      return `DATE'${isoDate(cell as number)}'`;
    case 'timestamp':
    case 'timestamp_ntz':
      return `${valueType(type)}'${isoTimestamp(cell as bigint, type.kind === 'timestamp')}'`;
    case 'time':
      return cast(literal(cellAt(isoTextOf(columnOfCells(type, [cell])), 0) as string));
    case 'variant':
      return call('parse_json', literal(cellAt(jsonOf(columnOfCells(type, [cell])), 0) as string));
    case 'day_time_interval':
      return cast(`CAST(${decimalText(cell as bigint, 6)} AS INTERVAL SECOND)`);
    case 'year_month_interval':
      return cast(`CAST(${cell} AS INTERVAL MONTH)`);
    default:
      return cast(String(cell));
  }
}
