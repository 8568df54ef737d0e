// Sorts the members of many objects into fields.

import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { quote } from '../../errors/quote.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import { fieldFinder, type Match } from '../../types/name-match.js';
import { STRING } from '../../types/nodes.js';
import { KeyIndex } from './keys.js';
import { OTHER_KEYS } from './others.js';
import { ABSENT, after, kindOf, OBJECT, type Tape, TOKEN_SIZE } from './tape.js';

/** Fields times rows in one struct of a block. Only keys that are data themselves, such as ids, come near it. */
const MOST_CELLS = 2 ** 26;
/** Past this many, a block of several records is read in slices. */
const MOST_CELLS_OF_SLICE = 2 ** 22;

/** Asks the caller, which said that it can, to try again with fewer records. */
export class TooSparse extends Error {}

export interface ColumnContext {
  readonly tape: Tape;
  readonly match: Match;
  /** Whether this is the file's start, which settles the fields that every block has. */
  readonly isSample: boolean;
  readonly canSlice?: boolean;
  /** Whether each object is judged alone. Every expected field is then there, and notes which objects lack its key. */
  readonly byRow?: boolean;
  /** Set where unexpected keys get no fields, but share the last: with their `json`, or only `marks` of where they are. */
  readonly others?: 'json' | 'marks';
}

/** What a column is read as. */
export interface Guide {
  readonly expected: DataType;
  /** Its type at the file's start, if it was there. */
  readonly known?: DataType;
}

export interface Field extends Guide {
  readonly name: string;
  /** The value in each row, or undefined if no row has the key. */
  tokens?: Int32Array;
  /** Every value of the rows that have the key more than once. */
  repeats?: Map<number, number[]>;
}

export function tooManyKeys(key: string): SchemacastError {
  const message = `The objects have too many different keys for a column each; ${quote(key)} is one. If the keys are data, such as ids, put them under one key and give it a MAP type.`;
  return new SchemacastError('LIMIT_EXCEEDED', message);
}

function distribute(tape: Tape, objects: Int32Array, fieldFor: (key: string) => Field): void {
  const { cells } = tape;
  const keys = new KeyIndex(tape, fieldFor);
  for (let row = 0; row < objects.length; row++) {
    const object = objects[row];
    if (kindOf(cells, object) !== OBJECT) continue;
    const end = after(cells, object);
    for (let key = object + TOKEN_SIZE; key < end; key = after(cells, key + TOKEN_SIZE)) {
      const field = keys.slotOf(key);
      field.tokens ??= new Int32Array(objects.length);
      if (field.tokens[row] === ABSENT) field.tokens[row] = key + TOKEN_SIZE;
      else addRepeat(field, row, field.tokens[row], key + TOKEN_SIZE);
    }
  }
}

function addRepeat(field: Field, row: number, first: number, value: number): void {
  field.repeats ??= new Map();
  const values = field.repeats.get(row);
  if (values) values.push(value);
  else field.repeats.set(row, [first, value]);
}

/** Joins keys that answer to one expected field, such as `id` and `ID`, unless some object has two of them. */
function joinSpellings(spellings: readonly Field[], { name }: StructField): readonly Field[] {
  if (spellings.length === 1) return spellings;
  const tokens = new Int32Array(spellings[0].tokens?.length ?? 0);
  for (const spelling of spellings)
    for (const [row, token] of spelling.tokens?.entries() ?? []) {
      if (token !== ABSENT && tokens[row] !== ABSENT) return spellings;
      tokens[row] ||= token;
    }
  const repeats = new Map(spellings.flatMap((spelling) => [...(spelling.repeats ?? [])]));
  return [{ ...(spellings.find((spelling) => spelling.name === name) ?? spellings[0]), tokens, repeats }];
}

/**
 * The fields of the objects among `tokens`. Those of the file's start come first and are always there, so that a block's
 * bounds do not show. A key that is not expected is text, which holds a value of any shape.
 */
export function fieldsOf(
  reading: ColumnContext,
  tokens: Int32Array,
  expected: StructType,
  known?: StructType,
): Field[] {
  const findExpected = fieldFinder(expected.fields, reading.match);
  const byName = new Map<string, Field>();
  const answering = new Map<StructField, Field[]>();
  const add = (name: string, knownType?: DataType): Field => {
    if (byName.size >= LIMITS.columns) throw tooManyKeys(name);
    const wanted = findExpected(name);
    const field: Field = {
      name,
      expected: wanted?.dataType ?? STRING,
      known: knownType,
      tokens: undefined,
      repeats: undefined,
    };
    byName.set(name, field);
    if (wanted) answering.set(wanted, [...(answering.get(wanted) ?? []), field]);
    return field;
  };

  const isSettling =
    reading.isSample && !reading.byRow && tokens.some((token) => kindOf(reading.tape.cells, token) === OBJECT);
  if (known) for (const { name, dataType } of known.fields) add(name, dataType);
  // Where the start shows no object, no field can be called missing.
  else if (!isSettling) for (const { name } of expected.fields) add(name);

  const rest: Field | undefined = reading.others && { name: OTHER_KEYS, expected: STRING };
  let filled = 0;
  distribute(reading.tape, tokens, (key) => {
    if (rest) return byName.get(findExpected(key)?.name as string) ?? rest;
    const cells = ++filled * tokens.length;
    if (reading.canSlice && cells > MOST_CELLS_OF_SLICE) throw new TooSparse();
    if (cells > MOST_CELLS) throw tooManyKeys(key);
    const wanted = isSettling ? undefined : findExpected(key);
    const others = wanted && answering.get(wanted);
    return byName.get(key) ?? (others?.length === 1 ? others[0] : add(wanted && !others ? wanted.name : key));
  });
  if (!isSettling) return rest ? [...byName.values(), rest] : [...byName.values()];
  const joined = new Map(
    Array.from(answering, ([wanted, spellings]) => [spellings[0], joinSpellings(spellings, wanted)]),
  );
  return [...byName.values()].flatMap((field) => joined.get(field) ?? (findExpected(field.name) ? [] : [field]));
}
