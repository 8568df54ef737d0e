// An option that is mistyped would be left at its default, which can drop a column. No function lets one pass.

import { describe, expect, test } from 'vitest';
import * as sdk from '../../src/index.js';
import * as node from '../../src/node/index.js';
import * as spark from '../../src/spark/index.js';
import * as testing from '../../src/testing/index.js';
import * as web from '../../src/web/index.js';

const SCHEMA = 'a INT';
const frame = sdk.createDataFrame([{ a: 1 }], SCHEMA);
const steps = sdk.plan(SCHEMA, SCHEMA);
const bytes = new TextEncoder().encode('a\n1\n');

/** For each function that takes options: the arguments before them, and the options that it needs. */
const ENTRY_POINTS = {
  schemacast: [
    sdk,
    {
      ...Object.fromEntries(Object.keys(sdk).flatMap((name) => (name.startsWith('CastTo') ? [[name, [[]]]] : []))),
      CastToDatatype: [[], { datatype: 'int' }],
      asSparkType: [['int', 'python']],
      createDataFrame: [[[{ a: 1 }], SCHEMA]],
      diff: [[SCHEMA, SCHEMA]],
      fromJson: [['a', SCHEMA]],
      fromSparkType: [['int', 'python']],
      migration: [[SCHEMA, 'b INT'], { table: 't', dialect: 'delta' }],
      parseContract: [[`schema: ${SCHEMA}`]],
      plan: [[SCHEMA, SCHEMA]],
      printContract: [[SCHEMA, 'avro']],
      reconcile: [[[], SCHEMA]],
      reconcileStream: [[[], SCHEMA]],
      schemaFrom: [['python', { a: 'int' }]],
      schemaTo: [['python', SCHEMA]],
      toJson: [['a']],
      toSparkSql: [[steps]],
      udf: [[(value) => value, 'int']],
    },
  ],
  node: [
    node,
    {
      executeFile: [[steps, bytes]],
      planFile: [[bytes, SCHEMA]],
      readContract: [[SCHEMA]],
      readFrames: [[bytes, SCHEMA]],
      readSchema: [[bytes]],
      reconcileFile: [[bytes, SCHEMA]],
      writeFrames: [['/nowhere/out.csv', frame]],
    },
  ],
  web: [web, { readFrames: [[bytes, SCHEMA]], readSchema: [[bytes]], reconcileFile: [[bytes, SCHEMA]] }],
  spark: [spark, { reconcileOnSpark: [['/nowhere/in.csv', SCHEMA], { out: '/nowhere/out' }] }],
  testing: [
    testing,
    { assertDataFrameEqual: [[frame, frame]], assertSchemaEqual: [[SCHEMA, SCHEMA]], toConformTo: [[frame, SCHEMA]] },
  ],
  DataFrame: [frame, { collect: [[]], show: [[]], showString: [[]], unionByName: [[frame]] }],
};

describe.each(Object.entries(ENTRY_POINTS))('%s', (_, [owner, calls]) => {
  test.each(Object.entries(calls))('%s names an option that it does not know', async (name, [before, needed]) => {
    async function call() {
      const result = await owner[name](...before, { ...needed, mistyped: true });
      await result?.next?.();
    }
    await expect(call()).rejects.toMatchObject({
      name: 'SchemacastError',
      message: expect.stringContaining('mistyped'),
    });
  });

  test('has no function with options that is not tried here', () => {
    const takesOptions = (value) => typeof value === 'function' && /^[^)]*\b(options|policy|settings)\b/.test(value);
    expect(Object.keys(owner).filter((name) => takesOptions(owner[name]) && !(name in calls))).toEqual([]);
  });
});

test('a migration suggests the option that was meant, and takes no text for a flag', () => {
  const migrate = (options) => () => sdk.migration(SCHEMA, 'b INT', { table: 't', dialect: 'delta', ...options });
  expect(migrate({ rename: { a: 'b' } })).toThrow(/Did you mean.*renames/);
  expect(migrate({ allowLoss: 'false' })).toThrow('true or false');
});
