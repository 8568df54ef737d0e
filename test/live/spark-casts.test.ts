import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { columnOfCells } from '../../src/columns/cells.js';
import { catalogString } from '../../src/types/catalog-string.js';
import { BOOLEAN, BYTE, DOUBLE, FLOAT, INTEGER, LONG, SHORT, STRING } from '../../src/types/nodes.js';
import { castDifferences, toNumberDifferences } from '../casts/replay.js';
import { formattedTexts, numberFormats, numberTexts } from '../casts/support.js';
import { cells, decimalTypes } from '../support/arbitraries.js';
import { parseLines } from '../support/fixtures.js';
import { recordedOf } from '../support/recorded-cells.js';
import { seed } from '../support/seed.js';
import { spark } from './environment.js';

const ZONES = [
  ...['America/Los_Angeles', 'America/St_Johns', 'America/Sao_Paulo', 'Europe/London', 'Europe/Dublin'],
  ...['Africa/Casablanca', 'Asia/Kathmandu', 'Asia/Tehran', 'Australia/Lord_Howe', 'Pacific/Apia', '+05:30'],
];
const zones = ['UTC', ...[0, 4, 7].map((step) => ZONES[(Math.abs(seed) + step) % ZONES.length])];

const folder = mkdtempSync(join(tmpdir(), 'schemacast-casts-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function python(script, args, input) {
  const { python: command, env } = spark();
  const path = fileURLToPath(new URL(script, import.meta.url));
  return execFileSync(command, [path, ...args], {
    cwd: folder,
    env,
    input,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 30,
  });
}

function expectAgreement(lines) {
  const found = lines.flatMap((line) => (line.function ? toNumberDifferences(line) : castDifferences(line)));
  console.log(`Seed ${seed}: ${lines.flatMap(({ inputs }) => inputs).length} inputs, ${found.length} differences`);
  expect(lines.length).toBeGreaterThan(100);
  expect(found).toEqual([]);
}

test(`every pair agrees with Spark on inputs drawn from seed ${seed}, in ${zones.join(', ')}`, () => {
  // The recorder keeps seed 1 for the recorded answers, so the draws here start past it.
  const options = ['--out', folder, '--only', 'casts', '--seed', String(Math.abs(seed) + 2), '--zones', ...zones];
  python('../../tools/recorder/record_casts.py', options);
  expectAgreement(parseLines(readFileSync(join(folder, 'casts.jsonl'), 'utf8')));
});

const many = (arbitrary, count) => fc.array(arbitrary, { minLength: count, maxLength: count });

const valuesOf = (type, count) =>
  type === STRING
    ? many(numberTexts, count)
    : many(cells(type, false), count).map((drawn) => recordedOf(columnOfCells(type, drawn)));

function castCase(from, to, inputs) {
  const sql = `CAST(v AS ${to})`;
  return {
    head: { from, to, timeZone: 'UTC' },
    inputs,
    modes: { legacy: [sql, false], ansi: [sql, true], try: [`TRY_${sql}`, true] },
  };
}

const numberTypes = fc.oneof(fc.constantFrom(BOOLEAN, BYTE, SHORT, INTEGER, LONG, FLOAT, DOUBLE, STRING), decimalTypes);

const numberCases = fc
  .tuple(numberTypes, numberTypes)
  .chain(([from, to]) => valuesOf(from, 60).map((inputs) => castCase(catalogString(from), catalogString(to), inputs)));

const floatCases = [FLOAT, DOUBLE].flatMap((type) => [
  fc.noBias(valuesOf(type, 3000)).map((inputs) => castCase(type.kind, 'string', inputs)),
  valuesOf(STRING, 3000).map((inputs) => castCase('string', type.kind, inputs)),
]);

const SHAPES = [
  'array<_>',
  'map<_,int>',
  'map<int,_>',
  'struct<a:_>',
  'struct<a:_ not null>',
  'struct<a:array<_>,b:_>',
];
const leaves = fc.constantFrom(
  'byte',
  'int',
  'long',
  'double',
  'decimal(9,0)',
  'string',
  'binary',
  'date',
  'timestamp',
);

/** No rows, so that only refusals, types and nullability are compared. */
const shapeCases = fc
  .tuple(fc.constantFrom(...SHAPES), fc.option(fc.constantFrom(...SHAPES), { freq: 2 }), leaves, leaves)
  .map(([shape, other, from, to]) => castCase(shape.replaceAll('_', from), (other ?? shape).replaceAll('_', to), []));

const formatCases = fc
  .tuple(fc.constantFrom('to_number', 'try_to_number'), numberFormats, many(formattedTexts, 60))
  .map(([name, format, inputs]) => ({
    head: { function: name, from: 'string', format, timeZone: 'UTC' },
    inputs,
    modes: { legacy: [`${name}(v, '${format}')`, false], ansi: [`${name}(v, '${format}')`, true] },
  }));

test(`decimal types, nested shapes and number formats drawn from seed ${seed} agree with Spark`, () => {
  const cases = [
    ...fc.sample(numberCases, 200),
    ...floatCases.flatMap((arbitrary) => fc.sample(arbitrary, 1)),
    ...fc.sample(shapeCases, 120),
    ...fc.sample(formatCases, 200),
  ];
  expectAgreement(parseLines(python('answer_cases.py', [], cases.map((item) => JSON.stringify(item)).join('\n'))));
});
