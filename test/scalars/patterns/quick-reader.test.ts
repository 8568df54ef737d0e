import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PatternReader } from '../../../src/scalars/patterns/pattern-reader.js';
import { quickReaderOf } from '../../../src/scalars/patterns/quick-reader.js';
import { stepsOf } from '../../../src/scalars/patterns/steps.js';
import { tokensOf } from '../../../src/scalars/patterns/tokens.js';
import { Moment } from '../../../src/scalars/time/moment.js';
import { everydayPatterns, textsFor } from '../../support/time-texts.js';

const stepsFor = (pattern) => stepsOf(tokensOf(pattern, false));

function momentOf(reader, text) {
  const moment = new Moment();
  // Digits on both sides show up a reader that strays from its range.
  const bytes = new TextEncoder().encode(`1${text}11`);
  return reader.read(bytes, 1, bytes.length - 2, moment) ? moment : null;
}

test.each([
  ['dd/MM/yyyy', '27/10/2020'],
  ['yyyyMMddHHmm', '202010270102'],
  ['M/d/yy h:mm a', '1/27/20 1:02 pm'],
  ['dd MMM yyyy', '27 OCT 2020'],
  ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", '2020-10-27T01:02:03.5+01:00'],
])('%s takes the fast path', (pattern, text) => {
  expect(momentOf(quickReaderOf(stepsFor(pattern)), text)).not.toBeNull();
});

test('whatever the fast path reads, the general reader reads alike', () => {
  const cases = everydayPatterns.chain((pattern) =>
    fc.tuple(fc.constant(pattern), fc.array(textsFor(pattern), { minLength: 10 })),
  );
  let compared = 0;
  fc.assert(
    fc.property(cases, ([pattern, texts]) => {
      const steps = stepsFor(pattern);
      const [quick, general] = [quickReaderOf(steps), new PatternReader(steps)];
      for (const text of quick ? texts : []) {
        const moment = momentOf(quick, text);
        if (moment === null) continue;
        compared++;
        expect(moment).toEqual(momentOf(general, text));
      }
    }),
  );
  expect(compared).toBeGreaterThan(50);
});
