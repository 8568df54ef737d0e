import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createDataFrame, toDDL } from '../../src/index.js';
import { readContract, readSchema, reconcileFile, writeFrames } from '../../src/node/index.js';
import { entryName, featured, lake } from '../support/delta.js';

const MAPPED = {
  protocol: { minReaderVersion: 2, minWriterVersion: 5 },
  configuration: { 'delta.columnMapping.mode': 'id', 'delta.columnMapping.maxColumnId': '9' },
  fields: {
    n: { 'delta.columnMapping.id': 1, 'delta.columnMapping.physicalName': 'col-n' },
    p: { 'delta.columnMapping.id': 2, 'delta.columnMapping.physicalName': 'col-p' },
  },
};
const keeping = ({ box }) => ({ rejects: box.path('rejects.jsonl') });
const columnsOf = (metaData) => JSON.parse(metaData.schemaString).fields;

describe('a new table', () => {
  test('has the lowest protocol, its lengths, and partitions that come back as they went', async () => {
    const table = lake();
    const schema = 'id INT NOT NULL, code VARCHAR(3), p STRING, at TIMESTAMP';
    const options = { outputFormat: 'delta', partitionBy: ['P', 'at'], mode: undefined };
    const report = await table.load('id,code,p,at\n1,ab,a/b %20é,2024-01-02 03:04:05.5\n2,,,\n', schema, options);
    expect(report.table).toEqual({ version: 0, skipped: false });
    expect(table.actions(0, 'protocol')).toEqual([{ minReaderVersion: 1, minWriterVersion: 2 }]);
    expect(table.actions(0, 'add').map((add) => add.partitionValues)).toContainEqual({
      p: 'a/b %20é',
      at: '2024-01-02T03:04:05.500000Z',
    });
    expect(toDDL((await readContract(table.path)).schema)).toBe(
      'id INT NOT NULL,code VARCHAR(3),p STRING,at TIMESTAMP',
    );
    expect((await table.rows()).sort()).toEqual([
      [1, 'ab', 'a/b %20é', '2024-01-02T03:04:05.500Z'],
      [2, null, null, null],
    ]);
    await expect(table.load('id\n1\n', schema, options)).rejects.toMatchObject({ code: 'PATH_ALREADY_EXISTS' });
  });

  test('gets the features that its columns need, and says so', async () => {
    const table = lake();
    const { notes } = await table.load('Order No,at\n1,2024-01-01\n', '`Order No` INT, at TIMESTAMP_NTZ', {
      outputFormat: 'delta',
    });
    expect(table.actions(0, 'protocol')[0].readerFeatures).toEqual(['timestampNtz', 'columnMapping']);
    expect(notes.join()).toContain('timestampNtz and columnMapping');
    expect((await table.rows())[0][0]).toBe(1);
  });

  test('is not made among other files, nor with a type that Delta lacks', async () => {
    const table = lake();
    await expect(table.load('n\n1\n', 'n INTERVAL DAY', { outputFormat: 'delta' })).rejects.toThrow('INTERVAL DAY');
    await expect(table.load('n\n1\n', 'n INT')).rejects.toThrow('neither a Delta table nor a folder');
    table.box.write('t/p=1/old.parquet', 'x');
    await expect(table.load('n\n1\n', 'n INT', { outputFormat: 'delta' })).rejects.toThrow('old.parquet');
  });
});

