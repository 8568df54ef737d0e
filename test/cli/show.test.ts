import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

test('a column whose case differs between parts shows the values of both', () => {
  const { stdout } = sandbox({ 'd/1.csv': 'Note\nfirst\n', 'd/2.csv': 'note\nsecond\n' }).run(['show', 'd']);
  expect(stdout).toContain('| first|\n|second|');
});
