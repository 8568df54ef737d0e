// Our answers to the questions that Spark's oracle takes, and how they differ from Spark's.

import { compileCast } from '../../src/casts/cast.js';
import { compileToDatetime } from '../../src/casts/to-datetime.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { parseType } from '../../src/types/parse.js';
import { attempt } from './errors.js';
import { columnOfRecorded, normalized, recordedOf } from './recorded-cells.js';

/** Where Spark leaks a failure of Java's or of its own, any of our codes will do. */
const LEAKED = /^(java\.|INTERNAL_ERROR)/;

const agree = (ours, theirs) =>
  ours?.error && LEAKED.test(theirs?.error) ? true : JSON.stringify(ours) === JSON.stringify(theirs);

/** `question` has `from`, `inputs`, `ansi`, `timeZone`, and either `to` or `function` and `format`. */
export function differences({ inputs, ...question }, answer) {
  const { to, format, ansi, timeZone } = question;
  const from = parseType(question.from);
  const cast = attempt(() =>
    to
      ? compileCast(from, parseType(to), { mode: ansi ? 'ansi' : 'legacy', timeZone })
      : compileToDatetime(question.function, from, format ?? undefined, { ansi, timeZone }),
  );
  const shape = cast.error ? cast : [catalogString(cast.type), cast.forcesNullable || from.kind === 'void'];
  const theirShape = answer.error ? { error: answer.error } : [answer.type, answer.nullable];
  if (!agree(shape, theirShape)) return [{ ...question, ours: shape, spark: theirShape }];
  if (answer.error) return [];
  const results = normalized(
    cast.type,
    answer.results.map((result) => (result?.unstable ? null : result)),
  );
  return inputs.flatMap((input, i) => {
    if (answer.results[i]?.unstable) return [];
    const ours = attempt(() => recordedOf(cast.run(columnOfRecorded(from, [input]), { path: 'v', firstRow: 1 }))[0]);
    return agree(ours, results[i]) ? [] : [{ ...question, input, ours, spark: results[i] }];
  });
}
