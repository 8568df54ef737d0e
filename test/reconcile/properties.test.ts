import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canCast } from '../../src/casts/matrix.js';
import { sliceRows } from '../../src/columns/gather.js';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import { execute, plan, reconcile } from '../../src/index.js';
import { childFields, withChildFields } from '../../src/types/children.js';
import { fieldOf, STRING } from '../../src/types/nodes.js';
import { isNested } from '../../src/types/traits.js';
import { batches, scalarTypes } from '../support/arbitraries.js';
import { recordedOf } from '../support/recorded-cells.js';

/** Types of the same shape as `type`, with other scalars and nullability. */
function relatives(type) {
  if (!isNested(type))
    return fc.oneof(fc.constant(type), scalarTypes).map((other) => (canCast(type, other, 'ansi') ? other : STRING));
  const fields = childFields(type).map(({ name, dataType }) =>
    fc.tuple(relatives(dataType), fc.nat(4)).map(([other, chance]) => fieldOf(name, other, chance > 0)),
  );
  return fc.tuple(...fields).map((drawn) => withChildFields(type, drawn));
}

const policies = fc.record({
  onInvalid: fc.constantFrom('reject', 'null'),
  onLoss: fc.constantFrom('warn', 'invalid'),
  timeZone: fc.constantFrom('UTC', 'America/New_York'),
});
const jobs = batches().chain((batch) => fc.tuple(fc.constant(batch), relatives(batch.type), policies));
const run = (parts, target, policy) => reconcile(frameOf(parts[0].type, parts), target, policy);
const cellsOf = ({ frame }) => batchesOf(frame).flatMap(recordedOf);

test('every row is written or rejected, and each reject says why', () => {
  fc.assert(
    fc.property(jobs, ([batch, target, policy]) => {
      const { frame, rejects, report } = run([batch], target, policy);
      expect(report.rows).toEqual({ read: batch.length, written: frame.count(), rejected: rejects.length });
      expect(frame.count() + rejects.length).toBe(batch.length);
      expect(rejects.filter(({ errors }) => errors.length === 0)).toEqual([]);
      expect(frame.schema).toEqual(target);
    }),
  );
});

test('reconciling again changes nothing', () => {
  fc.assert(
    fc.property(jobs, ([batch, target, policy]) => {
      const once = run([batch], target, policy);
      const twice = reconcile(once.frame.toArrow(), target, { onLoss: 'invalid' });
      expect(cellsOf(twice)).toEqual(cellsOf(once));
    }),
  );
});

test('cutting the data into batches changes nothing', () => {
  fc.assert(
    fc.property(jobs, fc.nat(20), ([batch, target, policy], at) => {
      const cut = Math.min(at, batch.length);
      const [whole, halves] = [[batch], [sliceRows(batch, 0, cut), sliceRows(batch, cut, batch.length)]].map((parts) =>
        run(parts, target, policy),
      );
      expect([cellsOf(halves), halves.rejects, halves.report]).toEqual([cellsOf(whole), whole.rejects, whole.report]);
    }),
  );
});

test('a stored plan does what reconcile does, and its grades are true', () => {
  fc.assert(
    fc.property(jobs, ([batch, target, policy]) => {
      const stored = JSON.parse(JSON.stringify(plan(batch.type, target, { ...policy, onLoss: 'warn' })));
      const outcome = execute(stored, frameOf(batch.type, [batch]));
      expect(cellsOf(outcome)).toEqual(cellsOf(run([batch], target, stored.policy)));
      for (const { path, grade } of stored.steps) {
        const { invalid, lost } = outcome.report.columns[path];
        if (grade === 'exact') expect([path, invalid]).toEqual([path, 0]);
        if (grade !== 'lossy') expect([path, lost]).toEqual([path, 0]);
      }
    }),
  );
});
