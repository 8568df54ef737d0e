import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { printable, quote } from '../../errors/quote.js';
import { formatPath, type Path } from '../../types/path.js';
import { described, isObject } from '../../types/shapes.js';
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

const CHOICES: Readonly<Record<string, readonly unknown[]>> = {
  timestampType: ['timestamp', 'timestamp_ntz'],
  profile: ['koalas'],
  pandasVersion: [2, 3],
  nullableDtypes: [true, false],
};

export const invalid = (message: string): SchemacastError => new SchemacastError('INVALID_ARGUMENT', message);

export function checkSystem(system: unknown): asserts system is TypeSystem {
  if (SYSTEMS.includes(system as TypeSystem)) return;
  const advice = system === 'koalas' ? " Pass pandas, with the option { profile: 'koalas' }." : '';
  throw invalid(`The system must be one of ${SYSTEMS.join(', ')}, not ${described(system)}.${advice}`);
}

export function checkOptions(options: unknown): void {
  if (!isObject(options)) throw invalid(`The options must be an object, not ${described(options)}.`);
  const keys = [...Object.keys(CHOICES), 'onWarning'];
  for (const [key, value] of Object.entries(options)) {
    if (!keys.includes(key))
      throw invalid(`There is no option ${quote(key)}.${didYouMean(key, keys) || ` They are ${keys.join(', ')}.`}`);
    const choices = CHOICES[key];
    if (value === undefined || (choices ? choices.includes(value) : typeof value === 'function')) continue;
    const wanted = choices?.map(described).join(' or ') ?? 'a function';
    throw invalid(`The option ${key} must be ${wanted}, not ${described(value)}.`);
  }
}

export const atColumn = (path: Path, message: string): string =>
  printable(path.length === 0 ? message : `column ${formatPath(path)}: ${message}`);
