// What rules add to CSV to Parquet, and the same job in pandera on Polars.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COLUMNS, inWorkshop, schemaOf } from './files.js';
import { median, race } from './report.js';

const ROWS = 2_000_000;
const STATES = ['open', 'paid', 'shipped', 'returned', 'void'];
const WITH_STATE = [
  ...COLUMNS,
  ['state', 'STRING', 'VARCHAR', `${JSON.stringify(STATES).replaceAll('"', "'")}[1 + (h % 5)::INT]`],
];
const RULES = {
  id: { min: 0, max: 2_000_000_000 },
  price: { min: 0, max: 1_000_000 },
  weight: { min: 0, max: 1_000_000 },
  state: { in: STATES },
  account: { unique: true },
};

const python = process.env.BENCH_PYTHON ?? 'python3';
const peerScript = fileURLToPath(new URL('./rules_pandera.py', import.meta.url));

export const measureRules = () =>
  inWorkshop(async ({ path, generate, apply }) => {
    await generate('in.csv', ROWS, WITH_STATE);
    const contract = (name, schema, columns) => {
      writeFileSync(path(name), JSON.stringify({ schema, columns }));
      return name;
    };
    const contracts = [
      contract('plain.json', schemaOf(WITH_STATE), {}),
      contract('ruled.json', schemaOf(WITH_STATE), RULES),
    ];
    const spent = contracts.map(() => []);
    const works = contracts.map((name, at) => () => {
      const { rows, processorMs } = apply('in.csv', name, '--out', 'ours.parquet');
      assert.equal(rows.written, ROWS);
      spent[at].push(processorMs);
    });
    const hasPandera = spawnSync(python, ['-c', 'import pandera.polars']).status === 0;
    if (!hasPandera)
      console.log(`\n${python} has no pandera[polars], so that row is left out. BENCH_PYTHON names another.`);
    const pandera = () => {
      const parameters = [peerScript, path('in.csv'), path('peer.parquet'), JSON.stringify(RULES)];
      const { stdout, stderr } = spawnSync(python, parameters, { encoding: 'utf8' });
      assert.equal(Number(stdout), ROWS, stderr);
    };
    const [plain, ruled, peer] = await race([...works, ...(hasPandera ? [pandera] : [])], 7);

    await generate('keys.csv', 10_000_000, [['id', 'BIGINT', 'BIGINT', 'i * 7919']], false);
    const [without, withKeys] = [{}, { id: { unique: true } }].map(
      (columns) => apply('keys.csv', contract('keys.json', 'id BIGINT', columns), '--out', 'keys.parquet').megabytes,
    );
    return [
      { name: 'Beside no rules, ms', ours: ruled, peer: plain },
      { name: 'Beside no rules, ms of processor time', ours: median(spent[1]), peer: median(spent[0]) },
      ...(hasPandera ? [{ name: 'Beside pandera on Polars, ms', ours: ruled, peer }] : []),
      { name: '10 million BIGINT keys beside no rules, peak MB', ours: withKeys, peer: without },
    ];
  });
