// Runs the main job on orders.csv, as the command line would. On a fresh clone it installs and builds first.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
process.chdir(root);

function run(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function schemacast(line) {
  console.log(`\n$ schemacast ${line}\n`);
  run(process.execPath, ['dist/cli/main.js', ...line.split(' ')]);
}

run(existsSync('node_modules/typescript') ? 'npm run --silent build' : 'npm ci --no-audit --no-fund', [], {
  shell: true,
});
mkdirSync('examples/out', { recursive: true });

const job = 'examples/orders.csv --schema examples/orders.yaml';
schemacast(`plan ${job}`);
schemacast(`apply ${job} --out examples/out/orders.parquet --rejects examples/out/rejects.jsonl`);
schemacast('show examples/out/orders.parquet');
