import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { onExit } from 'signal-exit';
import { SchemacastError } from '../errors/error.js';
import { packageFile } from '../node/package-files.js';
import { temporaryPath } from '../node/temporary.js';
import { systemCode } from '../storage/errors.js';
import type { Resources } from '../storage/resources.js';

const LOG_LINES_SHOWN = 12;
const HOW_TO_INSTALL =
  'Install Java 21 and run `pip install pyspark`, or point SPARK_HOME at a Spark 4. Without --engine spark, neither is needed.';

export interface Cluster {
  /** As `spark-submit` takes it, such as `yarn`. */
  readonly master?: string;
  /** Spark settings, each as `KEY=VALUE`. */
  readonly conf?: readonly string[];
  readonly signal?: AbortSignal;
}

function driverPath(): string {
  const path = packageFile('spark/driver.py');
  if (path) return path;
  const message =
    'The Spark engine needs the Python files of schemacast, which a bundle leaves behind. Mark the package as external.';
  throw new SchemacastError('MISSING_DEPENDENCY', message);
}

function sparkSubmit(): string {
  const inHome = join(process.env.SPARK_HOME ?? '', 'bin', 'spark-submit');
  return process.env.SPARK_HOME && existsSync(inHome) ? inHome : 'spark-submit';
}

/** Runs `spark-submit` to its end, and gives the end of what it printed. No shell sees the arguments. */
async function launch(parameters: readonly string[], resources: Resources, abort?: AbortSignal): Promise<string> {
  abort?.throwIfAborted();
  const env = { PYTHONDONTWRITEBYTECODE: '1', ...process.env };
  const child = spawn(sparkSubmit(), parameters, { stdio: ['ignore', 'pipe', 'pipe'], env });
  resources.defer(onExit(() => void child.kill()));
  // The wait below goes on until Spark has stopped, or it could write to a folder that has just been removed.
  const stop = (): void => void child.kill();
  abort?.addEventListener('abort', stop);
  resources.defer(() => abort?.removeEventListener('abort', stop));
  let log = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => {
      log = (log + text).slice(-(2 ** 16));
      if (process.env.SCHEMACAST_TRACE) process.stderr.write(text);
    });
  const [code, signal] = await once(child, 'close').catch((cause) => {
    const what = systemCode(cause) === 'ENOENT' ? 'was not found' : `cannot be started (${systemCode(cause)})`;
    throw new SchemacastError('SPARK_NOT_FOUND', `spark-submit ${what}. ${HOW_TO_INSTALL}`, { cause });
  });
  abort?.throwIfAborted();
  const lines = log.split('\n').filter((line) => !/^\s*(at |\.\.\. |$)| INFO /.test(line));
  return [`spark-submit ended with ${signal ?? `code ${code}`}, and no result.`, ...lines.slice(-LOG_LINES_SHOWN)].join(
    '\n  ',
  );
}

/** Has the driver carry out a request. It travels in a file, so nothing in a plan reaches a command line. */
export async function submit<Result>(
  request: object,
  { master, conf = [], signal }: Cluster,
  resources: Resources,
): Promise<Result> {
  const folder = temporaryPath(resources);
  const path = join(folder, 'request.json');
  await mkdir(folder, { mode: 0o700 });
  await writeFile(path, JSON.stringify(request));
  const parameters = [
    ...(master === undefined ? [] : ['--master', master]),
    ...conf.flatMap((setting) => ['--conf', setting]),
    ...['--deploy-mode', 'client', driverPath(), path],
  ];
  const ending = await launch(parameters, resources, signal);
  const { result, error } = await readFile(`${path}.answer`, 'utf8')
    .then(JSON.parse)
    .catch(() => ({
      error: { code: 'SPARK_FAILED', message: `${ending}\nSet SCHEMACAST_TRACE=1 to see all that it prints.` },
    }));
  if (error) throw new SchemacastError(error.code, error.message);
  return result;
}
