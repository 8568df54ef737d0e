// Counts the source values that have no place in the output, or finds their rows invalid.

import { type Bitmap, getBit, setBit } from '../../columns/bitmap.js';
import type { Column } from '../../columns/column.js';
import { formatPath } from '../../types/path.js';
import type { Extra } from '../plan/steps.js';
import { unexpectedValue } from './explain.js';
import type { Explain, Level } from './findings.js';
import { AS_JSON, originalsOf } from './originals.js';
import { sourceColumn } from './sources.js';

/** Where the source had a value, though its reader may have had to null it. */
export function heldValues({ validity, flaws = [] }: Column, { visible }: Level): Bitmap | null {
  if (validity === null || flaws.length === 0) return validity;
  const held = new Uint8Array(validity);
  for (const { indices } of flaws.filter(({ isInherited }) => !isInherited))
    for (const index of indices) if (visible === null || getBit(visible, index)) setBit(held, index);
  return held;
}

export function compileExtra(extra: Extra): (sources: readonly Column[], level: Level) => void {
  const path = formatPath(extra.source.path);
  return (sources, level) => {
    const column = sourceColumn(extra.source, sources, level);
    const found = { path, level, positions: heldValues(column, level) };
    if (extra.action !== 'refuse') {
      level.findings.push({ kind: extra.action === 'drop' ? 'dropped' : 'rescued', ...found });
      return;
    }
    const explain: Explain = (positions) => {
      const jsonAt = originalsOf(column, AS_JSON);
      return positions.map((position) => unexpectedValue(extra, jsonAt(position)));
    };
    level.findings.push({ kind: 'invalid', ...found, outcome: extra.onInvalid, explain });
  };
}
