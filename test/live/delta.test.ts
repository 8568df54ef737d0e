// Spark's Delta Lake, delta-rs and we take turns on the same tables.

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readContract, readSchema, reconcileFile } from '../../src/node/index.js';
import { lake } from '../support/delta.js';
import { deltaRs } from './lakehouse/delta-rs.js';
import { lakehouseSession, lakehouseSubmit } from './lakehouse/session.js';

let session: ReturnType<typeof lakehouseSession>;
beforeAll(() => {
  session = lakehouseSession();
});
afterAll(() => session.stop());

/** An empty place for a table, with `sql` for statements in which `$t` is that table. */
function place() {
  const table = lake();
  const sql = async (statement) => (await session.run(statement.replaceAll('$t', `delta.\`${table.path}\``))).rows;
  return {
    ...table,
    sql,
    /** A load with the table as its schema. */
    async feed(text, options = {}) {
      const { schema, policy } = await readContract(table.path);
      return table.load(text, schema, { policy, rejects: table.box.path('rejects.jsonl'), ...options });
    },
    async expectSparksRows() {
      const out = table.box.path('read.parquet');
      await reconcileFile(table.path, (await readSchema(table.path)).schema, { out });
      const rowsOf = (from) => sql(`SELECT to_json(struct(*)) FROM ${from} ORDER BY 1`);
      expect(await rowsOf(`parquet.\`${out}\``)).toEqual(await rowsOf('$t'));
    },
    /** What is left can be read only through the checkpoint of that version. */
    forgetBefore(version) {
      const log = join(table.path, '_delta_log');
      for (const name of readdirSync(log))
        if (Number.parseInt(name, 10) < version || /^\d+\.crc$/.test(name)) rmSync(join(log, name));
    },
  };
}

const properties = (all) =>
  `TBLPROPERTIES (${Object.entries(all).map(([key, value]) => `'delta.${key}' = '${value}'`)})`;

test('a table of ours takes rows from both, and all three read through the checkpoints of the others', async () => {
  const table = place();
  const schema =
    'id INT NOT NULL, code VARCHAR(3), tags ARRAY<STRING>, s STRUCT<x: DECIMAL(20,2)>, p STRING, at TIMESTAMP';
  const row = (id, p) =>
    JSON.stringify({ id, code: 'ab', tags: ['x', null], s: { x: id }, p, at: '2024-01-02T03:04:05.000006Z' });
  const options = { outputFormat: 'delta', partitionBy: ['p', 'at'] };
  await table.load([row(1, 'a/b =%20+é:'), row(2, null), row(3, 'x'.repeat(300))].join('\n'), schema, options);
  await table.sql(`ALTER TABLE $t SET ${properties({ checkpointInterval: 2 })}`);
  await table.sql('INSERT INTO $t SELECT id + 10, code, tags, s, p, at FROM $t WHERE id < 3');
  await expect(table.sql("INSERT INTO $t (id, code) VALUES (1, 'long')")).rejects.toThrow(/length/i);
  deltaRs(table.path, 'append', 'SELECT id + 20 AS id, code, tags, s, p, "at" FROM t WHERE id < 3');
  table.forgetBefore(3);
  expect((await table.feed(`${row(4, 'b')}\n{"id":5,"more":"m"}`, { evolve: true, txn: 'feed:1' })).table.version).toBe(
    4,
  );
  table.forgetBefore(4);

  await session.run('CLEAR CACHE');
  await table.expectSparksRows();
  const query = "SELECT id FROM t WHERE p = 'a/b =%20+é:' OR more = 'm' ORDER BY id";
  expect((await table.sql(query.replace(' t ', ' $t '))).flat()).toEqual([1, 5, 11, 21]);
  expect(deltaRs(table.path, 'query', [query])[0].flat()).toEqual([1, 5, 11, 21]);
  expect(await table.sql("SELECT count(*) FROM $t WHERE at = TIMESTAMP '2024-01-02 03:04:05.000006'")).toEqual([[8]]);
});

