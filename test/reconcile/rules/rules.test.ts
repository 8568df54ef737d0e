import { describe, expect, test } from 'vitest';
import { execute, parseSchema, plan, reconcile, reconcileStream, toSparkSql } from '../../../src/index.js';
import { whyUnsupported } from '../../../src/reconcile/rules/support.js';

const run = (rows, target, policy) => reconcile(rows, target, { onInvalid: 'reject', ...policy });
const errorsOf = ({ rejects }) =>
  rejects.map(({ row, errors }) => [row, ...errors.map(({ rule, code }) => rule ?? code)].join(' '));
const failing = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

describe('the rules of a column', () => {
  test.each([
    ['INT', { min: 1, max: '1e2' }, ['1', '100', null], ['0', '101']],
    ['BIGINT', { min: 2n ** 53n + 1n }, ['9007199254740993'], ['9007199254740992']],
    ['DECIMAL(3,2)', { min: 0.1, max: 1 }, ['0.10', '1.004'], ['0.09', '1.005']],
    ['DECIMAL(38,0)', { max: '-18446744073709551616' }, ['-18446744073709551617'], ['-18446744073709551615']],
    ['FLOAT', { min: 0, max: 0.1 }, ['0.1', '-0.0'], ['NaN', '-1e-9']],
    ['DATE', { min: new Date('2024-01-01') }, ['2024-01-01'], ['2023-12-31']],
    ['TIMESTAMP', { min: '2024-01-01', timeZone: 'Asia/Tokyo' }, ['2023-12-31T15:00:00Z'], ['2023-12-31T14:59:59Z']],
    ['TIME', { max: '17:00:00' }, ['17:00:00'], ['17:00:00.000001']],
    ['STRING', { minLength: 2, maxLength: 3 }, ['ab', '😀😀😀'], ['😀', 'abcd']],
    ['BINARY', { maxLength: 3 }, ['abc'], ['😀']],
    ['CHAR(3)', { in: ['DE', 'USA'] }, ['DE', 'USA'], ['de', 'US']],
    ['BOOLEAN', { in: [true] }, ['yes'], ['no']],
    ['STRING', { pattern: '@' }, ['a@b'], ['ab']],
  ])('%s with %o', (type, rules, good, bad) => {
    const rows = [...good, ...bad].map((v) => ({ v }));
    const { rejects } = run(rows, `v ${type}`, { columns: { v: rules } });
    expect(rejects.map(({ values }) => values.v)).toEqual(bad);
    expect(new Set(rejects.flatMap(({ errors }) => errors.map(({ code }) => code)))).toEqual(
      new Set(['RULE_VIOLATION']),
    );
  });

  test('a value that breaks two rules has two errors, and is invalid once', () => {
    const { rejects, report } = run([{ v: 'x' }], 'v STRING', {
      columns: { v: { minLength: 2, pattern: '\\d', maxLength: 5 } },
    });
    expect(rejects[0].errors).toEqual([
      {
        column: 'v',
        rule: 'minLength',
        code: 'RULE_VIOLATION',
        value: 'x',
        message: '"x" is shorter than the minLength of 2.',
        sourceColumn: 'v',
        expected: 'at least 2 characters',
        hint: 'Correct the row in the source, or change the rule.',
      },
      {
        column: 'v',
        rule: 'pattern',
        code: 'RULE_VIOLATION',
        value: 'x',
        message: '"x" does not match the pattern \\d.',
        sourceColumn: 'v',
        expected: 'text that matches \\d',
        hint: 'Correct the row in the source, or change the rule.',
      },
    ]);
    expect(report.columns.v.invalid).toBe(1);
    expect(Object.entries(report.rules).map(([name, { broken }]) => `${name} ${broken}`)).toEqual([
      'v.minLength 1',
      'v.maxLength 0',
      'v.pattern 1',
    ]);
  });

  test('onInvalid and onViolation apply at any depth', () => {
    const rows = [{ items: [{ qty: 0, n: 9 }, null, { qty: 2, n: 1 }] }, { items: [] }, { items: null }];
    const columns = {
      items: { minLength: 1 },
      'items.qty': { min: 1, onInvalid: 'null' },
      'items.n': { max: 5, onViolation: 'warn' },
    };
    const result = run(rows, 'items ARRAY<STRUCT<qty: INT, n: INT>>', { columns });
    expect(result.frame.collect()).toEqual([{ items: [{ qty: null, n: 9 }, null, { qty: 2, n: 1 }] }, { items: null }]);
    expect(errorsOf(result)).toEqual(['2 minLength']);
    expect(result.report.columns['items.element.qty']).toMatchObject({ invalid: 1, nulled: 1 });
    expect(result.report.rules['items.element.n.max']).toMatchObject({
      broken: 1,
      countedOnly: true,
      examples: [{ row: 1 }],
    });
  });

  test('by default the first breach ends the run', () => {
    expect(() => reconcile([{ v: 1 }, { v: -1 }], 'v INT', { columns: { v: { min: 0 } } })).toThrow(
      failing('RULE_VIOLATION', /row 2, column v: "-1" is below the min of 0/),
    );
  });

  test.each([
    ['v STRING', { columns: { v: { min: 1 } } }, /applies to numbers, dates and times/],
    ['v ARRAY<STRING>', { columns: { v: { pattern: 'a' } } }, /\.element/],
    ['v INT', { columns: { v: { max: 0.5 } } }, /not a value of INT/],
    ['v BIGINT', { columns: { v: { max: 2 ** 60 } } }, /in quotes/],
    ['v DATE', { columns: { v: { min: 2024 } } }, /takes a date/],
    ['v INT', { columns: { v: { min: 2, max: 1 } } }, /no value could pass/],
    ['v ARRAY<INT>', { columns: { 'v.element': { unique: true } } }, /outside arrays and maps/],
    ['v INT', { unique: [['v', 'w']] }, /no column w/],
    ['v INT', { checks: { c: 'v + 1' } }, /must be a BOOLEAN/],
  ])('%s with %j cannot be planned', (schema, policy, message) => {
    expect(() => plan(schema, schema, policy)).toThrow(message);
    expect(whyUnsupported(parseSchema(schema), policy)).toMatch(message);
  });
});

