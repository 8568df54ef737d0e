// YAML and JSON as plain data, without the changes that their usual readers make to what was typed.

import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { printable } from '../errors/quote.js';
import { invalidContract } from './models.js';
import { isAlias, isCollection, isNode, isPair, isSeq, parseDocument, type Scalar, visit } from './yaml-library.js';

/** With each alias counted as all that it stands for. A few lines of nested aliases could otherwise stand for billions. */
const MOST_NODES = 2_000_000;

/** Keys whose value, or list of values, is text whatever it looks like. */
const TEXT_KEYS = /^(?:nullValues|from|format|trueValues|falseValues|symbols|split)$/;
/** Keys whose numbers are read as a column's type, which may be text: `01234` is not `1234`. */
const VALUE_KEYS = /^(?:default|ifNull|in)$/;

const hasMoreDigitsThanADouble = (number: string): boolean =>
  /^-?[\d.]{16,}$/.test(number) && String(Number(number)) !== number;

function requireModestSize(root: unknown): void {
  const sizes = new Map<string, number>();
  function sizeOf(node: unknown): number {
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value);
    if (isAlias(node)) return sizes.get(node.source) ?? 1;
    if (!isNode(node)) return 0;
    // While a node is open, an alias of it would be endless.
    if (node.anchor) sizes.set(node.anchor, Infinity);
    const items: readonly unknown[] = isCollection(node) ? node.items : [];
    const size = items.reduce((sum: number, item) => sum + sizeOf(item), 1);
    if (node.anchor) sizes.set(node.anchor, size);
    return size;
  }
  if (sizeOf(root) <= MOST_NODES) return;
  const message = `With its aliases written out, a contract may have ${MOST_NODES} values. This one has more, or holds itself.`;
  throw new SchemacastError('LIMIT_EXCEEDED', message);
}

function keepAsTyped(place: unknown, node: Scalar, ancestors: readonly unknown[]): void {
  const { value, source } = node;
  if (place === 'key' || typeof value === 'string' || !source) return;
  const isUnder = (keys: RegExp, ancestor: unknown): boolean => isPair(ancestor) && keys.test(String(ancestor.key));
  const isText = isUnder(TEXT_KEYS, ancestors.at(isSeq(ancestors.at(-1)) ? -2 : -1));
  const isChanged = typeof value === 'number' && String(value) !== source;
  const needsDigits = (): boolean =>
    hasMoreDigitsThanADouble(source) || ancestors.some((each) => isUnder(VALUE_KEYS, each));
  if (isText || (isChanged && needsDigits())) node.value = source;
}

/** YAML or JSON. Markers, names and formats stay as typed, and so does a number that a double would change. */
export function parseYaml(text: string): unknown {
  if (text.length > LIMITS.schemaLength)
    throw new SchemacastError(
      'LIMIT_EXCEEDED',
      `A contract may have ${LIMITS.schemaLength} characters, and this one has ${text.length}.`,
    );
  try {
    const document = parseDocument(text, { merge: true, logLevel: 'error' });
    if (document.errors.length > 0) throw document.errors[0];
    requireModestSize(document.contents);
    visit(document, { Scalar: keepAsTyped });
    return document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    if (error instanceof SchemacastError) throw error;
    const [reason] = String((error as Error).message).split(/:?\n/);
    throw invalidContract(`The contract is not valid YAML or JSON: ${printable(reason)}.`, error);
  }
}

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|-?\d[\d.eE+-]*/g;

/** JSON, with the comments that Avro allows. A number with more digits than a double becomes text. Undefined if it is not JSON. */
export function parseJson(text: string): unknown {
  const plain = text.replace(JSON_TOKEN, (token) =>
    token[0] === '/' ? ' ' : hasMoreDigitsThanADouble(token) ? `"${token}"` : token,
  );
  try {
    return JSON.parse(plain);
  } catch {
    return undefined;
  }
}
