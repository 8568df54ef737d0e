// The options of `fromJson` and `toJson`, under Spark's names.

import { checkOptions, satisfying } from '../../errors/options.js';
import { zoneOf } from '../../scalars/zones/zone-lookup.js';
import type { Kind } from '../../types/model.js';

/** As in PySpark, a flag may also be given as text. */
type Flag = boolean | 'true' | 'false';

interface TimeOptions {
  /** Patterns, in place of ISO 8601. */
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  readonly timestampNTZFormat?: string;
  readonly timeFormat?: string;
  /** In place of the frame's. */
  readonly timeZone?: string;
}

export interface FromJsonOptions extends TimeOptions {
  /** `PERMISSIVE`, the default, gives null for what does not fit. `FAILFAST` raises. */
  readonly mode?: string;
  /** The string field of the schema that takes the text of a record that did not fit. Default `_corrupt_record`. */
  readonly columnNameOfCorruptRecord?: string;
  /** Default true. */
  readonly allowSingleQuotes?: Flag;
  /** Whether NaN and the infinities are read. Default true. */
  readonly allowNonNumericNumbers?: Flag;
}

export interface ToJsonOptions extends TimeOptions {
  /** Whether a struct's null fields are left out. Default true. */
  readonly ignoreNullFields?: Flag;
  readonly pretty?: Flag;
}

const TEXT = /* @__PURE__ */ satisfying('a string', (value) => typeof value === 'string');
const FLAG_OR_TEXT = /* @__PURE__ */ satisfying('true or false', (value) => /^(?:true|false)$/i.test(String(value)));
const TIME_CHECKS = {
  dateFormat: TEXT,
  timestampFormat: TEXT,
  timestampNTZFormat: TEXT,
  timeFormat: TEXT,
  timeZone: TEXT,
};

export const isSet = (flag: Flag | undefined, usual: boolean): boolean =>
  String(flag ?? usual).toLowerCase() === 'true';

export function patternFor(kind: Kind, options: TimeOptions): string | undefined {
  const { dateFormat: date, timestampFormat: timestamp, timestampNTZFormat: timestamp_ntz, timeFormat: time } = options;
  const patterns: Partial<Record<Kind, string>> = { date, timestamp, timestamp_ntz, time };
  return patterns[kind];
}

function withKnownZone<Options extends TimeOptions>(options: Options): Options {
  if (options.timeZone !== undefined) zoneOf(options.timeZone);
  return options;
}

export function checkFromJsonOptions(given: unknown): FromJsonOptions {
  return withKnownZone(
    checkOptions<FromJsonOptions>(given ?? {}, {
      ...TIME_CHECKS,
      mode: TEXT,
      columnNameOfCorruptRecord: TEXT,
      allowSingleQuotes: FLAG_OR_TEXT,
      allowNonNumericNumbers: FLAG_OR_TEXT,
    }),
  );
}

export function checkToJsonOptions(given: unknown): ToJsonOptions {
  return withKnownZone(
    checkOptions<ToJsonOptions>(given ?? {}, { ...TIME_CHECKS, ignoreNullFields: FLAG_OR_TEXT, pretty: FLAG_OR_TEXT }),
  );
}
