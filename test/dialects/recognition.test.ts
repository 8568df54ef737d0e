import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentOf } from '../../src/dialects/recognize.js';
import { parseContract, printContract, SchemacastError, toDDL, treeString } from '../../src/index.js';
import { readContract } from '../../src/node/index.js';
import { sandbox } from '../support/command.js';

test.each([
  ['{"info": {"sources": "web"}}', 'data'],
  ['{"schema": "public", "table": "orders"}', 'data'],
  ['{"type": "Feature", "properties": {"name": "x"}}', 'data'],
  ['{"models": [{"name": "T", "year": 1908}]}', 'data'],
  ['[{"name": "Rex", "type": "dog"}]', 'data'],
  ['{"fields": 1}\n{"fields": 2}', 'data'],
  ['id,date\n1,2024-01-01', 'data'],
  ['[{"name": "id", "type": "INT64"}]', 'schema'],
  ['{"type": "object", "properties": {"id": {"type": "integer"},}}', 'schema'],
  ['id: int64\nname: string', 'schema'],
  ['{"Table": {"Columns": [{"Name": "id", "Type": "bigint"}]}}', 'unclear'],
])('%j is %s', (text, content) => {
  expect(contentOf(text)).toBe(content);
});

test('a schema that comes from data says so, and schemaFormat settles which a file is', async () => {
  const box = sandbox({
    'a.json': '[{"name": "id", "type": "DATE"}]',
    'b.csv': 'id\n1\n',
    'c.proto': 'message A {}',
    'd.csv': 'id: int64',
  });
  const read = async (name, schemaFormat) => toDDL((await readContract(box.path(name), { schemaFormat })).schema);
  expect([await read('a.json'), await read('a.json', 'data'), await read('d.csv', 'pyarrow')]).toEqual([
    'id DATE',
    'name STRING,type STRING',
    'id BIGINT',
  ]);
  expect((await readContract(box.path('b.csv'))).notes).toEqual([expect.stringContaining('inferred from the data')]);
  await expect(read('c.proto')).rejects.toThrow('looks like a schema');
});

test.each(['properties: string not null', 'sources: array<string>', 'schema: string'])(
  'DDL may end in the line %j',
  async (line) => {
    expect((await readContract(`id: int,\n${line}`)).schema.fields).toHaveLength(2);
  },
);

test('the keys of a contract stay what they are under a column named format or from', () => {
  expect(parseContract('schema: format INT\ncolumns: { format: { unique: true, max: 3 } }').policy.columns).toEqual({
    format: { unique: true, max: 3 },
  });
});

const CONTRACT = parseContract(`
schema: id BIGINT NOT NULL, price DECIMAL(9,2), tags MAP<STRING, ARRAY<STRUCT<at TIMESTAMP>>>, kind STRING
columns: { id: { min: 1, unique: true }, kind: { in: [a, b] } }
checks: { cheap: price < 100 }`);
const SAMPLES = [
  ...['avro', 'jsonschema', 'bigquery', 'odcs', 'dbt', 'create-table', 'pydantic', 'polars', 'pyarrow'].map((dialect) =>
    printContract(CONTRACT, dialect),
  ),
  treeString(CONTRACT.schema),
  '|col_name|data_type|comment|\n|id|bigint|NULL|\n|# Partitioning|||\n|Part 0|days(id)||',
  'a: struct<b: int8>\n  child 0, b: int8\nc: string',
  'id      int64\nname   object\ndtype: object',
  's = StructType([StructField("a", MapType(StringType(), DecimalType(9, 2)), False)]).add("b", "int")',
  '{"format-version": 1, "schema": {"type": "struct", "fields": [{"id": 1, "name": "a", "required": true, "type": "int"}]}, "partition-spec": [{"source-id": 1, "transform": "identity"}]}',
  'dataContractSpecification: 1.1.0\nmodels: { t: { fields: { a: { type: array, items: { type: int, minimum: 1 } } } } }',
];

test('a schema with pieces cut out, swapped or repeated is read, or refused with an error of ours', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(), fc.constantFrom('cut', 'copy', 'null', '1', '[]', '{}', '('));
  fc.assert(
    fc.property(fc.constantFrom(...SAMPLES), fc.array(edit, { minLength: 1, maxLength: 2 }), (sample, edits) => {
      const pieces = sample.match(/"[^"\n]*"|\w+|\s+|./g);
      for (const [at, from, how] of edits)
        pieces[at % pieces.length] = how === 'cut' ? '' : how === 'copy' ? pieces[from % pieces.length] : how;
      try {
        expect(parseContract(pieces.join('')).schema.kind).toBe('struct');
      } catch (error) {
        if (!(error instanceof SchemacastError)) throw error;
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 400) },
  );
});
