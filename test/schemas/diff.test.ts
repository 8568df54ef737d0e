import { expect, test } from 'vitest';
import { diff } from '../../src/index.js';

const brief = (...args) => diff(...args).map(({ kind, path, grade }) => [kind, path, grade].filter(Boolean).join(' '));

test('equal schemas have no changes', () => {
  expect(diff('a INT, b ARRAY<STRUCT<c: DATE>>', 'a INT, b ARRAY<STRUCT<c: DATE>>')).toEqual([]);
});

test('a changed type is graded', () => {
  expect(brief('a INT, b BIGINT, c BIGINT, d DATE', 'a BIGINT, b INT, c FLOAT, d ARRAY<INT>')).toEqual([
    'type a exact',
    'type b checked',
    'type c lossy',
    'type d refused',
  ]);
});

test('changes are found by path within structs, arrays and maps', () => {
  const source = 'o STRUCT<items: ARRAY<STRUCT<n: INT, old: INT>>, m: MAP<INT, INT>>';
  const target = 'o STRUCT<items: ARRAY<STRUCT<n: INT NOT NULL, `a.b`: INT>>, m: MAP<BIGINT, STRING>>';
  expect(brief(source, target)).toEqual([
    'nullability o.items.element.n',
    'added o.items.element.`a.b`',
    'removed o.items.element.old',
    'type o.m.key exact',
    'type o.m.value exact',
  ]);
});

test('moving one column is one change, and adding one moves none', () => {
  expect(brief('a INT, b INT, c INT, d INT', 'd INT, a INT, x INT, b INT, c INT')).toEqual(['position d', 'added x']);
});

test('a new case, a comment and a stated rename are changes of their own', () => {
  expect(brief('id INT, n INT', "ID INT, n INT COMMENT 'count'")).toEqual(['name ID', 'metadata n']);
  expect(brief('id INT', 'ID INT', { match: 'exact' })).toEqual(['added ID', 'removed id']);
  expect(brief('cost INT', 'price INT', { renames: { cost: 'price' } })).toEqual(['name price']);
});

test('a mistyped option is refused', () => {
  expect(() => diff('a INT', 'a INT', { match: 'lose' })).toThrow('"lose"');
});
