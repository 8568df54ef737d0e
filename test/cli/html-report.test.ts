import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

const FILES = { 'in.csv': 'id,price\n1,1.25\n2,\nx,3\n4,4\n' };
const APPLY = ['apply', 'in.csv', '--schema', 'id INT, price DECIMAL(4,1)', '--out', 'out.csv'];

test('--report counts each column, and changes no row', () => {
  const box = sandbox(FILES);
  expect(box.run([...APPLY, '--rejects', 'bad.jsonl', '--report', 'run.html']).status).toBe(0);
  expect(box.read('out.csv')).toBe('id,price\n1,1.3\n2,\n4,4.0\n');
  const page = box.read('run.html');
  for (const words of ['in.csv: 1 row rejected', '3 clean, 1 invalid', '1 clean, 1 changed, 1 null'])
    expect(page).toContain(words);
});

test('a run that stops still stops, and its page says why', () => {
  const box = sandbox(FILES);
  expect(box.run([...APPLY, '--report', 'run.html']).status).toBe(1);
  expect(box.list()).toEqual(['in.csv', 'run.html']);
  expect(box.read('run.html')).toMatch(/in.csv does not conform.*line 4/);
});

test.each([
  [['--report', 'in.csv'], 'ends in .html'],
  [['--report', 'no/such/run.html'], 'no/such'],
  [['--report', 'run.html', '--engine', 'spark'], 'keeps on its cluster'],
])('%j is refused before anything is written', (flags, words) => {
  const box = sandbox(FILES);
  const { status, stderr } = box.run([...APPLY, '--on-invalid', 'null', ...flags]);
  expect([status, box.list()]).toEqual([2, ['in.csv']]);
  expect(stderr).toContain(words);
});

test('check prints a page for columns that cannot be planned', () => {
  const { status, stdout } = sandbox(FILES).run([
    'check',
    'in.csv',
    '--schema',
    'id INT, k INT NOT NULL',
    '--format',
    'html',
  ]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^<!doctype html>.*does not conform.*column k/s);
});