test('filtered reads skip files by our statistics, and lose no row to them', async () => {
  const table = place();
  const schema =
    'id INT, n BIGINT, d DECIMAL(30,4), f FLOAT, x DOUBLE, t STRING, at TIMESTAMP, wall TIMESTAMP_NTZ, day DATE, s STRUCT<k: INT>';
  const long = 'y'.repeat(32);
  const files = [
    [
      '{"id":1,"n":9007199254740993,"d":"1234567890123456789012345.6789","f":0.1,"x":"NaN","at":"2024-01-01T00:00:00.000999Z"}',
      '{"id":2,"x":1}',
    ],
    [`{"id":3,"t":"${long}😀","wall":"1969-12-31T23:59:59.999001","day":"0001-01-01","s":{"k":7},"x":"Infinity"}`],
    ['{"id":4,"n":0,"d":0,"f":5,"x":0,"t":"a","at":"2000-01-01","wall":"1900-01-01","day":"2000-01-01","s":{"k":0}}'],
  ];
  for (const rows of files) await table.load(rows.join('\n'), schema, { outputFormat: 'delta' });
  // Whoever reads the last file has not skipped it.
  table.box.write(`t/${table.actions(2, 'add')[0].path}`, 'skipped');

  const filters = [
    ['n > 9007199254740992', [1]],
    ["d = CAST('1234567890123456789012345.6789' AS DECIMAL(30,4))", [1]],
    ["f = CAST('0.1' AS FLOAT)", [1]],
    ['x > 100', [1, 3]],
    [`t > '${long}z'`, [3]],
    ["at > TIMESTAMP '2024-01-01 00:00:00.0005'", [1]],
    ["wall = TIMESTAMP_NTZ '1969-12-31 23:59:59.999001'", [3]],
    ["day < DATE '1000-01-01'", [3]],
    ['s.k = 7', [3]],
    ['n IS NULL', [2, 3]],
  ];
  const query = (from, filter) => `SELECT id FROM ${from} WHERE ${filter} ORDER BY id`;
  for (const [filter, ids] of filters) expect((await table.sql(query('$t', filter))).flat(), filter).toEqual(ids);
  await expect(table.sql(query('$t', 'n = 0'))).rejects.toThrow();
  const forRs = filters.filter(([filter]) => !filter.startsWith('s.k'));
  const statements = forRs.map(([filter]) => query('t', filter.replace('_NTZ', '').replace(/^at/, '"at"')));
  expect(deltaRs(table.path, 'query', statements).map((rows) => rows.flat())).toEqual(forRs.map(([, ids]) => ids));
});

