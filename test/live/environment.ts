// The real Spark, Python and Java that the live tests compare us with. All of it stays on loopback.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

export const SPARK_VERSION = process.env.SPARK_VERSION ?? '4.3.0';
export const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'schemacast');

const JDK_FOLDERS = ['/usr/lib/jvm', '/Library/Java/JavaVirtualMachines', join(homedir(), '.sdkman/candidates/java')];

function javaVersion(home) {
  const { stderr } = spawnSync(join(home, 'bin/java'), ['-version'], { encoding: 'utf8' });
  return Number(/version "(\d+)/.exec(stderr ?? '')?.[1] ?? 0);
}

/** A JDK within a range of versions: the one in JAVA_HOME, or else one of those installed. */
export function javaHome(least = 21, most = Infinity) {
  const installed = JDK_FOLDERS.filter(existsSync).flatMap((folder) =>
    readdirSync(folder).flatMap((name) => [join(folder, name), join(folder, name, 'Contents/Home')]),
  );
  const suits = (version) => version >= least && version <= most;
  const home = [process.env.JAVA_HOME, ...installed].find((candidate) => candidate && suits(javaVersion(candidate)));
  const wanted = `JDK ${least} ${most === Infinity ? 'or later' : `to ${most}`}`;
  if (!home) throw new Error(`The live tests need ${wanted}. Install one, or point JAVA_HOME at it.`);
  return home;
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Calls `install` unless `stamp` exists. Test files run side by side, so one may have to wait for another's install. */
export function installOnce(stamp, install) {
  const lock = join(cache, 'installing');
  mkdirSync(cache, { recursive: true });
  while (!existsSync(stamp)) {
    try {
      // A link is made whole or not at all, and its target names the holder.
      symlinkSync(String(process.pid), lock);
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      const holder = spawnSync('readlink', [lock], { encoding: 'utf8' }).stdout;
      if (holder && !isRunning(Number(holder))) rmSync(lock, { force: true });
      else spawnSync('sleep', ['1']);
      continue;
    }
    try {
      if (!existsSync(stamp)) install();
      return;
    } finally {
      rmSync(lock, { force: true });
    }
  }
}

/** The Python of a virtual environment that holds `packages`, made on first use. */
export function pythonWith(name, packages) {
  const folder = join(cache, name);
  const python = join(folder, 'bin/python');
  const stamp = join(folder, `installed ${packages.join(' ')}`);
  installOnce(stamp, () => {
    execFileSync('python3', ['-m', 'venv', folder], { stdio: 'inherit' });
    execFileSync(python, ['-m', 'pip', 'install', '--quiet', ...packages], { stdio: 'inherit' });
    writeFileSync(stamp, '');
  });
  return python;
}

/** A Python with pyspark, and the variables under which it and `spark-submit` run. */
export function spark(version = SPARK_VERSION, others = ['pyarrow', 'pandas', 'numpy', 'polars', 'duckdb']) {
  const python = pythonWith(`spark-${version}`, [`pyspark==${version}`, ...others]);
  const env = {
    ...process.env,
    JAVA_HOME: javaHome(),
    PATH: [join(python, '..'), process.env.PATH].join(delimiter),
    PYSPARK_PYTHON: python,
    PYTHONDONTWRITEBYTECODE: '1',
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_HOSTNAME: 'localhost',
    SPARK_SCALA_VERSION: '2.13',
  };
  return { python, env };
}
