import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const FLAGS = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023'.split(' ');
const compiler = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));

/** What the strict compiler says of a file. vitest itself checks no types. */
export function compiled(url, flags = []) {
  const { stdout, status } = spawnSync(process.execPath, [compiler, ...FLAGS, ...flags, fileURLToPath(url)], {
    encoding: 'utf8',
  });
  return { stdout, status };
}