describe('rows must fit the table, whatever the schema says', () => {
  test('its types, lengths, NOT NULL and constraints, of which null breaks one', async () => {
    const table = lake('id INT NOT NULL, code STRING, price DECIMAL(6,3), p STRING', {
      fields: { code: { __CHAR_VARCHAR_TYPE_STRING: 'char(3)' } },
      partitionColumns: ['p'],
      configuration: { 'delta.constraints.positive': 'price > 0' },
    });
    const rows = [
      {},
      { id: 2 ** 31 },
      { id: null },
      { code: 'abcd' },
      { price: 1000 },
      { price: 0 },
      { price: null },
      { p: '' },
    ];
    const text = rows.map((row) => JSON.stringify({ id: 1, code: 'a', price: 1.5, p: 'x', ...row })).join('\n');
    const policy = { onViolation: 'warn', checks: { positive: 'true' } };
    const report = await table.load(text, 'p STRING, ID BIGINT, code STRING, price DECIMAL(12,2)', {
      ...keeping(table),
      policy,
    });
    expect(report.rows).toEqual({ read: 8, written: 1, rejected: 7 });
    expect((await table.rows()).map(String)).toEqual(['1,a  ,1.5,x']);
  });

  test("a constraint reads the table's type, and the default or null of a column that the schema lacks", async () => {
    const table = lake('n BIGINT, kind STRING, note STRING', {
      protocol: featured('checkConstraints', 'allowColumnDefaults'),
      fields: { kind: { CURRENT_DEFAULT: "'new'" } },
      configuration: { 'delta.constraints.c': "n * n > 4 AND kind = 'new' AND note IS NULL" },
    });
    await table.load('n,note\n2000000000,secret\n2,\n', 'n INT', keeping(table));
    expect(await table.rows()).toEqual([[2_000_000_000n, 'new', null]]);
  });

  test('without a place for rejects, nothing is committed and no file is left', async () => {
    const table = lake('n INT', { configuration: { 'delta.constraints.small': 'n < 300000' } });
    const text = `n\n${Array.from({ length: 300_001 }, (_, n) => n).join('\n')}`;
    await expect(table.load(text, 'n INT', { threads: 1 })).rejects.toThrow('small');
    expect(table.dataFiles()).toEqual([]);
    expect(await table.rows()).toEqual([]);
  });

  test.each([
    ['NOT NULL in the table', 'n INT'],
    ['has no such column', 'id INT, n INT, more INT'],
    ["Give it the table's type", 'id INT, n ARRAY<INT>'],
  ])('a schema that cannot is refused: %s', async (words, schema) => {
    await expect(lake('id INT NOT NULL, n INT').load('id\n1\n', schema)).rejects.toThrow(words);
  });

  test('frames too', async () => {
    const table = lake('n BIGINT', { configuration: { 'delta.constraints.positive': 'n > 0' } });
    const frame = (n) => createDataFrame([[n]], 'n INT');
    await writeFrames(table.path, [frame(1), frame(2)], { mode: 'append' });
    await expect(writeFrames(table.path, frame(0), { mode: 'append' })).rejects.toThrow('positive');
    expect(await table.rows()).toEqual([[1n], [2n]]);
  });
});

describe('writer features', () => {
  test.each([
    ['icebergCompatV2', { protocol: featured('icebergCompatV2') }],
    ['belong to a catalog', { protocol: featured('coordinatedCommits-preview') }],
    ['writer version 8', { protocol: { minReaderVersion: 1, minWriterVersion: 8 } }],
    ['soundex', { configuration: { 'delta.constraints.odd': "soundex(n) = 'A'" } }],
    ['append-only', { configuration: { 'delta.appendOnly': 'true' } }],
  ])('%s is refused before the input is opened', async (words, options) => {
    const { path } = lake('n STRING', options);
    await expect(reconcileFile('no such file', 'n STRING', { out: path, mode: 'overwrite' })).rejects.toThrow(words);
  });

  test('a generated column is worked out, or checked where it is given', async () => {
    const table = lake('at TIMESTAMP, day DATE NOT NULL', {
      fields: { day: { 'delta.generationExpression': 'CAST(at AS DATE)' } },
      partitionColumns: ['day'],
      configuration: { 'delta.constraints.recent': "day > DATE '2000-01-01'" },
    });
    await table.load('at\n2024-01-02 03:00:00\n1999-01-01 00:00:00\n', 'at TIMESTAMP', keeping(table));
    await table.load(
      'at,day\n2024-01-03,2024-01-03\n2024-01-04,\n2024-01-05,2024-01-06\n,\n',
      undefined,
      keeping(table),
    );
    const days = [1, 2].flatMap((version) => table.actions(version, 'add')).map((add) => add.partitionValues.day);
    expect(days).toEqual(['2024-01-02', '2024-01-03', '2024-01-04']);
  });

  test('an identity column counts on from its mark, in 64 bits', async () => {
    const identity = (allowExplicitInsert) => ({
      protocol: featured('identityColumns'),
      fields: {
        id: {
          'delta.identity.start': '<9007199254740993>',
          'delta.identity.step': 2,
          'delta.identity.allowExplicitInsert': allowExplicitInsert,
        },
      },
    });
    const table = lake('id BIGINT NOT NULL, n INT', identity(false));
    await table.load('n\n1\n2\n');
    await table.load('n\n3\n', 'n INT');
    expect((await table.rows()).map(([id]) => id - 9007199254740993n)).toEqual([0n, 2n, 4n]);
    expect(table.actions(2, 'metaData')[0].schemaString).toContain('"delta.identity.highWaterMark":9007199254740997');
    await expect(table.load('id,n\n1,1\n')).rejects.toThrow('GENERATED ALWAYS');
    const lenient = lake('id BIGINT, n INT', identity(true));
    await lenient.load('id,n\n5,1\n,2\n');
    expect((await lenient.rows()).map(([id]) => id)).toEqual([5n, 9007199254740993n]);
  });

  test('in-commit timestamps never go back, and row ids never repeat', async () => {
    const table = lake('n INT', {
      protocol: featured('inCommitTimestamp', 'rowTracking', 'domainMetadata'),
      configuration: { 'delta.enableInCommitTimestamps': 'true' },
    });
    const future = Date.now() + 1e9;
    table.commit(1, [{ commitInfo: { inCommitTimestamp: future } }]);
    await table.load('n\n1\n2\n');
    await table.load('n\n3\n', 'n INT', { mode: 'overwrite' });
    expect(table.entry(3)[0].commitInfo.inCommitTimestamp).toBe(future + 2);
    expect(table.actions(3, 'add')).toMatchObject([{ baseRowId: 2, defaultRowCommitVersion: 3 }]);
    expect(table.actions(3, 'remove')).toMatchObject([{ baseRowId: 0, defaultRowCommitVersion: 2 }]);
    expect(await table.rows()).toEqual([[3]]);
  });

  test('a mapped table gets physical names and ids, also for a new column', async () => {
    const table = lake('n INT, p INT', { ...MAPPED, partitionColumns: ['p'] });
    await table.load('n,p,New One\n1,2,x\n', undefined, { evolve: true });
    const [{ partitionValues, stats }] = table.actions(1, 'add');
    const [metaData] = table.actions(1, 'metaData');
    expect(partitionValues).toEqual({ 'col-p': '2' });
    expect(JSON.parse(stats).minValues['col-n']).toBe(1);
    expect(columnsOf(metaData)[2].metadata['delta.columnMapping.id']).toBe(10);
    expect(metaData.configuration['delta.columnMapping.maxColumnId']).toBe('10');
    expect(await table.rows()).toEqual([[1, 2, 'x']]);
  });
});

