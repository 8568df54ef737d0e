#!/usr/bin/env node
import { CommanderError } from 'commander';
import { setAudience } from '../errors/advice.js';
import { program } from './program.js';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(0);
});
process.stderr.on('error', () => {});
// Past the limit on file size, a write should fail with a message, as it does on a full disk.
process.on('SIGXFSZ', () => {});

setAudience('command');

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = (await import('./failure.js')).reportFailure(error, process.argv.includes('--json'));
}
