// A program written against release 0.1.0. It must compile and run with every later release, so it is never edited.

import assert from 'node:assert/strict';
import { createReadStream, readFileSync, writeFileSync } from 'node:fs';
import * as sc from 'schemacast';
import * as files from 'schemacast/node';
import * as testing from 'schemacast/testing';

const Order = sc.StructType([
  sc.StructField('id', sc.LongType(), false),
  sc.StructField('price', sc.DecimalType(9, 2)),
  sc.StructField('day', sc.DateType()),
  sc.StructField('tags', sc.ArrayType(sc.StringType())),
]);
type Order = sc.Infer<typeof Order>;

// Types
const scalars: sc.DataType[] = [
  sc.NullType(),
  sc.BooleanType(),
  sc.ByteType(),
  sc.ShortType(),
  sc.IntegerType(),
  sc.FloatType(),
  sc.DoubleType(),
  sc.BinaryType(),
  sc.CharType(2),
  sc.VarcharType(3),
  sc.TimestampType(),
  sc.TimestampNTZType(),
  sc.DayTimeIntervalType(),
  sc.YearMonthIntervalType(),
  sc.MapType('string', 'int'),
];
assert.equal(
  scalars.map((type) => sc.simpleString(type)).join(' '),
  'void boolean tinyint smallint int float double binary char(2) varchar(3) timestamp timestamp_ntz interval day to second interval year to month map<string,int>',
);
assert.deepEqual(sc.StringType(), { kind: 'string' });
const json: sc.SparkJson = sc.toSparkJson(Order);
assert.deepEqual(sc.parseType(json), sc.parseSchema(sc.toDDL(Order)));
assert.match(sc.treeString(Order), /id: long \(nullable = false\)/);

// Frames
const settings: Partial<sc.Settings> = { ansi: false, timeZone: 'Europe/Paris' };
const frame = sc.createDataFrame(
  [{ n: '300', day: '03/04/2020', cost: '$1,250' }],
  'n STRING, day STRING, cost STRING',
  settings,
);
const narrow: sc.ColumnExpression = sc.col('n').cast('int').cast('tinyint');
const converted = frame
  .withColumn('n', narrow)
  .withColumn('day', sc.toDate('day', 'dd/MM/yyyy'))
  .withColumn('cost', sc.tryToNumber('cost', '$9,999').cast('int'));
assert.deepEqual(converted.collect(), [{ n: 44, day: '2020-04-03', cost: 1250 }]);
assert.deepEqual(converted.drop('cost').select('day').dtypes, [['day', 'date']]);
assert.equal(converted.to('n BIGINT').toArrow().numRows, converted.count());
assert.match(converted.showString({ n: 1, vertical: true }), /RECORD 0/);
const toLong: sc.Transformation = sc.CastToLong({
  columns: 'n',
  onWarning: (problem: sc.Problem) => assert.fail(problem.code),
});
assert.deepEqual(toLong.transform(frame).select('n').collect(), [{ n: 300n }]);
assert.deepEqual(
  frame
    .select(
      sc
        .udf(
          () => sc.py.float(2),
          'double',
        )('n')
        .alias('two'),
    )
    .collect(),
  [{ two: 2 }],
);

// Reconciling
const dayFirst: sc.ColumnPolicy = { from: 'Day', format: 'dd/MM/yyyy' };
const policy: sc.Policy = { onInvalid: 'reject', maxRejects: '60%', nullValues: ['NA'], columns: { day: dayFirst } };
const rows = [
  { id: '1', price: '2.505', Day: '03/04/2020' },
  { id: 'two', price: 'NA', Day: null },
];
const outcome: sc.Outcome<typeof Order> = sc.reconcile(rows, Order, policy);
const [order]: Order[] = outcome.frame.collect();
const id: bigint = order.id;
assert.deepEqual([id, order.price, order.day, order.tags], [1n, new sc.Decimal('2.51'), '2020-04-03', null]);
const [reject]: readonly sc.Reject[] = outcome.rejects;
assert.deepEqual(
  [reject.row, reject.values.id, reject.errors[0].column, reject.errors[0].code],
  [2, 'two', 'id', 'CAST_INVALID_INPUT'],
);
const prices: sc.ColumnReport = outcome.report.columns.price;
assert.deepEqual([outcome.report.rows, prices.lost], [{ read: 2, written: 1, rejected: 1 }, 1]);
for await (const { report } of sc.reconcileStream([rows], Order, policy)) assert.equal(report.rows.written, 1);

