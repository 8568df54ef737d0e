// Plans with every kind of rule, and rows that break them in every combination.

import fc from 'fast-check';
import { parseSchema } from '../../../src/index.js';

const oneOf = (...cells) => fc.constantFrom(...cells, null);

const FLAT = {
  source: 'id STRING, qty STRING, code STRING, day STRING, at STRING, x DOUBLE, kind STRING',
  target: 'id BIGINT, qty INT, code VARCHAR(3), day DATE, at TIMESTAMP, x DOUBLE, kind CHAR(2)',
  row: fc.tuple(
    oneOf(...'0123456789x'),
    oneOf('0', '1', '5', '101', 'many'),
    oneOf('a', 'ab', 'AB', "o'k", 'long'),
    oneOf('2024-01-01', '2023-12-31', '2024-06-01'),
    oneOf('2024-01-01 00:00:00', '2023-12-31 23:59:59', '2024-06-01 23:30:00Z'),
    oneOf(0, -0, Number.NaN, 2.5, -1),
    oneOf('A', 'BB', 'C'),
  ),
  columns: {
    id: { unique: true },
    qty: { min: 0, max: 100 },
    code: { minLength: 2, pattern: "^[a-z']+$" },
    day: { min: '2024-01-01', onViolation: 'warn' },
    at: { min: '2024-01-01 00:00:00' },
    x: { max: 10, unique: true, onViolation: 'warn' },
    kind: { in: ['A', 'BB'] },
  },
  checks: {
    share: 'id / qty < 8',
    "it's in order": { condition: "at >= day AND kind <> 'A'", onViolation: 'warn' },
  },
  unique: [{ columns: ['code', 'kind'], where: 'qty > 0' }],
};

const listOf = (item) => fc.option(fc.array(item, { maxLength: 3 }));

const NESTED = {
  source: 'items ARRAY<STRUCT<qty: STRING, tags: ARRAY<STRING>>>, m MAP<STRING, STRING>, o STRUCT<k: STRING>',
  target: 'items ARRAY<STRUCT<qty: INT, tags: ARRAY<STRING>>>, m MAP<STRING, INT>, o STRUCT<k: INT, added: INT>',
  row: fc.tuple(
    listOf(fc.option(fc.tuple(oneOf('0', '1', '2', 'x'), listOf(oneOf('a', 'b', 'c'))))),
    oneOf(
      [],
      [['a', '1']],
      [
        ['a', '9'],
        ['long', '2'],
      ],
    ),
    fc.option(fc.tuple(oneOf(...'123456789'))),
  ),
  columns: {
    items: { minLength: 1 },
    'items.qty': { min: 1 },
    'items.tags.element': { in: ['a', 'b'] },
    'm.key': { maxLength: 1, onViolation: 'warn' },
    'm.value': { max: 5 },
    'o.k': { unique: true },
    'o.added': { default: 3, max: 2, onViolation: 'warn' },
  },
  checks: { few: 'size(items) + o.k < 10' },
};

export const ruleCases = (seed) =>
  Object.entries({ flat: FLAT, nested: NESTED }).flatMap(([name, { source, target, row, ...rules }]) =>
    ['reject', 'null'].map((onInvalid) => ({
      name: `${name}, ${onInvalid}`,
      source: parseSchema(source),
      target: parseSchema(target),
      policy: { ...rules, onInvalid, timeZone: 'Asia/Tokyo' },
      rows: fc.sample(row, { seed, numRuns: 300, unbiased: true }),
    })),
  );
