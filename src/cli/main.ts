#!/usr/bin/env node
import { CommanderError } from 'commander';
import { setAudience } from '../errors/advice.js';
import { isStdoutFile, writeWhole } from '../node/standard-output.js';
import { fileError, systemCode } from '../storage/errors.js';
import { program } from './program.js';

if (isStdoutFile()) process.stdout._write = writeWhole;
// A reader that has seen enough, such as `head`, changes no exit code. Any other lost output is a failure.
let lostOutput: unknown;
process.stdout.on('error', (error) => {
  if (systemCode(error) !== 'EPIPE') lostOutput ??= error;
});
process.once('beforeExit', async () => {
  if (!lostOutput || process.exitCode === 2) return;
  const { reportFailure } = await import('./failure.js');
  process.exitCode = reportFailure(fileError(lostOutput, 'write', 'to standard output'), false);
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
