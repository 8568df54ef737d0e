import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { Decimal, fromZod, toDDL, toZod } from '../../src/index.js';
import { assertSchemaEqual, rowArbitrary } from '../../src/testing/index.js';
import { structTypes } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';

test.each([
  ['TINYINT', [127, -128], [128, 1.5, '1']],
  ['BIGINT', [2n ** 63n - 1n], [2n ** 63n, 1]],
  ['FLOAT', [0.5, Number.NaN, -Infinity], [1e39]],
  ['DECIMAL(4,2)', [new Decimal('99.99')], [new Decimal(100), new Decimal('0.001'), 1]],
  ['VARCHAR(2)', ['😀😀'], ['abc', 1]],
  ['DATE', ['2020-02-29'], ['2021-02-29', 'soon']],
  ['TIMESTAMP', ['2020-01-01T00:00:00.000001Z'], ['2020-01-01T25:00:00Z']],
  ['MAP<INT, ARRAY<DATE>>', [new Map([[1, [null]]])], [new Map([[null, []]]), {}]],
])('toZod knows the range of %s', (type, good, bad) => {
  const schema = toZod(`v ${type} NOT NULL`);
  expect([...good, ...bad, null].filter((v) => schema.safeParse({ v }).success)).toEqual(good);
});

test('toZod takes every row of its schema, and fromZod gives the schema back', () => {
  const schemas = structTypes().filter((schema) => !toDDL(schema).includes('__proto__'));
  fc.assert(
    fc.property(
      schemas.chain((schema) => fc.tuple(fc.constant(schema), rowArbitrary(schema))),
      ([schema, row]) => {
        expect(toZod(schema).parse(row)).toEqual(row);
        // An object puts keys such as "7" first.
        assertSchemaEqual(fromZod(toZod(schema)), schema, { ignoreNullable: false, ignoreColumnOrder: true });
      },
    ),
  );
  expect(errorOf(() => toZod('s STRUCT<__proto__: INT>')).path).toBe('s.__proto__');
});

test.each([
  [z.string().max(5).describe('Code'), "VARCHAR(5) NOT NULL COMMENT 'Code'"],
  [z.enum(['a', 'b']).optional(), 'STRING'],
  [z.number(), 'DOUBLE NOT NULL'],
  [z.number().int(), 'BIGINT NOT NULL'],
  [z.int().min(0).max(9).nullable(), 'INT'],
  [z.bigint().default(1n), 'BIGINT NOT NULL'],
  [z.boolean().nullable().default(null), 'BOOLEAN'],
  [z.iso.date(), 'DATE NOT NULL'],
  [z.iso.datetime({ local: true }), 'TIMESTAMP_NTZ NOT NULL'],
  [z.date(), 'TIMESTAMP NOT NULL'],
  [z.union([z.literal(1), z.literal(1.5), z.null()]), 'DOUBLE'],
  [z.instanceof(Uint8Array), 'BINARY NOT NULL'],
  [z.record(z.string(), z.array(z.uuid())), 'MAP<STRING, ARRAY<STRING>> NOT NULL'],
  [z.string().meta({ sparkType: 'decimal(9,2)' }).nullish(), 'DECIMAL(9,2)'],
])('fromZod reads case %#', (v, ddl) => {
  expect(toDDL(fromZod(z.object({ v })))).toBe(`v ${ddl}`);
});

test('fromZod refuses by name what has no Spark type', () => {
  const tree = z.object({ next: z.lazy(() => tree).optional() });
  for (const [v, words] of [
    [z.any(), 'z.any()'],
    [z.tuple([z.string()]), 'z.tuple()'],
    [z.string().transform(Number), 'z.transform()'],
    [z.union([z.string(), z.number()]), 'union'],
    [tree, 'holds itself'],
  ])
    expect(errorOf(() => fromZod(z.object({ s: z.object({ v }) })))).toMatchObject({
      path: expect.stringMatching(/^s\.v/),
      message: expect.stringContaining(words),
    });
});

test('a stated type is nullable exactly when its schema can give null or undefined', () => {
  const text = z.string();
  const schemas = [
    z.union([text, z.null()]),
    text.nullable().default('1'),
    text.optional().default('1'),
    text.optional().nonoptional(),
    text.nullish().readonly(),
  ];
  const fields = schemas.map(
    (schema) => fromZod(z.object({ a: schema.meta({ sparkType: 'decimal(9,2)' }) })).fields[0],
  );
  expect(fields.map(({ nullable }) => nullable)).toEqual([true, true, false, false, true]);
});

test('metadata is found where another copy of zod keeps it', () => {
  const foreign = Object.create(z.string(), { meta: { value: () => ({ sparkType: 'date', description: 'When' }) } });
  expect(fromZod(z.object({ a: foreign })).fields[0]).toMatchObject({
    dataType: { kind: 'date' },
    metadata: { comment: 'When' },
  });
});
