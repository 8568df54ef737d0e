// Names, text and types as Spark SQL, written so that whatever they hold stays data.

import type { Accepted } from '../errors/options.js';
import { satisfying } from '../errors/options.js';
import { catalogString } from '../types/catalog-string.js';
import { withoutLength } from '../types/collations.js';
import type { DataType, StructField } from '../types/model.js';
import { parsePath } from '../types/path.js';
import { quoteIdentifier, quoteIfNeeded } from '../types/print.js';
import { hasLength, isText } from '../types/traits.js';

const WIDTH = 100;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** Spark replaces `${...}` before it parses, even within quotes, and shells for SQL work by lines. */
const UNSAFE = /\$(?=\{)|[\p{Cc}\p{Bidi_Control}\u2028\u2029\ufeff]/gu;

/** Text as a string literal, on one line. */
export function literal(text: string): string {
  const escaped = (char: string): string =>
    SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/['\\]/g, '\\$&').replace(UNSAFE, escaped)}'`;
}

/** A name in backticks. These have no escapes, so a name that needs one is spelled as a string. */
export function identifier(name: string): string {
  const quoted = quoteIdentifier(name);
  return name.search(UNSAFE) < 0 ? quoted : `IDENTIFIER(${literal(quoted)})`;
}

/** A table's name, given with dots between its parts. `suffix` is added to the last. */
export function tableName(name: string, suffix = ''): string {
  return parsePath(name)
    .map((part, index, { length }) => (index === length - 1 ? part + suffix : part))
    .map((part) => (quoteIfNeeded(part) === part ? part : identifier(part)))
    .join('.');
}

/** Text as a line of comment. Quotes and semicolons go too, since tools that split scripts do not all know comments. */
export function sqlComment(text: string): string {
  const unquoted = text.replace(/['"`]/g, '');
  return `-- ${unquoted.replace(UNSAFE, ' ').replace(/[;\\]/g, ' ')}`.trimEnd();
}

export const indent = (text: string): string => text.replace(/^/gm, '  ');

/** Items between brackets: on one line where they fit, and else one a line. */
export function call(name: string, ...items: readonly string[]): string {
  const line = `${name}(${items.join(', ')})`;
  return line.length <= WIDTH && !line.includes('\n') ? line : `${name}(\n${indent(items.join(',\n'))}\n)`;
}

export type Branch = readonly [condition: string, result: string];

export function caseOf(branches: readonly Branch[], otherwise?: string): string {
  if (branches.length === 0) return otherwise ?? 'NULL';
  const clauses = branches.map(([condition, result]) =>
    condition === 'true' ? `ELSE ${result}` : `WHEN ${condition} THEN ${result}`,
  );
  if (otherwise !== undefined) clauses.push(`ELSE ${otherwise}`);
  const line = `CASE ${clauses.join(' ')} END`;
  return line.length <= WIDTH && !line.includes('\n') ? line : `CASE\n${indent(clauses.join('\n'))}\nEND`;
}

function spelled(type: DataType, scalar: (type: DataType) => string, ending: (field: StructField) => string): string {
  const inner = (child: DataType): string => spelled(child, scalar, ending);
  switch (type.kind) {
    case 'array':
      return `ARRAY<${inner(type.elementType)}>`;
    case 'map':
      return `MAP<${inner(type.keyType)}, ${inner(type.valueType)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map((field) => `${identifier(field.name)}: ${inner(field.dataType)}${ending(field)}`).join(', ')}>`;
    default:
      return scalar(type);
  }
}

const scalarName = (type: DataType): string => catalogString(type).toUpperCase();

/** The type of an expression, which has no lengths, NOT NULL or comments. */
export function valueType(type: DataType): string {
  return spelled(
    type,
    (scalar) => (isText(scalar) ? 'STRING' : scalarName(scalar)),
    () => '',
  );
}

/** As `valueType`, with the collation of each text. */
export function collatedType(type: DataType): string {
  return spelled(
    type,
    (scalar) => scalarName(hasLength(scalar) ? withoutLength(scalar) : scalar),
    () => '',
  );
}

export const commentOf = ({ metadata: { comment } }: StructField): string =>
  typeof comment === 'string' ? comment : '';

function constraintsOf(field: StructField): string {
  return `${field.nullable ? '' : ' NOT NULL'}${commentOf(field) && ` COMMENT ${literal(commentOf(field))}`}`;
}

/** What follows a column's name in a table's definition. */
export function columnDefinition(field: StructField): string {
  return spelled(field.dataType, scalarName, constraintsOf) + constraintsOf(field);
}

/** A regular expression as a literal: a raw one where it can be, since that spares doubling each backslash. */
export function regex(pattern: string): string {
  return /^[^']*\\[^']*[^\\']$/.test(pattern) && pattern.search(UNSAFE) < 0 ? `r'${pattern}'` : literal(pattern);
}

/** A regular expression for exactly this text. */
export function verbatim(text: string): string {
  return text.replace(/\W/gu, (char) =>
    /[!-~]/.test(char) && char !== "'" ? `\\${char}` : `\\x{${char.codePointAt(0)?.toString(16)}}`,
  );
}

export const TABLE_NAME: Accepted = /* @__PURE__ */ satisfying(
  'the name of a table or view, such as shop.orders',
  (name) => typeof name === 'string' && !parsePath(name).includes(''),
);
