import { FLAG, oneOf, satisfying, withDefaults } from '../errors/options.js';
import { zoneOf } from '../scalars/zones/zone-lookup.js';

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

export function resolveSettings(given: unknown): Settings {
  const settings = withDefaults('setting', given, DEFAULT_SETTINGS, {
    ansi: FLAG,
    timeZone: satisfying('a zone id such as "Europe/London"', (value) => typeof value === 'string'),
    caseSensitive: FLAG,
    timestampType: oneOf('timestamp', 'timestamp_ntz'),
    inferNestedDictAsStruct: FLAG,
    inference: oneOf('pyspark', 'pandas'),
  });
  // A bad id is refused here, not by the first cast that happens to need a zone.
  zoneOf(settings.timeZone);
  return settings;
}
