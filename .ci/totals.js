// Adds up the steps of .ci/run. A step counts as its tests where it has any, and otherwise as one check.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.argv[2];
let [passed, failed] = [0, 0];

for (const line of readFileSync(join(folder, 'steps'), 'utf8').trim().split('\n')) {
  const [name, status] = line.split(' ');
  const results = join(folder, `${name}.json`);
  const { numPassedTests = Number(status === '0'), numFailedTests = 0 } = existsSync(results)
    ? JSON.parse(readFileSync(results, 'utf8'))
    : {};
  passed += numPassedTests;
  failed += Math.max(numFailedTests, Number(status !== '0'));
}

console.log(`${passed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
