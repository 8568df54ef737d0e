// Reads the values that a condition can spell, and gives each the type that Spark gives it.

import { quote } from '../errors/quote.js';
import type { DataType } from '../types/model.js';
import { BYTE, DOUBLE, decimalOf, FLOAT, INTEGER, LONG, SHORT, STRING } from '../types/nodes.js';
import { parseType } from '../types/parse.js';
import { invalidCondition, type Syntax } from './syntax.js';
import type { Tokens } from './tokens.js';

const SUFFIXES: Readonly<Record<string, DataType>> = { y: BYTE, s: SHORT, l: LONG, f: FLOAT, d: DOUBLE };
const TYPED_LITERALS = ['DATE', 'TIME', 'TIMESTAMP', 'TIMESTAMP_LTZ', 'TIMESTAMP_NTZ'];
const INTERVAL_UNIT = /^(year|month|day|hour|minute|second)s?$/i;

function decimalTypeOf(digits: string): DataType {
  const [mantissa, exponent = '0'] = digits.replace('-', '').split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const scale = fraction.length - Number(exponent);
  const precision = Math.max((whole + fraction).replace(/^0+/, '').length, 1);
  return scale < 0 ? decimalOf(precision - scale, 0) : decimalOf(Math.max(precision, scale), scale);
}

function numberTypeOf(digits: string, suffix: string): DataType {
  if (suffix !== '') return SUFFIXES[suffix] ?? decimalTypeOf(digits);
  if (digits.includes('e')) return DOUBLE;
  if (digits.includes('.')) return decimalTypeOf(digits);
  const value = BigInt(digits);
  if (BigInt.asIntN(32, value) === value) return INTEGER;
  return BigInt.asIntN(64, value) === value ? LONG : decimalTypeOf(digits);
}

/** A number with its sign and its suffix, such as `-1.5BD`. */
export function numberLiteral(written: string): Syntax {
  const text = written.toLowerCase().replace(/[a-z]+$/, '');
  const type = numberTypeOf(text, written.slice(text.length).toLowerCase());
  if (!Number.isFinite(type === FLOAT ? Math.fround(Number(text)) : Number(text)))
    throw invalidCondition(`the number ${quote(written)} is out of range.`);
  return { kind: 'literal', text, type };
}

/** Strings that follow one another are one. */
export function stringLiteral(tokens: Tokens): Syntax {
  let text = '';
  while (tokens.current.kind === 'string') text += tokens.next().text;
  return { kind: 'literal', text, type: STRING };
}

/** What follows INTERVAL: `30 DAYS`, `'30 days'` or `'1 12' DAY TO HOUR`. */
function intervalLiteral(tokens: Tokens): Syntax {
  const unitOf = (word: string): string => {
    const unit = INTERVAL_UNIT.exec(word)?.[1];
    if (!unit)
      throw tokens.error('an interval takes one number and a unit from YEAR, MONTH, DAY, HOUR, MINUTE and SECOND.');
    return unit;
  };
  const { text } = tokens.next();
  const [, count, unit] = /^\s*([-+]?\d+)\s+([a-z]+)\s*$/i.exec(text) ?? [];
  if (unit) return { kind: 'literal', text: count, type: parseType(`INTERVAL ${unitOf(unit)}`) };
  const units = [unitOf(tokens.next().text)];
  if (tokens.take('TO')) units.push(unitOf(tokens.next().text));
  return { kind: 'literal', text, type: parseType(`INTERVAL ${units.join(' TO ')}`) };
}

/** The literal that starts at the current word, such as `DATE'2024-01-01'`, if one does. */
export function typedLiteral(tokens: Tokens): Syntax | undefined {
  const [word, { kind }] = [tokens.symbol, tokens.peek()];
  if ((kind === 'string' || kind === 'number') && tokens.take('INTERVAL')) return intervalLiteral(tokens);
  if (kind !== 'string') return undefined;
  if (!tokens.take(...TYPED_LITERALS)) throw tokens.error(`a literal of the type ${quote(word)} is not supported.`);
  return { kind: 'literal', text: tokens.next().text, type: parseType(word) };
}
