import { expect, test } from 'vitest';
import { reconcile } from '../../src/index.js';
import { sandbox } from '../support/command.js';

const errorsOf = (rows, schema, policy = {}) =>
  reconcile(rows, schema, { onInvalid: 'reject', ...policy }).rejects.flatMap(({ errors }) => errors);

test.each([
  ['DECIMAL(6,2)', {}, 'x', 'a number with at most 2 decimals and 4 digits before them'],
  ['DECIMAL(3,0)', {}, '1000', 'a whole number of at most 3 digits'],
  ['TINYINT', {}, '300', 'a whole number from -128 to 127'],
  ['VARCHAR(1)', {}, 'ab', 'text of at most 1 character'],
  ['DATE', {}, 'soon', 'a date, such as 2025-12-31'],
  ['DATE', { format: 'dd.MM.yyyy' }, 'soon', 'a date, written as dd.MM.yyyy'],
  ['DOUBLE', { decimalSeparator: ',' }, 'x', 'a number, with a comma as the decimal mark'],
  ['BOOLEAN', { trueValues: ['ja'], falseValues: ['nein'] }, 'x', 'one of ja, nein'],
  ['BIGINT NOT NULL', {}, null, 'a whole number'],
  ['INT', { min: 1 }, '0', '1 or more'],
  ['DATE', { max: '2020-01-01' }, '2021-01-01', '2020-01-01 or earlier'],
  ['STRING', { in: ['a', 'b'] }, 'c', 'one of a, b'],
  ['STRING', { minLength: 2 }, 'c', 'at least 2 characters'],
])('%s with %j says what it expected', (type, settings, value, expected) => {
  const columns = { v: { from: 'Unit price', ...settings } };
  expect(errorsOf([{ 'Unit price': value }], `v ${type}`, { columns })).toMatchObject([
    { column: 'v', sourceColumn: 'Unit price', expected },
  ]);
});

test('the hint is the cure, even where the value holds a full stop', () => {
  const errors = errorsOf([{ v: 'No. Never' }, { v: '999' }], 'v TINYINT');
  expect(errors.map(({ hint }) => hint)).toEqual(['Correct the value in the source.', 'Choose a wider type.']);
});

test('an error within an array has the index of its element', () => {
  const rows = [{ items: [{ n: '1' }] }, { items: [{ n: '2' }, { n: '3' }, { n: 'x' }] }];
  expect(errorsOf(rows, 'items ARRAY<STRUCT<n: INT>>')).toMatchObject([{ sourceColumn: 'items.element.n', index: 2 }]);
  const columns = { tags: { from: 'Tags', split: '|' }, 'tags.element': { max: 5 } };
  expect(errorsOf([{ Tags: '1|2' }, { Tags: '1|9' }], 'tags ARRAY<INT>', { columns })).toMatchObject([
    { sourceColumn: 'Tags', rule: 'max', index: 1 },
  ]);
  expect(errorsOf([{ v: 'x' }], 'v INT')[0]).not.toHaveProperty('index');
});

test('a rule about the row names no column of the source', () => {
  expect(errorsOf([{ a: 2, b: 1 }], 'a INT, b INT', { checks: { order: 'a < b' } })).toMatchObject([
    { sourceColumn: null, expected: 'a row in which a < b' },
  ]);
});

test("CSV rejects lead with the file's own heading and plain words", () => {
  const box = sandbox({ 'in.csv': 'Unit Price\n1\nmany\n' });
  box.run(['check', 'in.csv', '--schema', 'unit_price DOUBLE', '--match', 'loose', '--rejects', 'bad.csv']);
  expect(box.read('bad.csv')).toContain('Unit Price: expected a number. [CAST_INVALID_INPUT]');
});
