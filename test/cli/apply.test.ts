import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { bin, sandbox } from '../support/command.js';

const FILES = { 'in.csv': 'id,price\n1,1.005\nx\x1b[2J,2\n' };
const apply = (...flags) => ['apply', 'in.csv', '--schema', 'id INT, price DECIMAL(5,2)', ...flags];
const MANY = `id\n${'1234567\n'.repeat(300_000)}`;

test('the summary gives the totals and the worst columns, with control characters escaped', () => {
  const { status, stdout } = sandbox(FILES).run(apply('--out', 'out.csv', '--rejects', 'r.jsonl'));
  expect([status, stdout]).toEqual([
    0,
    `2 rows read, 1 written, 1 rejected
Output:  out.csv
Rejects: r.jsonl

id: 1 invalid
  line 3: "x\\u001b[2J" is not an INT.
price: 1 rounded or cut
  line 2: "1.005" became 1.01 as a DECIMAL(5,2).
`,
  ]);
});

test('from stdin to stdout, words for people go to stderr', () => {
  const { stdout, stderr } = sandbox().run(['apply', '-', '--schema', 'id INT', '--out', '-'], { input: 'id\n1\n' });
  expect([stdout, stderr]).toEqual(['{"id":1}\n', '1 row read, 1 written, 0 rejected\n']);
});

test.each([
  [1, apply('--out', 'out.csv'), 'row 2 (line 3), column id'],
  [1, ['apply', 'in.csv', '--schema', 'prise INT NOT NULL', '--out', 'out.csv'], 'Did you mean price?'],
  [2, ['apply', 'in.csv', '--schema', 'id INTEGR', '--out', 'out.csv'], 'INTEGER'],
  [2, ['apply', 'gone.csv', '--schema', 'id INT', '--out', 'out.csv'], 'no such file'],
  [2, apply('--out', 'out.dat'), 'Cannot tell the format'],
  [2, apply('--out', 'out.xlsx'), 'can be read, but not written'],
  [2, apply('--out', 'out.csv', '--on-invalid', 'skip'), 'fail, reject, null'],
])('exit %i for %j, with no output and no stack trace', (code, args, message) => {
  const box = sandbox(FILES);
  const { status, stderr } = box.run(args);
  expect([status, stderr, box.list()]).toEqual([code, expect.stringContaining(message), ['in.csv']]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a write that fails half way leaves the earlier output', () => {
  const box = sandbox({ 'in.csv': MANY, 'out.csv': 'earlier' });
  const limited = `ulimit -f 100; exec "${process.execPath}" "${bin}" apply in.csv --schema id:int --out out.csv`;
  const { status, stderr } = spawnSync('sh', ['-c', limited], { cwd: box.folder, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('Cannot write out.csv')]);
  expect([box.list(), box.read('out.csv')]).toEqual([['in.csv', 'out.csv'], 'earlier']);
});

test('Ctrl-C clears the temporary files', async () => {
  const box = sandbox();
  const child = spawn(
    process.execPath,
    [bin, 'apply', '-', '--schema', 'id INT', '--out', 'out.csv', '--rejects', 'r.jsonl'],
    { cwd: box.folder },
  );
  child.stdin.on('error', () => {}).write(MANY);
  await vi.waitFor(() => expect(box.list()).toHaveLength(2), 30_000);
  child.kill('SIGINT');
  expect([await once(child, 'exit'), box.list()]).toEqual([[null, 'SIGINT'], []]);
});

test('a closed pipe ends quietly', async () => {
  const box = sandbox({ 'in.csv': MANY });
  const child = spawn(
    process.execPath,
    [bin, 'apply', 'in.csv', '--schema', 'id INT', '--out', '-', '--rejects', 'r.jsonl'],
    { cwd: box.folder },
  );
  const stderr = child.stderr.toArray();
  child.stdout.once('data', () => child.stdout.destroy());
  expect([await once(child, 'exit'), await stderr, box.list()]).toEqual([[0, null], [], ['in.csv']]);
});
