import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import { zoneOf } from '../scalars/zones/zone.js';
import { described, isObject } from '../types/shapes.js';

/** What a Spark session's configuration would decide. Settings travel with a frame. */
export interface Settings {
  /** Whether a cast raises on a bad value, as in Spark 4. False gives Spark 3's wrapping and nulls. Default true. */
  readonly ansi: boolean;
  /** The zone in which timestamps meet dates and text. Default `'UTC'`. */
  readonly timeZone: string;
  /** Whether names must match in case. Default false. */
  readonly caseSensitive: boolean;
  /** What `toTimestamp` gives, and what a `Date` is inferred as. Default `'timestamp'`. */
  readonly timestampType: 'timestamp' | 'timestamp_ntz';
  /** Whether a nested object is inferred as a struct rather than a map. Default false. */
  readonly inferNestedDictAsStruct: boolean;
  /** Whose rules infer a schema from rows: PySpark's, or those of pandas on Spark. Default `'pyspark'`. */
  readonly inference: 'pyspark' | 'pandas';
}

export const DEFAULT_SETTINGS: Settings = {
  ansi: true,
  timeZone: 'UTC',
  caseSensitive: false,
  timestampType: 'timestamp',
  inferNestedDictAsStruct: false,
  inference: 'pyspark',
};

/** What an option may be: words for a message, and the test. */
export type Accepted = readonly [description: string, test: (value: unknown) => boolean];

export const oneOf = (...values: readonly unknown[]): Accepted => [
  values.map(described).join(' or '),
  (value) => values.includes(value),
];

/** The defaults under what a caller gave, every key and value of which is checked. `noun` is what a key is called. */
export function withDefaults<Options extends object>(
  noun: string,
  given: unknown,
  defaults: Options,
  accepted: Readonly<Record<keyof Options, Accepted>>,
): Options {
  if (given === undefined) return defaults;
  const keys = Object.keys(accepted);
  if (!isObject(given)) {
    const message = `Expected an object of ${noun}s (${keys.join(', ')}), but got ${described(given)}.`;
    throw new SchemacastError('INVALID_ARGUMENT', message);
  }
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (!keys.includes(key)) {
      const advice = didYouMean(key, keys) || ` The ${noun}s are ${keys.join(', ')}.`;
      throw new SchemacastError('INVALID_ARGUMENT', `There is no ${noun} ${quote(key)}.${advice}`);
    }
    const [description, test] = accepted[key as keyof Options];
    if (!test(value))
      throw new SchemacastError(
        'INVALID_ARGUMENT',
        `The ${noun} ${key} must be ${description}, not ${described(value)}.`,
      );
  }
  return { ...defaults, ...Object.fromEntries(entries) };
}

export function resolveSettings(given: unknown): Settings {
  const flag = oneOf(true, false);
  const settings = withDefaults('setting', given, DEFAULT_SETTINGS, {
    ansi: flag,
    timeZone: ['a zone id such as "Europe/London"', (value) => typeof value === 'string'],
    caseSensitive: flag,
    timestampType: oneOf('timestamp', 'timestamp_ntz'),
    inferNestedDictAsStruct: flag,
    inference: oneOf('pyspark', 'pandas'),
  });
  // A bad id is refused here, not by the first cast that happens to need a zone.
  zoneOf(settings.timeZone);
  return settings;
}
