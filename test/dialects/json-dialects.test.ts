import { describe, expect, test } from 'vitest';
import { toDDL } from '../../src/index.js';
import { readContract } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { contractOf, ddlOf, keptOf, refusalOf, uncheckedOf } from './support.js';

describe('Avro', () => {
  const record = (type, more) => ({ type: 'record', name: 'R', fields: [{ name: 'v', type, ...more }] });

  // These are the answers of Spark 4.3's SchemaConverters.
  test.each([
    [['null', 'int', 'long'], 'v BIGINT'],
    [['float', 'double'], 'v DOUBLE NOT NULL'],
    [['int', 'string', 'null'], 'v STRUCT<member0: INT, member1: STRING>'],
    [{ type: 'int', logicalType: 'time-millis' }, 'v INT NOT NULL'],
    [{ type: 'long', logicalType: 'local-timestamp-millis' }, 'v TIMESTAMP_NTZ NOT NULL'],
    [{ type: 'bytes', logicalType: 'decimal', precision: 9 }, 'v DECIMAL(9,0) NOT NULL'],
    [{ type: 'fixed', name: 'F', size: 2, logicalType: 'decimal', precision: 9 }, 'v BINARY NOT NULL'],
    [{ type: 'int', 'spark.sql.catalyst.type': 'interval year' }, 'v INTERVAL YEAR NOT NULL'],
    [{ type: 'map', values: 'boolean' }, 'v MAP<STRING, BOOLEAN> NOT NULL'],
  ])('%j is %s', (type, ddl) => {
    expect(ddlOf(record(type))).toBe(ddl);
  });

  test('symbols are a rule, and a default fills a missing column', () => {
    const { policy } = contractOf(record({ type: 'enum', name: 'E', symbols: ['A', 'B'] }, { default: 'B' }));
    expect(policy.columns.v).toEqual({ in: ['A', 'B'], default: 'B' });
  });

  test('names are found in their namespace, and a list of records is read by the one that no other holds', () => {
    const types = [
      { type: 'record', name: 'P', namespace: 'geo', fields: [{ name: 'x', type: 'float' }] },
      { type: 'record', name: 'geo.Line', fields: [{ name: 'ends', type: { type: 'array', items: 'P' } }] },
    ];
    expect(ddlOf(`/* Licence */ ${JSON.stringify(types)}`)).toBe('ends ARRAY<STRUCT<x: FLOAT NOT NULL>> NOT NULL');
    expect(ddlOf(types, { model: 'P' })).toBe('x FLOAT NOT NULL');
  });

  test('a record that holds itself, and a type from another file, are refused', () => {
    expect(refusalOf(record(['null', 'R']))).toContain('field v: The record "R" holds itself');
    expect(refusalOf(record('shop.Address'))).toContain('not defined in this file');
  });
});

