import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pythonWith, spark } from '../../test/live/environment.js';

/** A folder of packages that take the place of those beside Spark, which saves installing Spark again. */
function overlay(packages) {
  const python = pythonWith(`overlay-${packages.join('-').replace(/\W+/g, '-')}`, packages);
  const script = 'import sysconfig; print(sysconfig.get_path("purelib"), end="")';
  return execFileSync(python, ['-c', script], { encoding: 'utf8' });
}

/**
 * Runs recorders one after another in a scratch folder, and gives the text of each file that they wrote, by name.
 * A run is `{ script, args, packages }`.
 */
export function record(...runs) {
  const { python, env } = spark();
  const folder = mkdtempSync(join(tmpdir(), 'schemacast-record-'));
  try {
    for (const { script, args = [], packages } of runs)
      execFileSync(python, [fileURLToPath(new URL(script, import.meta.url)), '--out', folder, ...args], {
        cwd: folder,
        env: { ...env, TZ: 'UTC', ...(packages && { PYTHONPATH: overlay(packages) }) },
        stdio: ['ignore', 'ignore', 'pipe'],
        maxBuffer: Infinity,
      });
    const files = readdirSync(folder).filter((file) => file.endsWith('.jsonl'));
    return Object.fromEntries(
      files.map((file) => [basename(file, '.jsonl'), readFileSync(join(folder, file), 'utf8')]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
