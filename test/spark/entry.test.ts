import { chmodSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { reconcileOnSpark } from '../../dist/spark/index.js';
import { sandbox } from '../support/command.js';

test("reconcileOnSpark submits the package's driver, with the contract's policy in the query", async () => {
  const box = sandbox({ 'in.csv': 'Number\n1\n' });
  box.write('bin/spark-submit', `#!/bin/sh\nfor each; do cat "$each" >> "${box.path('given')}" 2>/dev/null; done\n`);
  chmodSync(box.path('bin/spark-submit'), 0o755);
  vi.stubEnv('SPARK_HOME', box.folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const contract = {
    schema: 'id INT',
    policy: { nullValues: ['no such number'], columns: { id: { from: 'Number' } } },
  };
  await expect(reconcileOnSpark(box.path('in.csv'), contract, { out: box.path('out') })).rejects.toMatchObject({
    code: 'SPARK_FAILED',
  });
  expect(box.read('given')).toMatch(/pyspark.*no such number/s);
});
