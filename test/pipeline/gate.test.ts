import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkCompatibility } from '../../src/index.js';
import { nodeHost } from '../../src/node/host.js';
import { passes, runGate } from '../../src/pipeline/gate/gate.js';
import { DIFF_PRINTERS } from '../../src/reports/diff.js';
import { TABLES_PRINTERS } from '../../src/reports/diff-tables.js';
import { sandbox } from '../support/command.js';

function gate(files, paths, options) {
  const box = sandbox(files);
  const sides = paths.map((label) => ({ source: box.path(label), label, host: nodeHost }));
  return runGate([sides], { level: 'backward', isRequired: true, renames: {}, ...options });
}
const outline = ({ tables }, level = 'backward') =>
  tables.map((table) => `${table.name} ${table.status} ${passes(table, level)}`);

describe('additive', () => {
  test.each([
    ['a INT, b FLOAT, c DECIMAL(5,2), d VARCHAR(2)', 'a BIGINT, b DOUBLE, c DECIMAL(9,3), d STRING, e DATE', []],
    ['a INT, s STRUCT<b: INT, c: INT>', 's STRUCT<b: INT>', ['s.c', 'a']],
    ['a INT, b INT, c TIMESTAMP, d CHAR(2)', 'a STRING, b DOUBLE, c TIMESTAMP_NTZ, d CHAR(3)', ['a', 'b', 'c', 'd']],
    ['a BIGINT, b INT', 'a INT, B INT, c INT NOT NULL', ['a', 'c', 'B']],
  ])('from %s to %s breaks at %j', (earlier, next, paths) => {
    expect(
      checkCompatibility(earlier, next, 'additive')
        .breaking.map(({ path }) => path)
        .sort(),
    ).toEqual(paths.sort());
  });

  test('a NOT NULL column may be added with a default, and a break has a row', () => {
    expect(
      checkCompatibility(
        'a INT',
        { schema: 'a INT, b INT NOT NULL', policy: { columns: { b: { default: 0 } } } },
        'additive',
      ).compatible,
    ).toBe(true);
    expect(checkCompatibility('a INT NOT NULL, b INT', 'b INT', 'additive').breaking[0].row).toHaveProperty(
      'a',
      expect.any(Number),
    );
  });
});

const model = (name, type) => `models:\n  - name: ${name}\n    columns: [{ name: id, data_type: ${type} }]\n`;

test('each table of a folder is reported, wherever its file has moved and whatever dialect it is in now', async () => {
  const found = await gate(
    {
      'old/a.yml': model('moved', 'bigint'),
      'old/gone.ddl': 'id INT',
      'old/orders.ddl': 'id BIGINT',
      'old/ruled.yaml': 'schema: id INT',
      'old/x.proto': 'message X {}',
      'new/b/c.yml': model('moved', 'bigint'),
      'new/b/moved.sql': '-- A model\nselect * from {{ ref("x") }}',
      'new/fresh.avsc': '{"type": "record", "name": "Fresh", "fields": [{"name": "id", "type": "int"}]}',
      'new/orders.json': '[{"name": "id", "type": "DATE"}]',
      'new/README.md': 'class A:\n  a: int',
      'new/ruled.yaml': 'schema: id INT\ncolumns: { id: { min: 0 } }',
      'new/typo.yaml': 'schema: id INTT',
      'new/x.proto': 'message X {}',
    },
    ['old', 'new'],
  );
  expect(outline(found)).toEqual([
    'moved unchanged true',
    'gone removed false',
    'orders changed false',
    'ruled changed false',
    'x unreadable true',
    'Fresh added true',
    'typo unreadable false',
  ]);
  expect(found.passedOver).toEqual(['README.md', 'b/moved.sql']);
  const report = { ...found, level: 'backward', compatible: false, isRequired: true, hasSteps: false };
  expect(TABLES_PRINTERS.markdown(report)).toEqual(
    expect.arrayContaining(['| gone | removed | breaks |', '| id | rule changed | breaks backward |']),
  );
  expect(TABLES_PRINTERS.junit(report)[1]).toContain('failures="4"');
});

