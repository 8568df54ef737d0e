import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { plan, toSparkSql } from '../../src/index.js';
import { stepTree } from '../../src/reconcile/plan/plan.js';
import { jsonDecoding } from '../../src/spark/json-lines.js';
import { sourceQueryOf } from '../../src/spark/reading.js';
import { Names, Scope } from '../../src/sql/scope.js';
import { literal } from '../../src/sql/text.js';
import { sandbox } from '../support/command.js';
import { seed } from '../support/seed.js';
import { spark } from './environment.js';
import { generatedCases } from './plans/cases.js';
import { embedded, load, onSpark, prepared } from './plans/compare.js';
import { FEED, feedCases } from './plans/feeds.js';
import { CONTRACT, PARTS, TYPED } from './plans/files.js';
import { QUICK_START, sqlSession } from './sql-session.js';

describe(`plans as SQL, from SEED=${seed}`, () => {
  let session: ReturnType<typeof sqlSession>;
  beforeAll(() => {
    session = sqlSession(spark());
  });
  afterAll(() => session.stop());

  test.each([...generatedCases(4), ...feedCases()])(
    '$name: the same rows, rejects and counts, with ANSI mode on and off',
    async (each) => {
      const ready = prepared(each);
      await load(session, ready);
      for (const ansi of [true, false]) {
        await session.run(`SET spark.sql.ansi.enabled = ${ansi}`);
        expect(await onSpark(session, ready), `ansi = ${ansi}`).toEqual(embedded(ready));
      }
    },
  );

  test('a line of JSON that Spark would read differently is marked for refusal, and its neighbours are not', async () => {
    const usual = ['{"a": "\\ud83d\\ude00", "m": {"k": 1}, "b": "/wA="}', '{"a": "\\\\ud800"}', '{"a": ', '[1]'];
    const unusual = [
      ...['{"a": 1, "a": 2}', '{"A": 1}', '{"m": {"k": 1, "k": 2}}', '{"b": "?"}', '{"a": "\\ud800"}'],
      ...['{"a": 1} {"a": 2}', '[{"a": 1}]', '"a": 1}', `{"a": ${'['.repeat(30)}${']'.repeat(30)}}`],
    ];
    const schema = 'a STRING, m MAP<STRING, STRING>, b BINARY';
    const [tree, scope] = [stepTree(plan(schema, schema)), new Scope(new Names([]))];
    const texts = [...usual, ...unusual].map(literal);
    const records = `(SELECT 0 AS _part, '' AS _file, 1 AS _row, 1 AS _line, explode(array(${texts})) AS _text)`;
    const { query } = sourceQueryOf(tree, jsonDecoding(tree.source, tree.children, scope), scope, records);
    await session.run('SET spark.sql.variant.allowDuplicateKeys = true');
    const { rows } = await session.run(`SELECT _unusual IS NOT NULL FROM (${query})`);
    expect(rows.flat()).toEqual([...usual.map(() => false), ...unusual.map(() => true)]);
  });

  test('the accepted rows raise an error where the policy says fail, past maxRejects, and outside UTC', async () => {
    await session.run('SET spark.sql.caseSensitive = true');
    await session.run(
      "CREATE OR REPLACE TEMPORARY VIEW source AS SELECT * FROM VALUES ('2020', 1), ('x', 2) AS t(d, D)",
    );
    const run = (policy) => session.attempt(toSparkSql(plan('d STRING, D INT', 'd DATE', policy)).accepted);
    expect((await run({})).error).toMatch(/does not conform.*CAST_INVALID_INPUT/);
    expect((await run({ onInvalid: 'reject', maxRejects: 1 })).rows).toEqual([['2020-01-01']]);
    expect((await run({ onInvalid: 'reject', maxRejects: '50%' })).rows).toEqual([['2020-01-01']]);
    expect((await run({ onInvalid: 'reject', maxRejects: '49%' })).error).toMatch(/maxRejects/);
    await session.run("SET TIME ZONE 'Asia/Tokyo'");
    expect((await run({ onInvalid: 'reject' })).error).toMatch(/time zone to UTC/);
  });
});

