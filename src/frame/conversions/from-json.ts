// Spark's `from_json`. A field that does not fit is null and the rest of its struct is kept, but an array or a map with
// such a value is null as a whole.

import type { CompiledCast } from '../../casts/driver.js';
import { castOfStep } from '../../casts/driver.js';
import { type Bitmap, newBitmap, setBit } from '../../columns/bitmap.js';
import { cellAt } from '../../columns/cells.js';
import { type Column, isValid, makeColumn, withValidity } from '../../columns/column.js';
import { VariantColumnBuilder } from '../../columns/variant/build.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { KeyIndex } from '../../formats/json/keys.js';
import { ABSENT, ARRAY, after, kindOf, NULL, OBJECT, type Tape, TOKEN_SIZE } from '../../formats/json/tape.js';
import { TapeVariants } from '../../formats/json/variants.js';
import { childFields, withChildFields } from '../../types/children.js';
import type { TypeOf } from '../../types/infer.js';
import type { ArrayType, DataType, MapType, StructType } from '../../types/model.js';
import { fieldOf } from '../../types/nodes.js';
import { parseType, type TypeLike } from '../../types/parse.js';
import { isNested, isText } from '../../types/traits.js';
import { bindOne, type ColumnExpression, type ColumnLike, calling, defineExpression } from '../expression.js';
import { shownType } from '../names.js';
import { onText, requireNoLengths } from './arguments.js';
import { readDocuments } from './documents.js';
import { checkFromJsonOptions, type FromJsonOptions, isSet } from './json-options.js';
import { scalarReader } from './json-scalars.js';

/** How a value was read: whole, with a null for some field within it, or not at all. */
const [WHOLE, PARTIAL, FAILED] = [0, 1, 2];

interface Read {
  readonly column: Column;
  readonly outcomes: Uint8Array;
}

type Reader = (tape: Tape, tokens: Int32Array) => Read;
type ReaderOf = (type: DataType) => Reader;

function rowsWhere(length: number, holds: (row: number) => boolean): Bitmap {
  const rows = newBitmap(length);
  for (let row = 0; row < length; row++) if (holds(row)) setBit(rows, row);
  return rows;
}

/** A null for a token that is not null is a failure. */
function judged(column: Column, { cells }: Tape, tokens: Int32Array): Read {
  const fails = (token: number, row: number): boolean => kindOf(cells, token) !== NULL && !isValid(column, row);
  return { column, outcomes: Uint8Array.from(tokens, (token, row) => (fails(token, row) ? FAILED : WHOLE)) };
}

const readVariants: Reader = (tape, tokens) => {
  const variants = new VariantColumnBuilder();
  const writer = new TapeVariants(tape, variants.builder);
  for (const token of tokens) {
    if (token !== ABSENT && writer.writeAsSpark(token)) variants.add();
    else variants.addNull();
  }
  return judged(variants.column(), tape, tokens);
};

function structReader(type: StructType, readerOf: ReaderOf): Reader {
  const readers = type.fields.map(({ dataType }) => readerOf(dataType));
  return (tape, tokens) => {
    const { cells } = tape;
    const members = readers.map(() => new Int32Array(tokens.length));
    const keys = new KeyIndex(tape, (key) => type.fields.findLastIndex(({ name }) => name === key));
    const validity = rowsWhere(tokens.length, (row) => kindOf(cells, tokens[row]) === OBJECT);
    for (const [row, object] of tokens.entries()) {
      const end = kindOf(cells, object) === OBJECT ? after(cells, object) : 0;
      for (let key = object + TOKEN_SIZE; key < end; key = after(cells, key + TOKEN_SIZE)) {
        const field = keys.slotOf(key);
        if (field >= 0) members[field][row] = key + TOKEN_SIZE;
      }
    }
    const fields = readers.map((read, nth) => read(tape, members[nth]));
    const children = fields.map(({ column }) => column);
    const result = judged(makeColumn(type, tokens.length, { validity, children }), tape, tokens);
    for (const { outcomes } of fields)
      for (let row = 0; row < tokens.length; row++) if (outcomes[row] !== WHOLE) result.outcomes[row] = PARTIAL;
    return result;
  };
}

/** With `wrapsObjects`, a lone object is read as an array of one. */
function collectionReader(type: ArrayType | MapType, readerOf: ReaderOf, wrapsObjects = false): Reader {
  const readers = childFields(type).map(({ dataType }) => readerOf(dataType));
  const [wanted, lead] = type.kind === 'map' ? [OBJECT, TOKEN_SIZE] : [ARRAY, 0];
  return (tape, tokens) => {
    const { cells } = tape;
    const items: number[] = [];
    const offsets = new Int32Array(tokens.length + 1);
    const isWrapped = (token: number): boolean => wrapsObjects && kindOf(cells, token) === OBJECT;
    for (const [row, token] of tokens.entries()) {
      const end = kindOf(cells, token) === wanted ? after(cells, token) : 0;
      for (let at = token + TOKEN_SIZE; at < end; at = after(cells, at + lead)) items.push(at + lead);
      if (isWrapped(token)) items.push(token);
      offsets[row + 1] = items.length;
    }
    const values = readers[readers.length - 1](tape, new Int32Array(items));
    const keys =
      type.kind === 'map'
        ? [
            readers[0](
              tape,
              Int32Array.from(items, (item) => item - lead),
            ).column,
          ]
        : [];
    const outcomes = Uint8Array.from(tokens, (token, row) => {
      const kind = kindOf(cells, token);
      let worst = kind === NULL || kind === wanted || isWrapped(token) ? WHOLE : FAILED;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) worst = Math.max(worst, values.outcomes[at]);
      return worst;
    });
    const validity = rowsWhere(tokens.length, (row) => outcomes[row] !== FAILED && kindOf(cells, tokens[row]) !== NULL);
    return {
      column: makeColumn(type, tokens.length, { validity, offsets, children: [...keys, values.column] }),
      outcomes,
    };
  };
}

