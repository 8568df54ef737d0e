import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { cache, installOnce } from './environment.js';

/** The path of a program from conda-forge, which micromamba installs on first use. */
export function condaProgram(spec, program) {
  const folder = join(cache, spec.replace('=', '-'));
  const path = join(folder, 'bin', program);
  installOnce(path, () =>
    execFileSync('micromamba', ['create', '-y', '-q', '-p', folder, '-c', 'conda-forge', spec], { stdio: 'inherit' }),
  );
  return path;
}
