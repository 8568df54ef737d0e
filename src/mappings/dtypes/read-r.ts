import { type Context, findRow, type MappedType, readRow } from './reading.js';
import { callOf, stringOf } from './syntax.js';

/** The classes in what `class` prints, in `c("POSIXct", "POSIXt")`, in a tibble's `<dbl>` or in `integer()`. */
function classesOf(text: string): readonly string[] {
  const call = callOf(text);
  if (call?.head === 'c') return call.positional;
  if (call?.bracket === '(') return [call.head.replace(/^as\./, '')];
  return text.replace(/^\[1\]\s*|^<(?=\w+>$)|(?<=^<\w{1,20})>$|^\w+::/g, '').split(/[\s,]+/);
}

/** As R's own dispatch does, takes the first of a value's classes that it knows. */
export function readR(text: string, context: Context): MappedType {
  const rows = classesOf(text).map((name) => findRow(stringOf(name) ?? name, context));
  return readRow(rows.find(Boolean), text, context);
}
