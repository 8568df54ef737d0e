// JSON values as variants, stored as Spark's `parse_json` stores them.

import { type Column, type FlawCause, makeColumn } from '../../columns/column.js';
import { VariantColumnBuilder } from '../../columns/variant/build.js';
import { MINUS } from '../../scalars/ascii.js';
import { Digits } from '../../scalars/numbers/digits.js';
import { printsAs } from '../../scalars/numbers/prints-as.js';
import { scanNumber } from '../../scalars/numbers/scan-number.js';
import { LETTER_T, numberIn } from '../../scalars/time/time-digits.js';
import { decodeUtf8 } from '../../scalars/utf8.js';
import type { Key, Member, VariantBuilder } from '../../scalars/variant/builder.js';
import { Tag } from '../../scalars/variant/reader.js';
import { VARIANT } from '../../types/nodes.js';
import { type Annotations, LONE_SURROGATE } from './flaws.js';
import { KeyIndex } from './keys.js';
import { rawText, unescapeInto } from './strings.js';
import {
  ARRAY,
  after,
  BOOLEAN,
  ESCAPED_STRING,
  INTEGER,
  kindOf,
  NULL,
  OBJECT,
  PLAIN_STRING,
  type Tape,
  TOKEN_SIZE,
} from './tape.js';

const REPEATED_KEY: FlawCause = {
  kind: 'invalid',
  code: 'VARIANT_DUPLICATE_KEY',
  reason: 'holds a key twice, which a VARIANT cannot. Keep one of its values',
};
const ROUNDED: FlawCause = {
  kind: 'loss',
  code: 'VALUE_CHANGED',
  reason: 'holds a number that a VARIANT rounds to a double, since it has an exponent or more than 38 digits',
};

/** Digits of which every whole number is a safe integer. */
const SAFE_DIGITS = 15;

/** Writes a tape's values through a builder, and notes what could not be kept as it is. */
export class TapeVariants {
  /** What was wrong with the last value. If it is invalid, the builder holds nothing of use. */
  flaw: FlawCause | undefined;
  private readonly tape: Tape;
  private readonly builder: VariantBuilder;
  private readonly keys: KeyIndex<Key>;
  private readonly digits = new Digits();

  constructor(tape: Tape, builder: VariantBuilder) {
    this.tape = tape;
    this.builder = builder;
    this.keys = new KeyIndex(tape, (name) => builder.key(name));
  }

  write(token: number): void {
    this.flaw = undefined;
    this.value(token);
  }

  /** Writes a value, and says whether Spark would: it rounds a number without a word, and refuses every other flaw. */
  writeAsSpark(token: number): boolean {
    this.write(token);
    return this.flaw === undefined || this.flaw === ROUNDED;
  }

  private value(token: number): void {
    const { builder } = this;
    const { bytes, cells } = this.tape;
    const [kind, start, end] = [kindOf(cells, token), cells[token + 1], cells[token + 2]];
    if (kind === PLAIN_STRING) builder.bytes(Tag.String, bytes, start, end);
    else if (kind === ESCAPED_STRING) builder.bytes(Tag.String, this.unescaped(token));
    else if (kind === OBJECT) this.object(token);
    else if (kind === ARRAY) this.array(token);
    else if (kind === NULL) builder.primitive(Tag.Null);
    else if (kind === BOOLEAN) builder.boolean(bytes[start] === (LETTER_T | 0x20));
    else if (kind === INTEGER && end - start <= SAFE_DIGITS)
      builder.integer(bytes[start] === MINUS ? 0 - numberIn(bytes, start + 1, end) : numberIn(bytes, start, end));
    else this.number(token);
  }

  private unescaped(token: number): Uint8Array {
    const { cells } = this.tape;
    const text = new Uint8Array(cells[token + 2] - cells[token + 1]);
    const length = unescapeInto(this.tape, token, text, 0);
    if (length < 0 && this.flaw !== REPEATED_KEY) this.flaw = LONE_SURROGATE;
    return text.subarray(0, length < 0 ? ~length : length);
  }

  private number(token: number): void {
    const { bytes, cells } = this.tape;
    const text = rawText(this.tape, token);
    if (this.builder.number(text.replace('INF', 'Infinity')) || /[NI]/.test(text)) return;
    const value = Number(text);
    scanNumber(bytes, cells[token + 1], cells[token + 2], this.digits);
    if (!Number.isFinite(value) || !printsAs(value, 'double', this.digits)) this.flaw ??= ROUNDED;
  }

  private array(token: number): void {
    const { builder } = this;
    const { cells } = this.tape;
    const start = builder.position;
    const elements: number[] = [];
    for (let item = token + TOKEN_SIZE; item < after(cells, token); item = after(cells, item)) {
      elements.push(builder.position);
      this.value(item);
    }
    builder.endArray(start, elements);
  }

  private object(token: number): void {
    const { builder } = this;
    const { cells } = this.tape;
    const start = builder.position;
    const members: Member[] = [];
    for (let key = token + TOKEN_SIZE; key < after(cells, token); key = after(cells, key + TOKEN_SIZE)) {
      const isEscaped = kindOf(cells, key) === ESCAPED_STRING;
      members.push(builder.member(isEscaped ? builder.key(decodeUtf8(this.unescaped(key))) : this.keys.slotOf(key)));
      this.value(key + TOKEN_SIZE);
    }
    if (!builder.endObject(start, members)) this.flaw = REPEATED_KEY;
  }
}

/** A JSON null is a null, as it is for every other type. Within a value it is the variant's own. */
export function variantColumn(tape: Tape, tokens: Int32Array, notes: Annotations): Column {
  const variants = new VariantColumnBuilder();
  const writer = new TapeVariants(tape, variants.builder);
  for (let row = 0; row < tokens.length; row++) {
    if (kindOf(tape.cells, tokens[row]) === NULL) {
      notes.null(row);
      variants.addNull();
      continue;
    }
    writer.write(tokens[row]);
    if (writer.flaw) notes.flawedToken(row, writer.flaw, tape, tokens[row]);
    if (writer.flaw?.kind === 'invalid') variants.addNull();
    else variants.add();
  }
  return makeColumn(VARIANT, tokens.length, { ...variants.column(), ...notes.parts() });
}
