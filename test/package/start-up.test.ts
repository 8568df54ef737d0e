// What a small run loads. It needs the whole of `npm run build`.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { bin, root, sandbox } from '../support/command.js';

/** Text by which each library's code is known within a chunk. */
const SIGNS = { zod: '$ZodType', yaml: 'YAMLParseError', arrow: 'ByteBuffer' };

const FILES = {
  'in.csv': 'id\n1\n',
  'register.mjs': "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
  'hooks.mjs': `import { appendFileSync } from 'node:fs';
    export const load = (url, context, next) => (appendFileSync('loaded', url + '\\n'), next(url, context));`,
};

function filesLoadedBy(...line) {
  const box = sandbox(FILES);
  const { status, stderr } = spawnSync(process.execPath, ['--import', './register.mjs', ...line], {
    cwd: box.folder,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  return box
    .read('loaded')
    .split('\n')
    .filter((url) => url.startsWith('file:'))
    .map((url) => fileURLToPath(url));
}

test('the command converts CSV from a few files, which hold neither zod, YAML nor Arrow', () => {
  const files = filesLoadedBy(bin, 'apply', 'in.csv', '--schema', 'id INT', '--out', 'out.jsonl');
  expect(files.length).toBeLessThan(40);
  expect(files.filter((file) => file.includes('node_modules'))).toEqual([]);
  const chunks = readdirSync(join(root, 'dist/chunks')).map((name) => join(root, 'dist/chunks', name));
  const librariesIn = (paths) => {
    const code = paths.map((path) => readFileSync(path, 'utf8')).join();
    return Object.keys(SIGNS).filter((name) => code.includes(SIGNS[name]));
  };
  expect([librariesIn(files), librariesIn(chunks)]).toEqual([[], Object.keys(SIGNS)]);
});

test('schemacast/node converts CSV without loading zod, YAML or Arrow', () => {
  const entry = pathToFileURL(join(root, 'dist/node/index.js'));
  const files = filesLoadedBy(
    '-e',
    `import('${entry}').then(({ reconcileFile }) => reconcileFile('in.csv', 'id INT'))`,
  );
  expect(files).toContainEqual(expect.stringContaining('csv'));
  expect(files.filter((file) => /zod|yaml|apache-arrow/.test(file))).toEqual([]);
});
