// Values and places that once ended a Spark job, or let it end well with the wrong result.

import { mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseSchema, toDDL } from '../../src/index.js';
import { readSchema } from '../../src/node/index.js';
import { fieldOf, structOf } from '../../src/types/nodes.js';
import { parseType } from '../../src/types/parse.js';
import { sandbox } from '../support/command.js';
import { parseLines } from '../support/fixtures.js';
import { spark } from './environment.js';
import { embedded, load, onSpark, prepared } from './plans/compare.js';
import { QUICK_START, sqlSession } from './sql-session.js';

/** One source column, read into several targets. */
function fanOut(name, from, values, targets, policy = {}) {
  return {
    name,
    source: parseSchema(`v ${from}`),
    target: structOf(targets.map(([to], index) => fieldOf(`c${index}`, parseType(to)))),
    policy: {
      onInvalid: 'null',
      ...policy,
      columns: Object.fromEntries(targets.map(([, settings], index) => [`c${index}`, { from: 'v', ...settings }])),
    },
    rows: values.map((value) => [value]),
  };
}

const TEXTS = [
  ...['46050', ' +46050 ', '0000', '-2024', '9999', '+46050-01-01', '', 't', '01/01/1970', '00000101', '20240229'],
  ...['1/2/20240229', '1/2/20245', '1/2/2024', '+294248-01-01', '+999999999-01-01', '1/2/294248 +0100'],
  ...['2024-07-01 10:00:00 BST', '2024-07-01 10:00:00AST ', '2024-07-01 10:00:00 Australia/ACT'],
  ...['$12,50', '$1,250.00', '$,250', '$1,', '$250', '$1,2,345', '$1,234,567.5', '$1, 250'],
];
const READINGS = [
  ['date', {}],
  ['timestamp', {}],
  ['timestamp_ntz', {}],
  ['timestamp', { timeZone: 'Asia/Tokyo' }],
  ['date', { format: 'M/d/y' }],
  ['timestamp', { format: 'M/d/y', timeZone: 'America/New_York' }],
  ['timestamp_ntz', { format: 'M/d/y Z' }],
  ['date', { format: 'yyyyMMdd' }],
  ['timestamp', { format: "[yyyy-MM-dd][MM/dd/yyyy]['T'[HH]]" }],
  ['decimal(12,2)', { format: '$9,999,999.99' }],
];
const ENDS = [2n ** 63n - 1n, -(2n ** 63n), 0n];
const CASES = [
  fanOut('text', 'string', TEXTS, READINGS),
  fanOut('text, by legacy casts', 'string', TEXTS, READINGS, { casts: 'legacy' }),
  fanOut('seconds', 'bigint', [1768298400000n, 253402300799n, 253402300800n, -62135596801n, ...ENDS], [['timestamp']]),
  fanOut('local times at the ends of their range', 'timestamp_ntz', ENDS, [
    ['timestamp', { timeZone: '+09:00' }],
    ['timestamp', { timeZone: '-09:00' }],
  ]),
];

describe('values that Spark misreads, or raises for', () => {
  let session: ReturnType<typeof sqlSession>;
  beforeAll(() => {
    session = sqlSession(spark());
  });
  afterAll(() => session.stop());

  test.each(CASES)('$name: the same rows, rejects and counts on both engines', async (each) => {
    const ready = prepared(each);
    await load(session, ready);
    expect(await onSpark(session, ready)).toEqual(embedded(ready));
  });

  test('an instant that Spark cannot give in its zone is invalid, and neither null nor the end of the job', async () => {
    const targets = ['timestamp_ntz', 'date', 'string'].map((type) => [type, { timeZone: '+09:00' }]);
    const ready = prepared(fanOut('', 'timestamp', ENDS, targets));
    await load(session, ready);
    const { rejected } = await onSpark(session, ready);
    const error = { n: 0, rule: null, code: 'DATETIME_OVERFLOW', value: '+294247-01-10 04:00:54.775807Z' };
    expect(rejected.map((line) => JSON.parse(line))).toEqual(
      ['c0', 'c1', 'c2'].map((column) => ({ ...error, column })),
    );
  });
});

test('a glob, a private folder behind a link, the root of a file system, NOT NULL and a quoted line end', async () => {
  const box = sandbox({
    'in/a/1.csv': 'id,day\n1,1/2/2024\n2,1/2/20240229\n3,"1/2\n/2024"\n',
    'in/b/2.jsonl': '{"id": 4, "day": "3/4/2024", "at": {"x": [1]}}\n',
    'in/b/3.txt': 'not matched',
    'contract.json': JSON.stringify({
      schema: 'id INT NOT NULL, day DATE, at STRUCT<x: ARRAY<INT> NOT NULL>',
      columns: { day: { format: 'M/d/y' } },
    }),
  });
  mkdirSync(box.path('real'), { mode: 0o700 });
  symlinkSync('real', box.path('link'));
  for (const folder of ['events', 'bucket']) mkdirSync(box.path(folder));
  const settings = [
    'spark.driver.bindAddress=127.0.0.1',
    'spark.driver.host=127.0.0.1',
    'spark.ui.enabled=false',
    `spark.driver.extraJavaOptions=${QUICK_START}`,
    'spark.eventLog.enabled=true',
    'spark.eventLog.compress=false',
    'spark.eventLog.rolling.enabled=false',
    `spark.eventLog.dir=${box.path('events')}`,
    // The URL viewfs://localhost/ is then the root of a file system, as that of a bucket is.
    `spark.hadoop.fs.viewfs.mounttable.localhost.linkFallback=file://${box.path('bucket')}`,
  ].flatMap((setting) => ['--conf', setting]);
  const { status, stdout, stderr } = box.run(
    [
      ...['apply', `file:${box.path('in')}/*/*.{csv,jsonl}`, '--schema', 'contract.json', '--json'],
      ...['--out', 'link', '--rejects', 'viewfs://localhost', '--engine', 'spark', '--master', 'local[1]', ...settings],
    ],
    { env: spark().env },
  );
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).rows).toEqual({ read: 4, written: 2, rejected: 2 });

  const namesIn = (folder) => readdirSync(box.path(folder)).filter((name) => !name.endsWith('.crc'));
  const linesIn = (folder) => namesIn(folder).flatMap((name) => parseLines(box.read(`${folder}/${name}`)));
  for (const folder of ['real', 'bucket'])
    expect(namesIn(folder).filter((name) => !name.startsWith('part-'))).toEqual(['_SUCCESS']);
  expect(statSync(box.path('real')).mode & 0o777).toBe(0o700);
  expect(linesIn('bucket').map(({ file, row }) => [file, row])).toEqual(
    [2, 3].map((row) => [`file:${box.path('in/a/1.csv')}`, row]),
  );
  const { schema } = await readSchema(box.path('real'));
  expect(toDDL(schema)).toBe(toDDL('id INT NOT NULL, day DATE, at STRUCT<x: ARRAY<INT> NOT NULL>'));
  expect(linesIn('events').filter(({ Event }) => Event === 'SparkListenerTaskEnd').length).toBeLessThan(100);
});