describe('statistics', () => {
  const statsOf = async (ddl, text, options) => {
    const table = lake(ddl, options);
    await table.load(text);
    return table.actions(1, 'add')[0].stats;
  };

  test('keep every digit, round times outwards, and give no bounds beside a NaN', async () => {
    const stats = await statsOf(
      'n BIGINT, d DECIMAL(38,2), e DECIMAL(4,2), at TIMESTAMP, day DATE, x DOUBLE, b BOOLEAN',
      'n,d,e,at,day,x,b\n9223372036854775807,-123456789012345678901234.50,-0.05,1969-12-31 23:59:59.9995,1969-01-01,NaN,true\n-1,,1,,,1,\n',
    );
    expect(stats).toBe(
      '{"numRecords":2,' +
        '"minValues":{"n":-1,"d":-123456789012345678901234.50,"e":-0.05,"at":"1969-12-31T23:59:59.999Z","day":"1969-01-01"},' +
        '"maxValues":{"n":9223372036854775807,"d":-123456789012345678901234.50,"e":1.00,"at":"1970-01-01T00:00:00.000Z","day":"1969-01-01"},' +
        '"nullCount":{"n":0,"d":1,"e":0,"at":1,"day":1,"x":0,"b":1}}',
    );
  });

  test('cut long text to a prefix that is still a bound', async () => {
    const { minValues, maxValues } = JSON.parse(
      await statsOf('s STRING', `s\n${'😀'.repeat(40)}\n${'\uff5e'.repeat(40)}\n`),
    );
    expect([minValues.s, maxValues.s]).toEqual(['\uff5e'.repeat(32), `${'😀'.repeat(32)}\u{10ffff}`]);
  });

  test.each([
    [{ 'delta.dataSkippingNumIndexedCols': '2' }, { a: 0, s: { b: 1 } }],
    [{ 'delta.dataSkippingStatsColumns': 'S.c, `d`' }, { s: { c: 1 }, d: 1 }],
  ])('cover the columns that the table names: %o', async (configuration, nullCount) => {
    const stats = await statsOf('a INT, s STRUCT<b: INT, c: INT>, d INT', '{"a":1}', { configuration });
    expect(JSON.parse(stats).nullCount).toEqual(nullCount);
  });
});

