// Python's `str` and `repr`, by which PySpark puts a value of another type into a string column.

import type { Decimal } from '../../columns/rows/decimals.js';
import { type Moment, momentOfDate, momentOfText } from '../../columns/rows/moments.js';
import type { Tagged } from '../../columns/rows/tagged.js';
import { entriesOf, itemsOf, kindOf } from '../../columns/rows/value-kinds.js';
import { isoTimestamp } from '../../scalars/time/iso.js';
import { exponentOf, isTuple } from './py.js';

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t', "'": "\\'" };
const padded = (number: number | bigint, width = 2): string => String(number).padStart(width, '0');
const fraction = (micros: number | bigint): string => (micros ? `.${padded(micros, 6)}` : '');

function floatText(number: number): string {
  if (!Number.isFinite(number)) return Number.isNaN(number) ? 'nan' : number > 0 ? 'inf' : '-inf';
  if (number === 0) return Object.is(number, -0) ? '-0.0' : '0.0';
  const size = Math.abs(number);
  if (size < 1e-4 || size >= 1e16) return number.toExponential().replace(/(?<=e.)(?=\d$)/, '0');
  return Number.isInteger(number) ? `${number}.0` : String(number);
}

/** Python and Java write a decimal alike: plainly, unless it is very small or ends in unwritten zeros. */
function decimalText(decimal: Decimal): string {
  if (!decimal.isFinite()) return decimal.toString();
  const last = exponentOf(decimal);
  const first = decimal.isZero() ? last : decimal.e;
  if (last <= 0 && first >= -6 && first < 1000) return decimal.toFixed(-last);
  if (decimal.isZero()) return `0E${last < 0 ? '' : '+'}${last}`;
  return decimal.toExponential(first - last < 1000 ? first - last : undefined).toUpperCase();
}

function datetimeText({ seconds, micros, offset }: Moment): string {
  const clock = isoTimestamp(BigInt(seconds) * 1_000_000n, false).replace('T', ' ') + fraction(micros);
  if (offset === undefined) return clock;
  const minutes = Math.abs(offset) / 60;
  return `${clock}${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}:${padded(minutes % 60)}`;
}

function timedeltaText(micros: bigint): string {
  const day = 86_400_000_000n;
  const rest = ((micros % day) + day) % day;
  const [days, seconds] = [(micros - rest) / day, rest / 1_000_000n];
  const clock = `${seconds / 3600n}:${padded((seconds / 60n) % 60n)}:${padded(seconds % 60n)}${fraction(rest % 1_000_000n)}`;
  return days === 0n ? clock : `${days} day${days === 1n || days === -1n ? '' : 's'}, ${clock}`;
}

function codeEscape(char: string): string {
  const hex = (char.codePointAt(0) as number).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}

function quoted(text: string, unprintable: RegExp): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(unprintable, (char) => {
    if (char === "'" && mark === '"') return char;
    return ESCAPES[char] ?? codeEscape(char);
  });
  return mark + escaped + mark;
}

/** A value inside a collection. Python names the class of a date there; we give its text. */
function repr(value: unknown): string | undefined {
  const kind = kindOf(value);
  if (kind === 'null') return 'None';
  if (kind === 'boolean') return value ? 'True' : 'False';
  if (kind === 'string') return quoted(value as string, /['\\]|(?! )[\p{C}\p{Z}]/gu);
  return kind === 'decimal' ? `Decimal('${pythonText(value)}')` : pythonText(value);
}

/** The parts between brackets, unless one of them has no text. */
export function enclosed(open: string, parts: readonly (string | undefined)[], close: string): string | undefined {
  return parts.includes(undefined) ? undefined : open + parts.join(', ') + close;
}

export function pairText(key: string | undefined, joint: string, value: string | undefined): string | undefined {
  return key === undefined || value === undefined ? undefined : key + joint + value;
}

/** The text that PySpark makes of a value that holds no cycle, if it has any. A safe integer counts as an `int`. */
export function pythonText(value: unknown): string | undefined {
  const inner = (value as Tagged).value;
  switch (kindOf(value)) {
    case 'number':
      return Number.isSafeInteger(value) ? String(value) : floatText(value as number);
    case 'float':
      return floatText(inner as number);
    case 'decimal':
      return decimalText(value as Decimal);
    case 'bytes':
      return `b${quoted(Array.from(value as Uint8Array, (byte) => String.fromCharCode(byte)).join(''), /['\\]|[^ -~]/g)}`;
    case 'date':
      return inner as string;
    case 'datetime':
    case 'instant': {
      const moment = typeof inner === 'string' ? momentOfText(inner) : momentOfDate(value as Date);
      return moment && datetimeText(moment);
    }
    case 'timedelta':
      return timedeltaText(inner as bigint);
    case 'list': {
      const items = Array.from(itemsOf(value), repr);
      return isTuple(value) ? enclosed('(', items, items.length === 1 ? ',)' : ')') : enclosed('[', items, ']');
    }
    case 'map':
    case 'object':
      return enclosed(
        '{',
        entriesOf(value).map(([key, item]) => pairText(repr(key), ': ', repr(item))),
        '}',
      );
    case 'other':
      return undefined;
    default:
      return String(value);
  }
}
