import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { migration, parseSchema, parseType, toDDL } from '../../src/index.js';
import { readContract } from '../../src/node/index.js';
import { dialectOf, storedType, widens } from '../../src/sql/migration/dialects.js';
import { columnDefinition, identifier } from '../../src/sql/text.js';
import { sameType } from '../../src/types/children.js';
import { lakehouseSession } from './lakehouse/session.js';

const DECIMALS = ['3,0', '9,0', '10,0', '11,2', '12,2', '12,3', '19,0', '20,0'].map((size) => `DECIMAL(${size})`);
const TYPES = [
  ...'BOOLEAN TINYINT SMALLINT INT BIGINT FLOAT DOUBLE STRING BINARY DATE TIMESTAMP TIMESTAMP_NTZ'.split(' '),
  ...['CHAR(2)', 'VARCHAR(2)', 'VARCHAR(3)'],
  ...DECIMALS,
];

let session: ReturnType<typeof lakehouseSession>;
beforeAll(() => {
  session = lakehouseSession();
});
afterAll(() => session.stop());

describe.each([
  ['delta', 'default', "TBLPROPERTIES ('delta.enableTypeWidening' = 'true')"],
  ['iceberg', 'ice.tests', ''],
])('%s', (dialect, namespace, widening) => {
  let count = 0;
  async function tableOf(schema, rows, properties = '') {
    const table = `${namespace}.t${count++}`;
    const columns = parseSchema(schema).fields.map((field) => `${identifier(field.name)} ${columnDefinition(field)}`);
    await session.run(`CREATE TABLE ${table} (${columns}) USING ${dialect} ${properties}`);
    if (rows) await session.run(`INSERT INTO ${table} VALUES ${rows}`);
    return table;
  }
  async function runAll({ statements }) {
    for (const statement of statements) await session.run(statement);
  }
  async function contentsOf(table) {
    const { schema, rows } = await session.run(`SELECT * FROM ${table} ORDER BY 1`);
    return { schema: toDDL(schema), rows };
  }

  test('for each pair of types, our verdict is that of the engine', async () => {
    const rules = dialectOf(dialect);
    // Sizes matter only among numbers, so the other types meet just one decimal.
    const isTelling = (pair) =>
      pair.every((type) => /INT|DECIMAL|DOUBLE/.test(type)) || pair.every((type) => DECIMALS.indexOf(type) < 1);
    const pairs = TYPES.flatMap((from) => TYPES.map((to) => [from, to])).filter(isTelling);
    const stored = (type) => storedType(parseType(type), rules);
    const distinct = pairs.filter(([from, to]) => !sameType(stored(from), stored(to)));
    const isWidened = ([from, to]) => widens(stored(from), stored(to), true, rules);
    const schemaOf = (side) =>
      distinct
        .filter(isWidened)
        .map((pair, index) => `c${index} ${pair[side]}`)
        .join();

    // What we widen is widened, on a table with a row in it and no property set beforehand.
    const sample = ([from]) => `CAST(${from === 'DATE' ? "'2020-01-02'" : 1} AS ${from})`;
    const table = await tableOf(schemaOf(0), `(${distinct.filter(isWidened).map(sample)})`);
    const steps = migration(schemaOf(0), schemaOf(1), { table, dialect });
    expect(steps.rewrite).toBeUndefined();
    await runAll(steps);
    const [found, wanted] = [await contentsOf(table), await contentsOf(await tableOf(schemaOf(1)))];
    expect(found.schema).toBe(wanted.schema);
    for (const value of found.rows[0]) expect(String(value)).toMatch(/^(1(\.0*| )?|2020-01-02 00:00:00)$/);

    // What we do not, the engine refuses. A refusal changes nothing, so one table serves them all.
    const probed = await tableOf(TYPES.map((type, index) => `c${index} ${type}`).join(), undefined, widening);
    const taken = [];
    for (const [from, to] of distinct.filter((pair) => !isWidened(pair))) {
      const { error } = await session.attempt(`ALTER TABLE ${probed} ALTER COLUMN c${TYPES.indexOf(from)} TYPE ${to}`);
      if (!/NOT_SUPPORTED_CHANGE_COLUMN|DELTA_UNSUPPORTED_ALTER|Cannot change column type/.test(error))
        taken.push([from, to, error]);
    }
    expect(taken).toEqual([]);
  });

  test('a table takes every kind of change in place, at every depth, and keeps its rows', async () => {
    const before = `id INT NOT NULL, a STRING, b STRING COMMENT 'old', gone INT, Loud INT,
      address STRUCT<zip: INT NOT NULL, city: STRING>, items ARRAY<STRUCT<sku: INT, gone: INT>>, scores MAP<STRING, FLOAT>`;
    const after = `id BIGINT, \`it's \${x}; \`\`new\`\`\` TIMESTAMP_NTZ COMMENT 'it\\'s \${y}', loud INT, a STRING COMMENT 'was b', b STRING,
      place STRUCT<city: STRING, postcode: BIGINT, floor: INT>, items ARRAY<STRUCT<n: INT, \`\${code}\`: BIGINT>>, scores MAP<STRING, DOUBLE>`;
    const table = await tableOf(before, "(1, 'a', 'b', 2, 3, struct(4, 'Oslo'), array(struct(5, 6)), map('k', 0.5F))");
    const renames = { a: 'b', b: 'a', address: 'place', 'address.zip': 'postcode', 'items.element.sku': '$\x7bcode}' };
    const steps = migration(before, after, { table, dialect, renames, allowLoss: true });
    expect(steps.rewrite).toBeUndefined();
    await runAll(steps);
    await session.run('RESET spark.sql.variable.substitute');
    expect(await contentsOf(table)).toEqual({
      schema: toDDL(after),
      rows: [[1, null, 3, 'b', 'a', ['Oslo', 4, null], [[null, 5]], { k: 0.5 }]],
    });
  });

  const BEFORE = 'id INT, qty STRING, price DOUBLE, gone INT, keyed MAP<INT, STRUCT<x: INT>>';
  const AFTER =
    "id INT NOT NULL COMMENT 'key', `the qty` INT, price DECIMAL(5,1), at TIMESTAMP_NTZ NOT NULL, keyed MAP<STRING, STRUCT<y: INT>>";
  const options = {
    dialect,
    renames: { qty: 'the qty', 'keyed.value.x': 'y' },
    policy: { columns: { at: { default: '2020-01-02' } } },
  };
  const GOOD = "(1, '7', 0.5, 9, map(1, struct(2)))";
  const REWRITTEN = [1, 7, '0.5', '2020-01-02 00:00:00', { 1: [2] }];

  test('a rewrite gives the new schema and all the rows, and keeps a column that it may not drop', async () => {
    const table = await tableOf(BEFORE, GOOD);
    await runAll(migration(BEFORE, AFTER, { table, ...options }));
    expect(await contentsOf(table)).toEqual({ schema: toDDL(`${AFTER}, gone INT`), rows: [[...REWRITTEN, 9]] });
  });

  test('rows that would not survive are counted, and stop a rewrite unless loss is allowed', async () => {
    const table = await tableOf(
      BEFORE,
      `${GOOD}, (2, 'x', 1, 9, NULL), (NULL, '1', 1, 9, NULL), (4, '1', 0.25, 9, NULL)`,
    );
    const careful = migration(BEFORE, AFTER, { table, ...options });
    expect((await session.run(careful.rewrite.countQuery)).rows).toEqual([[4, 2, 1]]);
    await expect(runAll(careful)).rejects.toThrow(/does not conform/);

    await runAll(migration(BEFORE, AFTER, { table, ...options, allowLoss: true }));
    const rounded = [4, 1, '0.3', '2020-01-02 00:00:00', null];
    expect(await contentsOf(table)).toEqual({ schema: toDDL(AFTER), rows: [REWRITTEN, rounded] });
    expect((await session.run(`SELECT count(*) FROM ${table}_before_migration`)).rows).toEqual([[4]]);
  });

  test('a rewrite stops at a column or a field that the old schema does not list', async () => {
    const table = await tableOf('id STRING, s STRUCT<a: INT, b: INT>, secret INT', "('1', struct(1, 2), 3)");
    for (const listed of ['s STRUCT<a: INT, b: INT>', 's STRUCT<a: INT>, secret INT'])
      await expect(runAll(migration(`id STRING, ${listed}`, `id INT, ${listed}`, { table, dialect }))).rejects.toThrow(
        /other columns than the old schema lists.*secret/,
      );
    expect((await contentsOf(table)).rows).toEqual([['1', [1, 2], 3]]);
  });
});

