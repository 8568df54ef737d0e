import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compiled } from '../support/compiler.js';

test('rows, zod schemas and matchers have the static types that typed.ts claims', { timeout: 120_000 }, () => {
  expect(compiled(new URL('typed.ts', import.meta.url))).toEqual({ stdout: '', status: 0 });
});

test('the declarations compile in a project without fast-check', () => {
  const declarations = readFileSync(new URL('../../dist/testing/row-arbitrary.d.ts', import.meta.url), 'utf8');
  expect(declarations).toMatch(/@ts-ignore.*\nimport type .* from 'fast-check'/);
});