const plan: sc.Plan = JSON.parse(JSON.stringify(sc.plan('id STRING', 'id INT', { onInvalid: 'null' })));
const [step]: readonly sc.Step[] = plan.steps;
assert.deepEqual([plan.version, step.action, step.grade], [1, 'cast', 'checked']);
assert.deepEqual(sc.execute(plan, [{ id: 'x' }]).frame.collect(), [{ id: null }]);
const sql: sc.SparkSql = sc.toSparkSql(plan, { source: 'raw.orders' });
assert.match(sql.accepted, /FROM raw\.orders/);

// Errors: any text is a code, and programs raise and extend the class.
class OwnError extends sc.SchemacastError {}
const own = new OwnError('OWN_CODE', 'Ours.', { path: 'id', problems: [{ code: 'OWN_CODE', message: 'Ours.' }] });
assert.ok(own instanceof sc.SchemacastError && own instanceof Error && own.code === 'OWN_CODE' && own.path === 'id');
assert.throws(
  () => sc.reconcile(rows, 'id INT'),
  (error) => error instanceof sc.SchemacastError && error.row === 2 && !(error instanceof OwnError),
);

// Schemas and contracts
const changes: sc.Change[] = sc.diff('a INT', 'b BIGINT', { renames: { a: 'b' } });
assert.deepEqual(
  changes.map(({ kind }) => kind),
  ['name', 'type'],
);
const contract: sc.Contract = sc.parseContract('schema: id INT NOT NULL\nonInvalid: reject');
const verdict: sc.Compatibility = sc.checkCompatibility('id INT', contract, 'backward');
assert.deepEqual([verdict.compatible, verdict.breaking[0].path], [false, 'id']);
const migration: sc.Migration = sc.migration('id INT', 'id BIGINT', {
  table: 'orders',
  dialect: 'iceberg',
  allowLoss: false,
});
assert.deepEqual(migration.statements, ['ALTER TABLE orders ALTER COLUMN `id` TYPE BIGINT']);
assert.equal(sc.toDDL(sc.fromZod(sc.toZod(sc.parseSchema('name STRING NOT NULL')))), 'name STRING NOT NULL');
assert.deepEqual(
  [sc.asSparkType('int32', 'numpy'), sc.fromSparkType('bigint', 'pandas', { nullableDtypes: true })],
  [sc.IntegerType(), 'Int64'],
);
assert.deepEqual(sc.schemaTo('numpy', sc.schemaFrom('pandas', { x: 'float64' })), { x: 'float64' });

// Files
writeFileSync('orders.csv', 'id;price;day\n1;1.234,50;31.12.2020\ntwo;2,00;01.01.2021\n');
const reading: files.ReadOptions = { delimiter: ';', encoding: 'utf-8', header: true, skipLines: 0 };
const running: files.RunOptions = {
  out: 'orders.parquet',
  rejects: 'rejects.jsonl',
  threads: 1,
  signal: new AbortController().signal,
  onProgress: ({ rows: count }) => assert.equal(count, 2),
};
const report: sc.Report = await files.reconcileFile('orders.csv', Order, { ...reading, ...running });
assert.deepEqual([report.rows.rejected, JSON.parse(readFileSync('rejects.jsonl', 'utf8')).line], [1, 3]);
const input: files.Input = createReadStream('orders.csv');
const stored = await files.planFile(input, Order, { policy: { onInvalid: 'reject' }, dateFormat: 'dd.MM.yyyy' });
await files.executeFile(stored, 'orders.csv', { out: 'by-day/', partitionBy: ['day'] });
assert.equal(sc.toDDL((await files.readSchema('orders.parquet')).schema), sc.toDDL(Order));
for await (const { frame: part } of files.readFrames(
  'by-day',
  (await files.readContract('id INT, price STRING, day DATE')).schema,
)) {
  testing.assertDataFrameEqual(part, [{ id: 1, price: '1234.50', day: '2020-12-31' }]);
  await files.writeFrames('copy.txt', part, { outputFormat: 'csv' });
}
assert.equal(readFileSync('copy.txt', 'utf8'), 'id,price,day\n1,1234.50,2020-12-31\n');

// Testing
testing.assertSchemaEqual('id INT', 'id INT NOT NULL', { ignoreNullable: true });
assert.equal(testing.toConformTo([{ id: 'x' }], 'id INT').pass, false);
assert.equal(testing.matchers.toBeCompatibleWith('id BIGINT', 'id INT').pass, true);
console.log('done');
