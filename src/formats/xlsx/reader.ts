// Worker threads only parse, so the code that opens a workbook and infers its types is loaded on demand.

import type { BlockReader } from '../reader.js';
import { parseSheetBlock, type SheetLayout } from './parse.js';

export const xlsxReader: BlockReader<SheetLayout> = {
  kind: 'blocks',
  open: async (source, options) => (await import('./open.js')).openSheet(await source.ranges(), options),
  parse: parseSheetBlock,
  infer: async (table, options) => (await import('./infer.js')).inferSheetSchema(table, options),
};
