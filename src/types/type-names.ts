import { SchemacastError } from '../errors/error.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/quote.js';
import type { DataType } from './model.js';
import * as nodes from './nodes.js';

/** The types that one word names, under every spelling that Spark takes. */
export const PLAIN_TYPES = {
  string: nodes.STRING,
  int: nodes.INTEGER,
  integer: nodes.INTEGER,
  bigint: nodes.LONG,
  long: nodes.LONG,
  smallint: nodes.SHORT,
  short: nodes.SHORT,
  tinyint: nodes.BYTE,
  byte: nodes.BYTE,
  double: nodes.DOUBLE,
  float: nodes.FLOAT,
  real: nodes.FLOAT,
  boolean: nodes.BOOLEAN,
  binary: nodes.BINARY,
  date: nodes.DATE,
  timestamp: nodes.TIMESTAMP,
  timestamp_ltz: nodes.TIMESTAMP,
  timestamp_ntz: nodes.TIMESTAMP_NTZ,
  variant: nodes.VARIANT,
  void: nodes.VOID,
} as const;

const DECIMAL_NAMES = ['decimal', 'numeric', 'dec'];
const TEXT_NAMES = ['varchar', 'char', 'character'];
export const SPATIAL_NAMES = ['geometry', 'geography'];
const TYPE_NAMES = [
  ...Object.keys(PLAIN_TYPES),
  ...DECIMAL_NAMES,
  ...TEXT_NAMES,
  ...SPATIAL_NAMES,
  'time',
  'array',
  'map',
  'struct',
  'interval',
];

/** What other systems call Spark's types. */
const FOREIGN_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^bool$|^bit$/, 'BOOLEAN'],
  [/^(?:str|text|utf8|uuid|jsonb?|n(?:var)?char|n?varchar2|clob|object)$/, 'STRING'],
  [/^datetime/, 'TIMESTAMP_NTZ'],
  [/^timestamp_?tz$/, 'TIMESTAMP'],
  [/^(?:int64|bigserial)$/, 'BIGINT'],
  [/^(?:int32|int4|serial|mediumint)$/, 'INT'],
  [/^(?:int16|int2)$/, 'SMALLINT'],
  [/^int8$/, 'TINYINT for 8 bits, or BIGINT for 8 bytes'],
  [/^(?:float64|float8)$/, 'DOUBLE'],
  [/^(?:float32|float4)$/, 'FLOAT'],
  [/^(?:number|money)$/, 'DECIMAL(precision, scale)'],
  [/^(?:bytes|bytea|blob|varbinary)$/, 'BINARY'],
  [/^list$/, 'ARRAY<type>'],
  [/^null$/, 'VOID'],
];

export function isTypeName(word: string): boolean {
  return TYPE_NAMES.includes(word.toLowerCase());
}

export function unsupported(what: string, instead: string): SchemacastError {
  return new SchemacastError('UNSUPPORTED_DATATYPE', `${what} is not supported. Use ${instead}.`);
}

function unknownType(word: string): SchemacastError {
  const name = word.toLowerCase();
  const meant = FOREIGN_NAMES.find(([pattern]) => pattern.test(name))?.[1];
  const known = TYPE_NAMES.map((each) => each.toUpperCase());
  const advice = meant
    ? ` Did you mean ${meant}?`
    : didYouMean(name.replace(/type$/, ''), known) ||
      ' The usual ones are STRING, INT, BIGINT, DOUBLE, DECIMAL(p,s), BOOLEAN, DATE and TIMESTAMP.';
  return new SchemacastError('UNSUPPORTED_DATATYPE', `${quote(word)} is not a Spark type.${advice}`);
}

function decimalType([precision = 10, scale = 0]: readonly number[]): DataType {
  if (scale > precision) {
    const message = `a decimal of ${precision} digits cannot have ${scale} after the point. The precision comes first.`;
    throw new SchemacastError('DECIMAL_SCALE_EXCEEDS_PRECISION', message);
  }
  if (precision > nodes.MAX_PRECISION) {
    const message = `a decimal holds at most ${nodes.MAX_PRECISION} digits, not ${precision}. Use STRING to keep more.`;
    throw new SchemacastError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', message);
  }
  return nodes.decimalOf(precision, scale);
}

/** A timestamp may state the digits of its fraction. Spark allows six, and up to nine behind a setting. */
function requireMicroseconds(written: string, digits: number): void {
  if (digits === 6) return;
  const message = `${written} is not supported: a timestamp has six digits after the second. Leave the number out.`;
  throw new SchemacastError(digits > 6 && digits <= 9 ? 'FEATURE_NOT_ENABLED' : 'INVALID_TIMESTAMP_PRECISION', message);
}

/** The type written as a word and the numbers in brackets after it, such as `decimal(9,2)`. */
export function namedType(word: string, sizes: readonly number[]): DataType {
  const name = word.toLowerCase();
  const written = `${name.toUpperCase()}(${sizes.slice(0, 5).join(',')})`;
  if (Object.hasOwn(PLAIN_TYPES, name)) {
    const statesDigits = name.startsWith('timestamp') && sizes.length === 1;
    if (statesDigits) requireMicroseconds(written, sizes[0]);
    if (sizes.length === 0 || statesDigits) return PLAIN_TYPES[name as keyof typeof PLAIN_TYPES];
    throw unsupported(written, name === 'string' ? `STRING or VARCHAR(${sizes[0]})` : name.toUpperCase());
  }
  if (name === 'time') {
    if (sizes.length > 1) throw unsupported(written, 'TIME(precision)');
    return nodes.timeOf(sizes[0]);
  }
  if (SPATIAL_NAMES.includes(name)) {
    if (sizes.length === 1) return nodes.BINARY;
    throw unsupported(`${name.toUpperCase()} without one reference system`, `${name.toUpperCase()}(4326), or BINARY`);
  }
  if (DECIMAL_NAMES.includes(name)) {
    if (sizes.length > 2) throw unsupported(written, 'DECIMAL(precision, scale)');
    return decimalType(sizes);
  }
  if (!TEXT_NAMES.includes(name)) throw unknownType(word);
  if (sizes.length > 1) throw unsupported(written, `${name.toUpperCase()}(length)`);
  if (sizes.length === 1) return name === 'varchar' ? nodes.varcharOf(sizes[0]) : nodes.charOf(sizes[0]);
  const message = `${name.toUpperCase()} needs a length, as in ${name.toUpperCase()}(10). For text of any length, use STRING.`;
  throw new SchemacastError('DATATYPE_MISSING_SIZE', message);
}
