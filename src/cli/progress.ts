import type { SingleBar } from 'cli-progress';
import type { Progress, RunOptions } from '../pipeline/options.js';
import { counted } from '../reports/text.js';

/** Work that ends sooner shows no bar. */
const QUIET_MILLISECONDS = 500;

/** Runs `work` with a progress bar on stderr, if that is a terminal and the work is long. */
export async function withProgress<Result>(
  work: (onProgress: RunOptions['onProgress']) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(undefined);
  const { SingleBar: Bar } = await import('cli-progress');
  const started = performance.now();
  let bar: SingleBar | undefined;
  const onProgress = ({ rows, bytes, totalBytes }: Progress): void => {
    if (performance.now() - started < QUIET_MILLISECONDS) return;
    const payload = { rows: counted(rows, 'row') };
    if (!bar) {
      const format =
        totalBytes === undefined
          ? '{rows}, {duration_formatted}'
          : '[{bar}] {percentage}%, {rows}, {eta_formatted} left';
      // Lines wrap as usual, so that an interrupt leaves nothing about the terminal to restore.
      bar = new Bar({ format, barsize: 30, clearOnComplete: true, linewrap: true, stream: process.stderr });
      bar.start(totalBytes ?? Number.MAX_SAFE_INTEGER, 0, payload);
    }
    bar.update(bytes, payload);
  };
  try {
    return await work(onProgress);
  } finally {
    bar?.stop();
  }
}
