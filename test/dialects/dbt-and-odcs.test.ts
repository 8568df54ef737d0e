import { expect, test } from 'vitest';
import { parseContract, toDDL } from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const ddlOf = (text, model) => toDDL(parseContract(text, { model }).schema);

const ODCS = `
apiVersion: v3.1.0
kind: DataContract
id: shop
schema:
  - name: orders
    physicalName: orders_v1
    properties:
      - { name: Order, physicalName: id, logicalType: integer, physicalType: int, primaryKey: true, description: Key }
      - { name: price, logicalType: number, physicalType: "NUMBER(9,2)", required: true }
      - { name: count, logicalType: integer }
      - { name: small, logicalType: integer, logicalTypeOptions: { format: u8 } }
      - { name: code, logicalType: string, physicalType: citext, logicalTypeOptions: { maxLength: 3 } }
      - { name: seen, logicalType: date, logicalTypeOptions: { format: "yyyy-MM-dd HH:mm" } }
      - name: lines
        logicalType: array
        physicalType: "array<struct<n: smallint, unlisted: date>>"
        items: { logicalType: object, properties: [{ name: n, logicalType: integer, required: true }] }
      - { name: tags, logicalType: map, map: { key: { logicalType: string }, value: { logicalType: boolean } } }
  - name: shifts
    properties:
      - { name: starts, logicalType: duration }
`;

test('an ODCS file gives Spark physical types where it has them, and otherwise its logical ones', () => {
  expect(ddlOf(ODCS, 'orders_v1').split(/,(?=\w+ )/)).toEqual([
    "id INT NOT NULL COMMENT 'Key'",
    'price DECIMAL(9,2) NOT NULL',
    'count BIGINT',
    'small SMALLINT',
    'code VARCHAR(3)',
    'seen TIMESTAMP',
    'lines ARRAY<STRUCT<n: SMALLINT NOT NULL, unlisted: DATE>>',
    'tags MAP<STRING, BOOLEAN>',
  ]);
});

const DBT = `
version: 2
models:
  - name: orders
    constraints: [{ type: primary_key, columns: [id] }]
    columns:
      - { name: id, data_type: bigint }
      - { name: note, data_type: character varying, data_tests: [unique, not_null] }
      - { name: paid, data_type: bool, tests: [{ not_null: { config: { where: "id > 5" } } }] }
      - { name: lines, data_type: array }
      - { name: lines.n, data_type: int64, constraints: [{ type: not_null }] }
  - name: users
    columns: [{ name: id, data_type: int }, { name: fax, data_type: text }]
    versions:
      - v: 1
      - v: 2
        columns: [{ include: all, exclude: [fax] }, { name: id, data_type: bigint }]
sources:
  - name: raw
    tables:
      - { name: events, columns: [{ name: at }, { name: place, data_type: geography }] }
`;

test("dbt's YAML gives types, NOT NULL from constraints and tests, nested fields and versions", () => {
  expect(ddlOf(DBT, 'orders')).toBe(
    'id BIGINT NOT NULL,note STRING NOT NULL,paid BOOLEAN,lines ARRAY<STRUCT<n: BIGINT NOT NULL>>',
  );
  expect([ddlOf(DBT, 'users'), ddlOf(DBT, 'users.v1')]).toEqual(['id BIGINT', 'id INT,fax STRING']);
});

test.each([
  [ODCS, undefined, 'Choose one with `model`: orders, shifts.'],
  [ODCS, 'shifts', 'field starts: "duration" has no Spark type'],
  [ODCS.replace('v3.1.0', 'v2.2.2'), 'orders', 'only version 3'],
  [DBT, 'order', 'Did you mean orders?'],
  [DBT, 'raw.events', 'column place: "geography" has no Spark type'],
  ['models: 3', undefined, 'models must be a list'],
])('what cannot be read is refused with its cure, case %#', (text, model, message) => {
  expect(errorOf(() => ddlOf(text, model)).message).toContain(message);
});
