// Spark's grammar for a list of columns and for a type, with PySpark's leniency: a colon may follow any field's name.

import type { ErrorCode } from '../../errors/codes.js';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { printable, quote, shorten } from '../../errors/quote.js';
import { collated } from '../collations.js';
import {
  DAY_TIME_FIELDS,
  type DataType,
  type StructField,
  type StructType,
  type TextType,
  YEAR_MONTH_FIELDS,
} from '../model.js';
import { arrayOf, dayTimeOf, fieldOf, mapOf, structOf, yearMonthOf } from '../nodes.js';
import { notedAsSpatial } from '../spatial.js';
import { isTypeName, namedType, SPATIAL_NAMES, unsupported } from '../type-names.js';
import { Cursor } from './cursor.js';
import { Lookahead } from './lookahead.js';
import type { Token } from './tokens.js';

const NESTED_EXAMPLES: Readonly<Record<string, string>> = {
  array: 'ARRAY<INT>',
  map: 'MAP<STRING, INT>',
  struct: 'STRUCT<a: INT>',
};
const BACKTICKS = ' A name that holds more than letters, digits and _ goes in backticks, as in `unit price`.';
const ORDER = " A field is a name, a type, then NOT NULL and COMMENT '...' if wanted, in that order.";

/** Only a name in backticks may hold letters beyond ASCII. */
const isSoundName = ({ kind, text }: Token): boolean => kind === 'name' || /^\w+$/.test(text);

function readNamePart(cursor: Cursor): Token {
  const { token } = cursor;
  if (token.kind !== 'word' && token.kind !== 'name')
    throw cursor.unexpected('a name', token.kind === 'end' || cursor.isAt('>') ? '' : BACKTICKS);
  return cursor.next();
}

function readName(cursor: Cursor): string {
  const first = readNamePart(cursor);
  let last = first;
  while (isSoundName(last) && cursor.accept('-')) last = readNamePart(cursor);
  if (last === first && isSoundName(first)) return first.text;
  const name = printable(shorten(cursor.source.slice(first.start, last.end)));
  cursor.refuseName(first, `the name ${name} needs backticks: \`${name}\`.`);
  return name;
}

function readComment(cursor: Cursor): string {
  const parts: string[] = [];
  while (cursor.token.kind === 'string') parts.push(cursor.next().text);
  if (parts.length === 0) throw cursor.unexpected('the comment, in quotes');
  return parts.join('');
}

function readField(cursor: Cursor, depth: number): StructField {
  const name = readName(cursor);
  const hasColon = cursor.accept(':');
  if (hasColon) cursor.lookahead?.passColon();
  const typeStart = cursor.passed;
  const outerSpatialType = cursor.spatialType;
  cursor.spatialType = undefined;
  const type = readType(cursor, depth);
  const { spatialType } = cursor;
  cursor.spatialType = outerSpatialType;
  const hasOptions = cursor.isAt('not') || cursor.isAt('!') || cursor.isAt('comment');
  cursor.lookahead?.passField({ hasColon, typeTokens: cursor.passed - typeStart, hasOptions });
  cursor.settleNames();
  const required = cursor.accept('not') || cursor.accept('!');
  if (required) cursor.expect('null');
  const metadata = cursor.accept('comment') ? { comment: readComment(cursor) } : undefined;
  return notedAsSpatial(fieldOf(name, type, !required, metadata), spatialType);
}

function readFields(cursor: Cursor, depth: number): StructType {
  const fields: StructField[] = [];
  do fields.push(readField(cursor, depth));
  while (fields.length <= LIMITS.columns && cursor.accept(','));
  return structOf(fields);
}

function readNested(cursor: Cursor, token: Token, depth: number): DataType {
  const kind = token.text.toLowerCase();
  if (depth > LIMITS.depth)
    throw cursor.error(token, 'LIMIT_EXCEEDED', `types may nest ${LIMITS.depth} levels deep, and this is deeper.`);
  if (kind === 'struct' && cursor.accept('<>')) return structOf([]);
  const example = ` Write it like ${NESTED_EXAMPLES[kind]}.`;
  if (!cursor.accept('<')) {
    const code: ErrorCode = `INCOMPLETE_TYPE_DEFINITION.${kind.toUpperCase()}`;
    return cursor.refuse(token, () => new SchemacastError(code, `${token.text} must say what it holds.${example}`));
  }
  if (kind === 'struct') return cursor.within(new Lookahead(), () => readStruct(cursor, depth));
  return cursor.within(undefined, () => readArrayOrMap(cursor, kind, example, depth));
}

function readStruct(cursor: Cursor, depth: number): StructType {
  const struct = cursor.isAt('>') ? structOf([]) : readFields(cursor, depth);
  if (!cursor.accept('>')) throw cursor.unexpected('a comma or ">"', adviceAfterField(cursor));
  return struct;
}

function readArrayOrMap(cursor: Cursor, kind: string, example: string, depth: number): DataType {
  const first = readType(cursor, depth);
  if (kind === 'map') cursor.expect(',', example);
  const type = kind === 'map' ? mapOf(first, readType(cursor, depth)) : arrayOf(first);
  cursor.expect(
    '>',
    cursor.isAt('not') ? ' DDL cannot forbid null items; Spark JSON and the constructors can.' : example,
  );
  return type;
}

