import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';
import { parseLines } from '../support/fixtures.js';

const ROWS = 45_000;
const FILLER = 'x'.repeat(60);

// Half the line ends lie within quotes, so many blocks start in the middle of a record.
function record(row) {
  if (row % 10_000 === 0) return `${row},"a\nb",one too many`;
  return `${row % 7000 === 0 ? 'bad' : row},"${FILLER.repeat(2)}\n7,""${FILLER}"""`;
}

test('worker threads give the output, rejects and report of one thread', () => {
  const box = sandbox({ 'in.csv': `id,note\n${Array.from({ length: ROWS }, (_, at) => record(at + 1)).join('\n')}\n` });
  const apply = (...flags) => box.run(['apply', 'in.csv', '--schema', 'id INT, note STRING', '--json', ...flags]);
  const [one, three] = ['1', '3'].map((threads) =>
    apply('--threads', threads, '--out', `${threads}.csv`, '--rejects', `${threads}.jsonl`),
  );
  expect(JSON.parse(three.stdout).rows).toEqual({ read: ROWS, written: ROWS - 10, rejected: 10 });
  expect([three.stdout, box.read('3.jsonl')]).toEqual([one.stdout, box.read('1.jsonl')]);
  expect(readFileSync(box.path('3.csv')).equals(readFileSync(box.path('1.csv')))).toBe(true);
  expect(parseLines(box.read('3.jsonl')).filter(({ row, line }) => line !== 2 * row)).toEqual([]);

  const failed = apply('--threads', '3', '--out', 'never.parquet');
  expect([failed.status, failed.stderr]).toEqual([1, expect.stringContaining('row 7000 (line 14000), column id')]);
});
