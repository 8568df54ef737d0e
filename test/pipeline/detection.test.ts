import { expect, test } from 'vitest';
import { contractYaml, draftYaml } from '../../src/dialects/contract-yaml.js';
import { parseContract } from '../../src/dialects/parse-contract.js';
import { executeFile, planFile, readFrames, readSchema, reconcileFile } from '../../src/node/functions.js';
import { nodeHost } from '../../src/node/host.js';
import { draftContract } from '../../src/pipeline/draft/draft.js';
import { detailLines } from '../../src/reports/summary.js';
import { toDDL } from '../../src/types/print.js';
import { sandbox } from '../support/command.js';

async function read(input, schema, policy = {}, options = {}) {
  const rows = [];
  const reports = [];
  for await (const outcome of readFrames(input, schema, { ...options, policy: { ...policy, onInvalid: 'reject' } })) {
    rows.push(...outcome.frame.collect().map((row) => Object.values(row).map(String).join(' ')));
    reports.push(outcome.report);
  }
  return { rows, report: reports.at(-1) };
}

const bytes = (text) => Buffer.from(text);
const EXPORT = 'Sales\n\nSeen At;Sum\n25.03.2024;1.234,50 €\n26.03.2024;(7,25 €)\n';
const SALES = 'seen_at DATE, sum DECIMAL(9,2)';
const SALES_ROWS = ['2024-03-25 1234.5', '2024-03-26 -7.25'];

test('a report lists what was detected, and those settings give the same rows without detection', async () => {
  const { rows, report } = await read(bytes(EXPORT), SALES);
  expect([rows, report.skipped]).toEqual([SALES_ROWS, { above: 2 }]);
  expect(report.detected).toContainEqual({ column: 'seen_at', setting: 'from', value: 'Seen At' });
  const policy = { detect: false, read: {}, columns: { seen_at: {}, sum: {} } };
  for (const { column, setting, value } of report.detected)
    (column ? policy.columns[column] : policy.read)[setting] = value;
  const stated = await read(bytes(EXPORT), SALES, policy);
  expect([stated.rows, stated.report.detected, stated.report.notes]).toEqual([SALES_ROWS, undefined, []]);
});

test('a loose name is not taken when `match` is stated, when two fit, or when a later record has the very name', async () => {
  expect((await read(bytes('id,Seen At\n1,x\n'), 'id INT, seen_at STRING', { match: 'name' })).rows).toEqual([
    '1 null',
  ]);
  expect((await read(bytes('id,Seen At,SeenAt\n1,x,y\n'), 'id INT, seen_at STRING')).rows).toEqual(['1 null']);
  const lines = `${`{"id": 1, "seenAt": "${'x'.repeat(999)}"}\n`.repeat(1100)}{"id": 2, "seen_at": "y"}\n`;
  expect((await read(bytes(lines), 'id INT, seen_at STRING')).rows.slice(-2)).toEqual(['1 null', '2 y']);
});

test('a contract file finds loose names unless it states `match`', async () => {
  const rowsBy = async (text) =>
    (await read(bytes('id,Seen At\n1,x\n'), parseContract(`schema: id INT, seen_at STRING\n${text}`))).rows;
  expect([await rowsBy(''), await rowsBy('match: name')]).toEqual([['1 x'], ['1 null']]);
});

test('a stored plan keeps its reading options, and those of a call come first', async () => {
  const policy = { read: { skipFooter: 1, delimiter: '|' } };
  const plan = JSON.parse(
    JSON.stringify(await planFile(bytes('n;m\n1;2\nend\n'), 'n INT', { policy, delimiter: ';' })),
  );
  expect(plan.policy.read).toEqual({ skipFooter: 1, delimiter: ';' });
  const input = bytes('n;m\n1;2\n3;4\n');
  expect((await executeFile(plan, input)).rows.written).toBe(1);
  expect((await executeFile(plan, input, { skipFooter: 0 })).rows.written).toBe(2);
});

test.each(['rejects.csv', 'rejects.jsonl'])(
  "a contract's `read` does not apply to %s when it is fed back",
  async (name) => {
    const box = sandbox({ 'in.csv': Buffer.from('Title\nn;town\nx;K\xf6ln\nTotal\n', 'latin1') });
    const policy = { detect: false, read: { skipLines: 1, skipFooter: 1, delimiter: ';', encoding: 'windows-1252' } };
    await reconcileFile(box.path('in.csv'), 'n INT, town STRING', { policy, rejects: box.path(name) });
    expect((await read(box.path(name), 'n STRING, town STRING', policy)).rows).toEqual(['x Köln']);
  },
);

test('a grouped number after the sample is invalid, and not a thousand times too small', async () => {
  const { rows, report } = await read(bytes(`pad,n\n${`${'x'.repeat(999)},250\n`.repeat(1100)}x,12.000\n`), 'n INT');
  expect([new Set(rows), report.detected]).toEqual([new Set(['250']), undefined]);
  expect(report.columns.n.examples[0].message).toContain('may be 12 or 12000');
});