function readInterval(cursor: Cursor, token: Token): DataType {
  const readEnd = <Field extends string>(later: readonly Field[]): Field | undefined => {
    if (!cursor.accept('to')) return undefined;
    const end = later.find((field) => cursor.accept(field));
    if (!end) throw cursor.unexpected(later.join(' or ').toUpperCase());
    return end;
  };
  const build = (start: string, end: string | undefined, make: () => DataType): DataType => {
    const order: readonly string[] = [...YEAR_MONTH_FIELDS, ...DAY_TIME_FIELDS];
    if (end === undefined || order.indexOf(start) < order.indexOf(end)) return make();
    const message = `an interval runs from a larger unit to a smaller one, not from ${start} to ${end}.`;
    const code = 'INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION';
    return cursor.refuse(token, () => new SchemacastError(code, message));
  };
  const yearMonth = YEAR_MONTH_FIELDS.find((field) => cursor.accept(field));
  if (yearMonth) {
    const end = readEnd(YEAR_MONTH_FIELDS.slice(1));
    return build(yearMonth, end, () => yearMonthOf(yearMonth, end ?? yearMonth));
  }
  const dayTime = DAY_TIME_FIELDS.find((field) => cursor.accept(field));
  if (dayTime) {
    const end = readEnd(DAY_TIME_FIELDS.slice(1));
    return build(dayTime, end, () => dayTimeOf(dayTime, end ?? dayTime));
  }
  const instead = 'INTERVAL DAY TO SECOND or INTERVAL YEAR TO MONTH';
  return cursor.refuse(token, () => unsupported('the calendar INTERVAL type', instead));
}

function readSizes(cursor: Cursor, word: string): number[] {
  const sizes: number[] = [];
  if (!cursor.accept('(')) return sizes;
  do {
    // ANY stands for a spatial type's reference system.
    if (cursor.token.kind !== 'integer' && !(cursor.isAt('any') && SPATIAL_NAMES.includes(word)))
      throw cursor.unexpected('a whole number');
    sizes.push(Number(cursor.next().text));
  } while (cursor.accept(','));
  cursor.expect(')');
  return sizes;
}

/** Reads WITHOUT TIME ZONE or WITH LOCAL TIME ZONE, and says whether the type has a zone. */
function readZoned(cursor: Cursor): boolean {
  const zoned = !cursor.accept('without');
  if (zoned && !cursor.accept('with')) return true;
  if (zoned) cursor.expect('local', ' For an instant, write TIMESTAMP.');
  cursor.expect('time');
  cursor.expect('zone');
  return zoned;
}

function readCollation(cursor: Cursor, type: DataType): DataType {
  const { token } = cursor;
  if (!cursor.accept('collate')) return type;
  const parts = [readName(cursor)];
  while (cursor.accept('.')) parts.push(readName(cursor));
  return cursor.build(token, () => collated(type as TextType, parts.join('.')));
}

/** `depth` counts the structs, arrays and maps around the type. */
function readType(cursor: Cursor, depth: number): DataType {
  const { token } = cursor;
  if (token.kind !== 'word' && token.kind !== 'name')
    throw cursor.unexpected('a type', token.kind === 'end' || ',<>'.includes(token.text) ? '' : BACKTICKS);
  if (!isSoundName(token)) cursor.refuseName(token, `${quote(token.text)} is not a Spark type.${BACKTICKS}`);
  cursor.next();
  const word = token.kind === 'word' ? token.text.toLowerCase() : '';
  if (Object.hasOwn(NESTED_EXAMPLES, word)) return readNested(cursor, token, depth + 1);
  if (word === 'interval') return readInterval(cursor, token);
  const sizes = readSizes(cursor, word);
  const zoned = word === 'timestamp' || (word === 'time' && cursor.isAt('without')) ? readZoned(cursor) : false;
  const name = word === 'timestamp' && !zoned ? 'timestamp_ntz' : cursor.source.slice(token.start, token.end);
  const type = cursor.build(token, () => namedType(name, sizes));
  if (SPATIAL_NAMES.includes(word)) cursor.spatialType = `${word}(${Number.isNaN(sizes[0]) ? 'any' : sizes[0]})`;
  return ['string', 'char', 'character', 'varchar'].includes(word) ? readCollation(cursor, type) : type;
}

function adviceAfterField(cursor: Cursor): string {
  if (cursor.isAt('precision')) return ' Spark calls this type DOUBLE.';
  if (cursor.isAt('[')) return ' An array is written like ARRAY<INT>.';
  if (cursor.isAt('null')) return ' A field may be null unless it says NOT NULL.';
  if (cursor.token.kind !== 'word') return '';
  return isTypeName(cursor.token.text) ? BACKTICKS : ORDER;
}

function readAll<Type>(cursor: Cursor, type: Type, expected: string): Type {
  if (cursor.token.kind !== 'end') throw cursor.unexpected(expected, adviceAfterField(cursor));
  cursor.finish();
  return type;
}

/** Reads `a INT, b STRING`, `a: INT, b: STRING` or `STRUCT<a: INT, b: STRING>`. */
export function schemaOfDdl(text: string): StructType {
  const cursor = new Cursor(text);
  if (cursor.token.kind === 'end') return structOf([]);
  if (cursor.isAt('struct') && cursor.peek().text.startsWith('<'))
    return readAll(cursor, readType(cursor, 0) as StructType, 'the end');
  if (isTypeName(cursor.token.text) && /^[<(]?$/.test(cursor.peek().text))
    throw cursor.unexpected("a column's name", ' A schema lists names with their types, as in: id BIGINT, name STRING');
  return readAll(cursor, readFields(cursor, 1), 'a comma or the end');
}

/** Reads one type. A list of fields is a struct. */
export function typeOfDdl(text: string): DataType {
  const cursor = new Cursor(text);
  const [first, second] = [cursor.token, cursor.peek()];
  const startsField = second.kind === 'word' && (isTypeName(second.text) || !isTypeName(first.text));
  return startsField || second.text === ':' ? schemaOfDdl(text) : readAll(cursor, readType(cursor, 0), 'the end');
}
