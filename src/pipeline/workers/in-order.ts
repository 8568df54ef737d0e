interface Entry<Result> {
  readonly result: Promise<Result>;
  isDone: boolean;
}

/** Results that are made in any order, and taken in the order in which they were added. */
export class InOrder<Result> {
  readonly #entries: Entry<Result>[] = [];

  add(result: Result | Promise<Result>): void {
    const entry = { result: Promise.resolve(result), isDone: !(result instanceof Promise) };
    const finish = (): void => {
      entry.isDone = true;
    };
    entry.result.then(finish, finish);
    this.#entries.push(entry);
  }

  /** Gives those at the front that are done, and waits for more until at most `left` remain. */
  async *take(left: number): AsyncGenerator<Result> {
    while (this.#entries.length > left || this.#entries[0]?.isDone) yield this.#entries.splice(0, 1)[0].result;
  }
}
