// Annotations for which Arrow has no type of its own. Each is noted in the field's metadata, where the importer finds it.

import { EXACT_TYPE } from '../../../columns/arrow/metadata.js';
import { Logical } from '../ids.js';

const TYPE_NAMES: Readonly<Record<number, string>> = {
  [Logical.Variant]: 'variant',
  [Logical.Geometry]: 'geometry',
  [Logical.Geography]: 'geography',
};

export function notesOf(logical = 0): ReadonlyMap<string, string> | undefined {
  return logical in TYPE_NAMES ? new Map([[EXACT_TYPE, TYPE_NAMES[logical]]]) : undefined;
}
