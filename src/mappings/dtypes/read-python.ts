// Python's hints, NumPy's dtypes and pandas' dtypes. They nest in one another, so one reader takes all three.

import { TIMESTAMP } from '../../types/nodes.js';
import { type PythonNames, readForm, readRecord, readUnion } from './python-forms.js';
import { readArrow } from './read-arrow.js';
import { type Context, deeper, findRow, type MappedType, readRow, unknown } from './reading.js';
import { callOf, entriesOf, split, stringOf } from './syntax.js';

const MODULE =
  /^(?:typing(?:_extensions)?|t|builtins|types|collections(?:\.abc)?|datetime|dt|decimal|uuid|pyspark\.sql(?:\.types)?|(?:np|numpy)(?:\.typing|\.dtypes)?|npt|pd|pandas)\./;
const NUMPY_MODULE = /^(?:np|npt|numpy)\./;
const ARROW_SUFFIX = '[pyarrow]';

/** As a dtype, a name is NumPy's before it is Python's. */
function asDtype(context: Context): Context {
  return context.systems[0] === 'python' ? { ...context, systems: ['numpy', 'pandas', 'python'] } : context;
}

/** A name as the tables have it: with no module, no byte order, no length and no multiple of a unit. */
function plainName(text: string): string {
  return text
    .replace(MODULE, '')
    .replace(/^[<>=|]/, '')
    .replace(/^([USVa]|str|bytes|void)\d+$/, '$1')
    .replace(/^[Mm]8?(?=$|\[)/, (code) => (code[0] === 'M' ? 'datetime64' : 'timedelta64'))
    .replace(/^(\w+64\[)\d*(\w+\])$/, '$1$2')
    .replace(/\[[µμ]s\]$/, '[us]');
}

/** The text within quotes, or within what repr puts around a class or a dtype. */
function unwrapped(text: string): string | undefined {
  return stringOf(text) ?? /^<class '([\w.]+)'>$/.exec(text)?.[1] ?? /^<(StringDtype\(.*\))>$/.exec(text)?.[1];
}

export function readPython(given: string, outer: Context): MappedType {
  const text = unwrapped(given)?.trim() ?? given;
  const context = NUMPY_MODULE.test(text) ? asDtype(outer) : outer;
  const row = findRow(plainName(text), context, text);
  if (row) return readRow(row, text, context);

  const hasPandas = context.systems.includes('pandas');
  if (hasPandas && text.endsWith(ARROW_SUFFIX)) return readArrow(text.slice(0, -ARROW_SUFFIX.length), context);
  if (/^(?:pa|pyarrow)\./.test(text)) return readArrow(text, { ...context, timestampType: undefined });

  const call = callOf(text);
  const head = call && findRow(call.head.replace(MODULE, ''), context, text);
  const scope: PythonNames = {
    text,
    context,
    read: (inner) => readPython(inner, deeper(outer)),
    readDtype: (inner) => readPython(inner, deeper(asDtype(outer))),
    bare: () => readRow(head, text, context),
  };
  const members = call ? undefined : split(text, '|');
  if (members && members.length > 1) return readUnion(members, scope);

  const unit = /^datetime64\[(s|ms|us|ns), *\S.*\]$/.exec(text)?.[1];
  if (unit && findRow('DatetimeTZDtype', context, text))
    return { ...scope.readDtype(`datetime64[${unit}]`), type: TIMESTAMP };

  const fields = entriesOf(text);
  if (fields) return readRecord(fields, call?.bracket === '[' ? scope.readDtype : scope.read, context);
  const reading = call && head?.form && readForm(head.form, call, scope);
  if (reading) return reading;
  if (head?.refuse) return scope.bare();
  throw unknown(text, context);
}
