import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromSparkType, plan, schemaFrom, schemaTo, simpleString } from '../../../src/index.js';
import { SYSTEMS } from '../../../src/mappings/dtypes/tables.js';
import { arrayOf, fieldOf, mapOf, structOf } from '../../../src/types/nodes.js';
import { storableTypes } from '../../support/arbitraries.js';
import { errorOf } from '../../support/errors.js';

const structs = (names, types) =>
  fc
    .uniqueArray(fc.tuple(names, types), { selector: ([name]) => name, maxLength: 4 })
    .map((fields) => structOf(fields.map(([name, type]) => fieldOf(name, type))));

function schemas(names) {
  const { type } = fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 3 },
      storableTypes,
      tie('type').map((item) => arrayOf(item)),
      fc.tuple(storableTypes, tie('type')).map(([key, value]) => mapOf(key, value)),
      structs(names, tie('type')),
    ),
  }));
  return structs(fc.constantFrom('a', '', '__proto__', 'b "c"'), type);
}

function warningsOf(work) {
  const warnings = [];
  work({ onWarning: (message) => warnings.push(message) });
  return warnings;
}

test('a schema comes back from Arrow as it was', () => {
  const names = fc.string({ unit: fc.constantFrom(...'a :,<>()["\\\n', 'struct', 'int8') });
  fc.assert(
    fc.property(schemas(names), (schema) => {
      expect(simpleString(schemaFrom('arrow', schemaTo('arrow', schema)))).toBe(simpleString(schema));
    }),
  );
});

test('schemaFrom takes what schemaTo gives, and a second trip changes nothing', () => {
  const options = fc.record({ pandasVersion: fc.constantFrom(2, 3), nullableDtypes: fc.boolean() });
  fc.assert(
    fc.property(schemas(fc.string({ unit: 'binary' })), options, (schema, given) => {
      for (const system of SYSTEMS.filter((name) => name !== 'arrow')) {
        const trip = (struct) => schemaFrom(system, schemaTo(system, struct, given), given);
        const once = trip(schema);
        expect(once.fields.map(({ name }) => name)).toEqual(schema.fields.map(({ name }) => name));
        expect(simpleString(trip(once))).toBe(simpleString(once));
      }
    }),
  );
});

test("a schema's Python hints say what their containers hold", () => {
  expect(schemaTo('python', 'a MAP<STRING, ARRAY<DATE>>, b STRUCT<`x"`: INT>')).toEqual({
    a: 'dict[str, list[datetime.date]]',
    b: 'TypedDict("Row", {"x\\"": int})',
  });
});

test('long and decimal come back to R as numeric, and say what that loses', () => {
  const schema = 'id BIGINT, price DECIMAL(15,2), exact DECIMAL(16,2), ids ARRAY<BIGINT>';
  expect(schemaTo('r', schema)).toEqual({ id: 'numeric', price: 'numeric', exact: 'numeric', ids: 'list' });
  expect(warningsOf((options) => schemaTo('r', schema, options))).toEqual([
    'column id: numeric is exact only to 2^53, and R has no long',
    'column exact: numeric keeps 15 significant digits',
    'column ids.element: numeric is exact only to 2^53, and R has no long',
  ]);
});

test('a long loses digits in pandas only if it may be null and its dtype holds no null', () => {
  const warned = (schema, nullableDtypes) =>
    warningsOf((options) => schemaTo('pandas', schema, { ...options, nullableDtypes }));
  expect(warned('id BIGINT')).toEqual(['column id: int64 arrives as float64 if it has a null, exact only to 2^53']);
  expect(warned('id BIGINT NOT NULL')).toEqual([]);
  expect(warned('id BIGINT', true)).toEqual([]);
  expect(warned('ids ARRAY<BIGINT>', true)).toEqual([expect.stringMatching(/^column ids.element: .*2\^53/)]);
});

test('nanoseconds end in 2262', () => {
  const warned = (pandasVersion) =>
    warningsOf((options) => fromSparkType('timestamp', 'pandas', { ...options, pandasVersion }));
  expect(warned(2)).toEqual(['datetime64[ns] (pandas 2) starts in 1677 and ends in 2262']);
  expect(warned(3)).toEqual([]);
});

test('what cannot be given is refused by its path', () => {
  expect(errorOf(() => schemaTo('python', 'a ARRAY<INTERVAL YEAR>'))).toMatchObject({
    code: 'UNSUPPORTED_DATATYPE',
    path: 'a.element',
  });
  expect(errorOf(() => schemaTo('pandas', 'a INT, a STRING')).code).toBe('COLUMN_ALREADY_EXISTS');
  expect(errorOf(() => schemaTo('python', 'a STRUCT<b: INT, b: INT>')).path).toBe('a.b');
});

test('a plan from pandas or R notes the way back, which does not change its grades', () => {
  const source = schemaFrom('pandas', { id: 'Int32', at: 'datetime64[us]', n: 'int8' });
  const { steps } = plan(source, 'id BIGINT, at TIMESTAMP, n INT');
  expect(steps.map(({ grade, notes }) => [grade, ...notes])).toEqual([
    ['exact', 'pandas Int32', 'back in pandas, int64 arrives as float64 if it has a null, exact only to 2^53'],
    ['exact', 'pandas datetime64[us]', 'back in pandas, datetime64[ns] (pandas 2) starts in 1677 and ends in 2262'],
    ['exact', 'pandas int8'],
  ]);
  expect(plan(schemaFrom('r', { id: 'integer' }), 'id BIGINT').steps[0].notes).toEqual([
    'r integer',
    'back in R, numeric is exact only to 2^53, and R has no long',
  ]);
  expect(plan('id INT', 'id BIGINT').steps[0].notes).toBeUndefined();
});
