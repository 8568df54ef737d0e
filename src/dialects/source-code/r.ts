import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import { stringLiteral, textFor } from '../../mappings/dtypes/from-spark.js';
import type { StructType } from '../../types/model.js';

/** `c` takes an argument named by the start of one of its options, the empty name included, as no element's name. */
const OPTIONS_OF_C = ['recursive', 'use.names'];

const vector = (items: readonly string[]): string =>
  items.length > 0 ? `c(\n  ${items.join(',\n  ')}\n)` : 'character()';

function nameLiteral(name: string): string {
  if (!name.includes('\0') && !/\p{Surrogate}/u.test(name)) return stringLiteral(name);
  const message = `R's strings cannot hold the name ${quote(name)}. Rename the column.`;
  throw new SchemacastError('INVALID_ARGUMENT', message, { value: name });
}

/** A schema as a named vector of R's classes. */
export function rCode({ fields }: StructType, onWarning: (message: string) => void): string {
  const names = fields.map(({ name }) => nameLiteral(name));
  const classes = fields.map((field) => stringLiteral(textFor(field, 'r', { onWarning }, [field.name])));
  // An argument's name is also put into the session's encoding, which only ASCII is sure to survive.
  const isPlain = fields.every(
    ({ name }) => /^[ -~]+$/.test(name) && !OPTIONS_OF_C.some((key) => key.startsWith(name)),
  );
  if (isPlain) return `columns <- ${vector(names.map((name, at) => `${name} = ${classes[at]}`))}`;
  return `columns <- ${vector(classes)}\nnames(columns) <- ${vector(names)}`;
}
