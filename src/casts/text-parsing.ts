// How a column's text is read as a value of another type. The policy, the plan and both engines share this.

import type { DataType, Kind } from '../types/model.js';
import { isDateOrTimestamp, isNumber, isText } from '../types/traits.js';

export type Epoch = 'seconds' | 'millis' | 'micros' | 'nanos' | 'days' | 'excel';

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
  /** Whether `1.250` and `1,250`, which can be read two ways, are invalid. */
  readonly rejectAmbiguous?: boolean;
  /** What a number, or the text of one, counts: a unit since 1970, or Excel's days. Other text is read as usual. */
  readonly epoch?: Epoch;
  /** The words for true, in any case, in place of Spark's. */
  readonly trueValues?: readonly string[];
  /** The words for false. */
  readonly falseValues?: readonly string[];
  /** How text encodes its value: `json` for a struct, array, map or variant; `base64` or `hex` for binary. */
  readonly parse?: 'json' | 'base64' | 'hex';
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
  readonly appliesTo: readonly (Spelled | Kind)[];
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
  rejectAmbiguous: { appliesTo: ['number'], label: 'reject ambiguous' },
  epoch: { appliesTo: ['time'], label: 'epoch' },
  trueValues: { appliesTo: ['boolean'], label: 'true for' },
  falseValues: { appliesTo: ['boolean'], label: 'false for' },
  parse: { appliesTo: ['binary'], label: 'parse' },
};

export const parsingKeys = Object.keys(PARSING_KEYS) as (keyof TextParsing)[];

export function appliesTo(key: keyof TextParsing, type: DataType): boolean {
  if (type.kind === 'time') return key === 'format';
  return PARSING_KEYS[key].appliesTo.includes(spelledAs(type) ?? type.kind);
}

/** Those of the settings that are stated, and that apply to text for the type. */
export function parsingFor(type: DataType, settings: TextParsing): TextParsing {
  // The text of a count has a decimal mark, though a date has none.
  const counts = settings.epoch !== undefined && appliesTo('epoch', type);
  const applying = parsingKeys.filter(
    (key) => (settings[key] ?? false) !== false && (appliesTo(key, type) || (counts && key === 'decimalSeparator')),
  );
  return Object.fromEntries(applying.map((key) => [key, settings[key]]));
}

/** Whether values of one type become another by counting from the epoch that is stated. */
export function countsFromEpoch(from: DataType, to: DataType, { epoch }: TextParsing): boolean {
  return epoch !== undefined && isDateOrTimestamp(to) && (isText(from) || isNumber(from));
}
