import { expect, test } from 'vitest';
import { execute, plan, toSparkJson, toSparkSql } from '../../src/index.js';
import { errorOf } from '../support/errors.js';

const stored = (source, target) => JSON.parse(JSON.stringify(plan(source, target)));

test.each([
  ['its target', (edited) => Object.assign(edited, { target: toSparkJson('a BOOLEAN') }), 'the target "bigint"'],
  ['its source', (edited) => Object.assign(edited, { source: toSparkJson('a SMALLINT') }), 'the source "int"'],
  ['NOT NULL', (edited) => Object.assign(edited, { target: toSparkJson('a BIGINT NOT NULL') }), 'bigint not null'],
  ['a grade', ({ steps }) => Object.assign(steps[0], { grade: 'lossy' }), 'the grade "lossy"'],
  [
    'its policy',
    ({ policy }) => Object.assign(policy, { columns: { a: { from: 'a' } }, extra: 'rescue' }),
    'is missing',
  ],
  ['a step too many', ({ steps }) => steps.push({ ...steps[0], path: 'b' }), 'step for b does not follow'],
])('a stored plan whose steps misstate %s is refused on both engines', (_, edit, words) => {
  const edited = stored('a INT', 'a BIGINT');
  edit(edited);
  for (const run of [() => execute(edited, [{ a: 5 }]), () => toSparkSql(edited)])
    expect(errorOf(run)).toMatchObject({ code: 'INVALID_PLAN', message: expect.stringContaining(words) });
});

test('a plan that graded a wide decimal exact as a timestamp, as the first release did, still runs', () => {
  const gradedExact = (type) => {
    const edited = stored(`s STRUCT<a: ${type}>`, 's STRUCT<a: TIMESTAMP>');
    for (const step of edited.steps) step.grade = 'exact';
    return () => execute(edited, [{ s: { a: 0 } }]).frame.collect();
  };
  expect(gradedExact('DECIMAL(12,0)')()).toEqual([{ s: { a: '1970-01-01T00:00:00Z' } }]);
  expect(errorOf(gradedExact('DECIMAL(13,0)')).code).toBe('INVALID_PLAN');
});

test('so does one with exact casts, which still allow the pair', () => {
  const old = JSON.parse(JSON.stringify(plan('a DECIMAL(11,0)', 'a TIMESTAMP', { casts: 'exact' })));
  old.steps[0].grade = 'exact';
  expect(execute(old, [{ a: 0 }]).frame.count()).toBe(1);
  expect(errorOf(() => plan('a DECIMAL(13,0)', 'a TIMESTAMP', { casts: 'exact' })).code).toBe('DATATYPE_MISMATCH');
});

test('so does one with legacy casts, on Spark too', () => {
  const old = JSON.parse(JSON.stringify(plan('a DECIMAL(18,6)', 'a TIMESTAMP', { casts: 'legacy' })));
  old.steps[0].grade = 'exact';
  expect(execute(old, [{ a: 0 }]).frame.count()).toBe(1);
  expect(toSparkSql(old).accepted).toContain('AS TIMESTAMP');
});

test("a `from` that repeats an item's own name is accepted, as it was in the first release", () => {
  const made = plan('a ARRAY<INT>', 'a ARRAY<BIGINT>', { columns: { 'a.element': { from: 'element' } } });
  expect(execute(JSON.parse(JSON.stringify(made)), [{ a: [1] }]).frame.collect()).toEqual([{ a: [1n] }]);
});
