// The columns that a Spark SQL expression reads. It is not parsed, so this serves any expression that a table holds.

import { type Path, parsePath } from '../types/path.js';
import { quoteIdentifier } from '../types/print.js';

const NAME = '(?:`(?:[^`]|``)*`|[\\p{L}\\p{N}_]+)';
const SKIPPED = [
  /'(?:[^'\\]|\\.)*'/,
  /"(?:[^"\\]|\\.)*"/,
  /--.*?(?:\n|$)/,
  /\/\*.*?\*\//,
  /\d+(?:\.\d*)?(?:e[+-]?\d+)?(?:bd|[lsydf])?\b/,
];
const TOKEN = new RegExp(`${SKIPPED.map(({ source }) => source).join('|')}|(${NAME}(?:\\.${NAME})*)`, 'gisu');

/** After these a word is a field of something computed, a type or a unit. */
const NO_COLUMN_AFTER = /(?:\.|::|\bas|\bextract\s*\(|\binterval\s+(?:'[^']*'|[-+]?\d+))\s*$/i;
/** Before these a word is a function, or the type of a literal. */
const NO_COLUMN_BEFORE = /^\s*[('"]/;
const LOOKAROUND = 60;

export const referenceTo = (path: Path): string => path.map(quoteIdentifier).join('.');

/** The expression with each name for which `replace` has a text replaced. Keywords are offered to it as well. */
export function replaceColumns(expression: string, replace: (path: Path) => string | undefined): string {
  return expression.replace(TOKEN, (token, name: string | undefined, at: number) => {
    const end = at + token.length;
    const isColumn =
      name !== undefined &&
      !NO_COLUMN_AFTER.test(expression.slice(Math.max(0, at - LOOKAROUND), at)) &&
      !NO_COLUMN_BEFORE.test(expression.slice(end, end + LOOKAROUND));
    return (isColumn ? replace(parsePath(name)) : undefined) ?? token;
  });
}

/** Whether `path` is `outer`, or lies within it. Case is free. */
export function isWithin(path: Path, outer: Path): boolean {
  return outer.every((name, depth) => name.toLowerCase() === path[depth]?.toLowerCase());
}

/** Whether an expression reads a column, a field within it, or unless `isStrict` a struct that holds it. */
export function readsColumn(expression: string, column: Path, isStrict = false): boolean {
  let reads = false;
  replaceColumns(expression, (path) => {
    reads ||= isWithin(path, column) || (!isStrict && isWithin(column, path));
    return undefined;
  });
  return reads;
}
