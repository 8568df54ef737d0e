// Holds the drivers against lines of Spark's answers, recorded or fresh, and lists every difference.

import { isDeepStrictEqual } from 'node:util';
import { compileCast } from '../../src/casts/cast.js';
import { compileToNumber } from '../../src/casts/to-number.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { parseType } from '../../src/types/parse.js';
import { attempt } from '../support/errors.js';
import { columnOfRecorded, normalized, recordedOf } from '../support/recorded-cells.js';

/** Where Spark leaks an internal failure, any code of ours will do. */
const LEAKED = /^(java\.|org\.|_LEGACY|INTERNAL)/;

const agree = (ours, theirs) =>
  isDeepStrictEqual(ours, theirs) || (Boolean(ours?.error) && LEAKED.test(theirs?.error ?? ''));

/** Compares one mode of one line. `compile` takes the source type and gives a compiled cast. */
export function differences(label, { from, inputs }, answer, compile) {
  const source = parseType(from);
  const cast = attempt(() => compile(source));
  const found = [];
  const compare = (what, ours, theirs) => {
    if (agree(ours, theirs)) return;
    found.push(`${label}, ${JSON.stringify(what)}: ${JSON.stringify(ours)}, but Spark has ${JSON.stringify(theirs)}`);
  };
  if (answer.error || cast.error) {
    compare('refusal', { error: cast.error }, { error: answer.error });
    return found;
  }
  compare('type', [catalogString(cast.type), cast.forcesNullable || from === 'void'], [answer.type, answer.nullable]);

  const expected = normalized(cast.type, answer.results);
  const run = (cells) =>
    attempt(() => recordedOf(cast.run(columnOfRecorded(source, cells), { path: 'v', firstRow: 1 })));
  // The values that succeed go in one column, where the fast paths apply, and each that fails goes alone.
  const succeeding = [...inputs.keys()].filter((i) => !expected[i]?.error);
  const together = run([null, ...succeeding.map((i) => inputs[i])]);
  if (!together.error) for (const [nth, i] of succeeding.entries()) compare(inputs[i], together[nth + 1], expected[i]);
  for (const [i, input] of inputs.entries()) {
    if (!together.error && !expected[i]?.error) continue;
    const alone = run([input]);
    compare(input, alone.error ? alone : alone[0], expected[i]);
  }
  if (found.length === 0) compare('whole column', together.error ?? together[0], null);
  return found;
}

export const castDifferences = (line) =>
  ['legacy', 'ansi', 'try'].flatMap((mode) =>
    differences(`${line.from} to ${line.to} (${mode}, ${line.timeZone})`, line, line[mode], (from) =>
      compileCast(from, parseType(line.to), { mode, timeZone: line.timeZone }),
    ),
  );

export const isToNumber = (line) => line.function.endsWith('to_number');

export const toNumberDifferences = (line) =>
  ['legacy', 'ansi'].flatMap((mode) =>
    differences(`${line.function} "${line.format}" (${mode})`, line, line[mode], (from) =>
      compileToNumber(from, line.format, { mode: line.function === 'to_number' ? mode : 'try' }),
    ),
  );
