// Runs the manual. A `ts` block is a program and an `sh` block a script, unless marked `no-run`; a `text` block right
// after one is its exact output. A block marked `file=NAME` is a file that later blocks of its page can use.

import { execFile } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { transformWithOxc } from 'vite';
import { expect, test } from 'vitest';
import { bin, plainEnvironment, root, sandbox } from '../support/command.js';

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const BLOCK = /^```(\w+) ?(.*)\n([\s\S]*?)^```\n(?:\n?```text\n([\s\S]*?)^```\n)?/gm;

function examplesOf(page) {
  const blocks = Array.from(textOf(page).matchAll(BLOCK), ([, language, marks, code, output]) => ({
    language,
    marks,
    code,
    output,
  }));
  const runs = ({ language, output }) => language === 'ts' || (language === 'sh' && output !== undefined);
  return blocks.filter((block) => block.marks.startsWith('file=') || (block.marks === '' && runs(block)));
}

function project() {
  const box = sandbox({
    'package.json': '{"type":"module"}',
    'bin/schemacast': `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`,
  });
  chmodSync(box.path('bin/schemacast'), 0o755);
  mkdirSync(box.path('node_modules'));
  symlinkSync(root, box.path('node_modules/schemacast'));
  for (const name of ['apache-arrow', 'decimal.js', 'fast-check', 'zod'])
    symlinkSync(join(root, 'node_modules', name), box.path(`node_modules/${name}`));
  for (const name of ['orders.csv', 'orders.yaml']) {
    cpSync(join(root, 'examples', name), box.path(name));
    cpSync(join(root, 'examples', name), box.path(`examples/${name}`));
  }
  return box;
}

const tidy = (text) => text.replace(/ +$/gm, '').trimEnd();

test.each(pages.filter((page) => examplesOf(page).length > 0))(
  'the examples in %s give the output that it shows',
  async (page) => {
    const box = project();
    const options = {
      cwd: box.folder,
      env: { ...plainEnvironment, PATH: box.path('bin') + delimiter + process.env.PATH },
    };
    for (const { language, marks, code, output } of examplesOf(page)) {
      if (marks) {
        box.write(marks.slice('file='.length), code);
        continue;
      }
      if (language === 'ts') box.write('example.js', (await transformWithOxc(code, 'example.ts')).code);
      const script = language === 'ts' ? `"${process.execPath}" example.js` : `exec 2>&1\n${code}\ntrue`;
      const { stdout } = await promisify(execFile)('sh', ['-c', script], options);
      if (output !== undefined) expect.soft(tidy(stdout), code).toBe(tidy(output));
    }
  },
);

test('every link within the manual leads to a file', () => {
  const links = pages.flatMap((page) =>
    Array.from(
      textOf(page)
        .replace(BLOCK, '')
        .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
      ([, target]) => join(dirname(page), target),
    ),
  );
  expect(links).toContain('docs/reference/casts.md');
  expect(links.filter((link) => !existsSync(join(root, link)))).toEqual([]);
  expect(pages.filter((page) => page !== 'README.md' && !links.includes(page))).toEqual([]);
});