describe('checks', () => {
  const checks = { share: 'a / b <= 1', present: 'a IS NOT NULL' };

  test('false and an error set a row aside, null does not, and an invalid value is not judged again', () => {
    const rows = [
      { a: 1, b: 1 },
      { a: 2, b: 1 },
      { a: 1, b: 0 },
      { a: 1, b: null },
      { a: 'x', b: 1 },
    ];
    const result = run(rows, 'a INT, b INT', { checks });
    expect(errorsOf(result)).toEqual(['2 share', '3 share', '5 CAST_INVALID_INPUT']);
    expect(result.rejects[1].errors[0]).toMatchObject({
      column: null,
      code: 'CHECK_ERROR.DIVIDE_BY_ZERO',
      value: 'a = 1, b = 0',
    });
    expect(result.report.malformed).toEqual({ count: 0, examples: [] });
  });

  test('a row is set aside even under onInvalid: null', () => {
    expect(errorsOf(run([{ a: 'x', b: 1 }], 'a INT, b INT', { checks, onInvalid: 'null' }))).toEqual([
      '1 CAST_INVALID_INPUT present',
    ]);
  });

  test('a threshold lets rows through up to its limit', () => {
    const within = (maxViolations) =>
      run([{ a: 1 }, { a: 2 }, { a: 3 }], 'a INT', { checks: { one: { condition: 'a = 1', maxViolations } } });
    expect(within(2).report).toMatchObject({ rows: { written: 3 }, rules: { one: { broken: 2 } } });
    expect(() => within('50%')).toThrow(failing('TOO_MANY_VIOLATIONS', /2 of 3 rows break one/));
  });

  test('text in a condition reaches the SQL only as a literal', () => {
    const { accepted } = toSparkSql(
      plan('s STRING', 's STRING', { onInvalid: 'reject', checks: { 'a\n;b': "s <> 'x\\'); --' /* gone */" } }),
    );
    expect(accepted).toContain("<> 'x\\'); --')");
    expect(accepted).not.toMatch(/gone|;b/);
  });
});

