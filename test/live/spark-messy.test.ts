import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';
import { spark } from './environment.js';
import { ON_SPARK } from './sql-session.js';

// Spark reads a file by lines, or whole where a record may span them. Parts that are alike share one query.
const JOINED =
  'Title\nname;n;day;\n# "note\n="007";250;25/03/2024 ; \n;;;\n\ufeffname;n;day;\n\ufeff="012";3.000;26/03/2024 ;\n';
const FILES = {
  'in/a.csv': `${JOINED}Total;3\n\n`,
  'in/b.csv': `${JOINED}"two\n# lines";7;27/03/2024 ;\nTotal;3\x1a`,
  'in/c.csv': 'name  n    day\r\na    (12)  "Tue, 05 Mar 2024"  \r\n b   (30)  "Wed, 06 Mar 2024"\r\nTotal\r\n',
  'in/d.jsonl': '{"name": NaN, "n": 1.000}\n{"name": "NaN", "n": "5"}\n',
};
const CONTRACT = {
  schema: 'name STRING, n INT, day DATE',
  nanAsNull: true,
  read: { comment: '#', skipFooter: 1, blankRows: 'skip' },
};

const records = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line, (key, value) => (['message', 'hint', 'index'].includes(key) ? undefined : value)))
    .map((record) => JSON.stringify(record))
    .sort();

test('apply --engine spark gives the report, rows and rejects of the embedded engine for messy files', () => {
  const box = sandbox({ ...FILES, 'c.json': JSON.stringify(CONTRACT) });
  const common = ['apply', 'in', '--schema', 'c.json', '--json', '--output-format', 'jsonl'];
  const here = box.run([...common, '--out', 'here.jsonl', '--rejects', 'rejects.jsonl']);
  expect(JSON.parse(here.stdout)).toMatchObject({
    rows: { written: 7, rejected: 4 },
    skipped: { above: 2, footer: 3, comments: 2, blankRows: 2 },
  });
  const there = box.run([...common, '--out', 'there', '--rejects', 'rejects', ...ON_SPARK], { env: spark().env });
  expect(there.status, there.stderr).toBe(0);
  expect(JSON.parse(there.stdout)).toEqual(JSON.parse(here.stdout));
  const partsOf = (folder) =>
    readdirSync(box.path(folder))
      .filter((name) => name.startsWith('part-'))
      .map((name) => box.read(`${folder}/${name}`))
      .join('');
  expect(records(partsOf('rejects'))).toEqual(records(box.read('rejects.jsonl')));
  expect(records(partsOf('there'))).toEqual(records(box.read('here.jsonl')));
});

test("a database dump's escapes are refused by name", () => {
  const box = sandbox({ 'in.tsv': 'a\tb\n1\t\\N\n' });
  const reading = ['--quote', '', '--escape', '\\'];
  const there = box.run(['apply', 'in.tsv', '-s', 'a INT', '-o', 'there', ...reading, ...ON_SPARK], {
    env: spark().env,
  });
  expect(there.stderr).toContain('escapes of a database dump');
});
