// A script stands in for spark-submit here. test/live/spark-plans.test.ts runs the real one.

import { chmodSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { applyOnSpark } from '../../src/spark/apply.js';
import { checkPlaces, forSpark } from '../../src/spark/places.js';
import { sandbox } from '../support/command.js';

afterEach(() => vi.unstubAllEnvs());

/** A folder with an input, in which `spark-submit` is the given shell script, or is missing. */
function withSpark(script, files = {}) {
  const box = sandbox({ 'in.csv': 'id\n1\nx\n', ...files });
  vi.stubEnv('SPARK_HOME', box.path('spark'));
  if (script === undefined) vi.stubEnv('PATH', box.folder);
  else {
    box.write('spark/bin/spark-submit', `#!/bin/sh\nfor request; do :; done\n${script}\n`);
    chmodSync(box.path('spark/bin/spark-submit'), 0o755);
  }
  const apply = (options = {}, input = 'in.csv', target = 'id INT') =>
    applyOnSpark(box.path(input), target, { out: box.path('out'), ...options });
  return { ...box, apply };
}

const answering = (answer) => `cat > "$request.answer" <<'END'\n${JSON.stringify(answer)}\nEND`;

/** What the driver finds in in.csv. */
function found(verdict) {
  const row = {
    _part: 0,
    _row: 2,
    _line: 3,
    details: [{ finding: 0, code: 'CAST_INVALID_INPUT', value: 'x', result: null }],
  };
  const totals = {
    written: 1,
    rejected: Number(verdict === 'reject'),
    malformed: 0,
    inAll: [1],
    inWritten: [0],
    unusual: null,
  };
  return { totals: [totals], examples: [row], firsts: [{ ...row, verdict }] };
}

test('without Spark, the error says how to get it', async () => {
  await expect(withSpark().apply()).rejects.toMatchObject({
    code: 'SPARK_NOT_FOUND',
    message: expect.stringContaining('pip install pyspark'),
  });
});

test('a spark-submit that dies shows the end of its log, and leaves nothing behind', async () => {
  const box = withSpark(
    `mkdir "$(grep -o '"staging":"file:[^"]*' "$request" | cut -d: -f3)" && echo 'No Java' >&2; exit 3`,
  );
  const error = await box.apply().catch((thrown) => thrown);
  expect([error.code, error.problems]).toEqual(['SPARK_FAILED', undefined]);
  expect(error.message).toMatch(/code 3.*No Java/s);
  expect(box.list()).toEqual(['in.csv', 'spark']);
});

test('the master and the settings reach spark-submit as they are, and nothing of the plan does', async () => {
  const box = withSpark('printf "%s\\n" "$@" > "$SPARK_HOME/arguments"');
  await box.apply({ master: 'local[2]', conf: ['a=$(b) `c` "d"'] }).catch(() => {});
  expect(box.read('spark/arguments').trim().split('\n')).toEqual([
    ...['--master', 'local[2]'],
    ...Array(3)
      .fill(['--conf', expect.stringMatching(/^spark\.sql\./)])
      .flat(),
    ...['--conf', 'a=$(b) `c` "d"', '--deploy-mode', 'client'],
    expect.stringMatching(/spark\/driver\.py$/),
    expect.stringMatching(/request\.json$/),
  ]);
});

test("Spark's counts become a report, worded as the embedded engine words it", async () => {
  const box = withSpark(answering({ result: [found('reject')] }));
  const { rows, columns } = await box.apply({ rejects: box.path('rejects') });
  expect(rows).toEqual({ read: 2, written: 1, rejected: 1 });
  expect(columns.id).toMatchObject({ invalid: 1, examples: [{ row: 2, line: 3, message: '"x" is not an INT.' }] });
});

test('a row that fails, or one reject too many, is an error with problems', async () => {
  await expect(withSpark(answering({ result: [found('fail')] })).apply()).rejects.toMatchObject({
    row: 2,
    problems: [{ code: 'CAST_INVALID_INPUT', path: 'id' }],
  });
  const policy = { onInvalid: 'reject', maxRejects: 0 };
  await expect(withSpark(answering({ result: [found('reject')] })).apply({ policy })).rejects.toMatchObject({
    problems: [{ code: 'TOO_MANY_REJECTS' }],
  });
});

test('a record that Spark would read differently is refused by its place', async () => {
  const group = found('reject');
  group.totals[0].unusual = { _part: 0, _row: 2, _line: 3, reason: 'is not UTF-8' };
  await expect(withSpark(answering({ result: [group] })).apply()).rejects.toThrow(
    /row 2 \(line 3\) is not UTF-8, so Spark/,
  );
});

test('what Spark cannot do is refused before it starts', async () => {
  const box = withSpark(undefined, {
    'list.json': '[\n{"id": 1}\n]',
    'wide.csv': Buffer.from('\ufeffid\n1\n', 'utf16le'),
    'full/kept': 'x',
    'latin.csv': Buffer.from('id,name\n1,Müller\n', 'latin1'),
    '_hidden.csv': 'id\n1\n',
    'table/_delta_log/00000000000000000000.json': '{}',
    'parts/a.csv': 'id\n1\n',
  });
  const codeOf = (...parameters) => box.apply(...parameters).catch(({ code }) => code);
  expect(await codeOf({}, 'list.json')).toBe('UNSUPPORTED_ON_SPARK');
  expect(await codeOf({}, 'wide.csv')).toBe('UNSUPPORTED_ON_SPARK');
  expect(await codeOf({}, 'latin.csv')).toBe('UNSUPPORTED_ON_SPARK');
  expect(await codeOf({}, '_hidden.csv')).toBe('UNSUPPORTED_ON_SPARK');
  expect(await codeOf({ out: box.path('table/new') })).toBe('UNSUPPORTED_OVERWRITE');
  expect(await codeOf({ outputFormat: 'csv' }, 'in.csv', 'id INT, tags ARRAY<INT>')).toBe(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
  );
  for (const options of [{ master: 'sc://localhost' }, { conf: ['spark.submit.deployMode=cluster'] }])
    expect(await codeOf(options)).toBe('UNSUPPORTED_SPARK');
  const ofUrl = (policy) => applyOnSpark(`file:${box.path('in.csv')}`, 'id DATE', { out: box.path('out'), policy });
  await expect(ofUrl({ columns: { id: { format: 'qq' } } })).rejects.toThrow(/column id: .*"qq"/);
  await expect(ofUrl({ timeZone: 'Mars' })).rejects.toThrow(/not a time zone/);
  await expect(ofUrl({ columns: { id: { format: 'yyyy' } } })).rejects.toMatchObject({ code: 'SPARK_NOT_FOUND' });
  expect(await codeOf({}, 'in.csv', 'id INTERVAL DAY')).toBe('UNSUPPORTED_IN_SQL');
  expect(await codeOf({}, 'absent.csv')).toBe('PATH_NOT_FOUND');
  expect(await codeOf({ out: box.path('full') })).toBe('PATH_ALREADY_EXISTS');
  expect(await codeOf({ out: box.path('parts/out') }, 'parts')).toBe('UNSUPPORTED_OVERWRITE');
  expect(await codeOf({ rejects: box.path('out') })).toBe('UNSUPPORTED_OVERWRITE');
  for (const options of [{ out: '-' }, { outputFormat: 'arrow' }, { rejects: box.path('r.csv') }, { conf: ['x'] }])
    expect(await codeOf(options)).toBe('INVALID_OPTIONS');
});

test('the root of a bucket keeps its slash, and holds whatever is in the bucket', () => {
  const names = ['s3a://lake', 's3a://lake/', 's3a://lake/out//', 'file:///', 'hdfs:/out/'];
  expect(names.map(forSpark)).toEqual(['s3a://lake/', 's3a://lake/', 's3a://lake/out', 'file:///', 'hdfs:/out']);
  expect(() => checkPlaces(['s3a://lake/in', 's3a://lake'])).toThrow(/lies within/);
  expect(() => checkPlaces(['s3a://lakeside/in', 's3a://lake'])).not.toThrow();
});

test('an abort stops spark-submit, and leaves nothing behind', async () => {
  const box = withSpark('touch "$SPARK_HOME/started"; exec sleep 600');
  const controller = new AbortController();
  const run = box.apply({ signal: controller.signal });
  await vi.waitFor(() => box.read('spark/started'), 30_000);
  controller.abort();
  await expect(run).rejects.toMatchObject({ name: 'AbortError' });
  expect(box.list()).toEqual(['in.csv', 'spark']);
});
