import { describe, expect, test } from 'vitest';
import { createDataFrame, execute, plan } from '../../src/index.js';
import { py } from '../../src/rows/python/py.js';
import { errorOf } from '../support/errors.js';

const brief = (...args) => plan(...args).steps.map(({ path, action, grade }) => `${path} ${action} ${grade}`);
const codes = (...args) => errorOf(() => plan(...args)).problems.map(({ code, path }) => `${path} ${code}`);

describe('plan', () => {
  test('gives each column a graded step', () => {
    expect(brief('a INT, b STRING, c DOUBLE, d INT, x INT', 'a INT, b INT, c FLOAT, d INT NOT NULL, e DATE')).toEqual([
      'a keep exact',
      'b cast checked',
      'c cast lossy',
      'd keep checked',
      'e fill exact',
      'x drop lossy',
    ]);
  });

  test('grades a nested column by the worst within it', () => {
    expect(brief('s ARRAY<STRUCT<a: INT, b: BIGINT>>', 's ARRAY<STRUCT<b: INT, a: BIGINT>>')).toEqual([
      's nest checked',
      's.element nest checked',
      's.element.b cast checked',
      's.element.a cast exact',
    ]);
  });

  test('reports all of its problems at once', () => {
    const policy = { extra: 'fail', columns: { t: { format: 'qq' }, nope: { default: 1 } } };
    expect(codes('a DATE, prise INT, t STRING', 'a BOOLEAN, price INT NOT NULL, t DATE', policy)).toEqual([
      'nope INVALID_POLICY',
      'a DATATYPE_MISMATCH',
      'price UNRESOLVED_COLUMN',
      'prise INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_COLUMNS',
      expect.stringMatching(/^t \w+/),
    ]);
  });

  test('suggests the nearest name for a missing column', () => {
    expect(errorOf(() => plan('prise INT', 'price INT NOT NULL')).message).toContain('Did you mean prise?');
  });

  test('refuses two target fields of one name, and an ambiguous source', () => {
    expect(codes('a INT', 'a INT, a STRING')).toContain('a COLUMN_ALREADY_EXISTS');
    expect(codes('id INT, ID INT', 'Id INT')).toEqual(['Id AMBIGUOUS_COLUMN_OR_FIELD']);
    expect(plan('id INT, ID INT', 'ID INT').steps[0].from).toBe('ID');
  });

  test.each([
    ['ansi', 'STRING', 'INT', 'DATE', 'INT'],
    ['assign', 'BIGINT', 'INT', 'STRING', 'INT'],
    ['exact', 'INT', 'BIGINT', 'BIGINT', 'DOUBLE'],
    ['legacy', 'INT', 'BINARY', 'INT', 'DATE'],
  ])('under casts: %s, allows %s to %s and refuses %s to %s', (casts, from, to, badFrom, badTo) => {
    expect(plan(`v ${from}`, `v ${to}`, { casts }).steps[0].action).toBe('cast');
    expect(codes(`v ${badFrom}`, `v ${badTo}`, { casts })).toEqual(['v DATATYPE_MISMATCH']);
  });

  test('refuses a mistyped policy key or value, and a default that does not fit', () => {
    expect(errorOf(() => plan('a INT', 'a INT', { onInvald: 'null' })).message).toContain('Did you mean onInvalid?');
    expect(errorOf(() => plan('a INT', 'a INT', { columns: { a: { onLoss: 'no' } } })).message).toContain(
      'columns.a.onLoss must be one of',
    );
    expect(codes('a INT', 'b TINYINT', { columns: { b: { default: 300 } } })).toEqual(['b INVALID_DEFAULT_VALUE']);
  });
});

describe('execute', () => {
  const policy = { onInvalid: 'reject', columns: { big: { default: 2n ** 60n + 1n } } };
  const steps = plan('id STRING NOT NULL, n INT', 'id INT, big BIGINT', policy);

  test('runs a plan that has been through JSON', () => {
    const { frame, rejects } = execute(JSON.parse(JSON.stringify(steps)), [{ id: '1' }, { id: 'x', n: 2 }]);
    expect(frame.collect()).toEqual([{ id: 1, big: 2n ** 60n + 1n }]);
    expect(rejects.map(({ row, values }) => [row, values])).toEqual([[2, { id: 'x', n: 2 }]]);
  });

  test.each(['id INT, n INT', 'n INT, id STRING', 'id STRING', 'id STRING, n INT, m INT', 'ID STRING, n INT'])(
    'refuses data of the schema %s',
    (schema) => {
      expect(errorOf(() => execute(steps, createDataFrame([], schema).toArrow())).code).toBe('SCHEMA_MISMATCH');
    },
  );

  test('refuses rows with a key that the plan does not know', () => {
    expect(errorOf(() => execute(steps, [{ id: '1', other: 1 }])).code).toBe('SCHEMA_MISMATCH');
  });

  test('takes a nullable column for a NOT NULL one only while it holds no null', () => {
    expect(execute(steps, createDataFrame([['1', null]], 'id STRING, n INT')).frame.count()).toBe(1);
    expect(errorOf(() => execute(steps, createDataFrame([[null, 1]], 'id STRING, n INT'))).code).toBe(
      'SCHEMA_MISMATCH',
    );
  });

  test('refuses a plan of another version, and one whose steps were edited', () => {
    expect(errorOf(() => execute({ ...steps, version: 2 }, [])).code).toBe('INVALID_PLAN');
    expect(errorOf(() => execute({ ...steps, steps: steps.steps.slice(1) }, [])).code).toBe('INVALID_PLAN');
  });
});

test('a default of any kind survives JSON', () => {
  const cases = [
    ['INTERVAL DAY TO SECOND', 5n, 5n],
    ['BIGINT', 2n ** 62n + 1n, 2n ** 62n + 1n],
    ['DATE', py.date('2020-01-02'), '2020-01-02'],
    ['ARRAY<INT>', new Set([1]), [1]],
    ['STRUCT<b: ARRAY<BINARY>>', { b: [Uint8Array.of(255)] }, { b: [Uint8Array.of(255)] }],
  ];
  for (const [type, value, a] of cases) {
    const stored = JSON.stringify(plan('i INT', `a ${type}`, { columns: { a: { default: value } } }));
    expect(execute(JSON.parse(stored), [{ i: 1 }]).frame.collect()).toEqual([{ a }]);
  }
  expect(() => plan('i INT', 'a STRING', { columns: { a: { default: Date.now } } })).toThrow('no Spark type holds');
  expect(() => plan('i INT', 'a BINARY', { columns: { a: { default: [256] } } })).toThrow('does not fit');
});
