// Preloaded into the command, to report its peak resident memory and processor time, workers included.
import { writeSync } from 'node:fs';

process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
