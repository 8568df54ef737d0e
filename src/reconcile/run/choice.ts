// A field whose source is settled object by object: the first alias that an object has, or else the fallback.

import { andBits, type Bitmap, countBits, newBitmap, withoutBits } from '../../columns/bitmap.js';
import type { Column } from '../../columns/column.js';
import { overlaid } from '../../columns/overlay.js';
import { formatPath } from '../../types/path.js';
import type { CastNode, NestNode, StepNode } from '../plan/steps.js';
import { heldValues } from './extras.js';
import type { Level } from './findings.js';
import { sourceColumn } from './sources.js';

/** Makes one output column from the source columns of its level. */
export type Run = (sources: readonly Column[], level: Level) => Column;

/** `compile` compiles one node alone, whatever alternatives it has. */
export function compileChoice(first: CastNode | NestNode, compile: (node: StepNode) => Run): Run {
  const { alternatives = [], fallback } = first;
  const options = [first, ...alternatives].map((node) => ({ source: node.source, run: compile(node) }));
  const fill = fallback && compile(fallback);
  return (sources, level) => {
    const { length } = level;
    let result: Column | undefined;
    /** The positions that have no source yet. */
    let open = level.visible ?? newBitmap(length, true);
    const take = (run: Run, rows: Bitmap): void => {
      if (result && countBits(rows, length) === 0) return;
      const column = run(sources, { ...level, visible: rows });
      result = result ? overlaid(result, column, rows) : column;
    };
    for (const { source, run } of options) {
      const column = sourceColumn(source, sources, level);
      if (source.isSpare) {
        const passedOver = andBits(withoutBits(level.visible, open, length), heldValues(column, level), length);
        level.findings.push({ kind: 'dropped', path: formatPath(source.path), level, positions: passedOver });
      }
      const absent = column.absent ?? newBitmap(length);
      take(run, withoutBits(open, absent, length));
      open = andBits(open, absent, length) as Bitmap;
    }
    if (fill && fallback.value !== null) take(fill, open);
    // The nulls are in place already, and need only be counted or refused.
    else if (fill && countBits(open, length) > 0) fill(sources, { ...level, visible: open });
    return result as Column;
  };
}
