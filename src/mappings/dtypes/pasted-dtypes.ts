import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';

const PROMPT = /^(?:>>> |In \[\d+\]:|Out\[\d+\]:$)/;
const FOOTER = /^(?:Length: \d+, )?dtype: object$|^Series\(\[\], dtype: object\)$/;

function fault(line: string, advice: string): SchemacastError {
  return new SchemacastError('INVALID_ARGUMENT', `The pasted line ${quote(line)} ${advice}`, { value: line });
}

function columnOf(line: string): [name: string, dtype: string] {
  if (line.endsWith('...') || line === '..')
    throw fault(line, 'was cut short by pandas. Pass the object that df.dtypes.astype(str).to_dict() gives.');
  // Names and dtypes may both hold single spaces, and pandas puts several between them.
  const gap = Math.max(line.lastIndexOf('  '), line.lastIndexOf('\t'));
  if (gap > 0) return [line.slice(0, gap).trimEnd(), line.slice(gap).trim()];
  const bracket = line.endsWith(']') ? line.search(/[[<(]/) : -1;
  const space = line.lastIndexOf(' ', bracket < 0 ? line.length : bracket);
  if (space < 0) throw fault(line, 'is not a name and a dtype. Pass an object, {name: dtype}, for such a column.');
  return [line.slice(0, space), line.slice(space + 1)];
}

/** The columns in what `df.dtypes` prints. */
export function pastedColumns(text: string): [name: string, dtype: string][] {
  const lines = text.split('\n').map((line) => line.trim());
  return lines.filter((line) => line !== '' && !PROMPT.test(line) && !FOOTER.test(line)).map(columnOf);
}
