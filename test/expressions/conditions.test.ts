import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../../src/casts/text.js';
import { cellAt } from '../../src/columns/cells.js';
import { takeRows } from '../../src/columns/gather.js';
import { analyzeExpression } from '../../src/expressions/analyze.js';
import { evaluate, failureAt } from '../../src/expressions/evaluate.js';
import { batchesOf } from '../../src/frame/data-frame.js';
import { parseSchema, reconcile, SchemacastError } from '../../src/index.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { drawnBatch, drawnExpressions } from '../support/drawn-conditions.js';
import { seed } from '../support/seed.js';

const SCHEMA =
  parseSchema(`i INT, most INT, zero INT, none INT, l BIGINT, m DECIMAL(5,2), x DOUBLE, s STRING, c CHAR(3), d DATE,
  t TIMESTAMP, a ARRAY<INT>, p STRUCT<q: INT>, \`two words\` INT`);
const ROW = {
  ...{
    i: 7,
    most: 2 ** 31 - 1,
    zero: 0,
    none: null,
    l: 2n ** 53n + 1n,
    m: '0.10',
    x: Number.NaN,
    s: ' Ab😀 ',
    c: 'DE',
  },
  ...{ d: '2024-02-29', t: '2024-02-29T23:30:00Z', a: [1, null], p: { q: 2 }, 'two words': 2 },
};
const [batch] = batchesOf(reconcile([ROW], SCHEMA).frame);

function answer(text, zone = 'UTC') {
  const expression = analyzeExpression(text, SCHEMA, zone);
  const values = evaluate(expression, batch);
  return failureAt(values, 0) ?? `${catalogString(expression.type)} ${cellAt(textOf(values.column, zone), 0)}`;
}

test.each([
  ['1 + i * 2 - -1', 'int 16'],
  ['i / 2', 'double 3.5'],
  ['-i % 4', 'int -3'],
  ['m + 0.2', 'decimal(6,2) 0.30'],
  ['m * 100', 'decimal(9,2) 10.00'],
  ['m / 3', 'decimal(9,6) 0.033333'],
  ["i + '1'", 'bigint 8'],
  ['l > 9007199254740992', 'boolean true'],
  ['x > 1e308 AND x = x', 'boolean true'],
  ['none > 1 OR true', 'boolean true'],
  ['none > 1 AND true', 'boolean null'],
  ['NOT none <=> NULL', 'boolean false'],
  ['i NOT IN (1, NULL)', 'boolean null'],
  ['i IN (zero, 7)', 'boolean true'],
  ['(none > 1) IS TRUE', 'boolean false'],
  ['i BETWEEN 1 AND 7 AND `two words` = P.Q', 'boolean true'],
  ["c = 'DE' AND c IN ('FR', 'DE')", 'boolean true'],
  ["trim(s) LIKE 'A__' AND s ILIKE '%B%' AND NOT s RLIKE '^A'", 'boolean true'],
  ['length(s) + size(a)', 'int 7'],
  ["CASE i WHEN 1 THEN 'one' WHEN 7 THEN upper(substr(s, 2, 2)) END", 'string AB'],
  ['coalesce(none, m)', 'decimal(12,2) 0.10'],
  ["datediff(d, DATE'2023-12-31') * year(t)", 'int 121440'],
  ['d + INTERVAL 1 DAY', 'date 2024-03-01'],
  ["t - d > INTERVAL '23' HOUR", 'boolean true'],
  ['-(m + 1234567890123456789012345678901234.45)', 'decimal(37,2) -1234567890123456789012345678901235.00'],
  ['most + 1', 'OVERFLOW'],
  ['abs(-most - 1)', 'OVERFLOW'],
  ['m / zero', 'DIVIDE_BY_ZERO'],
  ['s > 1', 'CAST'],
  ['try_cast(s AS INT)', 'int null'],
  ['none / zero', 'double null'],
  ['zero = 0 OR i / zero > 1', 'boolean true'],
  ['i / zero > 1 OR zero = 0', 'DIVIDE_BY_ZERO'],
  ['CASE WHEN zero <> 0 THEN i % zero ELSE 0 END', 'int 0'],
])('%s gives %s', (text, expected) => {
  expect(answer(text)).toBe(expected);
});

test('dates and literals meet timestamps in the given zone', () => {
  expect(answer("day(t) = 1 AND t = '2024-03-01 08:30:00'", 'Asia/Tokyo')).toBe('boolean true');
});

test.each([
  ['i IN (SELECT 1)', /a subquery is not supported/],
  ['d < current_date()', /function "current_date" is not supported/],
  ['count(*) > 1', /function "count" is not supported/],
  ['a[0] = 1', /a subscript is not supported/],
  ["s || 'x'", /operator \|\| is not supported/],
  ['mostt > 1', /no column mostt\. Did you mean/],
  ['a.q > 1', /a is not a struct/],
  ['d > 1', /not supported for DATE and INT/],
  ["d > 'soon'", /"soon" is not a value of the type DATE/],
  ['i > 1 / 0', /divides by zero/],
  ['s LIKE s', /must be text in quotes/],
  ['i > 1; DROP TABLE t', /character 6: expected an operator or the end/],
  ["s = 'open", /quote is never closed/],
  [`${'('.repeat(5000)}i${')'.repeat(5000)}`, /64 levels/],
  [`i${' + i'.repeat(20_000)}`, /64 levels/],
  [`${'('.repeat(25)}i > i${') BETWEEN (i = i) AND (i = i)'.repeat(25)}`, /20000 terms/],
])('refusal %#', (text, message) => {
  expect(() => answer(text)).toThrow(
    expect.objectContaining({ code: 'INVALID_CONDITION', message: expect.stringMatching(message) }),
  );
});

const drawn = drawnBatch(seed, 12);

function attempt(text) {
  try {
    return analyzeExpression(text, drawn.type, 'UTC');
  } catch (error) {
    if (error instanceof SchemacastError) return undefined;
    throw error;
  }
}

test("a row's answer does not depend on the rows beside it", () => {
  const answerAt = (values, row) => failureAt(values, row) ?? cellAt(values.column, row);
  const expressions = drawnExpressions(seed, 150).flatMap((text) => attempt(text) ?? []);
  expect(expressions.length).toBeGreaterThan(50);
  for (const expression of expressions) {
    const together = evaluate(expression, drawn);
    for (const row of [0, 7, 11])
      expect(answerAt(evaluate(expression, takeRows(drawn, [row])), 0)).toEqual(answerAt(together, row));
  }
});

test('a damaged condition is evaluated or refused, and nothing else is thrown', () => {
  const junk = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 2 }),
    fc.constantFrom(...'()\'"`.,-*\\e9', ' INTERVAL ', '::', '/*', 'e999'),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...drawnExpressions(seed, 200)),
      fc.nat(),
      fc.nat(4),
      junk,
      (text, place, cut, added) => {
        const at = place % text.length;
        const expression = attempt(text.slice(0, at) + added + text.slice(at + cut));
        if (expression) expect(evaluate(expression, drawn).column.length).toBe(drawn.length);
      },
    ),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
});
