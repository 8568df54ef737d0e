// Turns text or a variant into the array or the JSON value that it holds, for the steps of a nested column to read.

import { splitTexts } from '../../casts/kernels/reading/split.js';
import { castToText } from '../../casts/route.js';
import { cellAt, columnOfCells } from '../../columns/cells.js';
import { type Column, isValid, wasUnquoted } from '../../columns/column.js';
import { isCollection, kindOf } from '../../columns/rows/value-kinds.js';
import { readJsonCells } from '../../formats/json/cells.js';
import { STRING } from '../../types/nodes.js';
import { isText } from '../../types/traits.js';
import type { Unpacking } from '../plan/steps.js';
import { compileCleaning } from './cleaning.js';
import { openVariantsInto } from './open-variants.js';
import type { FindingRecorder } from './recorder.js';

const [OPEN_BRACKET, OPEN_BRACE] = [0x5b, 0x7b];

/** Whether a text is the JSON of what was already an array or an object, in a JSON file or a JavaScript row. */
function wasNested(source: Column, row: number): boolean {
  const first = source.data[source.offsets[row]];
  if ((first !== OPEN_BRACKET && first !== OPEN_BRACE) || !isValid(source, row)) return false;
  return source.given ? isCollection(kindOf(source.given.values[row])) : wasUnquoted(source, row);
}

function split(texts: Column, source: Column, separator: string, { type }: Unpacking): Column {
  let hasNested = false;
  if (source.given || source.unquoted)
    for (let row = 0; row < source.length; row++) hasNested ||= wasNested(source, row);
  if (!hasNested) return splitTexts(texts, separator);
  // The other rows are made JSON too, so that one reader builds the column.
  const cells = Array.from({ length: texts.length }, (_, row) => {
    const text = cellAt(texts, row) as string | null;
    return text === null || wasNested(source, row) ? text : JSON.stringify(text === '' ? [] : text.split(separator));
  });
  return readJsonCells(columnOfCells(STRING, cells), { expected: type, match: 'exact', keepsOthers: false });
}

/** What cannot be unpacked is null, with a flaw. A recorder is told what was trimmed or read as null first. */
export function unpack(source: Column, unpacking: Unpacking, recorder?: FindingRecorder): Column {
  if ('variants' in unpacking) return openVariantsInto(source, unpacking.type, unpacking.variants.keepsOthers);
  const { settings } = unpacking;
  const written = isText(source.type) ? source : castToText(source, settings);
  const texts = compileCleaning(STRING, unpacking.type, settings)(written, recorder);
  return 'separator' in unpacking
    ? split(texts, source, unpacking.separator, unpacking)
    : readJsonCells(texts, unpacking.layout);
}
