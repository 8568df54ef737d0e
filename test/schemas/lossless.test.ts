import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createDataFrame, mergeSchemas, parseType, reconcile, toDDL } from '../../src/index.js';
import { rowArbitrary } from '../../src/testing/index.js';
import { arrayOf, fieldOf, mapOf, structOf } from '../../src/types/nodes.js';
import { sandbox } from '../support/command.js';
import { attempt, errorOf } from '../support/errors.js';

test.each([
  ['INT', 'BIGINT', 'BIGINT'],
  ['INT', 'DECIMAL(5,2)', 'DECIMAL(12,2)'],
  ['INT', 'DECIMAL(5,0)', 'INT'],
  ['INT', 'FLOAT', 'DOUBLE'],
  ['SMALLINT', 'FLOAT', 'FLOAT'],
  ['CHAR(2)', 'CHAR(3)', 'VARCHAR(3)'],
  ['INT', 'STRING', 'STRING'],
  ['VOID', 'DATE', 'DATE'],
  ['TIME(3)', 'TIME(0)', 'TIME(3)'],
  ['INTERVAL DAY', 'INTERVAL HOUR TO MINUTE', 'INTERVAL DAY TO MINUTE'],
  ['STRUCT<x: INT>', 'VARIANT', 'VARIANT'],
  [
    'MAP<INT, STRUCT<x: INT NOT NULL>>',
    'MAP<BIGINT, STRUCT<y: INT NOT NULL, X: INT NOT NULL>>',
    'MAP<BIGINT, STRUCT<x: INT NOT NULL, y: INT>>',
  ],
])('%s and %s merge to %s', (left, right, merged) => {
  expect(toDDL(mergeSchemas([`a ${left}`, `a ${right}`]))).toBe(`a ${merged}`);
});

test('every conflict is listed, with the schemas that it is between', () => {
  const { code, problems } = errorOf(() =>
    mergeSchemas([
      'a BIGINT, s STRUCT<b: DATE>, c STRING, d ARRAY<INT>',
      'ok INT',
      'a DOUBLE, s STRUCT<b: INT>, c STRING COLLATE UNICODE, d STRING',
    ]),
  );
  expect([code, problems.map(({ path }) => path)]).toEqual(['CANNOT_MERGE_SCHEMAS', ['a', 's.b', 'c', 'd']]);
  expect(problems[0].message).toMatch(/BIGINT in schema 1, DOUBLE in schema 3/);
});

test('the rows of every input reconcile to the merged schema with no reject and no loss', () => {
  const FAMILIES = [
    'tinyint; smallint; int; bigint; decimal(5,2); decimal(12,0); decimal(30,10); float; double; string',
    'char(2); char(4); varchar(3); string; boolean; date; timestamp_ntz; timestamp; binary; variant',
    'time(0); time(9); interval day; interval hour to second; interval year; interval month; void',
  ].map((names) => fc.constantFrom(...names.split('; ').map((name) => parseType(name))));
  const structsOf = (types) =>
    fc
      .subarray([0, 1, 2], { minLength: 1 })
      .chain((places) =>
        fc.tuple(
          ...places.map((at) =>
            fc
              .tuple(types[at], fc.boolean())
              .map(([type, nullable]) => fieldOf('abc'[at], type, nullable || type.kind === 'void')),
          ),
        ),
      )
      .map(structOf);
  const [numbers, texts] = FAMILIES;
  const schemas = structsOf([
    numbers,
    structsOf(FAMILIES).map((struct) => arrayOf(struct)),
    fc.tuple(numbers, texts).map((pair) => mapOf(...pair)),
  ]);
  let merges = 0;
  for (const inputs of fc.sample(fc.array(schemas, { minLength: 2, maxLength: 3 }), 150)) {
    const merged = attempt(() => mergeSchemas(inputs));
    if (merged.error) continue;
    merges++;
    for (const schema of inputs) {
      const { report } = reconcile(createDataFrame(fc.sample(rowArbitrary(schema), 12), schema), merged, {
        onInvalid: 'reject',
        onLoss: 'invalid',
        extra: 'fail',
      });
      expect(report.rows.rejected, `${toDDL(schema)} to ${toDDL(merged)}`).toBe(0);
    }
  }
  expect(merges).toBeGreaterThan(25);
});

test('the command merges data and schemas, and names the inputs that conflict', () => {
  const { run } = sandbox({ 'a.csv': 'id,price\n1,2.5\n', 'b.ddl': 'ID BIGINT, note STRING', 'c.ddl': 'price DATE' });
  expect(run(['schema', 'a.csv', 'b.ddl', '--as', 'ddl']).stdout).toMatch(/^id BIGINT,price \S+,note STRING\n$/);
  expect(run(['schema', 'a.csv', 'c.ddl'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/in a\.csv, DATE in c\.ddl/),
  });
});
