import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { batchesOf } from '../../../src/frame/data-frame.js';
import { readFrames, reconcileFile } from '../../../src/node/index.js';
import { sandbox } from '../../support/command.js';
import { recorded } from '../../support/fixtures.js';
import { normalized, recordedOf } from '../../support/recorded-cells.js';

function fileOf(text) {
  const path = sandbox().path('in.json');
  writeFileSync(path, text);
  return path;
}

async function apply(text, target, options = {}) {
  const path = fileOf(text);
  const [out, rejects] = [`${path}.out.jsonl`, `${path}.rejects.jsonl`];
  const { rows } = await reconcileFile(path, target, { out, rejects, ...options });
  return { rows, out: readFileSync(out, 'utf8'), rejects: readFileSync(rejects, 'utf8') };
}

/** Where our rows differ from those of Spark's reader, with invalid values nulled, and why. */
const DEPARTURES = {
  'json-infer-keys-differ-in-case': [[['1'], ['2']], 'Keys match ignoring case, where Spark loses the value.'],
  'json-schema-by-name': [
    [
      [1, 'x', null],
      [2, null, null],
    ],
    'Keys match ignoring case, where Spark loses the value.',
  ],
  'json-schema-bad-value-permissive': [
    [
      [1, 'x'],
      [null, 'y'],
    ],
    'A malformed record is set aside, not a row of nulls.',
  ],
  'json-schema-bad-value-dropmalformed': [
    [
      [1, 'x'],
      [null, 'y'],
    ],
    'The policy says what becomes of a bad value.',
  ],
  'json-schema-scalars': [
    [
      [1, '1.50', '1.50', true],
      [1, '{"k": [1]}', '1.26', true],
    ],
    'Quoted numbers and booleans are cast, and 1.0 fits an integer.',
  ],
  'json-schema-nested': [
    [
      [[['k', 1]], [1, 'p'], [1]],
      [[['k', null]], [null, 'q'], [1, null]],
    ],
    'A bad element is nulled alone, not with its array or map.',
  ],
  'json-schema-formats': [
    [
      [19782, '1709210040000000', '00ff'],
      [null, null, null],
    ],
    'A number is not taken for seconds, since it may as well count milliseconds.',
  ],
};

test("values are those of Spark's JSON reader, but for the stated departures", async () => {
  const cases = recorded('from-text').filter(
    ({ format, resultSchema }) =>
      format === 'json' && resultSchema && resultSchema.fields[0].name !== '_corrupt_record',
  );
  expect(cases.length).toBeGreaterThan(25);
  for (const { id, text, options, resultSchema, result } of cases) {
    const { dateFormat, timestampFormat } = options;
    const reading = readFrames(fileOf(text), resultSchema, {
      policy: { onInvalid: 'null' },
      dateFormat,
      timestampFormat,
    });
    const frames = [];
    for await (const { frame } of reading) frames.push(frame);
    const [rows = result] = DEPARTURES[id] ?? [];
    expect([id, frames.flatMap(batchesOf).flatMap(recordedOf)]).toEqual([id, normalized(frames[0].schema, rows)]);
  }
});

test('a number without quotes keeps its point, whatever the spelling of the strings beside it', async () => {
  const text = '{"a":1.234}\n{"a":"1.234,5"}\n{"a":"2.000"}\n{"a":0.5}\n';
  const out = '{"a":1.234}\n{"a":1234.500}\n{"a":2000.000}\n{"a":0.500}\n';
  for (const options of [{}, { decimalSeparator: ',', groupSeparator: '.' }])
    expect((await apply(text, 'a DECIMAL(9,3)', options)).out).toBe(out);
});

test('rejects and rescued data hold values as they were written, each on one line', async () => {
  const text = '[{"id":"x","n":1.50,"s":[true],"x":{\n  "y": ["N"]\n}},\n{"id":2,"x":[9223372036854775808],"n":NaN}]';
  const { out, rejects } = await apply(text, 'id INT, s STRUCT<a: INT>', { policy: { extra: 'rescue' } });
  expect(rejects).toContain('"values":{"id":"x","n":1.50,"s":[true],"x":{"y": ["N"]}}');
  expect(JSON.parse(out)._rescued_data).toBe('{"n":"NaN","x":[9223372036854775808]}');
});

test('a number in a STRING column is written as a string', async () => {
  expect((await apply('{"a":1.50}', 'a STRING')).out).toBe('{"a":"1.50"}\n');
});

test('rejects that are fed back stay rejected until they are mended', async () => {
  const target = 'id INT, s STRING, day DATE, m MAP<STRING, INT>, b BINARY';
  const faults = [
    '{"id":"x"}',
    '{"id":',
    '{"s":1,"s":2}',
    '{"day":19782}',
    '{"m":{"k":1,"k":2}}',
    '{"b":1234}',
    '{"s":"\\ud83c"}',
  ];
  const options = { policy: { onLoss: 'invalid' } };
  const { rejects } = await apply(faults.join('\n'), target, options);
  expect((await apply(rejects, target, options)).rows).toEqual({ read: 7, written: 0, rejected: 7 });
  const mended = rejects.replace('"id":"x"', '"id":1').replace('"values":{}', '"values":{"id":2}');
  expect((await apply(mended, target, options)).out.match(/"id":\d/g)).toEqual(['"id":1', '"id":2']);
});
