// Worker threads only parse, so the code that opens a file and infers its types is loaded on demand.

import { namesOf } from '../../schemas/match.js';
import type { BlockReader } from '../reader.js';
import type { CsvLayout } from './layout.js';
import { parseCsvBlock } from './parse.js';
import { ownColumns, SPELLINGS_COLUMN, withoutRejectColumns } from './rejects.js';

export const csvReader: BlockReader<CsvLayout> = {
  kind: 'blocks',
  async open(source, { expected, match, ...options }) {
    const names = expected && match !== 'position' ? namesOf(expected.fields) : undefined;
    return (await import('./open.js')).openCsv(source.stream(), {
      ...options,
      expected: names,
      isInferring: !expected,
    });
  },
  parse: parseCsvBlock,
  infer: async (table, options) => (await import('./infer.js')).inferCsvSchema(table, options),
  rejects: {
    isRejects: ({ schema }) => ownColumns(schema) !== undefined,
    recordHints: {},
    spellingsColumn: SPELLINGS_COLUMN,
    rowsOf: withoutRejectColumns,
  },
};
