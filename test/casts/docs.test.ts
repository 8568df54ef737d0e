// After a change to the rules, `npx vitest run test/casts/docs -u` writes both files again.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { matrixPicture, matrixTable } from './matrix-views.js';

const PAGE = '../../docs/reference/casts.md';
const TABLE = /^\| from \\ to .*(\n\|.*)*/m;

test('the table in the docs is that of the rules', async () => {
  const page = readFileSync(new URL(PAGE, import.meta.url), 'utf8');
  expect(page).toMatch(TABLE);
  await expect(page.replace(TABLE, matrixTable)).toMatchFileSnapshot(PAGE);
});

test('the picture in the docs is that of the rules', async () => {
  await expect(matrixPicture()).toMatchFileSnapshot('../../docs/reference/cast-matrix.svg');
});
