import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

const FILES = {
  'old.yaml': 'schema: "id BIGINT, s STRUCT<`<b>|*`: INT>"',
  'new.ddl': 'id INT, s STRUCT<`<b>|*`: BIGINT, note STRING>',
};
const diff = (flags, options) => sandbox(FILES).run(['diff', 'old.yaml', 'new.ddl', ...flags], options);

test('the changes are a tree, and only a required level fails the command', () => {
  const { status, stdout } = diff([], { env: { FORCE_COLOR: '1', NO_COLOR: '1' } });
  expect([status, stdout.split('\n\n')[0]]).toEqual([
    0,
    [
      '~ id       bigint -> int  breaks backward',
      '  s',
      '~   <b>|*  int -> bigint  breaks forward',
      '+   note   added, string',
    ].join('\n'),
  ]);
  expect(diff(['--require', 'backward'], { env: { FORCE_COLOR: '1' } })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('\x1b[31m'),
  });
});

test('JSON holds the witness, and in markdown and JUnit names stay text', () => {
  expect(JSON.parse(diff(['--require', 'backward', '--json']).stdout).breaking).toMatchObject([
    { path: 'id', witness: 2_147_483_648 },
  ]);
  expect(diff(['--format', 'markdown']).stdout).toContain('| s.&lt;b&gt;\\|\\* | int -&gt; bigint | breaks forward |');
  expect(diff(['--require', 'forward', '--format', 'junit']).stdout).toContain('name="s.&lt;b&gt;|*">\n      <failure');
});
