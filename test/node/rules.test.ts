import { expect, test } from 'vitest';
import { reconcileFile } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';
import { parseLines } from '../support/fixtures.js';

test('unique keeps the first row of each key, over the files of a folder and whatever the threads', () => {
  const ROWS = 40_000;
  // Most blocks repeat nothing, so that both the guess and its correction are taken.
  const idOf = (row) => (row % 15_000 === 0 ? row / 15_000 : row);
  const lines = Array.from({ length: ROWS }, (_, at) => `${idOf(at + 1)},${at === 1 ? -1 : 1},${'x'.repeat(300)}\n`);
  const box = sandbox({
    'in/a.csv': `id,qty,note\n${lines.join('')}`,
    'in/b.jsonl': '{"id": 39999, "qty": 1}\n{"id": 0, "qty": 1}\n',
    'c.yaml': 'schema: id BIGINT, qty INT\ncolumns: { id: { unique: true }, qty: { min: 0 } }',
  });
  for (const threads of ['1', '3']) {
    const { status, stdout } = box.run([
      'check',
      'in',
      '--schema',
      'c.yaml',
      '--format',
      'json',
      '--threads',
      threads,
      '--rejects',
      `${threads}.jsonl`,
    ]);
    expect([status, JSON.parse(stdout).rules['id.unique'].broken]).toEqual([1, 2]);
    expect(parseLines(box.read(`${threads}.jsonl`)).map(({ row, errors }) => `${row} ${errors[0].rule}`)).toEqual([
      '2 min',
      '15000 unique',
      '1 unique',
    ]);
  }
});

test('a run with too few rows writes nothing', async () => {
  const box = sandbox({ 'in.csv': 'id\n1\n' });
  const options = { out: box.path('out.parquet'), policy: { rowCount: { min: 2 } } };
  await expect(reconcileFile(box.path('in.csv'), 'id INT', options)).rejects.toMatchObject({
    code: 'ROW_COUNT_VIOLATION',
  });
  expect(box.list()).toEqual(['in.csv']);
});

test('a verdict names what was not checked, JUnit skips it, and --strict fails on it', () => {
  const contract = {
    schema: 'id INT',
    checks: { positive: 'id > 0' },
    unchecked: [{ rule: 'known', column: 'id', reason: 'It reads <another> table.' }],
  };
  const box = sandbox({ 'in.csv': 'id\n1\n', 'c.json': JSON.stringify(contract) });
  const check = (...flags) => box.run(['check', 'in.csv', '--schema', 'c.json', ...flags]);
  expect(check()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/conforms; 1 rule not checked[\s\S]*known on id/),
  });
  expect(check('--format', 'junit').stdout).toMatch(
    /tests="3" failures="0" skipped="1"[\s\S]*name="positive"\/>[\s\S]*<skipped message="It reads &lt;another/,
  );
  expect(check('--format', 'junit', '--strict')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('tests="3" failures="1">'),
  });
});
