import { describe, expect, test } from 'vitest';
import { reconcile, toDDL } from '../../src/index.js';
import { contractOf, ddlOf, keptOf, refusalOf, uncheckedOf } from './support.js';

const odcs = (v, table, top) => ({
  apiVersion: 'v3.1.0',
  kind: 'DataContract',
  ...top,
  schema: [{ name: 't', properties: [{ name: 'v', ...v }], ...table }],
});
const dbt = (v, table) => ({ models: [{ name: 't', columns: [{ name: 'v', ...v }], ...table }] });
const run = ({ schema, policy }, values) =>
  reconcile(
    values.map((v) => ({ v })),
    schema,
    policy,
  );

describe('warehouse types', () => {
  test.each([
    ['bigquery', 'ARRAY<STRUCT<a NUMERIC, b INT>>', 'ARRAY<STRUCT<a: DECIMAL(38,9), b: BIGINT>>'],
    ['bigquery', 'BIGNUMERIC(50,4)', 'DECIMAL(38,4)'],
    ['snowflake', 'FLOAT', 'DOUBLE'],
    ['snowflake', 'NUMBER(9)', 'DECIMAL(9,0)'],
    ['snowflake', 'TIMESTAMP(9)', 'TIMESTAMP_NTZ'],
    ['postgresql', 'numeric[]', 'ARRAY<DECIMAL(38,18)>'],
    ['postgres', 'float(24)', 'FLOAT'],
    ['postgres', 'character varying(20)', 'VARCHAR(20)'],
    ['mysql', 'int(11) unsigned', 'BIGINT'],
    ['sqlserver', 'nvarchar(max)', 'STRING'],
    ['oracle', 'DATE', 'TIMESTAMP_NTZ'],
    ['duckdb', 'STRUCT(a DECIMAL, b MAP(TEXT, UTINYINT))', 'STRUCT<a: DECIMAL(18,3), b: MAP<STRING, SMALLINT>>'],
    ['clickhouse', 'Array(Nullable(Int8))', 'ARRAY<TINYINT>'],
    ['databricks', 'numeric', 'DECIMAL(10,0)'],
  ])('on %s, %s is %s', (type, physicalType, ddl) => {
    expect(ddlOf(odcs({ physicalType }, {}, { servers: [{ type }, { type: 's3' }] }))).toBe(`v ${ddl}`);
  });

  test("with no platform Spark's meaning stays, with a note where platforms differ", () => {
    const notesOf = (data_type, options) => contractOf(dbt({ data_type }), options).notes;
    expect(notesOf('numeric')).toEqual([expect.stringContaining('numeric as DECIMAL(10,0)')]);
    expect([notesOf('date'), notesOf('numeric', { platform: 'spark' })]).toEqual([undefined, undefined]);
  });
});

