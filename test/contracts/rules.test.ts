import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { checkCompatibility, contractFromZod, parseSchema, reconcile, toZod } from '../../src/index.js';
import { rowArbitrary, toConformTo } from '../../src/testing/index.js';

const contract = (schema, policy = {}) => ({ schema: parseSchema(schema), policy });
const column = (type, v) => contract(`v ${type}`, { columns: { v } });
const checked = (condition) => contract('a INT, b INT', { checks: { c: condition } });
const isRejected = (row, { schema, policy }) =>
  reconcile([row], schema, { ...policy, onInvalid: 'reject' }).rejects.length > 0;

describe('compatibility', () => {
  test.each([
    [column('INT', { max: 10 }), column('INT', { max: 5 }), 6],
    [column('INT', {}), column('BIGINT', { min: 0 }), -1],
    [column('DOUBLE', { min: 0 }), column('DOUBLE', { min: 0, max: Infinity }), Number.NaN],
    [column('DATE', { min: '2024-01-01' }), column('DATE', { min: '2024-01-02' }), '2024-01-01'],
    [column('STRING', { in: ['a', 'b'] }), column('STRING', { in: ['a'] }), 'b'],
    [column('INT', { min: 1, max: 4 }), column('INT', { in: [1, 2, 4] }), 3],
    [column('STRING', { maxLength: 3 }), column('STRING', { maxLength: 2 }), 'xxx'],
    [column('ARRAY<INT>', {}), column('ARRAY<INT>', { minLength: 1 }), []],
    [column('STRING', { in: ['a', '1'] }), column('STRING', { pattern: '[a-z]' }), '1'],
    [column('INT', { max: 5, onViolation: 'warn' }), column('INT', { max: 5 }), 6],
    [checked('a >= 0'), checked('a > 0'), 0],
    [checked('a <= b'), checked('a < b'), { a: 1, b: 1 }],
  ])('a tighter rule breaks backward, with a row that shows it: %#', (earlier, next, witness) => {
    const { breaking } = checkCompatibility(earlier, next, 'backward');
    expect(breaking).toMatchObject([{ kind: 'rule', witness }]);
    expect([earlier, next].map((each) => isRejected(breaking[0].row, each))).toEqual([false, true]);
    expect(checkCompatibility(next, earlier, 'forward').compatible).toBe(false);
  });

  test.each([
    [column('INT', { max: 10 }), column('BIGINT', { max: 20 })],
    [column('TINYINT', {}), column('INT', { min: -128 })],
    [column('INT', { min: 1, max: 3 }), column('INT', { in: [1, 2, 3] })],
    [column('VARCHAR(3)', {}), column('STRING', { maxLength: 3 })],
    [column('STRING', { in: ['a'] }), column('STRING', { pattern: '[a-z]', in: ['b', 'a'] })],
    [column('STRING', { pattern: '^a+$' }), column('STRING', { pattern: '^a+$' })],
    [column('INT', {}), column('INT', { max: 5, unique: true, onViolation: 'warn' })],
    [contract('w INT'), contract('w INT, v INT', { columns: { v: { min: 1, unique: true } } })],
    [column('STRING', { maxLength: 16_777_216 }), column('STRING', { maxLength: 16_777_216 })],
    [checked('a > 0'), checked('a > -5')],
    [checked('a + b > 0'), checked('(A+B) > 0')],
    [
      contract('a INT, b INT', { columns: { a: { unique: true } } }),
      contract('a INT, b INT', { unique: [['b', 'a']] }),
    ],
    [contract('a INT', { rowCount: { min: 2, max: 5 } }), contract('a INT', { rowCount: { min: 1, max: 5 } })],
  ])('a rule that follows from the earlier ones does not: %#', (earlier, next) => {
    expect(checkCompatibility(earlier, next, 'backward').breaking).toEqual([]);
  });

  test.each([
    [
      column('STRING', { pattern: '^q+$' }),
      column('STRING', { pattern: '^q*$' }),
      /cannot be decided, since two patterns/,
    ],
    [column('STRING', { pattern: '^q+$' }), column('STRING', { pattern: '^q+$', maxLength: 9 }), /cannot be decided/],
    [column('STRING', {}), column('STRING', { maxLength: 10_000_000 }), /cannot be decided/],
    [checked('a + b > 0'), checked('a + b > -1'), /rule c: .*cannot be decided/],
    [column('INT', {}), column('INT', { unique: true }), /Two rows may have the same v/],
    [contract('a INT'), contract('a INT', { rowCount: { max: 5 } }), /may be 6/],
    [contract('w INT'), contract('w INT, v INT', { columns: { v: { default: 0, min: 1 } } }), /"0" is below/],
    [
      contract('a INT'),
      contract('a INT', { unchecked: [{ rule: 'fresh', reason: 'It needs a clock.' }] }),
      /fresh is new/,
    ],
  ])('any other new rule breaks, and says why: %#', (earlier, next, message) => {
    expect(checkCompatibility(earlier, next).breaking).toMatchObject([{ message: expect.stringMatching(message) }]);
  });
});

