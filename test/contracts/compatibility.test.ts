import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkCompatibility, createDataFrame, parseContract, reconcile, SchemacastError } from '../../src/index.js';
import { rowArbitrary } from '../../src/testing/index.js';
import { childFields, withChildFields } from '../../src/types/children.js';
import { charOf, fieldOf, VOID, varcharOf } from '../../src/types/nodes.js';
import { isNested } from '../../src/types/traits.js';
import { scalarTypes, structTypes } from '../support/arbitraries.js';
import { errorOf } from '../support/errors.js';

const breaks = (...args) =>
  checkCompatibility(...args).breaking.map(({ direction, kind, path }) => `${direction} ${kind} ${path}`);

describe('widening is safe and narrowing is not', () => {
  test.each([
    ['INT', 'BIGINT', 2147483648n],
    ['FLOAT', 'DOUBLE', 1 / 3],
    ['DECIMAL(5,2)', 'DECIMAL(6,2)', '1000'],
    ['DECIMAL(5,2)', 'DECIMAL(6,3)', '0.001'],
    ['VARCHAR(3)', 'VARCHAR(4)', 'true'],
    ['INT NOT NULL', 'INT', null],
    ['ARRAY<STRUCT<n: TINYINT>>', 'ARRAY<STRUCT<n: SMALLINT>>', 128],
    ['MAP<STRING, DATE>', 'MAP<STRING, STRING>', 'a'],
  ])('between %s and %s', (narrow, wide, witness) => {
    expect(checkCompatibility(`v ${narrow}`, `v ${wide}`, 'backward').compatible).toBe(true);
    expect(checkCompatibility(`v ${wide}`, `v ${narrow}`, 'forward').compatible).toBe(true);
    const [found] = checkCompatibility(`v ${narrow}`, `v ${wide}`, 'full').breaking;
    expect([found.direction, found.witness?.toJSON?.() ?? found.witness]).toEqual(['forward', witness]);
  });
});

test('a message says what breaks, shows the witness, and says what to do', () => {
  expect(checkCompatibility('o STRUCT<id: BIGINT>', 'o STRUCT<id: INT>').breaking).toEqual([
    {
      kind: 'type',
      path: 'o.id',
      direction: 'backward',
      version: 0,
      witness: 2147483648n,
      row: { o: { id: 2147483648n } },
      message:
        'column o.id: the new schema cannot read the data of the earlier schema. "2147483648" is out of the range of an INT. Keep the earlier type, or choose one that holds all its values.',
    },
  ]);
});

test('a required field breaks whoever reads data without it, unless a contract gives it a default', () => {
  expect(breaks('a INT', 'a INT, b INT', 'full')).toEqual([]);
  expect(breaks('a INT NOT NULL', 'b DATE NOT NULL', 'full')).toEqual(['backward required b', 'forward required a']);
  expect(breaks('a INT', parseContract('schema: a INT, b INT NOT NULL\ncolumns: { b: { default: 0 } }'))).toEqual([]);
});

test('a transitive level looks at every version, and the others at the last', () => {
  const versions = ['a STRING', 'b INT'];
  expect(breaks(versions, 'a INT', 'backward')).toEqual([]);
  expect(checkCompatibility(versions, 'a INT', 'BACKWARD_TRANSITIVE').breaking).toMatchObject([
    { version: 0, path: 'a' },
  ]);
  expect(checkCompatibility([], 'a INT NOT NULL', 'full_transitive').compatible).toBe(true);
  expect(errorOf(() => checkCompatibility('a INT', 'a INT', 'backwards')).message).toContain('Did you mean backward?');
});

test("a contract's zone decides whether local times hold every instant", () => {
  expect(breaks('t TIMESTAMP', 't TIMESTAMP_NTZ')).toEqual([]);
  expect(breaks('t TIMESTAMP', parseContract('schema: t TIMESTAMP_NTZ\ntimeZone: Europe/Paris'))).toEqual([
    'backward type t',
  ]);
});

test("a field dropped from a map's key may merge two keys", () => {
  expect(breaks('m MAP<STRUCT<a: INT, b: INT>, INT>', 'm MAP<STRUCT<a: INT>, INT>')).toEqual(['backward type m']);
});

test('a likely rename is pointed out, never assumed', () => {
  const found = checkCompatibility(
    'userName STRING, cost DOUBLE, gone DATE',
    'user_name STRING NOT NULL, price DOUBLE, other INT',
  );
  expect(found.possibleRenames).toEqual([
    { from: 'userName', to: 'user_name' },
    { from: 'cost', to: 'price' },
  ]);
  expect(found.compatible).toBe(false);
});

describe('the engine agrees', () => {
  const lengths = fc.constantFrom(1, 4, 11, 14, 20, 24, 60);
  const scalars = fc.oneof({ weight: 6, arbitrary: scalarTypes }, lengths.map(varcharOf), lengths.map(charOf));

  /** The type with a change here and there. */
  function evolved(type) {
    if (!isNested(type)) return fc.oneof({ weight: 3, arbitrary: fc.constant(type) }, scalars);
    const fields = childFields(type).map(({ name, dataType, nullable }) =>
      fc
        .tuple(fc.oneof({ weight: 9, arbitrary: evolved(dataType) }, scalars), fc.nat(7))
        .map(([other, dice]) =>
          fieldOf(dice === 3 && type.kind === 'struct' ? `${name}2` : name, other, dice === 4 ? !nullable : nullable),
        ),
    );
    return fc.tuple(...fields).map((drawn) => withChildFields(type, drawn));
  }

  function survives(rows, earlier, next) {
    const source = createDataFrame(rows, earlier);
    try {
      return reconcile(source, next, { onLoss: 'invalid' }).frame.count() === rows.length;
    } catch (error) {
      if (error instanceof SchemacastError && error.problems) return false;
      throw error;
    }
  }

  function agree([earlier, next], seed) {
    const { compatible, breaking } = checkCompatibility(earlier, next);
    if (compatible) expect(survives(fc.sample(rowArbitrary(earlier), { seed, numRuns: 40 }), earlier, next)).toBe(true);
    for (const { row } of breaking) expect(survives([row], earlier, next)).toBe(false);
  }

  test('on pairs of scalars: compatible rows arrive unchanged, and witnesses fail', () => {
    const pairs = fc
      .tuple(fc.oneof({ weight: 20, arbitrary: scalars }, fc.constant(VOID)), scalars)
      .map((types) => types.map((type) => ({ kind: 'struct', fields: [fieldOf('v', type)] })));
    fc.assert(fc.property(pairs, fc.nat(), agree));
  });

  test('on nested schemas', () => {
    fc.assert(
      fc.property(
        structTypes(scalars).chain((schema) => fc.tuple(fc.constant(schema), evolved(schema))),
        fc.nat(),
        agree,
      ),
    );
  });
});
