import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../../src/scalars/bytes.js';
import { dateLayoutOf } from '../../../src/scalars/patterns/date-layout.js';
import { PatternReader } from '../../../src/scalars/patterns/pattern-reader.js';
import { stepsOf } from '../../../src/scalars/patterns/steps.js';
import { tokensOf } from '../../../src/scalars/patterns/tokens.js';
import { NOT_CANONICAL } from '../../../src/scalars/time/canonical-datetime.js';
import { Moment } from '../../../src/scalars/time/moment.js';
import { textsFor } from '../../support/time-texts.js';

const stepsFor = (pattern) => stepsOf(tokensOf(pattern, false));

test.each(['d/M/yyyy', 'dd/MM', 'yyyy-MM-dd HH', 'yyyy-MM-dd dd', 'yyyy-MM[-dd]', 'yyyy-MM-dd G', "yyyy'y'MM-dd"])(
  '%s has no fixed layout',
  (pattern) => expect(dateLayoutOf(stepsFor(pattern))).toBeNull(),
);

test('whatever a layout reads, the general reader reads alike', () => {
  const separators = fc.constantFrom('', '', '/', '-', '.', ' ', ', ', '+');
  const patterns = fc
    .tuple(fc.constantFrom('yy', 'yyyy'), fc.constantFrom('MM', 'MMM', 'MMMM', 'LL'))
    .chain(([year, month]) =>
      fc.tuple(fc.shuffledSubarray([year, month, 'dd'], { minLength: 3 }), separators, separators),
    )
    .map(([[first, second, third], one, other]) => first + one + second + other + third);
  const cases = patterns.chain((pattern) =>
    fc.tuple(fc.constant(pattern), fc.array(textsFor(pattern), { minLength: 10 })),
  );
  let compared = 0;
  fc.assert(
    fc.property(cases, ([pattern, texts]) => {
      const [layout, general] = [dateLayoutOf(stepsFor(pattern)), new PatternReader(stepsFor(pattern))];
      for (const text of texts) {
        // Digits on both sides show up a reader that strays from its range.
        const bytes = new TextEncoder().encode(`11${text}11`);
        const days = layout.read(bytes, viewOf(bytes), 2, bytes.length - 2);
        if (days === NOT_CANONICAL) continue;
        compared++;
        const [laidOut, read] = [new Moment(), new Moment()];
        laidOut.setMidnight(days);
        expect([general.read(bytes, 2, bytes.length - 2, read), read]).toEqual([true, laidOut]);
      }
    }),
  );
  expect(compared).toBeGreaterThan(50);
});