describe('JSON Schema', () => {
  const object = (v, more) => ({ type: 'object', properties: { v }, ...more });

  test.each([
    [{ type: ['integer', 'number'] }, 'v DOUBLE NOT NULL'],
    [{ anyOf: [{ type: 'string', format: 'date-time' }, { type: 'null' }] }, 'v TIMESTAMP'],
    [{ type: 'integer', format: 'int32', nullable: true }, 'v INT'],
    [{ oneOf: [{ const: 1 }, { const: 2 }] }, 'v BIGINT NOT NULL'],
    [{ type: 'object', additionalProperties: { type: 'boolean' } }, 'v MAP<STRING, BOOLEAN> NOT NULL'],
    [
      { allOf: [{ properties: { a: { type: 'integer' } } }, { type: 'object', required: ['a'] }] },
      'v STRUCT<a: BIGINT NOT NULL> NOT NULL',
    ],
    [
      { oneOf: [{ properties: { a: { type: 'integer' } } }, { properties: { b: { type: 'string' } } }] },
      'v STRUCT<a: BIGINT, b: STRING> NOT NULL',
    ],
    [{}, 'v STRING'],
  ])('%j is %s', (schema, ddl) => {
    expect(ddlOf(object(schema, { required: ['v'] }))).toBe(ddl);
  });

  test.each([
    [{ type: 'integer', minimum: 0.5, exclusiveMaximum: 3 }, [1, 2], [0, 3]],
    [{ type: 'number', minimum: 0, exclusiveMinimum: true }, [0.001], [0]],
    [{ type: 'number', multipleOf: 0.01 }, [0.07, 19.99], [0.075]],
    [{ type: 'array', items: { type: 'number', exclusiveMinimum: 0 }, maxItems: 2 }, [[1e-300]], [[0], [1, 1, 1]]],
    [{ type: 'string', pattern: '^[a[]+$', minLength: 2 }, ['a['], ['a', 'ab']],
    [{ allOf: [{ type: 'integer', maximum: 5 }, { maximum: 9 }] }, [5], [6]],
    [{ enum: ['a', null] }, ['a', null], ['b']],
  ])('%j lets %j through and not %j', (schema, good, bad) => {
    const contract = contractOf(object(schema));
    expect([keptOf(contract, [...good, ...bad]), uncheckedOf(contract)]).toEqual([good, []]);
  });

  test('a bound keeps digits that a double would lose', () => {
    const text = '{"type": "object", "properties": {"v": {"type": "integer", "maximum": 9007199254740993}}}';
    expect(keptOf(contractOf(text), [9007199254740993n, 9007199254740994n])).toEqual([9007199254740993n]);
  });

  test('what has no rule is listed, and a closed object refuses extra columns', () => {
    const contract = contractOf(
      object(
        { type: 'string', format: 'email', not: { const: 'x' }, pattern: '(?=a)' },
        { additionalProperties: false },
      ),
    );
    expect(uncheckedOf(contract)).toEqual(['v: format', 'v: not', 'v: pattern']);
    expect(contract.policy.extra).toBe('fail');
  });

  test('references reach anchors and files beside the schema, and nothing else', async () => {
    const box = sandbox({
      'api/order.json': JSON.stringify(object({ $ref: '../shared/money.yaml#/$defs/money' })),
      'shared/money.yaml':
        '$defs:\n  money: { type: object, properties: { cents: { $ref: "#cents" } } }\n  cents: { $anchor: cents, type: integer }',
    });
    expect(toDDL((await readContract(box.path('api/order.json'))).schema)).toBe('v STRUCT<cents: BIGINT>');
    expect(refusalOf(object({ $ref: 'https://example.invalid/a.json' }))).toContain('nothing is fetched');
    expect(refusalOf(object({ $ref: '#' }))).toContain('holds itself');
  });

  test('references that multiply are refused at a limit', () => {
    const level = (depth) => ({
      type: 'object',
      properties: Object.fromEntries(
        [...'abcdefghij'].map((name) => [name, depth < 9 ? { $ref: `#/$defs/${depth + 1}` } : true]),
      ),
    });
    const $defs = Object.fromEntries(Array.from({ length: 10 }, (_, depth) => [depth, level(depth)]));
    expect(refusalOf({ $ref: '#/$defs/0', $defs })).toContain('200000 fields');
  });
});

test("BigQuery's fields have BigQuery's types, and a key of another dialect is not passed over", () => {
  const fields = [
    { name: 'a', type: 'FLOAT', mode: 'REQUIRED', description: 'x' },
    { name: 'b', type: 'NUMERIC', precision: '9', scale: '2', mode: 'REPEATED' },
    { name: 'c', type: 'record', fields: [{ name: 'd', type: 'STRING', maxLength: '3' }] },
  ];
  const ddl = "a DOUBLE NOT NULL COMMENT 'x',b ARRAY<DECIMAL(9,2)>,c STRUCT<d: VARCHAR(3)>";
  for (const document of [fields, { fields }, { tableReference: {}, schema: { fields } }])
    expect(ddlOf(document)).toBe(ddl);
  expect(refusalOf([{ name: 'a', type: 'string', nullable: false }])).toContain('"nullable" is not one of the keys');
});

test("Iceberg's metadata gives the current schema, partitions, sort order and identifier fields", () => {
  const id = { id: 1, name: 'id', type: 'long', required: true };
  const at = { id: 2, name: 'at', type: 'timestamp', required: false };
  const { schema, table } = contractOf({
    'format-version': 2,
    'current-schema-id': 1,
    schemas: [
      { type: 'struct', 'schema-id': 1, 'identifier-field-ids': [1], fields: [id, at] },
      { type: 'struct', 'schema-id': 0, fields: [id] },
    ],
    'default-spec-id': 0,
    'partition-specs': [
      {
        'spec-id': 0,
        fields: [
          { 'source-id': 2, transform: 'day' },
          { 'source-id': 1, transform: 'bucket[8]' },
        ],
      },
    ],
    'default-sort-order-id': 1,
    'sort-orders': [
      {
        'order-id': 1,
        fields: [{ 'source-id': 2, transform: 'identity', direction: 'desc', 'null-order': 'nulls-last' }],
      },
    ],
    properties: { comment: 'Events' },
  });
  expect(toDDL(schema)).toBe('id BIGINT NOT NULL,at TIMESTAMP_NTZ');
  expect(table).toEqual({
    provider: 'iceberg',
    comment: 'Events',
    properties: { 'format-version': '2' },
    partitions: [
      { transform: 'days', column: 'at' },
      { transform: 'bucket', column: 'id', size: 8 },
    ],
    sortOrder: [{ transform: 'identity', column: 'at', descending: true, nullsFirst: false }],
    identifierFields: ['id'],
  });
});
