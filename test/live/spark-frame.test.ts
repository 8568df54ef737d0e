import { expect, test } from 'vitest';
import { record } from '../../tools/recorder/run.js';
import { showAnswers, toAnswers } from '../frame/replay.js';
import { parseLines } from '../support/fixtures.js';
import { seed } from '../support/seed.js';
import { schemaAnswers } from '../types/replay.js';

// The recorder keeps seed 1 for the fixtures.
const args = ['--seed', String(seed + 1)];

function expectAgreement(text, answers) {
  const pairs = parseLines(text).map(answers);
  expect(pairs.length).toBeGreaterThanOrEqual(50);
  for (const [ours, theirs] of pairs) expect.soft(ours).toEqual(theirs);
}

test(`newly drawn DDL and frames are read, printed and shown as Spark does it (seed ${seed})`, () => {
  const { schemas, show } = record({ script: 'record_schemas.py', args });
  expectAgreement(schemas, schemaAnswers);
  expectAgreement(show, showAnswers);
});

test(`newly drawn calls of to give Spark's rows or its error (seed ${seed})`, () => {
  expectAgreement(record({ script: 'record_to.py', args }).to, toAnswers);
});