test("JSON's bare NaN is null in text too, under nanAsNull", async () => {
  const input = bytes('{"a": NaN}\n{"a": "NaN"}\n');
  expect((await read(input, 'a STRING', { nanAsNull: true })).rows).toEqual(['null', 'NaN']);
});

test('a summary leads with the cause of most rejects', async () => {
  const { report } = await read(bytes('n,day\nx,03/04/2020\n2,05/06/2020\n'), 'n INT, day DATE');
  const [first] = detailLines(report, 'in.csv', (_, text) => text);
  expect(first).toMatch(/^All rows are rejected for column day: "03\/04\/2020" does not show the order/);
});

test.each(['1,a\n2,b\n', 'a,b,a\n1,2,3\n4,5,6\n', ',Sales,\nid,Q1,Q2\n1,2,3\n2,3,4\n3,4,5\n'])(
  'the schema of %j reads it',
  async (text) => {
    const { rows } = await read(bytes(text), (await readSchema(bytes(text))).schema, {
      missing: 'fail',
      extra: 'fail',
    });
    expect(rows).toEqual(text.match(/^\d.*/gm).map((line) => line.replaceAll(',', ' ')));
  },
);

async function drafted(text) {
  const yaml = draftYaml(await draftContract(bytes(text), {}, nodeHost));
  const { schema, policy } = parseContract(yaml);
  return { yaml, ddl: toDDL(schema), policy, ...(await read(bytes(text), schema, policy)) };
}

test.each([
  [['007', '012'], 'STRING'],
  [['1', '2', 'n/a'], 'INT'],
  [['1', '2', '3', '4', '12A'], 'STRING'],
  [['"12,540"', '870'], 'INT'],
  [['12345678901'], 'BIGINT'],
  [['1.50', '22.25'], 'DECIMAL(18,2)'],
  [['"$1,200"', '$5'], 'DECIMAL(18,2)'],
  [['$1.00', '€2.00'], 'STRING'],
  [['12.5%', '7%'], 'DECIMAL(18,3)'],
  [['0.123456', '1.5'], 'DOUBLE'],
  [['"1,250"', '"2,500"'], 'STRING'],
  [['Y', 'N'], 'BOOLEAN'],
  [['F', 'F'], 'STRING'],
  [['03/04/2020', '25/04/2020'], 'DATE'],
  [['03/04/2020'], 'STRING'],
  [['2020-03-04 10:00'], 'TIMESTAMP_NTZ'],
  [['2020-03-04T10:00:00Z'], 'TIMESTAMP'],
])('a draft makes %j a %s, and rejects none', async (texts, type) => {
  const { ddl, rows } = await drafted(`k,v\n${texts.map((text) => `x,${text}\n`).join('')}`);
  expect([ddl, rows.length]).toEqual([`k STRING,v ${type}`, texts.length]);
});

test('a draft states all that was found, names its strays, and only suggests rules', async () => {
  const lines = Array.from(
    { length: 6 },
    (_, nth) => `${nth || 'none yet'};1${nth}.03.2024;${nth},50;${'ab'[nth % 2]}\n`,
  );
  const { yaml, policy, report } = await drafted(`Title\n\nid;"Day\nbooked";a.b;# kind\n${lines.join('')}`);
  expect(policy).toMatchObject({
    detect: false,
    read: { delimiter: ';', skipLines: 2 },
    columns: { 'Day booked': { from: 'Day\nbooked', format: 'd.M.yyyy' }, '`a.b`': { decimalSeparator: ',' } },
  });
  expect(report.rows).toEqual({ read: 6, written: 5, rejected: 1 });
  for (const words of ['NOT NULL?', 'such as "none yet"', 'unique: true', 'in: [a, b]']) expect(yaml).toContain(words);
  expect(parseContract(yaml.replace(/^( +)# /gm, '$1')).policy.columns.id).toEqual({ unique: true });
});

test('a draft of JSON keeps its structure, and finds its dates and money', async () => {
  const { ddl } = await drafted('{"day": "2024-01-02", "price": 1.5, "tags": ["a"], "zip": "123"}\n');
  expect(ddl).toBe('day DATE,price DECIMAL(18,2),tags ARRAY<STRING>,zip STRING');
});

test('a contract is printed as YAML that reads back equal', () => {
  const contract = parseContract(
    JSON.stringify({
      schema: "`a: b` INT NOT NULL COMMENT 'x # y', s STRUCT<t: STRING>",
      nullValues: ['null', '1', '', '\u2028'],
      columns: { 's.t': { in: ['no', 'a, b'], pattern: '^\\d$' } },
    }),
  );
  expect(parseContract(contractYaml(contract))).toEqual(contract);
});