test('a renamed column keeps its values and its rules, but breaks queries', async () => {
  const contract = (name, type) =>
    `schema: ${name} ${type} NOT NULL\ncolumns: { ${name}: { min: 1 } }\nchecks: { odd: ${name} % 2 = 1 }`;
  const files = {
    'a.yaml': contract('cost', 'INT'),
    'b.yaml': contract('price', 'INT'),
    'c.yaml': contract('price', 'TINYINT'),
  };
  const compare = async (next, options) =>
    (await gate(files, ['a.yaml', next], { renames: { cost: 'price' }, ...options })).single;
  expect(await compare('b.yaml', { level: 'full' })).toMatchObject({ compatible: true, changes: [{ kind: 'name' }] });
  expect((await compare('b.yaml', { level: 'additive' })).breaking).toMatchObject([{ kind: 'name', path: 'price' }]);
  expect((await compare('c.yaml')).breaking).toContainEqual(expect.objectContaining({ kind: 'type', path: 'price' }));
  await expect(compare('b.yaml', { renames: { cots: 'price' } })).rejects.toThrow('Did you mean cost?');
});

test('among several tables a rename may name its table, or be a table', async () => {
  const files = {
    'old/a.ddl': 'x INT NOT NULL',
    'old/b.ddl': 'x INT',
    'new/a.ddl': 'y INT NOT NULL',
    'new/c.ddl': 'x INT',
  };
  expect(outline(await gate(files, ['old', 'new'], { renames: { 'a.x': 'y', b: 'c' } }))).toEqual([
    'a changed true',
    'c changed true',
  ]);
  await expect(gate(files, ['old', 'new'], { renames: { 'a.z': 'y' } })).rejects.toThrow('Cannot rename a.z');
});

test('with several versions, markdown shows the step that breaks', async () => {
  const files = { 'v1.ddl': 'a BIGINT', 'v2.ddl': 'a INT', 'v3.ddl': 'a INT, b INT' };
  const { single } = await gate(files, Object.keys(files), { level: 'backward_transitive' });
  const lines = DIFF_PRINTERS.markdown({ ...single, isRequired: true, hasSteps: true }).filter((line) =>
    /^#|^\| [ab] /.test(line),
  );
  expect(lines).toEqual([
    '#### From v1.ddl to v2.ddl, which breaks',
    '| a | bigint -&gt; int | breaks backward |',
    '#### From v2.ddl to v3.ddl',
    '| b | added, int |  |',
  ]);
});

test('a rule that is not checked may not change, however far into its text', async () => {
  const odcs = (limit) =>
    JSON.stringify({
      apiVersion: 'v3.1.0',
      schema: [
        {
          name: 't',
          properties: [{ name: 'a', logicalType: 'date' }],
          quality: [{ name: 'q', type: 'sql', query: `SELECT ${'1 + '.repeat(40)}${limit}` }],
        },
      ],
    });
  const isCompatible = async (limit) =>
    (await gate({ 'a.json': odcs(1), 'b.json': odcs(limit) }, ['a.json', 'b.json'])).single.compatible;
  expect([await isCompatible(1), await isCompatible(2)]).toEqual([true, false]);
});

test.each([
  ['txt', 'message schema {\n  optional int32 a;\n}\n'],
  ['txt', 'Column|Type\nid|integer\n'],
  ['json', '{"id": "int"}'],
])('a .%s file that is no known schema, and hardly data, gets no verdict', async (extension, text) => {
  const name = `a.${extension}`;
  await expect(gate({ [name]: text }, [name, name])).rejects.toThrow('no verdict');
  expect((await gate({ [name]: text }, [name, name], { schemaFormat: 'data' })).single.compatible).toBe(true);
});

test('--base compares paths with a commit, from any folder of the repository', () => {
  const box = sandbox({ 'team/contracts/a.ddl': 'id BIGINT', 'team/contracts/b.ddl': 'id INT' });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=ci', '-c', 'user.email=ci@example.invalid', ...args], {
      cwd: box.folder,
      stdio: 'ignore',
    });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Add']]) git(...args);
  box.write('team/contracts/a.ddl', 'id INT');
  box.write('team/contracts/c.ddl', 'id INT');
  rmSync(box.path('team/contracts/b.ddl'));
  const diff = (ref) =>
    box.run(['diff', 'contracts', '--base', ref, '--require', 'additive', '--json'], { cwd: box.path('team') });
  const { status, stdout } = diff('HEAD');
  expect([status, JSON.parse(stdout).tables.map((table) => table.status)]).toEqual([
    1,
    ['changed', 'removed', 'added'],
  ]);
  expect(diff('origin/main')).toMatchObject({ status: 2, stderr: expect.stringContaining('fetch it first') });
}, 60_000);
