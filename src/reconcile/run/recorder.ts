import { andBits, type Bitmap, countBits, getBit, newBitmap, setBit, withoutBits } from '../../columns/bitmap.js';
import { type Column, countNulls, type Flaw, withoutNotes, withValidity } from '../../columns/column.js';
import { parentIndex } from '../../columns/nesting.js';
import { overlaid } from '../../columns/overlay.js';
import { quote } from '../../errors/quote.js';
import { formatPath } from '../../types/path.js';
import type { CastNode, FillNode, NestNode, OnInvalid, OnLoss } from '../plan/steps.js';
import { explainNull } from './explain.js';
import { childLevel, type Explain, type Level } from './findings.js';

/** What a node's policy says of bad values. */
export interface Handling {
  readonly path: string;
  readonly nullable: boolean;
  readonly onInvalid: OnInvalid;
  readonly onLoss: OnLoss;
}

export function handlingOf({
  path,
  field: { nullable },
  settings: { onInvalid, onLoss },
}: CastNode | NestNode | FillNode): Handling {
  return {
    path: formatPath(path),
    nullable,
    onLoss,
    onInvalid: onInvalid === 'null' && !nullable ? 'reject' : onInvalid,
  };
}

/** Applies a node's handling to the values of one batch, and records what it finds. */
export class FindingRecorder {
  readonly #handling: Handling;
  readonly #level: Level;
  /** The positions not yet found invalid. */
  #sound: Bitmap | null = null;
  /** The positions not yet found changed. A value that changes twice counts once. */
  #intact: Bitmap | null = null;

  constructor(handling: Handling, level: Level) {
    this.#handling = handling;
    this.#level = level;
  }

  invalid(found: Bitmap, explain: Explain): void {
    const level = this.#level;
    const { path, onInvalid } = this.#handling;
    level.findings.push({
      kind: 'invalid',
      path,
      level,
      positions: andBits(found, this.#sound, level.length),
      outcome: onInvalid,
      explain,
    });
    this.#sound = withoutBits(this.#sound, found, level.length);
  }

  lost(found: Bitmap, explain: Explain): void {
    const level = this.#level;
    const { path, onLoss } = this.#handling;
    if (onLoss === 'invalid') {
      this.invalid(found, explain);
      return;
    }
    const positions = andBits(andBits(found, this.#sound, level.length), this.#intact, level.length);
    level.findings.push({ kind: 'lost', path, level, positions, explain: onLoss === 'warn' ? explain : undefined });
    this.#intact = withoutBits(this.#intact, found, level.length);
  }

  count(kind: 'markedNull' | 'trimmed' | 'replaced', positions: Bitmap): void {
    const level = this.#level;
    level.findings.push({ kind, path: this.#handling.path, level, positions });
  }

  /** Judges what the reader of a column could not carry over. With `deep`, flaws within a value count as its own. */
  flaws(column: Column, deep: boolean, level = this.#level, lift = (position: number): number => position): void {
    for (const flaw of column.flaws ?? []) this.#flaw(flaw, level.visible, lift);
    if (!deep || column.children.length === 0) return;
    const inner = childLevel(level, withValidity(column, andBits(column.validity, level.visible, column.length)));
    for (const child of column.children)
      this.flaws(child, deep, inner, (position) => lift(parentIndex(column, position)));
  }

  /** The column with the one value of `replacement` for its nulls, but not for those of invalid values. */
  replaceNulls(column: Column, replacement: Column | undefined): Column {
    const { length, visible } = this.#level;
    if (!replacement || column.validity === null) return column;
    const nulls = withoutBits(andBits(visible, this.#sound, length), column.validity, length);
    if (countBits(nulls, length) === 0) return column;
    this.count('replaced', nulls);
    return overlaid(column, replacement, nulls);
  }

  /** The column with its invalid values nulled, once any other null in a NOT NULL field is recorded too. */
  conclude(column: Column): Column {
    const { length, visible } = this.#level;
    if (!this.#handling.nullable && column.validity !== null && countNulls(column) > 0) {
      const nulls = withoutBits(andBits(visible, this.#sound, length), column.validity, length);
      if (countBits(nulls, length) > 0) this.invalid(nulls, explainNull);
    }
    return withValidity(withoutNotes(column), andBits(column.validity, this.#sound, length));
  }

  #flaw(
    { kind, code, reason, indices, original }: Flaw,
    visible: Bitmap | null,
    lift: (position: number) => number,
  ): void {
    const found = newBitmap(this.#level.length);
    for (const index of indices) if (visible === null || getBit(visible, index)) setBit(found, lift(index));
    const explain: Explain = (positions) => {
      let nth = 0;
      return positions.map((position) => {
        while (lift(indices[nth]) < position) nth++;
        const value = original(nth);
        return { code, value, message: `${quote(value)} ${reason}${reason.endsWith('.') ? '' : '.'}` };
      });
    };
    if (kind === 'invalid') this.invalid(found, explain);
    else this.lost(found, explain);
  }
}
