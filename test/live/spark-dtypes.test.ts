// The printed code and the tables against real PySpark types, pandas, NumPy and pyarrow. No JVM is started.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { asSparkType, schemaFrom, simpleString, toDDL, toSparkJson } from '../../src/index.js';
import { readSchema } from '../../src/node/index.js';
import { fieldOf, structOf, yearMonthOf } from '../../src/types/nodes.js';
import { originOf } from '../../src/types/origin.js';
import { AWKWARD_NAMES, awkwardSchema } from '../support/awkward-schema.js';
import { sandbox } from '../support/command.js';
import { seed } from '../support/seed.js';
import { pythonWith, spark } from './environment.js';

function ask(python, script, ...args) {
  const path = fileURLToPath(new URL(`dtypes/${script}`, import.meta.url));
  return JSON.parse(execFileSync(python, ['-B', '-W', 'ignore', path, ...args], { encoding: 'utf8' }));
}

test('the printed Python runs, and defines the schema that it was printed from', () => {
  const withMonths = toSparkJson(structOf([...awkwardSchema.fields, fieldOf('months', yearMonthOf('month'))]));
  const { folder, write, run } = sandbox({
    'all.json': JSON.stringify(withMonths),
    'most.json': JSON.stringify(toSparkJson(awkwardSchema)),
  });
  for (const form of ['pyspark', 'pandas', 'numpy', 'python'])
    write(`printed_${form}.py`, run(['schema', form === 'pyspark' ? 'all.json' : 'most.json', '--as', form]).stdout);
  const { pyspark, pandas, numpy, python } = ask(spark().python, 'run_printed.py', folder);
  expect(pyspark).toEqual(withMonths);

  // Each column as PySpark would type it, were it handed back. An empty column of objects has no type to show.
  const handedBack = (objects) =>
    awkwardSchema.fields.map(({ name, dataType }) => {
      const type = simpleString(dataType).replace(/^\w*char.*/, 'string');
      if (objects.test(type)) return [name, 'void'];
      return [name, type.replace(/^timestamp$/, 'timestamp_ntz').replace(/^interval.*/, 'interval day to second')];
    });
  expect(pandas).toEqual(handedBack(/^(decimal|binary|date|map)/));
  expect(numpy).toEqual(handedBack(/^(decimal|binary|string|map)/));

  expect(python.map(([name]) => name)).toEqual(awkwardSchema.fields.map(({ name }) => name));
  const hints = new Map(python);
  expect(['any decimal(9,2)', 'sure timestamp', 'sure binary', 'any void'].map((name) => hints.get(name))).toEqual([
    'Decimal | NoneType',
    'datetime',
    'bytes',
    'NoneType',
  ]);
  const { keyType, valueType } = asSparkType(hints.get('nested'));
  expect([keyType.kind, ...valueType.elementType.fields.map(({ name }) => name)]).toEqual(['string', ...AWKWARD_NAMES]);
});

test.each([
  ['3', () => spark().python],
  ['2', () => pythonWith('pandas-2', ['pandas==2.3.*', 'pyarrow'])],
])('with pandas %s, each spelling of a type is read as the type that its data has', async (_version, python) => {
  const { folder, path } = sandbox();
  const { numpy, arrow, pasted, dtypes, reprs } = ask(python(), 'spellings.py', folder, String(seed));
  const options = { timestampType: 'timestamp_ntz' };

  expect(numpy.length).toBeGreaterThan(60);
  // The class of a time does not have its unit.
  for (const [arrowType, spellings] of numpy)
    for (const text of arrowType.startsWith('date') ? spellings.slice(0, -1) : spellings)
      expect(asSparkType(text, 'numpy', options), text).toEqual(asSparkType(arrowType, 'arrow'));

  const types = (await readSchema(path('types.arrow'))).schema;
  const typesOf = ({ fields }) => fields.map(({ dataType }) => toDDL(dataType));
  expect(typesOf(schemaFrom('arrow', arrow))).toEqual(typesOf(types));

  const { schema } = await readSchema(path('frame.parquet'));
  for (const columns of [pasted, dtypes, reprs])
    expect(toDDL(schemaFrom('pandas', columns, options))).toBe(toDDL(schema));
  // pyarrow notes an Arrow-backed decimal as object.
  const noted = dtypes.map(([name, dtype]) => [name, name === 'price' ? 'object' : dtype]);
  expect(schema.fields.map((field) => [field.name, originOf(field).type])).toEqual(noted);
});
