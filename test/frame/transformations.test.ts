import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import table from '../../mappings/cast-to.json' with { type: 'json' };
import { createDataFrame } from '../../src/frame/create.js';
import { batchesOf, frameOf } from '../../src/frame/data-frame.js';
import { col } from '../../src/frame/expression.js';
import * as family from '../../src/frame/transformations.js';
import { parseSchema } from '../../src/types/parse.js';
import { toSparkJson } from '../../src/types/spark-json.js';
import { recorded } from '../support/fixtures.js';
import { columnOfRecorded, normalized, recordedOf } from '../support/recorded-cells.js';

const { CastToByte, CastToDatatype, CastToDecimal, CastToInteger } = family;
const CASES = recorded('cast-to');
const byId = (id) => CASES.find((line) => line.id === id);
const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

function run(line, params = line.params) {
  const warnings = [];
  const options = Object.fromEntries(Object.entries(params).map(([key, value]) => [camelCase(key), value]));
  const source = parseSchema(line.source);
  try {
    const onWarning = ({ code, path }) => code === 'COLUMN_SKIPPED' && warnings.push(path);
    const frame = Reflect.get(
      family,
      line.class,
    )({ ...options, onWarning }).transform(frameOf(source, [columnOfRecorded(source, line.rows)]));
    return { schema: toSparkJson(frame.schema), result: batchesOf(frame).flatMap(recordedOf), warnings };
  } catch (error) {
    if (error.name !== 'SchemacastError') throw error;
    return { error: true };
  }
}

const answerOf = ({ schema, result, warnings, error }) =>
  error ? { error: true } : { schema, result: normalized(parseSchema(schema), result), warnings };

/** The source with columns added or replaced by legacy casts, which have recorded answers of their own. */
function withCasts(line, casts, warnings = []) {
  const source = parseSchema(line.source);
  let frame = frameOf(source, [columnOfRecorded(source, line.rows)], { ansi: false });
  for (const [from, type, to = from] of casts) frame = frame.withColumn(to, col(from).cast(type));
  return { schema: toSparkJson(frame.schema), result: batchesOf(frame).flatMap(recordedOf), warnings };
}

const OTHER_TYPES = ['c_struct', 'c_ntz', 'c_interval'];
const namesOf = (schema) => schema.fields.map(({ name }) => name);

function allNamed(line) {
  const known = byId(`${line.class}/all-named`);
  const isFloat = line.class === 'CastToFloat';
  const skipped = known.warnings.filter((name) => !(isFloat && name === 'c_timestamp'));
  const cast = known.schema.fields.filter(({ name }) => !skipped.includes(name));
  const others = namesOf(line.source).filter((name) => OTHER_TYPES.includes(name));
  return withCasts(
    line,
    cast.map(({ name, type }) => [name, isFloat ? 'float' : type]),
    [...skipped, ...others],
  );
}

/** Where we do what koheesio documents and its code does not, or refuse what it lets by. docs/reference/cast-to.md states each. */
const DEPARTURES = [
  ['CastToDatatype takes *', /^CastToDatatype\/star$/, () => answerOf(byId('CastToDatatype/no-columns'))],
  [
    'CastToDatatype takes *',
    /^CastToDatatype\/star-with-target$/,
    (line) =>
      withCasts(
        line,
        namesOf(line.source).map((name) => [name, 'string', `${name}_new`]),
      ),
  ],
  ['CastToDatatype takes any DDL type', /datatype-decimal\(5,2\)$/, (line) => withCasts(line, [['n', 'decimal(5,2)']])],
  ['targetAlias works like targetColumn', /target_alias$/, ({ id }) => answerOf(byId(id.replace('alias', 'column')))],
  ['a named timestamp casts to float', /^CastToFloat\/all-named$/, allNamed],
  ['a named struct, interval or timestamp_ntz is skipped', /^CastTo(?!Datatype).*with-other-types$/, allNamed],
  [
    'a named struct, interval or timestamp_ntz is skipped',
    /named-c_/,
    (line) => withCasts(line, [], [line.params.column]),
  ],
  [
    'an option that is not its own is refused',
    /datatype-overridden$|strict-mode-as-parameter$/,
    () => ({ error: true }),
  ],
];

test('the family gives every recorded answer', () => {
  expect(CASES.length).toBeGreaterThan(100);
  for (const line of CASES) {
    const [why = '', , expected = answerOf] = DEPARTURES.find(([, ids]) => ids.test(line.id)) ?? [];
    expect.soft(run(line), `${line.id} ${why}`).toEqual(expected(line));
  }
});

const FRAME = createDataFrame([[300, 'x', 1.5]], 'n INT, `a.b` STRING, `back``tick` DOUBLE');

test('the mode is legacy unless given, and the frame keeps its own settings', () => {
  const result = CastToByte({ columns: 'n' }).transform(FRAME);
  expect(result.collect()[0].n).toBe(44);
  expect(() => result.select(col('`a.b`').cast('int'))).toThrow(
    expect.objectContaining({ code: 'CAST_INVALID_INPUT' }),
  );
  expect(CastToByte({ columns: 'n', mode: 'try' }).transform(FRAME).collect()[0].n).toBeNull();
  expect(() => CastToByte({ mode: 'ansi' }).transform(FRAME)).toThrow(
    expect.objectContaining({ code: 'CAST_OVERFLOW', path: 'n' }),
  );
});

test('a name with a dot or a backtick is a name', () => {
  const result = CastToInteger({ columns: ['a.b', 'back`tick'] }).transform(FRAME);
  expect(result.collect()).toEqual([{ n: 300, 'a.b': null, 'back`tick': 1 }]);
  expect(CastToDatatype({ datatype: 'string' }).transform(FRAME).collect()).toEqual([
    { n: '300', 'a.b': 'x', 'back`tick': '1.5' },
  ]);
});

test('warnings go to the console unless onWarning takes them', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  CastToInteger({ columns: 'n' }).transform(FRAME);
  CastToDecimal({ precision: 3, scale: 3 });
  expect(warn.mock.calls).toEqual([
    ['column n: skipped, since it is INT already.'],
    ['DECIMAL(3,3) holds only values between -1 and 1.'],
  ]);
  warn.mockRestore();
});

const KINDS = 'byte short integer long float double decimal string binary boolean timestamp date array map void'.split(
  ' ',
);

test('the table is well formed, and every run-for-all kind is within the limit', () => {
  const lists = z.strictObject({ runForAll: z.array(z.enum(KINDS)), limit: z.array(z.enum(KINDS)) });
  const { targets } = z
    .strictObject({
      checkedAgainst: z.record(z.string(), z.string()),
      targets: z.record(z.enum(KINDS.slice(0, 11)), lists),
    })
    .parse(table);
  for (const { runForAll, limit } of Object.values(targets)) expect(limit).toEqual(expect.arrayContaining(runForAll));
});

test('the table in the manual is the table in use', async () => {
  const page = new URL('../../docs/reference/cast-to.md', import.meta.url);
  const rows = Object.entries(table.targets).map(([kind, { runForAll, limit }]) => {
    const named = limit.filter((other) => !runForAll.includes(other));
    return `| \`CastTo${kind[0].toUpperCase()}${kind.slice(1)}\` | ${runForAll.join(', ')} | ${named.join(', ')} |\n`;
  });
  const text = readFileSync(page, 'utf8').replace(
    /(?<=\| Also when named \|\n\|---\|---\|---\|\n)(\|.*\n)*/,
    rows.join(''),
  );
  await expect(text).toMatchFileSnapshot(fileURLToPath(page));
});
