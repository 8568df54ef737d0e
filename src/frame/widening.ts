// The type that Spark gives to values of two types, as in a union. It may round or fail; `mergeSchemas` never does.

import { mayGiveNull } from '../casts/nullability.js';
import { spanningInterval } from '../schemas/lossless.js';
import { childFields, sameType, withChildFields } from '../types/children.js';
import { collationOf } from '../types/collations.js';
import type { DataType, DecimalType, Kind, NestedType, StructField } from '../types/model.js';
import { DOUBLE, decimalOf, fieldOf, LONG, MAX_PRECISION, STRING } from '../types/nodes.js';
import { isDateOrTimestamp, isFloating, isInteger, isInterval, isNested, isNumber, isText } from '../types/traits.js';
import { nameKey } from './names.js';
import type { Settings } from './settings.js';

type Rules = Pick<Settings, 'ansi' | 'caseSensitive'>;

/** Of two types in this list, a value goes to the later. */
const PRECEDENCE: readonly Kind[] = [
  'byte',
  'short',
  'integer',
  'long',
  'float',
  'double',
  'date',
  'timestamp_ntz',
  'timestamp',
];
const INTEGER_DIGITS: Partial<Record<Kind, number>> = { byte: 3, short: 5, integer: 10, long: 20 };

const later = (left: DataType, right: DataType): DataType =>
  PRECEDENCE.indexOf(left.kind) < PRECEDENCE.indexOf(right.kind) ? right : left;

const asDecimal = (type: DataType): DecimalType =>
  type.kind === 'decimal' ? type : decimalOf(INTEGER_DIGITS[type.kind] ?? 1, 0);

function widerNumber(left: DataType, right: DataType, ansi: boolean): DataType {
  if (left.kind !== 'decimal' && right.kind !== 'decimal') {
    const wider = later(left, right);
    return ansi && wider.kind === 'float' ? DOUBLE : wider;
  }
  if (isFloating(left) || isFloating(right)) return DOUBLE;
  const decimals = [left, right].map(asDecimal);
  const whole = Math.max(...decimals.map(({ precision, scale }) => precision - scale));
  // Where 38 digits are too few, the fraction gives way.
  const scale = Math.min(Math.max(...decimals.map((decimal) => decimal.scale)), MAX_PRECISION - whole);
  return decimalOf(whole + scale, scale);
}

/** Under ANSI, text is read as the other type. Otherwise the other is written as text. */
function besideText(text: DataType, other: DataType, ansi: boolean): DataType | undefined {
  if (isNested(other)) return undefined;
  if (!ansi) return other.kind === 'boolean' || other.kind === 'binary' ? undefined : text;
  if (isInterval(other)) return undefined;
  return isInteger(other) ? LONG : isNumber(other) ? DOUBLE : other;
}

function widerNested(left: NestedType, right: DataType, rules: Rules): DataType | undefined {
  const [ours, theirs] = [childFields(left), childFields(right)];
  if (ours.length !== theirs.length) return undefined;
  const fields: StructField[] = [];
  for (const [nth, { name, dataType, nullable }] of ours.entries()) {
    const other = theirs[nth];
    const type = widerType(dataType, other.dataType, rules);
    if (type === undefined || nameKey(name, rules.caseSensitive) !== nameKey(other.name, rules.caseSensitive))
      return undefined;
    const castsToNull = mayGiveNull(dataType, type) || mayGiveNull(other.dataType, type);
    if (castsToNull && left.kind === 'map' && nth === 0) return undefined;
    fields.push(fieldOf(name, type, nullable || other.nullable || castsToNull));
  }
  return withChildFields(left, fields);
}

/** The common type of two, or undefined if Spark has none. */
export function widerType(left: DataType, right: DataType, rules: Rules): DataType | undefined {
  if (sameType(left, right) || right.kind === 'void') return left;
  if (left.kind === 'void') return right;
  if (isText(left) && isText(right)) {
    const collation = collationOf(left);
    if (collation !== collationOf(right)) return undefined;
    return collation === undefined ? STRING : { kind: 'string', collation };
  }
  if (isText(left) || isText(right))
    return isText(left) ? besideText(left, right, rules.ansi) : besideText(right, left, rules.ansi);
  if (isNumber(left) && isNumber(right)) return widerNumber(left, right, rules.ansi);
  if (isDateOrTimestamp(left) && isDateOrTimestamp(right)) return later(left, right);
  if (left.kind !== right.kind) return undefined;
  if (left.kind === 'time' && right.kind === 'time') return left.precision < right.precision ? right : left;
  return isNested(left) ? widerNested(left, right, rules) : spanningInterval([left, right]);
}
