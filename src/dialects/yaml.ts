import { parseDocument, visit } from 'yaml';
import { SchemacastError } from '../errors/error.js';
import { LIMITS } from '../errors/limits.js';
import { printable } from '../errors/quote.js';
import { invalidContract } from './models.js';

/** YAML or JSON as plain data. Markers, names and formats stay as typed, and so does a default's number, if a double would change it. */
export function parseYaml(text: string): unknown {
  if (text.length > LIMITS.schemaLength)
    throw new SchemacastError(
      'LIMIT_EXCEEDED',
      `A contract may have ${LIMITS.schemaLength} characters, and this one has ${text.length}.`,
    );
  try {
    const document = parseDocument(text, { merge: true, logLevel: 'error' });
    if (document.errors.length > 0) throw document.errors[0];
    visit(document, {
      Scalar(_key, node, ancestors) {
        const isWithin = (keys: RegExp): boolean =>
          ancestors.some((pair) => 'key' in pair && keys.test(String(pair.key)));
        const isChangedNumber = typeof node.value === 'number' && String(node.value) !== node.source;
        if (isWithin(/^(nullValues|from|format)$/) || (isChangedNumber && isWithin(/^default$/)))
          node.value = node.source ?? node.value;
      },
    });
    return document.toJS();
  } catch (error) {
    const [reason] = String((error as Error).message).split(/:?\n/);
    throw invalidContract(`The contract is not valid YAML or JSON: ${printable(reason)}.`, error);
  }
}