describe('ODCS', () => {
  test.each([
    [
      { physicalType: 'decimal(5,2)', logicalTypeOptions: { exclusiveMinimum: 0, multipleOf: 0.05 } },
      ['0.05'],
      ['0', '0.07'],
    ],
    [{ logicalType: 'date', logicalTypeOptions: { exclusiveMaximum: '2024-03-01' } }, ['2024-02-29'], ['2024-03-01']],
    [{ logicalType: 'integer', logicalTypeOptions: { format: 'u8' } }, [0, 255], [-1, 256]],
    [
      { logicalType: 'timestamp', logicalTypeOptions: { format: 'yyyy-MM-ddTHH:mm:ssZ' } },
      ['2024-03-10T14:22:35Z', '2024-03-10T14:22:35+10:00'],
      ['10/03/2024'],
    ],
    [
      {
        logicalType: 'string',
        quality: [{ metric: 'missingValues', arguments: { missingValues: [null, 'N/A'] }, mustBe: 0 }],
      },
      ['a'],
      [null, 'N/A'],
    ],
    [
      {
        logicalType: 'string',
        quality: [{ metric: 'invalidValues', arguments: { pattern: '^a' }, mustBeLessThan: 1 }],
      },
      ['ab'],
      ['ba'],
    ],
  ])('%j lets %j through and not %j', (property, good, bad) => {
    const contract = contractOf(odcs(property));
    expect([keptOf(contract, [...good, ...bad]), uncheckedOf(contract)]).toEqual([good, []]);
  });

  test('a time with no offset is in the default time zone', () => {
    const contract = contractOf(
      odcs({ logicalType: 'timestamp', logicalTypeOptions: { defaultTimezone: 'Australia/Sydney' } }),
    );
    expect(run(contract, ['2024-01-01 11:00:00']).frame.collect()[0].v).toMatch(/^2024-01-01T00:00:00/);
  });

  test('a threshold lets so many rows break a metric, and no more', () => {
    const within = (operator, values) => () =>
      run(contractOf(odcs({ logicalType: 'integer', quality: [{ metric: 'nullValues', ...operator }] })), values);
    expect(within({ mustBeLessThan: 2 }, [null, 1])().report.rows.written).toBe(2);
    expect(within({ mustBeLessThan: 2 }, [null, null])).toThrow('v_nullValues');
    expect(within({ mustBeLessOrEqualTo: 50, unit: 'percent' }, [null, 1])().report.rows.written).toBe(2);
    expect(within({ mustBeLessThan: 50, unit: 'percent' }, [null, 1])).toThrow('v_nullValues');
  });

  test('a compound key is in order of position, under physical names, and the rest is listed', () => {
    const properties = [
      {
        name: 'B',
        physicalName: 'b',
        logicalType: 'string',
        primaryKey: true,
        primaryKeyPosition: 2,
        relationships: [{ to: 'other.b' }],
      },
      {
        name: 'a',
        logicalType: 'string',
        primaryKey: true,
        primaryKeyPosition: 1,
        logicalTypeOptions: { format: 'email' },
      },
    ];
    const quality = [
      { metric: 'duplicateValues', arguments: { properties: ['B'] }, mustBe: 0 },
      { metric: 'rowCount', mustBeBetween: [0, 10] },
      { name: 'fresh', type: 'sql', query: 'SELECT 1', mustBe: 1 },
    ];
    const contract = contractOf(odcs({}, { properties, quality }));
    expect(contract.policy).toMatchObject({
      unique: [['a', 'b']],
      columns: { b: { unique: true } },
      rowCount: { min: 1, max: 9 },
    });
    expect(uncheckedOf(contract)).toEqual(['b: foreignKey', 'a: format', 'fresh']);
  });

  test('an anchor may be used 120 times, but aliases may not multiply without end', () => {
    const columns = Array.from({ length: 120 }, (_, index) => `      - { name: c${index}, <<: *text }`);
    const text = [
      'apiVersion: v3.1.0',
      'x: &text { logicalType: string }',
      'schema:',
      '  - name: t',
      '    properties:',
      ...columns,
    ].join('\n');
    expect(contractOf(text).schema.fields).toHaveLength(120);
    const levels = Array.from(
      { length: 9 },
      (_, level) => `k${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`).join(', ')}]`,
    );
    expect(refusalOf(['schema: a INT', 'k0: &a0 x', ...levels].join('\n'))).toContain('aliases written out');
  });
});

test('the Data Contract Specification gives types, definitions and rules', () => {
  const contract = contractOf({
    dataContractSpecification: '1.2.0',
    servers: { main: { type: 'snowflake' } },
    definitions: { key: { type: 'text', maxLength: 3 } },
    models: {
      t: {
        fields: {
          id: { $ref: '#/definitions/key', primaryKey: true },
          total: { type: 'decimal', precision: 9, scale: 2 },
          n: { type: 'int', config: { snowflakeType: 'INTEGER' } },
        },
      },
    },
  });
  expect(toDDL(contract.schema)).toBe('id STRING NOT NULL,total DECIMAL(9,2),n DECIMAL(38,0)');
  expect(contract.policy).toEqual({ columns: { id: { maxLength: 3, unique: true } } });
});

describe('dbt', () => {
  const tested = (data_type, ...data_tests) => dbt({ data_type, data_tests });

  test.each([
    [
      tested('int', { 'dbt_utils.accepted_range': { arguments: { min_value: 0, max_value: 2, inclusive: false } } }),
      [1],
      [0, 2],
    ],
    [
      tested('int', { 'dbt_utils.expression_is_true': { expression: '% 2 = 0', config: { where: 'v < 10' } } }),
      [2, 11],
      [3],
    ],
    [
      tested('int', { accepted_values: { values: [1], config: { enabled: false } } }, { unique: { severity: 'warn' } }),
      [2, 2],
      [],
    ],
    [tested('date', { 'dbt_utils.accepted_range': { min_value: "'2024-01-01'" } }), ['2024-01-01'], ['2023-12-31']],
    [tested(undefined, { 'dbt_utils.accepted_range': { max_value: 10 } }), ['9.5'], ['11', 'x']],
    [tested(undefined, { accepted_values: { values: [1, 2] } }), ['1.0'], ['3']],
    [tested(undefined, { 'dbt_utils.expression_is_true': { expression: '>= 0' } }), ['0.5'], ['-0.5']],
  ])('case %# lets the right values through', (document, good, bad) => {
    const contract = contractOf(document);
    expect([keptOf(contract, [...good, ...bad]), uncheckedOf(contract)]).toEqual([good, []]);
  });

  test('error_if is a threshold, and leaves the column nullable', () => {
    const contract = contractOf(tested('int', { not_null: { config: { error_if: '>1' } } }));
    expect(run(contract, [null, 1]).report.rows.written).toBe(2);
    expect(() => run(contract, [null, null])).toThrow('v_not_null');
  });

  test('what needs another table, a macro, Jinja or a type is listed', () => {
    const tests = [
      { relationships: { to: "ref('other')", field: 'id' } },
      'is_even',
      { not_null: { where: "day > '{{ var('start') }}'" } },
      { 'dbt_utils.expression_is_true': { name: 'ordered', expression: '< other' } },
    ];
    expect(uncheckedOf(contractOf(tested(undefined, ...tests)))).toEqual([
      'v: relationships',
      'v: is_even',
      'v: not_null',
      'v: ordered',
    ]);
  });

  test("a version's tests replace its model's; doc() is no comment; a quoted name keeps its dots", () => {
    const text = `models:
  - name: t
    data_tests: [{ not_null: { column_name: a } }]
    columns:
      - { name: a, data_type: date, description: '{{ doc("a") }}' }
      - name: b.c
        quote: true
        data_type: date
        description: {{ doc("b") }}
    versions: [{ v: 1 }, { v: 2, data_tests: [{ test_name: not_null, column_name: b.c }] }]`;
    expect([ddlOf(text, { model: 't.v1' }), ddlOf(text)]).toEqual([
      'a DATE NOT NULL,`b.c` DATE',
      'a DATE,`b.c` DATE NOT NULL',
    ]);
  });

  test("a manifest gives its adapter's types, and its tests", () => {
    const contract = contractOf({
      metadata: { dbt_schema_version: 'https://schemas.getdbt.com/dbt/manifest/v12.json', adapter_type: 'bigquery' },
      nodes: {
        'model.p.t': { resource_type: 'model', name: 't', columns: { v: { name: 'v', data_type: 'numeric' } } },
        'test.p.a': {
          resource_type: 'test',
          name: 'a',
          attached_node: 'model.p.t',
          column_name: 'v',
          test_metadata: { name: 'not_null', kwargs: { model: '{{ ref("t") }}' } },
          config: { severity: 'ERROR', error_if: '!= 0', where: null },
        },
        'test.p.b': { resource_type: 'test', name: 'b', depends_on: { nodes: ['model.p.t'] } },
      },
    });
    expect([toDDL(contract.schema), uncheckedOf(contract)]).toEqual(['v DECIMAL(38,9) NOT NULL', ['b']]);
  });
});
