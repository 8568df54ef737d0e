import { expect, test } from 'vitest';
import { renamesOf } from '../../src/cli/renames.js';
import { sandbox } from '../support/command.js';

const ON_ICEBERG = ['--table', 'shop.orders', '--dialect', 'iceberg'];

test('migrate prints statements, and exits 1 while it holds a drop back', () => {
  const { status, stdout, stderr } = sandbox().run([
    'migrate',
    'a INT, b INT',
    'c INT',
    ...ON_ICEBERG,
    '--rename',
    'a=c',
  ]);
  expect([status, stdout]).toEqual([1, 'ALTER TABLE shop.orders RENAME COLUMN `a` TO `c`;\n']);
  expect(stderr).toMatch(/column b: it stays in the table.*--allow-loss/);
});

test("a rewrite is a script that starts with its reasons and its count, and uses the contract's defaults", () => {
  const box = sandbox({ 'v2.yaml': 'schema: a INT, b INT NOT NULL\ncolumns:\n  b: { default: 7 }\n' });
  const { status, stdout } = box.run(['migrate', 'a INT, c INT', 'v2.yaml', ...ON_ICEBERG, '--allow-loss']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^-- The table needs a rewrite:\n-- {3}column b: .*not_fitting.*REPLACE TABLE.*7 AS `b`/s);
});

test('--rename takes a path, in which backticks keep a dot or an equals sign', () => {
  expect(renamesOf(['`a`.b=c', '`x=y.z`=p=q'])).toEqual({ 'a.b': 'c', '`x=y.z`': 'p=q' });
  expect(() => renamesOf(['a'])).toThrow(/a path and a new name/);
  expect(() => renamesOf(['a=b', 'a=c'])).toThrow(/twice/);
});
