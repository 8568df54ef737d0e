import { described } from '../../errors/described.js';
import { SchemacastError } from '../../errors/error.js';
import { CALLBACK, FLAG, oneOf, withDefaults } from '../../errors/options.js';
import { printable } from '../../errors/quote.js';
import { formatPath, type Path } from '../../types/path.js';
import { SYSTEMS, type TypeSystem } from './tables.js';

/** One object serves both directions, each of which reads the options that concern it. */
export interface MappingOptions {
  /** To Spark: what a time with no zone becomes. Default `'timestamp'`, but for Arrow's. */
  readonly timestampType?: 'timestamp' | 'timestamp_ntz';
  /** To Spark: refuse the dtypes that Koalas did. */
  readonly profile?: 'koalas';
  /** To pandas: whose dtypes to give. Default 3. */
  readonly pandasVersion?: 2 | 3;
  /** To pandas: give `Int64`, `boolean` and the like, which hold a null. Default false. */
  readonly nullableDtypes?: boolean;
  /** Told of each thing that the mapping can lose. */
  readonly onWarning?: (message: string) => void;
}

export const invalid = (message: string): SchemacastError => new SchemacastError('INVALID_ARGUMENT', message);

export function checkSystem(system: unknown): asserts system is TypeSystem {
  if (SYSTEMS.includes(system as TypeSystem)) return;
  const advice = system === 'koalas' ? " Pass pandas, with the option { profile: 'koalas' }." : '';
  throw invalid(`The system must be one of ${SYSTEMS.join(', ')}, not ${described(system)}.${advice}`);
}

export function checkMappingOptions(options: unknown): void {
  withDefaults<MappingOptions>(
    'option',
    options,
    {},
    {
      timestampType: oneOf('timestamp', 'timestamp_ntz'),
      profile: oneOf('koalas'),
      pandasVersion: oneOf(2, 3),
      nullableDtypes: FLAG,
      onWarning: CALLBACK,
    },
  );
}

export const atColumn = (path: Path, message: string): string =>
  printable(path.length === 0 ? message : `column ${formatPath(path)}: ${message}`);