function readerFor(root: DataType, options: FromJsonOptions, timeZone: string): Reader {
  const readerOf: ReaderOf = (type) => {
    if (type.kind === 'variant') return readVariants;
    if (type.kind === 'struct') return structReader(type, readerOf);
    if (isNested(type)) return collectionReader(type, readerOf);
    const read = scalarReader(type, options, timeZone);
    return (tape, tokens) => judged(read(tape, tokens), tape, tokens);
  };
  return root.kind === 'array' ? collectionReader(root, readerOf, root.elementType.kind === 'struct') : readerOf(root);
}

/** The type with every field nullable, as JSON may leave any out. */
function resultType(type: DataType): DataType {
  if (!isNested(type)) return type;
  if (type.kind === 'map' && !isText(type.keyType)) {
    const message = `from_json cannot give ${shownType(type)}: the keys of a JSON object are strings. Cast the result.`;
    throw new SchemacastError('DATATYPE_MISMATCH.INVALID_JSON_MAP_KEY_TYPE', message);
  }
  return withChildFields(
    type,
    childFields(type).map(({ name, dataType, metadata }) => fieldOf(name, resultType(dataType), true, metadata)),
  );
}

function failsFast({ mode = 'PERMISSIVE' }: FromJsonOptions): boolean {
  if (/^(?:PERMISSIVE|FAILFAST)$/i.test(mode)) return mode.toUpperCase() === 'FAILFAST';
  throw new SchemacastError(
    'PARSE_MODE_UNSUPPORTED',
    `The mode of from_json is PERMISSIVE or FAILFAST, not ${quote(mode)}.`,
  );
}

function corruptPlace(
  type: DataType,
  { columnNameOfCorruptRecord: wanted = '_corrupt_record' }: FromJsonOptions,
): number {
  const place = type.kind === 'struct' ? type.fields.findIndex(({ name }) => name === wanted) : -1;
  if (place < 0 || isText(childFields(type)[place].dataType)) return place;
  throw new SchemacastError(
    'INVALID_CORRUPT_RECORD_TYPE',
    `The field ${quote(wanted)} takes a record's text. Make it a string.`,
  );
}

function compileFromJson(stated: DataType, options: FromJsonOptions, timeZone: string): CompiledCast {
  requireNoLengths('from_json', stated);
  if (!isNested(stated) && stated.kind !== 'variant')
    throw new SchemacastError(
      'DATATYPE_MISMATCH.INVALID_JSON_SCHEMA',
      `from_json gives a struct, an array, a map or a variant, not ${shownType(stated)}.`,
    );
  const type = resultType(stated);
  const [raises, corrupt] = [failsFast(options), corruptPlace(type, options)];
  const read = readerFor(type, options, timeZone);
  const leniency = {
    singleQuotes: isSet(options.allowSingleQuotes, true),
    nonFinite: isSet(options.allowNonNumericNumbers, true),
  };
  return castOfStep(
    (source) => {
      const { length } = source;
      const { tape, tokens, broken } = readDocuments(source, leniency);
      const { column, outcomes } = read(tape, tokens);
      const isBad = (row: number): boolean =>
        broken[row] === 1 || outcomes[row] !== WHOLE || (tokens[row] !== ABSENT && !isValid(column, row));
      const index = raises ? tokens.findIndex((_, row) => isBad(row)) : -1;
      if (index >= 0) {
        const value = cellAt(source, index) as string;
        const isArray = type.kind === 'struct' && /^\s*\[/.test(value);
        const code =
          `MALFORMED_RECORD_IN_PARSING.${isArray ? 'CANNOT_PARSE_JSON_ARRAYS_AS_STRUCTS' : 'WITHOUT_SUGGESTION'}` as const;
        const reason = `${quote(value)} is not JSON of the type ${shownType(type)}. Correct it, or leave out the mode FAILFAST to get nulls.`;
        return { index, path: [], code, value, reason };
      }
      if (type.kind !== 'struct') return column;
      const texts = withValidity(source, rowsWhere(length, isBad));
      const validity = rowsWhere(length, (row) => broken[row] === 1 || tokens[row] !== ABSENT);
      return makeColumn(type, length, {
        validity,
        children: corrupt < 0 ? column.children : column.children.with(corrupt, texts),
      });
    },
    type,
    true,
  );
}

/**
 * Spark's `from_json`: JSON text to a struct, an array, a map or a variant. Keys must match in case, and a value that
 * does not fit becomes null without a word; `reconcile` with `parse: json` counts such values.
 *
 * @example
 * df.withColumn('address', fromJson('address', 'city STRING, zip INT'));
 */
export function fromJson<const Type extends TypeLike>(
  column: ColumnLike,
  schema: Type,
  options?: FromJsonOptions,
): ColumnExpression<TypeOf<Type>> {
  const [type, checked] = [parseType(schema), checkFromJsonOptions(options)];
  const call = calling('from_json', column, undefined, (from, settings) =>
    onText('from_json', from, settings, compileFromJson(type, checked, checked.timeZone ?? settings.timeZone)),
  );
  return defineExpression((scope) => {
    const binding = bindOne(call, scope);
    // Spark names a map after its content.
    return type.kind === 'map' ? { ...binding, field: Object.freeze({ ...binding.field, name: 'entries' }) } : binding;
  });
}