test('a table with every feature that we honour', async () => {
  const table = place();
  const features = {
    'columnMapping.mode': 'id',
    enableDeletionVectors: true,
    enableChangeDataFeed: true,
    enableInCommitTimestamps: true,
    enableRowTracking: true,
    enableTypeWidening: true,
    'feature.allowColumnDefaults': 'supported',
    checkpointPolicy: 'v2',
    checkpointInterval: 3,
    'checkpoint.writeStatsAsJson': false,
    'checkpoint.writeStatsAsStruct': true,
    'constraints.positive': 'qty > 0',
  };
  await table.sql(`CREATE TABLE $t (id BIGINT GENERATED ALWAYS AS IDENTITY (START WITH 10 INCREMENT BY 10), qty INT NOT NULL,
    \`the size\` SMALLINT, code CHAR(3) DEFAULT 'n', v VARIANT, at TIMESTAMP, day DATE GENERATED ALWAYS AS (CAST(at AS DATE)))
    USING delta PARTITIONED BY (day) ${properties(features)}`);
  const insert = (qty) =>
    table.sql(
      `INSERT INTO $t (qty, \`the size\`, v, at) SELECT id + ${qty}, 1, parse_json('{"a":1}'), TIMESTAMP '2024-01-01' FROM range(0, 3, 1, 1)`,
    );
  await insert(1);
  await table.sql('DELETE FROM $t WHERE qty = 2');
  await table.sql('ALTER TABLE $t RENAME COLUMN `the size` TO size');
  table.forgetBefore(3);

  const { rows } = await table.feed('{"qty":4,"v":{"b":[2]},"at":"2024-01-02T23:00:00Z"}\n{"qty":0}\n{"qty":null}');
  expect(rows).toEqual({ read: 3, written: 1, rejected: 2 });
  await table.load('qty,size,more\n5,100000,m\n', 'qty INT, size INT', { evolve: true });
  await table.feed('qty\n6\n');
  table.forgetBefore(6);
  await session.run('CLEAR CACHE');
  await table.sql('INSERT INTO $t (qty) VALUES (7)');
  await table.sql('DELETE FROM $t WHERE qty = 3');

  await table.expectSparksRows();
  expect(await table.sql('SELECT qty, id, size, code, day, to_json(v), more FROM $t ORDER BY qty')).toEqual([
    [1, 10, 1, 'n  ', '2024-01-01', '{"a":1}', null],
    [4, 40, null, 'n  ', '2024-01-02', '{"b":[2]}', null],
    [5, 50, 100000, 'n  ', null, null, 'm'],
    [6, 60, null, 'n  ', null, null, null],
    [7, 70, null, 'n  ', null, null, null],
  ]);
  expect(await table.sql('SELECT count(DISTINCT _metadata.row_id) FROM $t')).toEqual([[5]]);

  const { table: loaded } = await table.feed('qty\n8\n', { mode: 'overwrite' });
  const changes = `SELECT _change_type, sort_array(collect_list(qty)) FROM table_changes('$t', ${loaded.version}) GROUP BY 1 ORDER BY 1`;
  expect(await table.sql(changes)).toEqual([
    ['delete', [1, 4, 5, 6, 7]],
    ['insert', [8]],
  ]);
  expect(await table.sql('SELECT qty FROM $t')).toEqual([[8]]);
});

test('the Spark engine reads one table and loads another, with the rows of the embedded engine', async () => {
  const [source, ours, sparks] = [place(), place(), place()];
  await source.load(
    'n,at,p\n1,2024-01-01,a\n0,2024-01-01,b\n3000000000,,a\n2,,\n',
    'n BIGINT, at TIMESTAMP, p STRING',
    {
      outputFormat: 'delta',
      partitionBy: ['p'],
    },
  );
  for (const table of [ours, sparks])
    await table.sql(`CREATE TABLE $t (N INT NOT NULL, note STRING, at TIMESTAMP, day DATE GENERATED ALWAYS AS (CAST(at AS DATE)))
      USING delta PARTITIONED BY (day) ${properties({ 'constraints.positive': 'n > 0' })}`);
  const command = [
    'apply',
    source.path,
    '-s',
    'n BIGINT, at TIMESTAMP',
    '-o',
    't',
    '--mode',
    'append',
    '--txn',
    'a:1',
    '--json',
  ];
  const { env, conf } = lakehouseSubmit();
  const onSpark = ['--engine', 'spark', '-r', 'rejects', ...conf.flatMap((setting) => ['--conf', setting])];
  const runs = [ours.box.run([...command, '-r', 'rejects.jsonl']), sparks.box.run([...command, ...onSpark], { env })];
  for (const { stdout, stderr } of runs)
    expect(stdout && JSON.parse(stdout).rows, stderr).toEqual({ read: 4, written: 2, rejected: 2 });
  expect((await sparks.rows()).sort()).toEqual((await ours.rows()).sort());
  expect(JSON.parse(sparks.box.run([...command, ...onSpark], { env }).stdout).table).toEqual({
    version: 1,
    skipped: true,
  });
});
