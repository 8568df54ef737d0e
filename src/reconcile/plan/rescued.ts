// `_rescued_data` has the shape of the source. This finds the parts of that shape that hold something rescued.

import { childFields } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import { type Extra, extrasWithin, nodesWithin, type StepTree, type Unpacking } from './steps.js';

/** A child of the source that is rescued, or that holds something which is. */
export interface RescuedPart {
  readonly index: number;
  readonly name: string;
  /** Left out where all of it is rescued. */
  readonly within?: readonly RescuedPart[];
  /** How its text becomes the value that `within` speaks of. */
  readonly unpacking?: Unpacking;
  /** Whether it is the object of a JSON cell's unexpected keys, whose members belong to its parent. */
  readonly areOthers?: boolean;
}

/** The parts of the source's top level, in its order. */
export function rescuedParts(tree: StepTree): RescuedPart[] {
  const unpackings = new Map(
    nodesWithin(tree).flatMap((node) =>
      node.kind === 'nest' && node.unpacking ? [[node.source.route.join(), node.unpacking]] : [],
    ),
  );
  const partsOf = (type: DataType, extras: readonly Extra[], depth: number): RescuedPart[] => {
    const byIndex = new Map<number, Extra[]>();
    for (const extra of extras) {
      const index = extra.source.route[depth];
      byIndex.set(index, [...(byIndex.get(index) ?? []), extra]);
    }
    const fields = childFields(type);
    const parts = Array.from(byIndex, ([index, held]): RescuedPart => {
      const { name, dataType } = fields[index];
      const whole = held.find(({ source }) => source.route.length === depth + 1);
      if (whole) return { index, name, areOthers: whole.areOthers };
      const unpacking = unpackings.get(held[0].source.route.slice(0, depth + 1).join());
      const inner = unpacking?.type ?? dataType;
      const within = partsOf(inner, held, depth + 1);
      // What a key loses can only be kept by keeping the whole map.
      return inner.kind === 'map' && within[0].index === 0 ? { index, name } : { index, name, within, unpacking };
    });
    return parts.sort((left, right) => left.index - right.index);
  };
  return partsOf(
    tree.source,
    extrasWithin(tree).filter(({ action }) => action === 'rescue'),
    0,
  );
}
