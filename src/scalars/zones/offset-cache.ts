import { DAYS_PER_CYCLE, SECONDS_PER_DAY } from '../time/calendar.js';

/** Six days. No zone has changed its offset twice in so short a time. */
const SPAN = 2 ** 19;
const PAGE_BITS = 8;
const SPANS_PER_PAGE = 1 << PAGE_BITS;
/** 1800. Until then, every zone keeps its local mean time. */
const FIRST = -5_364_662_400;
/** 2100. From then on, every zone follows yearly rules, which repeat with the calendar. */
const SETTLED = 4_102_444_800;
const CYCLE = DAYS_PER_CYCLE * SECONDS_PER_DAY;
const PAGES = Math.ceil((SETTLED + CYCLE - FIRST) / SPAN / SPANS_PER_PAGE);

/** The first second after `from`, up to `to`, whose offset is not that of `from`. */
export function findChange(offsetAt: (seconds: number) => number, from: number, to: number): number {
  const before = offsetAt(from);
  let [same, changed] = [from, to];
  while (changed - same > 1) {
    const middle = Math.floor((same + changed) / 2);
    if (offsetAt(middle) === before) same = middle;
    else changed = middle;
  }
  return changed;
}

/** Remembers a slow function from seconds to a zone's offset, asking it only about the weeks that the data touches. */
export class OffsetCache {
  /** Three numbers a span: the second at which its offset changes (0 until known), and the offsets around that. */
  private readonly pages: (Int32Array | null)[] = Array.from({ length: PAGES }, () => null);
  private readonly lookUp: (seconds: number) => number;

  constructor(lookUp: (seconds: number) => number) {
    this.lookUp = lookUp;
  }

  at(seconds: number): number {
    const cycles = seconds < SETTLED + CYCLE ? 0 : Math.floor((seconds - SETTLED) / CYCLE);
    const elapsed = seconds < FIRST ? 0 : seconds - cycles * CYCLE - FIRST;
    const span = (elapsed / SPAN) | 0;
    const slot = 3 * (span & (SPANS_PER_PAGE - 1));
    let page = this.pages[span >> PAGE_BITS];
    if (page === null || page[slot] === 0) page = this.learn(span, slot);
    return elapsed - span * SPAN < page[slot] ? page[slot + 1] : page[slot + 2];
  }

  private learn(span: number, slot: number): Int32Array {
    const page = this.pages[span >> PAGE_BITS] ?? new Int32Array(3 * SPANS_PER_PAGE);
    const start = FIRST + span * SPAN;
    const [before, after] = [this.lookUp(start), this.lookUp(start + SPAN)];
    page.set([before === after ? SPAN : findChange(this.lookUp, start, start + SPAN) - start, before, after], slot);
    this.pages[span >> PAGE_BITS] = page;
    return page;
  }
}
