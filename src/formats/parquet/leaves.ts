// The columns of a file as they are stored. Some kinds of value can be bad one by one, such as text that is not UTF-8. The
// page reader is given a schema in which those are plain bytes, and `fields.ts` then judges each value.

import { LIMITS, tooDeep } from '../../errors/limits.js';
import { damagedParquet } from './faults.js';
import { Converted, Element, Logical, Physical, REPEATED } from './ids.js';
import { asList, asNumber, asStruct, i32, type Struct, struct, structs, type Value } from './thrift.js';

/** The kinds of value that the page reader hands over as bytes. */
type Disguise = 'text' | 'uuid' | 'int96' | 'interval';

export interface Leaf {
  readonly disguise?: Disguise;
  /** Whether it lies in a list or a map, where values do not count rows. */
  readonly repeats: boolean;
}

function disguiseOf(element: Struct): Disguise | undefined {
  const [type, converted] = [asNumber(element.get(Element.type)), asNumber(element.get(Element.converted))];
  const [logical] = asStruct(element.get(Element.logical)).keys();
  if (type === Physical.Int96) return 'int96';
  if (type === Physical.FixedBytes) {
    const length = asNumber(element.get(Element.length));
    if (logical === Logical.Uuid && length === 16) return 'uuid';
    return converted === Converted.Interval && length === 12 ? 'interval' : undefined;
  }
  const isText =
    [Logical.String, Logical.Enum, Logical.Json].some((id) => id === logical) ||
    [Converted.Utf8, Converted.Enum, Converted.Json].some((id) => id === converted);
  return type === Physical.Bytes && isText ? 'text' : undefined;
}

function disguised(element: Struct, disguise: Disguise): Value {
  const layout = disguise === 'int96' ? { [Element.type]: i32(Physical.FixedBytes), [Element.length]: i32(12) } : {};
  return struct({ ...layout, [Element.converted]: undefined, [Element.logical]: undefined }, element);
}

/** The leaves of a file's schema in order, and that schema as the page reader is to see it. */
export function leavesOf(stored: Value | undefined): { leaves: Leaf[]; schema: Value } {
  const elements = asList(stored);
  const leaves: Leaf[] = [];
  let next = 0;
  function visit(depth: number, inList: boolean): void {
    // A list takes two of Parquet's levels.
    if (depth > 2 * LIMITS.depth + 1) throw tooDeep();
    if (next === elements.length) throw damagedParquet('its schema is incomplete');
    const element = asStruct(elements[next++]);
    const repeats = inList || (depth > 0 && asNumber(element.get(Element.repetition)) === REPEATED);
    const children = asNumber(element.get(Element.children)) ?? 0;
    for (let nth = 0; nth < children; nth++) visit(depth + 1, repeats);
    if (children > 0 || depth === 0 || !element.has(Element.type)) return;
    const disguise = disguiseOf(element);
    if (disguise) elements[next - 1] = disguised(element, disguise);
    leaves.push({ disguise, repeats });
  }
  visit(0, false);
  return { leaves, schema: structs(elements) };
}
