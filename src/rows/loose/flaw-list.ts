import type { Flaw, FlawCause } from '../../columns/column.js';
import { textOfValue } from '../../columns/rows/value-text.js';
import type { ErrorCode } from '../../errors/codes.js';

export const invalid = (code: ErrorCode, reason: string): FlawCause => ({ kind: 'invalid', code, reason });

/** Gathers the flaws of one column of JavaScript values. */
export class FlawList {
  private readonly groups = new Map<string, { fault: FlawCause; found: [index: number, original: string][] }>();

  add(index: number, value: unknown, fault: FlawCause): void {
    const group = this.groups.get(fault.reason) ?? { fault, found: [] };
    group.found.push([index, textOfValue(value)]);
    this.groups.set(fault.reason, group);
  }

  /** Takes a value out of its column, and keeps its text. */
  remove(values: unknown[], index: number, fault: FlawCause): void {
    this.add(index, values[index], fault);
    values[index] = null;
  }

  toFlaws(): Flaw[] | undefined {
    if (this.groups.size === 0) return undefined;
    return Array.from(this.groups.values(), ({ fault, found }) => {
      found.sort(([left], [right]) => left - right);
      return { ...fault, indices: found.map(([index]) => index), original: (nth) => found[nth][1] };
    });
  }
}
