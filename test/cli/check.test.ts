import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

const FILES = {
  'in.csv': 'id,<b>|n\n1,1\nx,2\n3,</failure>\n',
  'strict.yaml': 'schema: id INT\nmaxRejects: 5\ncolumns: { id: { onInvalid: fail } }',
};
const TARGET = 'id INT, `<b>|n` INT';
const check = (schema, ...flags) => sandbox(FILES).run(['check', 'in.csv', '--schema', schema, ...flags]);

test('every bad row is counted, and any fails the check', () => {
  const { status, stdout } = check(TARGET, '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { conforms: false, rows: { read: 3, rejected: 2 } }]);
});

test('maxRejects tolerates some, but not in a column that is set to fail', () => {
  expect(check(TARGET, '--max-rejects', '2')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('in.csv conforms'),
  });
  expect(check('strict.yaml').status).toBe(1);
});

test('in markdown and JUnit, markup in names and values stays text', () => {
  expect(check(TARGET, '--format', 'markdown').stdout).toContain(
    '| &lt;b&gt;\\|n | 1 invalid | line 4: "&lt;/failure&gt;" is not an INT.',
  );
  const { stdout } = check(TARGET, '--format', 'junit');
  expect(stdout).toContain('tests="2" failures="2"');
  expect(stdout.match(/<\/failure>/g)).toHaveLength(2);
});

test('a missing column is reported in the format that was asked for', () => {
  const { status, stdout } = check('other INT NOT NULL', '--format', 'junit');
  expect([status, stdout]).toEqual([1, expect.stringContaining('name="other"')]);
});
