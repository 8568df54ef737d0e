// Files of this package that are run, and not imported: the worker and Spark's driver. A bundler leaves them behind.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The path of a file, given from the package's root, or undefined in a user's bundle. There `import.meta` may be empty,
 * and a `worker.js` nearby is the user's own.
 */
export function packageFile(path: string): string | undefined {
  try {
    // Every form of this module lies two folders down.
    const root = join(fileURLToPath(import.meta.url), '../../..');
    const { name } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    return name === 'schemacast' && existsSync(join(root, path)) ? join(root, path) : undefined;
  } catch {
    return undefined;
  }
}
