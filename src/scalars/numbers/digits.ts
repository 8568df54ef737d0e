import { ZERO } from '../ascii.js';
import { decodeUtf8 } from '../utf8.js';

/** No double, nor any point halfway between two, has more significant digits than this. */
const MOST_KEPT_DIGITS = 800;

/**
 * A finite number as decimal digits: 0.d₁d₂… × 10^point. Text, floats and decimals all pass through this form when no
 * fast path applies. One instance is filled again for each value.
 */
export class Digits {
  negative = false;
  /** ASCII digits, of which the first and the last that count are not 0. */
  readonly bytes = new Uint8Array(MOST_KEPT_DIGITS + 1);
  readonly view = new DataView(this.bytes.buffer);
  /** Zero has no digits. */
  count = 0;
  point = 0;

  /** Takes the first `count` of `bytes`, less the zeros that end them. */
  settle(count: number, point: number): void {
    let kept = count;
    while (kept > 0 && this.bytes[kept - 1] === ZERO) kept--;
    this.count = kept;
    this.point = kept === 0 ? 0 : point;
  }

  /** Takes digits that do not start with 0. */
  setText(text: string, point: number): void {
    for (let at = 0; at < text.length; at++) this.bytes[at] = text.charCodeAt(at);
    this.settle(text.length, point);
  }

  /** How many digits follow the decimal point. Negative for a whole number that ends in zeros. */
  get scale(): number {
    return this.count - this.point;
  }

  /** The digits alone, as text. */
  text(): string {
    return decodeUtf8(this.bytes, 0, this.count);
  }

  /** Whether two numbers are equal but for their signs. */
  sameSize(other: Digits): boolean {
    if (this.count !== other.count || this.point !== other.point) return false;
    for (let at = 0; at < this.count; at++) if (this.bytes[at] !== other.bytes[at]) return false;
    return true;
  }
}
