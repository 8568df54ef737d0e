import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { parseLines } from '../support/fixtures.js';
import { seed } from '../support/seed.js';
import { differences } from '../support/time-answers.js';
import { spark } from './environment.js';
import { sqlOf, timeQuestions } from './time-questions.js';

const RELAY = `
import json, sys
from oracle import Oracle

oracle = Oracle()
for line in sys.stdin:
    print(json.dumps(oracle.ask(*json.loads(line))))
`;

const groups = Object.entries(timeQuestions(seed)).map(([name, draw]) => [name, draw()]);
const answers = new Map();

beforeAll(() => {
  const { python, env } = spark();
  const questions = groups.flatMap(([, drawn]) => drawn);
  const requests = questions.map((each) =>
    JSON.stringify([each.from, sqlOf(each), each.inputs, each.ansi, each.timeZone]),
  );
  const output = execFileSync(python, ['-X', 'utf8', '-c', RELAY], {
    cwd: fileURLToPath(new URL('../../tools/recorder', import.meta.url)),
    env,
    input: requests.join('\n'),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: 'pipe',
  });
  for (const [i, answer] of parseLines(output).entries()) answers.set(questions[i], answer);
});

test.each(groups)(`%s (seed ${seed})`, (_, questions) => {
  expect(questions.flatMap((question) => differences(question, answers.get(question))).slice(0, 20)).toEqual([]);
});
