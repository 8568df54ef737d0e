// Worker threads only parse, so the code that opens a file and infers its types is loaded on demand.

import { fieldOf, STRING, structOf } from '../../types/nodes.js';
import type { BlockReader } from '../reader.js';
import type { JsonLayout } from './layout.js';
import { parseJsonBlock } from './parse.js';

const REJECT_RECORD = structOf(['values', 'errors', 'spellings'].map((name) => fieldOf(name, STRING)));

export const jsonReader: BlockReader<JsonLayout> = {
  kind: 'blocks',
  open: async (source, options) => (await import('./open.js')).openJson(source.stream(), options),
  parse: parseJsonBlock,
  infer: async (table, options) => (await import('./infer.js')).inferJsonSchema(table, options),
  rejects: {
    isRejects: ({ layout }) => layout.holdsRejects,
    recordHints: { expected: REJECT_RECORD, match: 'exact' },
    spellingsColumn: 'spellings',
    // The parser has already taken each row from under `values`, since only then can it give the columns their shapes.
    rowsOf: (parsed) => parsed,
  },
};
