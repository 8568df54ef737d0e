// How a column's text is read as a number, a date or a timestamp. The policy, the plan and both engines share this.

import type { DataType } from '../types/model.js';
import { isDateOrTimestamp, isNumber } from '../types/traits.js';

export interface TextParsing {
  /** A Spark date pattern or number format by which text is read. */
  readonly format?: string;
  /** The language of month names, such as `de`. */
  readonly locale?: string;
  /** The decimal mark: `.` or `,`. */
  readonly decimalSeparator?: string;
  /** The mark between groups of digits. */
  readonly groupSeparator?: string;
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
};

export const parsingKeys = Object.keys(PARSING_KEYS) as (keyof TextParsing)[];

/** Those of the settings that are stated, and that apply to text for the type. */
export function parsingFor(type: DataType, settings: TextParsing): TextParsing {
  const sort = spelledAs(type);
  const applying = parsingKeys.filter(
    (key) => sort && settings[key] !== undefined && PARSING_KEYS[key].appliesTo.includes(sort),
  );
  return Object.fromEntries(applying.map((key) => [key, settings[key]]));
}