describe('from the table itself', () => {
  /** Makes a table by some statements. `migrate` gives the contract that the table has afterwards. */
  async function real(name, folder, statements) {
    const sql = async (statement) => (await session.run(statement.replaceAll('$t', name))).rows;
    for (const statement of statements) await sql(statement);
    async function migrate(wanted, options) {
      const steps = migration(await readContract(folder), wanted, {
        ...options,
        ...(name.startsWith('ice') && { table: name }),
      });
      for (const statement of steps.statements) await session.run(statement);
      return { ...steps, ...(await readContract(folder)) };
    }
    return { sql, migrate, before: await readContract(folder) };
  }
  const delta = (name, ...statements) =>
    real(`delta.\`${join(session.folder, name)}\``, join(session.folder, name), statements);
  const iceberg = (name, ...statements) =>
    real(`ice.tests.${name}`, join(session.folder, 'iceberg/tests', name), statements);
  const isAtomic = ({ statements }) => !statements.some((statement) => statement.startsWith('INSERT'));

  test.each(['none', 'id'])(
    'Delta, mapping by %s: changes under a CHECK, then a partition column is dropped',
    async (mode) => {
      const { sql, migrate } = await delta(
        `checked_${mode}`,
        `CREATE TABLE $t (n INT COMMENT 'count', p INT, q INT) USING delta PARTITIONED BY (p, q) COMMENT 'all'
       TBLPROPERTIES ('delta.columnMapping.mode' = '${mode}', 'delta.constraints.small' = 'n < p', 'delta.enableChangeDataFeed' = 'true', 'team' = 'x')`,
        'INSERT INTO $t VALUES (1, 2, 3)',
      );
      const altered = await migrate('m BIGINT, r INT, q INT', { renames: { n: 'm', p: 'r' } });
      expect(altered.rewrite).toBeUndefined();
      const rewritten = await migrate('m BIGINT, r INT', { allowLoss: true });
      expect(isAtomic(rewritten)).toBe(true);
      expect(toDDL(rewritten.schema)).toBe("m BIGINT COMMENT 'count',r INT");
      expect(rewritten.table).toMatchObject({
        comment: 'all',
        partitions: [{ column: 'r' }],
        constraints: [{ name: 'small' }],
        properties: {
          team: 'x',
          'delta.enableChangeDataFeed': 'true',
          'delta.columnMapping.mode': mode === 'id' ? 'id' : 'name',
        },
      });
      expect(await sql('SELECT * FROM $t')).toEqual([[1, 2]]);
      await expect(sql('INSERT INTO $t VALUES (2, 2)')).rejects.toThrow('small');
    },
  );

  test('Delta: a rewrite keeps generated, identity and default columns, and stops at a row that breaks a CHECK', async () => {
    const { sql, migrate } = await delta(
      'generated',
      `CREATE TABLE $t (id BIGINT GENERATED ALWAYS AS IDENTITY (START WITH 5 INCREMENT BY 5), n STRING NOT NULL, code VARCHAR(3) DEFAULT 'x',
       at TIMESTAMP, day DATE GENERATED ALWAYS AS (CAST(at AS DATE))) USING delta PARTITIONED BY (day)
       TBLPROPERTIES ('delta.feature.allowColumnDefaults' = 'supported', 'delta.constraints.wide' = 'length(n) > 1')`,
      "INSERT INTO $t (n, at) VALUES ('12', '2024-01-02'), ('03', '2024-01-02')",
    );
    const wanted = 'id BIGINT, n INT NOT NULL, code VARCHAR(3), seen TIMESTAMP, day DATE';
    await expect(migrate(wanted, { renames: { at: 'seen' } })).rejects.toThrow(/breaks the table's rule for wide/);
    await sql("UPDATE $t SET n = '30' WHERE n = '03'");
    const { table } = await migrate(wanted, { renames: { at: 'seen' } });
    expect(table).toMatchObject({ partitions: [{ column: 'day' }], constraints: [{ name: 'wide' }] });
    await sql("INSERT INTO $t (n, seen) VALUES (44, '2024-03-04')");
    expect(await sql('SELECT id, n, code, day FROM $t ORDER BY n')).toEqual([
      [5, 12, 'x', '2024-01-02'],
      [10, 30, 'x', '2024-01-02'],
      [15, 44, 'x', '2024-03-04'],
    ]);
  });

  test.each([
    ['keyed', ' NOT NULL', ['ALTER TABLE $t SET IDENTIFIER FIELDS id']],
    ['loose', '', []],
  ])(
    'Iceberg, %s: a rewrite keeps the partitions, order, identifier fields and properties',
    async (name, notNull, more) => {
      const { sql, migrate, before } = await iceberg(
        name,
        `CREATE TABLE $t (id INT${notNull} COMMENT 'key', n STRING, at TIMESTAMP, gone INT) USING iceberg
       PARTITIONED BY (days(at), bucket(4, id), gone) COMMENT 'all' TBLPROPERTIES ('team' = 'x')`,
        'ALTER TABLE $t WRITE ORDERED BY n DESC NULLS LAST',
        ...more,
        "INSERT INTO $t VALUES (1, '2', TIMESTAMP '2024-01-02', 9)",
      );
      const after = await migrate(`id INT${notNull}, m INT, at TIMESTAMP`, { renames: { n: 'm' }, allowLoss: true });
      expect(isAtomic(after)).toBe(notNull === '');
      expect(toDDL(after.schema)).toBe(`id INT${notNull} COMMENT 'key',m INT,at TIMESTAMP`);
      const { partitions, sortOrder } = before.table;
      expect(after.table).toEqual({
        ...before.table,
        partitions: partitions.slice(0, 2),
        sortOrder: [{ ...sortOrder[0], column: 'm' }],
      });
      await sql("INSERT INTO $t VALUES (2, 3, TIMESTAMP '2024-01-02')");
      expect(await sql('SELECT id, m FROM $t ORDER BY id')).toEqual([
        [1, 2],
        [2, 3],
      ]);
    },
  );
});
