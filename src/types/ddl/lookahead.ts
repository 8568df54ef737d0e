// After `STRUCT<`, Spark's parser looks ahead for as long as the `<` could also be a comparison. Bad syntax that it
// meets on the way is reported before a name that needs backticks.

/** How a field was written. */
export interface FieldShape {
  readonly hasColon: boolean;
  readonly typeTokens: number;
  /** NOT NULL or a comment. */
  readonly hasOptions: boolean;
}

export class Lookahead {
  #isFirst = true;
  /** As in `SELECT x::STRUCT < a alias, b:path`. */
  #readsAsSelectList = true;
  /** As in `CREATE TABLE t (c INT DEFAULT x::STRUCT < a:path NOT NULL, d INT)`. */
  #readsAsColumns = true;

  get isOpen(): boolean {
    return this.#readsAsSelectList || this.#readsAsColumns;
  }

  passColon(): void {
    this.#readsAsColumns &&= this.#isFirst;
  }

  passField({ hasColon, typeTokens, hasOptions }: FieldShape): void {
    this.#readsAsSelectList &&= !hasOptions && typeTokens <= (hasColon ? 2 : 1);
    if (this.#isFirst) this.#readsAsColumns = hasColon && typeTokens === 1;
    this.#isFirst = false;
  }
}
