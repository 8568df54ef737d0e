import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { onExit } from 'signal-exit';

/** What one run holds open. It is let go when the run ends, and its temporary files also when the process does. */
export class Resources {
  readonly #releases: (() => unknown)[] = [];

  /** Releases happen in reverse order. */
  defer(release: () => unknown): void {
    this.#releases.push(release);
  }

  /** A hidden path in the folder of `path`, from which a rename is atomic. By default, in the system's folder. */
  temporary(path = join(tmpdir(), 'schemacast')): string {
    const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
    const temporary = join(dirname(path), `.${basename(path).slice(0, 40)}.${unique}.tmp`);
    const remove = (): void => rmSync(temporary, { force: true, recursive: true });
    this.defer(onExit(remove));
    this.defer(remove);
    return temporary;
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
