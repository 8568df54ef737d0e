// What happens to a value before it is read: it is trimmed, and nulled if it stands for null.

import { trimTexts } from '../../casts/kernels/reading/trim.js';
import { withoutBits } from '../../columns/bitmap.js';
import { type Column, withValidity } from '../../columns/column.js';
import type { DataType } from '../../types/model.js';
import { isText } from '../../types/traits.js';
import type { ValueSettings } from '../plan/steps.js';
import { markerFinders } from './null-markers.js';
import type { FindingRecorder } from './recorder.js';

export type Clean = (source: Column, recorder?: FindingRecorder) => Column;

export function compileCleaning(from: DataType, to: DataType, settings: ValueSettings): Clean {
  const finders = markerFinders(from, to, settings);
  return (source, recorder) => {
    const trimmed = settings.trim && isText(from) ? trimTexts(source) : undefined;
    if (trimmed?.emptied) recorder?.count('markedNull', trimmed.emptied);
    let column = trimmed?.column ?? source;
    let shortened = trimmed?.shortened;
    for (const find of finders) {
      const positions = find(column);
      if (positions === null) continue;
      recorder?.count('markedNull', positions);
      column = withValidity(column, withoutBits(column.validity, positions, column.length));
      shortened &&= withoutBits(shortened, positions, column.length);
    }
    if (shortened) recorder?.count('trimmed', shortened);
    return column;
  };
}
