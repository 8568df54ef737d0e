import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/command.js';
import { cache, pythonWith, spark } from './environment.js';

function complaintsOf(...command) {
  const python = pythonWith('python-checks', ['ruff==0.17.8', 'mypy==2.5.0']);
  const { status, stdout, stderr } = spawnSync(python, ['-m', ...command], { cwd: root, encoding: 'utf8' });
  return status === 0 ? '' : `Exit ${status}: ${stdout}${stderr}`;
}

test('all Python passes ruff', () => {
  expect(complaintsOf('ruff', 'check', '--no-cache', '--select', 'E4,E7,E9,F')).toBe('');
});

test("the driver that ships passes mypy, against PySpark's own types", () => {
  const flags = ['--check-untyped-defs', '--cache-dir', join(cache, 'mypy'), '--python-executable', spark().python];
  expect(complaintsOf('mypy', ...flags, 'spark')).toBe('');
});
