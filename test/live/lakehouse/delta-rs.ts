import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../environment.js';

const script = fileURLToPath(new URL('delta_rs.py', import.meta.url));

/** The second implementation of Delta Lake that our tables are held against. */
export function deltaRs(table, action, argument = null) {
  const python = pythonWith('delta-rs', ['deltalake==1.7.0', 'pyarrow']);
  return JSON.parse(execFileSync(python, [script, table, action, JSON.stringify(argument)], { encoding: 'utf8' }));
}
