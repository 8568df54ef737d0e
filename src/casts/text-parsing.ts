// How a column's text is read as a number, a date or a timestamp. The policy, the plan and both engines share this.

import type { DataType } from '../types/model.js';
import { isDateOrTimestamp, isNumber } from '../types/traits.js';

export interface TextParsing {
  /** A Spark date pattern or number format by which text is read. Of a list, the first that fits each value. */
  readonly format?: string | readonly string[];
  /** The language of month names, such as `de`. */
  readonly locale?: string;
  /** The decimal mark: `.` or `,`. */
  readonly decimalSeparator?: string;
  /** The mark between groups of digits. */
  readonly groupSeparator?: string;
  /** Currency signs or units that may stand before or after a number. */
  readonly symbols?: readonly string[];
  /** Whether `(12.00)`, `12.00-` and a number after U+2212 are negative. */
  readonly accounting?: boolean;
  /** Whether `12%` is 0.12. Text without the sign is then invalid. */
  readonly percent?: boolean;
}

/** The formats in the order in which they are tried, or none. */
export function formatsOf({ format = [] }: TextParsing): readonly string[] {
  return typeof format === 'string' ? [format] : format;
}

/** The sorts of value whose text can be written in several ways. */
export type Spelled = 'number' | 'time';

export function spelledAs(type: DataType): Spelled | undefined {
  return isNumber(type) ? 'number' : isDateOrTimestamp(type) ? 'time' : undefined;
}

interface ParsingKey {
  readonly appliesTo: readonly Spelled[];
  /** Its name in the notes of a plan's step. */
  readonly label: string;
}

export const PARSING_KEYS: Readonly<Record<keyof TextParsing, ParsingKey>> = {
  format: { appliesTo: ['number', 'time'], label: 'format' },
  locale: { appliesTo: ['time'], label: 'locale' },
  decimalSeparator: { appliesTo: ['number'], label: 'decimal separator' },
  groupSeparator: { appliesTo: ['number'], label: 'group separator' },
  symbols: { appliesTo: ['number'], label: 'symbols' },
  accounting: { appliesTo: ['number'], label: 'accounting' },
  percent: { appliesTo: ['number'], label: 'percent' },
};

export const parsingKeys = Object.keys(PARSING_KEYS) as (keyof TextParsing)[];

/** Those of the settings that are stated, and that apply to text for the type. */
export function parsingFor(type: DataType, settings: TextParsing): TextParsing {
  const sort = spelledAs(type);
  const applying = parsingKeys.filter(
    (key) => sort && (settings[key] ?? false) !== false && PARSING_KEYS[key].appliesTo.includes(sort),
  );
  return Object.fromEntries(applying.map((key) => [key, settings[key]]));
}
