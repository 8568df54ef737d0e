import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';
import { spark } from './environment.js';
import { ON_SPARK } from './sql-session.js';

// Spark reads the two formats by different queries, and a key must still be unique across them.
const FILES = {
  'in/a.csv': 'id,qty\n1,-1\n1,2\n2,0\n3,1,extra\n3,x\n1,5\n,1\n,1\n',
  'in/b.jsonl': '{"id": 3, "qty": 1}\n{"id": 1, "qty": 1}\n{"id": 40, "qty": 200}\n',
};
const CONTRACT = {
  schema: 'id BIGINT, qty INT',
  columns: { id: { unique: true }, qty: { min: 0 } },
  checks: { share: 'id / qty < 9', small: { condition: 'qty < 100', maxViolations: 1 } },
  rowCount: { min: 5 },
  unchecked: [{ rule: 'fresh', reason: 'It needs a clock.' }],
};

const records = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .sort()
    .map((line) => JSON.parse(line, (key, value) => (['message', 'hint', 'index'].includes(key) ? undefined : value)));

test('apply --engine spark gives the report, rows and rejects of the embedded engine under rules', () => {
  const box = sandbox({ ...FILES, 'c.json': JSON.stringify(CONTRACT) });
  const common = ['apply', 'in', '--schema', 'c.json', '--json', '--output-format', 'jsonl'];
  const here = box.run([...common, '--out', 'here.jsonl', '--rejects', 'rejects.jsonl']);
  const there = box.run([...common, '--out', 'there', '--rejects', 'rejects', ...ON_SPARK], { env: spark().env });
  expect(there.status, there.stderr).toBe(0);
  expect(JSON.parse(there.stdout)).toEqual(JSON.parse(here.stdout));
  expect(JSON.parse(here.stdout).rules['id.unique'].broken).toBe(2);
  const partsOf = (folder) =>
    readdirSync(box.path(folder))
      .filter((name) => name.startsWith('part-'))
      .map((name) => box.read(`${folder}/${name}`))
      .join('');
  expect(records(partsOf('rejects'))).toEqual(records(box.read('rejects.jsonl')));
  const keysOf = (text) =>
    records(text)
      .map(({ id = null, qty }) => `${id} ${qty}`)
      .sort();
  expect(keysOf(partsOf('there'))).toEqual(keysOf(box.read('here.jsonl')));
});

test('outside rowCount it gives the same error, and no output', () => {
  const box = sandbox({ 'in.csv': 'id\n1\n', 'c.json': JSON.stringify({ schema: 'id INT', rowCount: { min: 2 } }) });
  const common = ['apply', 'in.csv', '--schema', 'c.json', '--out', 'out.parquet', '--json'];
  const there = box.run([...common, ...ON_SPARK], { env: spark().env });
  expect(there.stdout, there.stderr).toBe(box.run(common).stdout);
  expect([there.status, box.list()]).toEqual([1, ['c.json', 'in.csv']]);
});