describe('apply --engine spark', () => {
  const onLoopback = (master) => [
    ...['--engine', 'spark', '--master', master],
    ...[
      'spark.driver.bindAddress=127.0.0.1',
      'spark.driver.host=127.0.0.1',
      'spark.ui.enabled=false',
      'spark.sql.shuffle.partitions=2',
      `spark.driver.extraJavaOptions=${QUICK_START}`,
      `spark.executor.extraJavaOptions=${QUICK_START}`,
      // Small enough to cut one of the files into several splits.
      'spark.sql.files.maxPartitionBytes=6000',
      'spark.sql.files.openCostInBytes=1',
    ].flatMap((setting) => ['--conf', setting]),
  ];
  const sortedLines = (text) => text.split('\n').filter(Boolean).sort();
  const withoutMessages = (text) =>
    sortedLines(text).map((line) =>
      JSON.parse(line, (key, value) => (['message', 'hint', 'index'].includes(key) ? undefined : value)),
    );

  test('two executors give the report, rows and rejects of the embedded engine, on CSV, JSON Lines and Parquet', () => {
    const box = sandbox({ ...PARTS, 'contract.json': JSON.stringify(CONTRACT), 'typed.jsonl': TYPED.text });
    const run = (...parameters) => {
      const { status, stdout, stderr } = box.run(['apply', ...parameters], { env: spark().env });
      expect(status, stderr).toBe(0);
      return stdout;
    };
    run('typed.jsonl', '--schema', TYPED.schema, '--out', 'in/region=north/typed.parquet');
    const common = ['in', '--schema', 'contract.json', '--json'];
    const here = JSON.parse(run(...common, '--out', 'here.parquet', '--rejects', 'here.jsonl'));
    const there = JSON.parse(
      run(...common, '--out', 'there', '--rejects', 'rejects', ...onLoopback('local-cluster[2,1,1024]')),
    );
    expect(there).toEqual(here);
    expect(here.malformed.count).toBeGreaterThan(5);

    const rowsIn = (path) =>
      sortedLines(run(path, '--schema', 'here.parquet', '--out', '-', '--output-format', 'jsonl'));
    expect(rowsIn('there')).toEqual(rowsIn('here.parquet'));
    const parts = readdirSync(box.path('rejects')).filter((name) => name.startsWith('part-'));
    const rejects = parts.map((name) => box.read(`rejects/${name}`)).join('');
    expect(withoutMessages(rejects)).toEqual(withoutMessages(box.read('here.jsonl')));
  });

  test('the keys that find and read values give the same report, rows and rejects, object by object', () => {
    const box = sandbox(FEED);
    const run = (...parameters) => {
      const { status, stdout, stderr } = box.run(
        ['apply', 'in', '--schema', 'contract.json', '--json', ...parameters],
        { env: spark().env },
      );
      expect(status, stdout + stderr).toBe(0);
      return JSON.parse(stdout);
    };
    const here = run('--out', 'here.jsonl', '--rejects', 'bad.jsonl');
    expect(
      run('--out', 'there', '--output-format', 'jsonl', '--rejects', 'rejects', ...onLoopback('local[1]')),
    ).toEqual(here);
    expect(here.rows).toEqual({ read: 10, written: 6, rejected: 4 });

    const joined = (folder) =>
      readdirSync(box.path(folder))
        .filter((name) => name.startsWith('part-'))
        .map((name) => box.read(`${folder}/${name}`))
        .join('');
    const rowsIn = (text) =>
      sortedLines(text).map((line) =>
        JSON.parse(line, (key, value) => (key === 'at' && value ? Date.parse(value) : value)),
      );
    expect(rowsIn(joined('there'))).toEqual(rowsIn(box.read('here.jsonl')));
    expect(withoutMessages(joined('rejects'))).toEqual(withoutMessages(box.read('bad.jsonl')));
  });

  test('a row that does not conform gives the same error and exit code, and no output, from a URL too', () => {
    const box = sandbox({ 'in.csv': 'id,n\n1,2\n\nx,1e9\n' });
    const url = pathToFileURL(box.path('in.csv')).href;
    const common = ['--schema', 'id INT, n SMALLINT', '--out', 'out.parquet', '--json'];
    const here = box.run(['apply', 'in.csv', ...common]);
    const there = box.run(['apply', url, ...common, ...onLoopback('local[1]')], { env: spark().env });
    expect(there.stdout.replaceAll(url, 'in.csv'), there.stderr).toBe(here.stdout);
    expect([there.status, box.list()]).toEqual([1, ['in.csv']]);
  });
});
