import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

/** The queries are many and tiny, so Java's optimizing compiler never pays for itself. */
export const QUICK_START = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m';

export const SMALL_AND_LOCAL = {
  'spark.master': 'local[1]',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.driver.memory': '1500m',
  'spark.driver.extraJavaOptions': QUICK_START,
  'spark.ui.enabled': 'false',
  'spark.sql.shuffle.partitions': '1',
  'spark.sql.session.timeZone': 'UTC',
};

/** One Spark session that runs statement after statement, in a scratch folder of its own. */
export function sqlSession({ python, env }, settingsIn = (_folder) => ({})) {
  const folder = mkdtempSync(join(tmpdir(), 'schemacast-'));
  const settings = JSON.stringify({ ...SMALL_AND_LOCAL, ...settingsIn(folder) });
  const child = spawn(python, [fileURLToPath(new URL('sql_session.py', import.meta.url)), settings], {
    env,
    cwd: folder,
  });
  const closed = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let log = '';
  child.stderr.on('data', (chunk) => {
    log = (log + chunk).slice(-4000);
  });

  /** Gives `{ rows, schema }` or `{ error }`. */
  async function attempt(sql) {
    child.stdin.write(`${JSON.stringify(sql)}\n`);
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (line.value.startsWith('answer ')) return JSON.parse(line.value.slice('answer '.length));
    throw new Error(`Spark ended:\n${log}`);
  }

  return {
    folder,
    attempt,
    async run(sql) {
      const answer = await attempt(sql);
      if (answer.error) throw new Error(`${answer.error}\nin:\n${sql}`);
      return answer;
    },
    async stop() {
      child.stdin.end();
      await closed;
      rmSync(folder, { recursive: true });
    },
  };
}

/** The flags that run a command on one local core. */
export const ON_SPARK = [
  ...['--engine', 'spark', '--master', 'local[1]'],
  ...[
    'spark.driver.bindAddress=127.0.0.1',
    'spark.driver.host=127.0.0.1',
    'spark.ui.enabled=false',
    'spark.sql.shuffle.partitions=2',
    `spark.driver.extraJavaOptions=${QUICK_START}`,
  ].flatMap((setting) => ['--conf', setting]),
];
