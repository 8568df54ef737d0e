// What users could write against a release. The files in each version's folder are never edited.

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformWithOxc } from 'vite';
import { describe, expect, test } from 'vitest';
import { root, sandbox } from '../support/command.js';
import { compiled } from '../support/compiler.js';
import { publicNames } from '../support/public-api.js';

/** A folder with no list of names holds only stored files, which stored.test.ts opens. */
const releases = readdirSync(join(root, 'test/released')).filter((name) =>
  existsSync(join(root, 'test/released', name, 'names.txt')),
);

function projectOf(release) {
  const box = sandbox({ 'package.json': '{"type":"module"}' });
  cpSync(join(root, 'test/released', release), box.folder, { recursive: true });
  mkdirSync(box.path('node_modules'));
  symlinkSync(root, box.path('node_modules/schemacast'));
  symlinkSync(join(root, 'node_modules/@types'), box.path('node_modules/@types'));
  return box;
}

describe.each(releases)('release %s', (release) => {
  test('its names, flags and choices are all still there', () => {
    const choicesOf = (line) =>
      (/> (\S+)$/.exec(line)?.[1].split('|') ?? []).map((choice) => `${line.split(' <')[0]}=${choice}`);
    const offers = (lines) => lines.flatMap((line) => [line.replace(/ <.*/, ' <value>'), ...choicesOf(line)]);
    const today = new Set(offers(publicNames()));
    const released = offers(projectOf(release).read('names.txt').trim().split('\n'));
    expect(released).toContain('apply --casts=legacy');
    expect(released.filter((offer) => !today.has(offer))).toEqual([]);
  });

  test('its program compiles and runs', async () => {
    const box = projectOf(release);
    expect(compiled(pathToFileURL(box.path('program.ts')), ['--types', 'node'])).toEqual({ stdout: '', status: 0 });
    box.write('program.js', (await transformWithOxc(box.read('program.ts'), 'program.ts')).code);
    const { stdout, stderr } = spawnSync(process.execPath, ['program.js'], { cwd: box.folder, encoding: 'utf8' });
    expect({ stdout, stderr }).toEqual({ stdout: 'done\n', stderr: '' });
  });

  test('its commands end as they did', () => {
    const box = projectOf(release);
    const commands = JSON.parse(readFileSync(box.path('commands.json'), 'utf8'));
    expect(commands.map(([, line]) => [box.run(line.split(' ')).status, line])).toEqual(commands);
  });
});