describe('unique', () => {
  test('the first sound row wins, across the batches of a stream, and nulls repeat nothing', async () => {
    const batches = [
      [
        { id: 1, n: 'x' },
        { id: 1, n: 1 },
        { id: null, n: 1 },
      ],
      [
        { id: null, n: 1 },
        { id: 1, n: 2 },
        { id: 1, n: 'x' },
      ],
    ];
    const found = [];
    for await (const outcome of reconcileStream(batches, 'id INT, n INT', {
      onInvalid: 'reject',
      columns: { id: { unique: true } },
    }))
      found.push(...errorsOf(outcome));
    expect(found).toEqual(['1 CAST_INVALID_INPUT', '5 unique', '6 CAST_INVALID_INPUT']);
  });

  test.each([
    [
      'a STRING, b STRING',
      [
        ['x', 'yz'],
        ['xy', 'z'],
        ['', 'xyz'],
      ],
      ['x', 'yz'],
    ],
    [
      'a INT, b BOOLEAN',
      [
        [0, false],
        [0, true],
        [1, false],
      ],
      [0, false],
    ],
    [
      'a DOUBLE, b FLOAT',
      [
        [0, Number.NaN],
        [1, 1],
        [0, 1],
      ],
      [-0, Number.NaN],
    ],
    [
      'a DECIMAL(38,0), b DECIMAL(9,1)',
      [
        ['1', '1'],
        ['18446744073709551617', '1'],
        ['1', '-1'],
      ],
      ['1', '1.0'],
    ],
  ])('a key of %s', (target, distinct, repeat) => {
    const rows = [...distinct, repeat].map(([a, b]) => ({ a, b }));
    expect(errorsOf(run(rows, target, { unique: [['a', 'b']] }))).toEqual(['4 unique(a, b)']);
  });

  test('where narrows the rows that are compared', () => {
    const rows = [false, false, true, true].map((live) => ({ id: 1, live }));
    expect(errorsOf(run(rows, 'id INT, live BOOLEAN', { unique: [{ columns: ['id'], where: 'live' }] }))).toEqual([
      '4 unique(id)',
    ]);
  });

  test('a stored plan keeps its rules, and each run starts with no keys', () => {
    const stored = JSON.parse(
      JSON.stringify(
        plan('id STRING', 'id BIGINT', { onInvalid: 'reject', columns: { id: { unique: true, min: 1n } } }),
      ),
    );
    expect(stored.steps.map(({ action, notes }) => [action, notes])).toEqual([
      ['cast', undefined],
      ['check', ['min 1']],
      ['check', ['unique']],
    ]);
    for (const _ of [1, 2])
      expect(errorsOf(execute(stored, [{ id: '1' }, { id: '01' }, { id: '0' }]))).toEqual(['2 unique', '3 min']);
  });
});

describe('the whole run', () => {
  test('rowCount counts the rows that are written', async () => {
    const rows = [{ v: 1 }, { v: 'x' }];
    expect(run(rows, 'v INT', { rowCount: { min: 1, max: 1 } }).report.rules.rowCount.broken).toBe(0);
    expect(run(rows, 'v INT', { rowCount: { min: 2, onViolation: 'warn' } }).report.rules.rowCount.broken).toBe(1);
    expect(() => run(rows, 'v INT', { rowCount: { min: 2 } })).toThrow(failing('ROW_COUNT_VIOLATION', /at least 2/));
    await expect(reconcileStream([], 'v INT', { rowCount: { min: 1 } }).next()).rejects.toThrow(/at least 1/);
  });

  test('a report has rules only where the policy does', () => {
    expect(run([{ v: 1 }], 'v INT').report).not.toHaveProperty('rules');
  });

  test.each([
    [[{ v: 1 }], { unchecked: [{ rule: 'fresh', reason: 'It needs a clock.' }] }, 'UNCHECKED_RULE'],
    [[{ v: 1, w: 1 }], {}, 'INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_COLUMNS'],
    [[{}], {}, 'UNRESOLVED_COLUMN'],
    [[{ v: 1.25 }], {}, 'VALUE_CHANGED'],
    [[{ v: 'x' }], { onInvalid: 'null' }, 'VALUE_CHANGED'],
  ])('strict fails on %j under %j', (rows, policy, code) => {
    expect(run(rows, 'v DECIMAL(3,1)', policy).report.rows.written).toBe(1);
    expect(() => run(rows, 'v DECIMAL(3,1)', { ...policy, strict: true })).toThrow(expect.objectContaining({ code }));
  });
});
