// Loaded before the command, this kills its own process just before the file operation whose number is in KILL_AT.

import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';

let left = Number(process.env.KILL_AT);
for (const name of ['mkdir', 'rename', 'link', 'rm']) {
  const original = fs[name];
  fs[name] = (...parameters) => {
    if (left-- === 0) process.kill(process.pid, 'SIGKILL');
    return original(...parameters);
  };
}
syncBuiltinESMExports();