const ORDER = contract(
  'qty INT NOT NULL, price DECIMAL(6,2), rate DOUBLE, zip STRING NOT NULL, state CHAR(4), opened DATE, closed DATE, tags ARRAY<STRING>',
  {
    columns: {
      qty: { min: 1000, max: 1009 },
      price: { min: 0.01 },
      rate: { min: 0, max: 1 },
      zip: { pattern: '^\\d{5}(-[A-Z]{2})?$' },
      state: { in: ['open', 'off'] },
      tags: { minLength: 7 },
      'tags.element': { minLength: 1, maxLength: 2 },
    },
    checks: { in_order: 'closed >= opened' },
  },
);

test('a contract with rules is fully compatible with itself', () => {
  expect(checkCompatibility(ORDER, ORDER, 'full').breaking).toEqual([]);
});

test('rowArbitrary keeps the rules and reaches their bounds, and toZod and toConformTo agree', () => {
  const rows = fc.sample(rowArbitrary(ORDER), 100);
  expect(toConformTo(rows, ORDER).pass).toBe(true);
  expect(rows.map(({ qty }) => qty)).toEqual(expect.arrayContaining([1000, 1009]));
  const zod = toZod(ORDER);
  expect(rows.filter((row) => !zod.safeParse(row).success)).toEqual([]);

  const broken = { ...rows[0], qty: 1, tags: ['abc'], opened: '2024-01-02', closed: '2024-01-01' };
  expect(zod.safeParse(broken).error.issues.map(({ path, params }) => `${path.join('.')} ${params.rule}`)).toEqual([
    'qty min',
    'tags.0 maxLength',
    'tags minLength',
    ' in_order',
  ]);
  expect(toConformTo([broken], ORDER, { columns: { qty: { onLoss: 'allow' } } }).message()).toMatch(
    /below the min of 1000[\s\S]*The check in_order/,
  );
  expect(toConformTo([rows[0]], ORDER, { rowCount: { min: 2 } }).message()).toMatch(/at least 2/);
});

test('rowArbitrary refuses rules that it cannot meet, where it would never return', () => {
  expect(() => rowArbitrary(contract('a INT NOT NULL', { checks: { never: 'a <> a' } }))).toThrow(/keeps never/);
});

describe('contractFromZod', () => {
  test('states what it can as rules, and lists the rest', () => {
    const { policy } = contractFromZod(
      z.object({
        qty: z.int32().positive().min(-3).lt(10).multipleOf(2),
        rate: z.number().gt(0).lte(1).optional(),
        state: z.enum(['open', 'shut']).nullable(),
        tags: z.array(z.string().min(1).regex(/^\w+$/)).min(1),
        site: z.url(),
        even: z.string().refine((text) => text.length % 2 === 0),
      }),
    );
    expect(policy).toMatchObject({
      columns: {
        qty: { min: 1, max: 9 },
        rate: { max: 1 },
        state: { in: ['open', 'shut'] },
        tags: { minLength: 1 },
        'tags.element': { minLength: 1, pattern: '^\\w+\\z' },
      },
      checks: { 'qty multipleOf': '`qty` % 2 = 0', 'rate gt': '`rate` > 0' },
      unchecked: [
        { rule: 'url', column: 'site' },
        { rule: 'refine', column: 'even' },
      ],
    });
  });

  test.each([
    z.string().regex(/^a.$/),
    z.string().regex(/^[\s[&]+$/),
    z.string().regex(/^\S.$/s),
    z.string().regex(/AB/i).endsWith('b'),
    z.string().startsWith("a'").lowercase(),
    z.uuid(),
    z.ipv4(),
  ])('a pattern takes the texts that zod does: %#', (v) => {
    const converted = contractFromZod(z.object({ v }));
    const texts = [
      'ab',
      'aB',
      'ab\n',
      'a\u0085',
      'a\n',
      '\u00a0[&',
      "a'b",
      "a'B",
      '1.2.3.4',
      '1.2.3.4\n',
      '3f2b8c1e-1a2b-4c3d-8e4f-0123456789ab',
    ];
    expect(converted.policy.unchecked).toBeUndefined();
    expect(texts.filter((text) => !isRejected({ v: text }, converted))).toEqual(
      texts.filter((text) => v.safeParse(text).success),
    );
  });
});
