// Builds columns from tokens, one column at a time. What is expected decides a column's shape, never the values.

import { type Bitmap, newBitmap, setBit } from '../../columns/bitmap.js';
import { type Column, type FlawCause, makeColumn, nullColumn } from '../../columns/column.js';
import { childFields } from '../../types/children.js';
import type { ArrayType, DataType, MapType, StructType } from '../../types/model.js';
import { arrayOf, fieldOf, mapOf, STRING, structOf } from '../../types/nodes.js';
import { type ColumnContext, type Field, fieldsOf, type Guide } from './fields.js';
import { Annotations, NOT_AN_ARRAY, NOT_AN_OBJECT, REPEATED_FIELD, REPEATED_MAP_KEY } from './flaws.js';
import { hasRepeat } from './map-keys.js';
import { othersColumn } from './others.js';
import { binaryColumn, textColumn, timeColumn } from './scalar-columns.js';
import { jsonText } from './strings.js';
import { ABSENT, ARRAY, after, kindOf, NULL, OBJECT, type Tape, TOKEN_SIZE } from './tape.js';
import { variantColumn } from './variants.js';

/** Nulls the values that are not containers of `kind`, in `tokens` too. */
function keepOnly(tape: Tape, tokens: Int32Array, kind: number, fault: FlawCause, notes: Annotations): void {
  for (let row = 0; row < tokens.length; row++) {
    const found = kindOf(tape.cells, tokens[row]);
    if (found === kind) continue;
    if (found === NULL) notes.null(row);
    else notes.flawedToken(row, fault, tape, tokens[row]);
    tokens[row] = ABSENT;
  }
}

/** The elements of arrays, or with a `lead` of one token the values of objects, and where each row's begin. */
function flatten({ cells }: Tape, tokens: Int32Array, lead: number): { items: Int32Array; offsets: Int32Array } {
  const items: number[] = [];
  const offsets = new Int32Array(tokens.length + 1);
  for (let row = 0; row < tokens.length; row++) {
    const end = after(cells, tokens[row]);
    for (let at = tokens[row] + TOKEN_SIZE; at < end; at = after(cells, at + lead)) items.push(at + lead);
    offsets[row + 1] = items.length;
  }
  return { items: new Int32Array(items), offsets };
}

function arrayColumn(
  reading: ColumnContext,
  tokens: Int32Array,
  expected: ArrayType,
  known: DataType | undefined,
  notes: Annotations,
): Column {
  keepOnly(reading.tape, tokens, ARRAY, NOT_AN_ARRAY, notes);
  const { items, offsets } = flatten(reading.tape, tokens, 0);
  const knownItems = known && childFields(known)[0].dataType;
  const elements = columnOf(reading, items, { expected: expected.elementType, known: knownItems });
  return makeColumn(arrayOf(elements.type), tokens.length, { ...notes.parts(), offsets, children: [elements] });
}

function mapColumn(
  reading: ColumnContext,
  tokens: Int32Array,
  expected: MapType,
  known: DataType | undefined,
  notes: Annotations,
): Column {
  const { tape } = reading;
  keepOnly(tape, tokens, OBJECT, NOT_AN_OBJECT, notes);
  const { items, offsets } = flatten(tape, tokens, TOKEN_SIZE);
  const keyTokens = items.map((value) => value - TOKEN_SIZE);
  const keys = columnOf(reading, keyTokens, {
    expected: expected.keyType.kind === 'binary' ? expected.keyType : STRING,
  });
  for (let row = 0; row < tokens.length; row++)
    if (hasRepeat(keys, offsets[row], offsets[row + 1])) notes.flawedToken(row, REPEATED_MAP_KEY, tape, tokens[row]);
  const knownValues = known && childFields(known)[1].dataType;
  const values = columnOf(reading, items, { expected: expected.valueType, known: knownValues });
  return makeColumn(mapOf(keys.type, values.type), tokens.length, {
    ...notes.parts(),
    offsets,
    children: [keys, values],
  });
}

/** A key that an object repeats does no harm while its values are the same. Otherwise neither can be preferred. */
function fieldColumn(reading: ColumnContext, field: Field, length: number): Column {
  const { tape } = reading;
  const { tokens = new Int32Array(length), repeats = [] } = field;
  const notes = new Annotations(length);
  for (const [row, values] of [...repeats].sort(([left], [right]) => left - right)) {
    const texts = values.map((value) => jsonText(tape, value));
    if (texts.every((text) => text === texts[0])) continue;
    const members = values.map((value, nth) => `${jsonText(tape, value - TOKEN_SIZE)}:${texts[nth]}`);
    notes.flaw(row, REPEATED_FIELD, members.join(','));
    tokens[row] = ABSENT;
  }
  return columnOf(reading, tokens, field, notes);
}

/** The rows that have no token, or undefined if all have one. */
function absentAmong(tokens: Int32Array | undefined, length: number): Bitmap | undefined {
  if (tokens && !tokens.includes(ABSENT)) return undefined;
  const absent = newBitmap(length, !tokens);
  for (let row = 0; tokens && row < length; row++) if (tokens[row] === ABSENT) setBit(absent, row);
  return absent;
}

export function structColumn(
  reading: ColumnContext,
  tokens: Int32Array,
  expected: StructType,
  known: StructType | undefined,
  notes = new Annotations(tokens.length),
): Column<StructType> {
  const { length } = tokens;
  keepOnly(reading.tape, tokens, OBJECT, NOT_AN_OBJECT, notes);
  const fields = fieldsOf(reading, tokens, expected, known);
  // Sparse files have many fields that a block lacks, and those share one column.
  const noText = nullColumn(STRING, length);
  const children = fields.map((field, nth) => {
    if (reading.others && nth === fields.length - 1)
      return othersColumn(reading.tape, field, length, reading.others === 'json');
    const absent = reading.byRow ? absentAmong(field.tokens, length) : undefined;
    const column = !field.tokens && field.known?.kind === 'string' ? noText : fieldColumn(reading, field, length);
    return absent ? makeColumn(column.type, length, { ...column, absent }) : column;
  });
  const type = structOf(fields.map(({ name }, nth) => fieldOf(name, children[nth].type)));
  return makeColumn(type, length, { ...notes.parts(), children });
}

export function columnOf(
  reading: ColumnContext,
  tokens: Int32Array,
  { expected, known }: Guide,
  notes = new Annotations(tokens.length),
): Column {
  switch (expected.kind) {
    case 'struct':
      return structColumn(reading, tokens, expected, known as StructType | undefined, notes);
    case 'array':
      return arrayColumn(reading, tokens, expected, known, notes);
    case 'map':
      return mapColumn(reading, tokens, expected, known, notes);
    case 'binary':
      return binaryColumn(reading.tape, tokens, notes);
    case 'variant':
      return variantColumn(reading.tape, tokens, notes);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return timeColumn(reading.tape, tokens, notes);
    default:
      return textColumn(reading.tape, tokens, notes);
  }
}
