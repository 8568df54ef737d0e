import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { migration, parseSchema, parseType, toDDL } from '../../src/index.js';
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
});
