import { andBits, type Bitmap, countBits, getBit, newBitmap, setBit, withoutBits } from '../columns/bitmap.js';
import { type Column, countNulls, type Flaw, withoutNotes, withValidity } from '../columns/column.js';
import { parentIndex } from '../columns/nesting.js';
import { quote } from '../errors/quote.js';
import { formatPath } from '../types/path.js';
import { explainNull } from './explain.js';
import { childScope, type Explain, type Scope } from './findings.js';
import type { CastNode, NestNode, OnInvalid, OnLoss } from './steps.js';

/** What a node's policy says of bad values. */
export interface Terms {
  readonly path: string;
  readonly nullable: boolean;
  readonly onInvalid: OnInvalid;
  readonly onLoss: OnLoss;
}

export function termsOf({ path, field: { nullable }, rules: { onInvalid, onLoss } }: CastNode | NestNode): Terms {
  return {
    path: formatPath(path),
    nullable,
    onLoss,
    onInvalid: onInvalid === 'null' && !nullable ? 'reject' : onInvalid,
  };
}

/** Applies a node's terms to the values of one batch, and records what it finds. */
export class Judge {
  readonly #terms: Terms;
  readonly #scope: Scope;
  /** The positions not yet found invalid. */
  #sound: Bitmap | null = null;
  /** The positions not yet found changed. A value that changes twice counts once. */
  #intact: Bitmap | null = null;

  constructor(terms: Terms, scope: Scope) {
    this.#terms = terms;
    this.#scope = scope;
  }

  invalid(found: Bitmap, explain: Explain): void {
    const scope = this.#scope;
    const { path, onInvalid } = this.#terms;
    scope.findings.push({
      kind: 'invalid',
      path,
      scope,
      positions: andBits(found, this.#sound, scope.length),
      outcome: onInvalid,
      explain,
    });
    this.#sound = withoutBits(this.#sound, found, scope.length);
  }

  lost(found: Bitmap, explain: Explain): void {
    const scope = this.#scope;
    const { path, onLoss } = this.#terms;
    if (onLoss === 'invalid') {
      this.invalid(found, explain);
      return;
    }
    const positions = andBits(andBits(found, this.#sound, scope.length), this.#intact, scope.length);
    scope.findings.push({ kind: 'lost', path, scope, positions, explain: onLoss === 'warn' ? explain : undefined });
    this.#intact = withoutBits(this.#intact, found, scope.length);
  }

  markedNull(positions: Bitmap): void {
    const scope = this.#scope;
    scope.findings.push({ kind: 'markedNull', path: this.#terms.path, scope, positions });
  }

  /** Judges what the reader of a column could not carry over. With `deep`, flaws within a value count as its own. */
  flaws(column: Column, deep: boolean, scope = this.#scope, lift = (position: number): number => position): void {
    for (const flaw of column.flaws ?? []) this.#flaw(flaw, scope.visible, lift);
    if (!deep || column.children.length === 0) return;
    const inner = childScope(scope, withValidity(column, andBits(column.validity, scope.visible, column.length)));
    for (const child of column.children)
      this.flaws(child, deep, inner, (position) => lift(parentIndex(column, position)));
  }

  /** The column with its invalid values nulled, once any other null in a NOT NULL field is recorded too. */
  conclude(column: Column): Column {
    const { length, visible } = this.#scope;
    if (!this.#terms.nullable && column.validity !== null && countNulls(column) > 0) {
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
    const found = newBitmap(this.#scope.length);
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
