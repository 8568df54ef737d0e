import { expect, test } from 'vitest';
import { program } from '../../src/cli/program.js';
import { sandbox } from '../support/command.js';

function helpOf(command) {
  let text = '';
  command.configureOutput({ writeOut: (part) => (text += part), getOutHelpWidth: () => 120 }).outputHelp();
  return text;
}

test.each(program().commands.map((command) => [command.name(), command]))(
  'the help of %s is short, and names every flag',
  (_, command) => {
    const help = helpOf(command);
    expect(help.split('\n').length).toBeLessThan(80);
    const words = help.match(/--[\w-]+/g);
    expect(command.options.map(({ long }) => long).filter((long) => !words.includes(long))).toEqual([]);
  },
);

test('a flag that the help does not describe still works', () => {
  const box = sandbox({ 'in.csv': 'id\n1\nTotal\n' });
  expect(box.run(['check', '--help']).stdout).not.toContain('--skip-footer <count>');
  expect(box.run(['check', 'in.csv', '--schema', 'id INT', '--skip-footer', '1']).status).toBe(0);
});
