// Files that are one object around their records: an API's answer, GeoJSON, or what pandas writes by default.

import { advise } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import type { StructField } from '../../types/model.js';
import { formatPath } from '../../types/path.js';
import { isNested } from '../../types/traits.js';
import { memberOf, membersOf } from './members.js';
import { ARRAY, itemsOf, kindOf, OBJECT, type Tape, TOKEN_SIZE } from './tape.js';
import { FAILED, Tokenizer } from './tokenizer.js';

type FindField = (key: string) => StructField | undefined;

const ROOT = TOKEN_SIZE;
const DEEPEST_WRAPPER = 3;

/** The tape of a text that is one value, or as much of one as the sample shows. */
function onlyValue(sample: Uint8Array, isWhole: boolean): Tape | undefined {
  const tokenizer = new Tokenizer(sample);
  const end = tokenizer.value(tokenizer.space(0), 0);
  if (end !== FAILED) return tokenizer.space(end) === sample.length ? tokenizer : undefined;
  if (isWhole || tokenizer.failedAt < sample.length) return undefined;
  tokenizer.closeAll();
  return tokenizer;
}

/** The keys that lead from an object to its first list of objects. */
function pathToList(tape: Tape, object: number, depth: number): string[] | undefined {
  for (const [name, value] of membersOf(tape, object)) {
    const isList = kindOf(tape.cells, value) === ARRAY && kindOf(tape.cells, itemsOf(tape, value)[0] ?? 0) === OBJECT;
    const rest = isList ? [] : depth > 1 ? pathToList(tape, value, depth - 1) : undefined;
    if (rest) return [name, ...rest];
  }
  return undefined;
}

function adviceOnList(tape: Tape, findField: FindField | undefined): string | undefined {
  const path = pathToList(tape, ROOT, DEEPEST_WRAPPER);
  if (!path || findField?.(path[0])) return undefined;
  const advice = `The input is one object, with a list of objects under ${quote(formatPath(path))}. If those are the rows, ${advise('records', formatPath(path))}.`;
  if (!findField) return advice;
  const [record] = itemsOf(
    tape,
    path.reduce((object, name) => memberOf(tape, object, name), ROOT),
  );
  const isExpected = (object: number): boolean => membersOf(tape, object).some(([name]) => findField(name));
  if (!isExpected(record)) return undefined;
  if (!isExpected(ROOT)) throw new SchemacastError('WRAPPED_RECORDS', advice);
  return advice;
}

function adviceOnPandas(tape: Tape, findField: FindField | undefined): string | undefined {
  const members = membersOf(tape, ROOT);
  const holds = (name: string): boolean => kindOf(tape.cells, memberOf(tape, ROOT, name)) === ARRAY;
  const isSplit = holds('columns') && holds('data') && !findField?.('data');
  const isColumn = ([name, value]: [string, number]): boolean => {
    const expected = findField?.(name)?.dataType;
    return /^\d+$/.test(membersOf(tape, value)[0]?.[0] ?? '') && !(expected && isNested(expected));
  };
  if (!isSplit && (members.length === 0 || !members.every(isColumn))) return undefined;
  const advice =
    'The input is one object that holds a whole table, as pandas writes it. For a row a record, write it with orient="records".';
  if (findField && (isSplit || members.filter(([name]) => findField(name)).length > 1))
    throw new SchemacastError('WRAPPED_RECORDS', advice);
  return advice;
}

/** Advice for a file that would be read as one row, though it seems to hold many. Throws where that is beyond doubt. */
export function adviceOnWrapper(
  sample: Uint8Array,
  isWhole: boolean,
  findField: FindField | undefined,
): string | undefined {
  const tape = onlyValue(sample, isWhole);
  return tape && (adviceOnList(tape, findField) ?? adviceOnPandas(tape, findField));
}
