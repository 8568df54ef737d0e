// Values as a file's statistics spell them in JSON.

import type { Cell } from '../../../columns/cells.js';
import type { DataType, Json } from '../../../types/model.js';
import { familyOf } from '../../../types/traits.js';
import { exactNumber } from './exact-json.js';

const MILLIS_A_DAY = 86_400_000;

/** Readers agree on the years 1 to 9999 only. */
function isoText(millis: number): string | undefined {
  const date = new Date(millis);
  return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date.toISOString() : undefined;
}

function decimalText(units: bigint, scale: number): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** Undefined for a value that has no place in statistics. A time goes to the millisecond, up for an upper bound. */
export function statValue(cell: Cell, type: DataType, isUpper = false): Json | undefined {
  if (cell === null) return undefined;
  if (type.kind === 'decimal') return exactNumber(decimalText(cell as bigint, type.scale));
  if (type.kind === 'struct') {
    const members = type.fields.map(({ name, dataType }, index) => [
      name,
      statValue((cell as readonly Cell[])[index], dataType, isUpper),
    ]);
    return Object.fromEntries(members.filter(([, value]) => value !== undefined));
  }
  switch (familyOf(type)) {
    case 'boolean':
    case 'text':
      return cell as boolean | string;
    case 'integer':
      return exactNumber(String(cell));
    case 'floating':
      return Number.isFinite(cell) ? (cell as number) : undefined;
    case 'date':
      return isoText((cell as number) * MILLIS_A_DAY)?.slice(0, 10);
    case 'timestamp': {
      const micros = (cell as bigint) + (isUpper ? 999n : 0n);
      const text = isoText(Number(micros / 1000n) - (micros % 1000n < 0n ? 1 : 0));
      return type.kind === 'timestamp' ? text : text?.slice(0, -1);
    }
    default:
      return undefined;
  }
}
