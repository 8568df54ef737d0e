import { expect, test } from 'vitest';
import { compiled } from '../support/compiler.js';

test("Infer and a frame's methods give the static types that inferred.ts claims", { timeout: 120_000 }, () => {
  expect(compiled(new URL('inferred.ts', import.meta.url))).toEqual({ stdout: '', status: 0 });
});