describe('evolve', () => {
  test('adds columns and fields in the commit of their rows, after plan has shown them', async () => {
    const table = lake('id INT NOT NULL, s STRUCT<a: INT>, n INT');
    const text = '{"id":1,"s":{"a":1,"b":"x"},"n":"7","more":"y"}';
    const { stdout } = table.box.run(['plan', table.input(text), '--schema', 't', '--evolve']);
    expect(stdout).toContain('Column s.b: it is added to the table, as STRING.');
    await table.load(text, 'id INT, s STRUCT<a: INT>, must INT NOT NULL', {
      evolve: true,
      policy: { columns: { must: { default: 0 } } },
    });
    expect(toDDL((await readSchema(table.path)).schema)).toBe(
      'id INT NOT NULL,s STRUCT<a: INT, b: STRING>,n INT,must INT,more STRING',
    );
    expect(await table.rows()).toEqual([[1, { a: 1, b: 'x' }, 7, 0, 'y']]);
  });

  test('widens a type only where the table allows it', async () => {
    const ddl = 'n INT, list ARRAY<SMALLINT>';
    const load = (table) =>
      table.load('{"n":3000000000,"list":[1]}', 'n BIGINT, list ARRAY<INT>', { evolve: true, ...keeping(table) });
    expect((await load(lake(ddl))).rows.rejected).toBe(1);
    const table = lake(ddl, {
      protocol: featured('typeWidening'),
      configuration: { 'delta.enableTypeWidening': 'true' },
    });
    await table.load('{"n":1}');
    await load(table);
    expect(columnsOf(table.actions(2, 'metaData')[0]).map(({ metadata }) => metadata['delta.typeChanges'])).toEqual([
      [{ fromType: 'integer', toType: 'long' }],
      [{ fromType: 'short', toType: 'integer', fieldPath: 'element' }],
    ]);
    expect((await table.rows()).map(([n]) => n)).toEqual([1n, 3_000_000_000n]);
  });

  test.each([
    ['timestampNtz', 'n INT, at TIMESTAMP_NTZ'],
    ['column mapping', 'n INT, `a b` INT'],
  ])('never raises the protocol: %s', async (words, schema) => {
    await expect(lake('n INT').load('n\n1\n', schema, { evolve: true })).rejects.toThrow(words);
  });
});

describe('a checkpoint', () => {
  test.each([{}, { 'delta.checkpoint.writeStatsAsJson': 'false', 'delta.checkpoint.writeStatsAsStruct': 'true' }])(
    'holds all that the commits before it did: %o',
    async (properties) => {
      const configuration = { 'delta.checkpointInterval': '2', ...properties };
      const table = lake('n BIGINT, d DECIMAL(5,2), p DATE', { partitionColumns: ['p'], configuration });
      const txn = 'feed:9223372036854775806';
      await table.load('n,d,p\n1,1,2024-01-01\n');
      await table.load('n,d,p\n9007199254740993,2.5,\n', undefined, { mode: 'overwrite', txn });
      const [{ stats }] = table.actions(2, 'add');
      for (const version of [0, 1, 2]) rmSync(table.box.path(entryName(version)));
      expect(JSON.parse(table.box.read('t/_delta_log/_last_checkpoint'))).toEqual({ version: 2, size: 5 });
      expect((await table.rows()).map(String)).toEqual(['9007199254740993,2.5,']);
      expect((await table.load('n\n1\n', undefined, { txn })).table).toEqual({ version: 2, skipped: true });
      await table.load('n\n1\n', undefined, { mode: 'overwrite', txn: 'feed:9223372036854775807' });
      expect(table.actions(3, 'remove')).toMatchObject([{ stats }]);
    },
  );
});

describe('a plain folder', () => {
  test('takes the parts of a second day in its own layout', async () => {
    const table = lake();
    await table.load('n,p\n1,a\n', 'n INT, p STRING', { partitionBy: ['p'] });
    const first = readFileSync(table.box.path('t/p=a/part-00000.parquet'));
    await table.load('n,p\n2,a\n3,b\n', 'n INT, p STRING');
    expect((await table.rows()).sort()).toEqual([
      [1, 'a'],
      [2, 'a'],
      [3, 'b'],
    ]);
    expect(readFileSync(table.box.path('t/p=a/part-00000.parquet'))).toEqual(first);
  });

  test.each([
    ['is INT in', 'n BIGINT, p STRING', {}],
    ['is partitioned by p', 'n INT, p STRING', { partitionBy: ['n'] }],
    ['are parquet', 'n INT, p STRING', { outputFormat: 'csv' }],
    ['in one step', 'n INT, p STRING', { mode: 'overwrite' }],
    ['is for a Delta table', 'n INT, p STRING', { txn: 'a:1' }],
    ['"x"', 'n INT, p STRING', {}],
  ])('is left as it was by a load that fails: %s', async (words, schema, options) => {
    const table = lake();
    await table.load('n,p\n1,a\n', 'n INT, p STRING', { partitionBy: ['p'] });
    await expect(table.load('n,p\n2,a\nx,b\n', schema, options)).rejects.toThrow(words);
    expect(table.dataFiles()).toEqual(['p=a/part-00000.parquet']);
  });
});
