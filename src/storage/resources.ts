/** What one run holds open. It is released when the run ends, however it ends. */
export class Resources {
  readonly #releases: (() => unknown)[] = [];

  /** Releases happen in reverse order. */
  defer(release: () => unknown): void {
    this.#releases.push(release);
  }

  async release(): Promise<void> {
    // One failing release must not stop the others, nor hide the error that ended the run.
    for (const release of this.#releases.splice(0).reverse()) await Promise.allSettled([(async () => release())()]);
  }
}

export async function withResources<Result>(work: (resources: Resources) => Promise<Result>): Promise<Result> {
  const resources = new Resources();
  try {
    return await work(resources);
  } finally {
    await resources.release();
  }
}
