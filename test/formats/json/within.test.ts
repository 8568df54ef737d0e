import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordsWithin } from '../../../src/formats/json/within.js';
import { reconcileFile } from '../../../src/node/index.js';
import { sandbox } from '../../support/command.js';
import { inChunks } from '../../support/streams.js';

async function taken(text, path, size = Infinity) {
  const chunks = [];
  for await (const chunk of recordsWithin(inChunks(Buffer.from(text), size), path)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

test.each([
  ['a namesake elsewhere', '{"meta":{"items":[9]},"x":"data","data":{"n":{"items":[8]},"items":[1,[2]]}}', '[1,[2]]'],
  ['brackets and escapes in text', '{"a":"]\\"{\\\\","d\\u0061ta":{"items":["]\\\\"]}}', '["]\\\\"]'],
  ['a page on each line', '{"data":{"items":[1]}}\n{"data":{"items":null}}\n{"data":{"items":[]}}', '[1]\n\n[]'],
  ['an array of pages', '[{"data":{"items":[1]}},{"data":{"items":[2]}}]', '[1][2]'],
  ['lines, which keep their numbers', '{\r\n"data":\r{\n"items": [\n1]\n}}', '\n\n\n[\n1]\n'],
])('the records are taken from %s, however the bytes arrive', async (_, text, records) => {
  expect(await taken(text, 'data.items')).toBe(records);
  expect(await taken(text, 'data.items', 1)).toBe(records);
});

test.each([
  [
    '{"data":{"item":[1]}}',
    'RECORDS_NOT_FOUND',
    'has no "data.items", so it has no records at "data.items". Did you mean',
  ],
  ['{"data":{"items":[1]}}\n{"error":"busy"}', 'RECORDS_NOT_FOUND', 'line 2: the document has no "data"'],
  ['{"data":{"items":{"id":1}}}', 'RECORDS_NOT_FOUND', '"data.items" is not an array'],
  ['{"data":null}', 'RECORDS_NOT_FOUND', '"data" is not an object'],
  ['id,name', 'RECORDS_NOT_FOUND', 'something other than a JSON object'],
  ['', 'RECORDS_NOT_FOUND', 'no JSON object'],
  ['{"data":{"items":[1]}', 'MALFORMED_RECORD_IN_PARSING', 'cut short'],
  ['{"data":{"items":[1]]}', 'MALFORMED_RECORD_IN_PARSING', 'do not pair up'],
])('%s is refused', async (text, code, words) => {
  await expect(taken(text, 'data.items')).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

test('any document gives its array, and any damaged one an array or an error of ours', async () => {
  const json = fc.jsonValue({ maxDepth: 3 });
  await fc.assert(
    fc.asyncProperty(
      json,
      fc.array(json, { maxLength: 3 }),
      fc.nat(),
      fc.integer({ min: 1, max: 40 }),
      async (other, rows, at, size) => {
        const text = JSON.stringify({ before: other, 'a.b': { other, rows }, after: other }, null, at % 3);
        expect(await taken(text, '`a.b`.rows', size).then(JSON.parse)).toEqual(JSON.parse(JSON.stringify(rows)));
        const damaged = text.slice(0, at % text.length) + '{}[]":\\'[at % 7] + text.slice((at % text.length) + 1);
        const code = await taken(damaged, '`a.b`.rows', size).then(
          () => 'read',
          (error) => error.code,
        );
        expect(['read', 'RECORDS_NOT_FOUND', 'MALFORMED_RECORD_IN_PARSING']).toContain(code);
      },
    ),
  );
});

test('a reject has its line in the document, and the rejects are read back under the same contract', async () => {
  const box = sandbox({ 'page.json': '{"meta": {\n"n": 2},\n"data": [\n{"id": 1},\n{"id": "x"}]}' });
  const policy = { read: { records: 'data' } };
  await reconcileFile(box.path('page.json'), 'id INT', {
    policy,
    out: box.path('out.jsonl'),
    rejects: box.path('bad.jsonl'),
  });
  expect(JSON.parse(box.read('bad.jsonl'))).toMatchObject({ row: 2, line: 5, values: { id: 'x' } });
  box.write('bad.jsonl', box.read('bad.jsonl').replace('{"id":"x"}', '{"id":2}'));
  await reconcileFile(box.path('bad.jsonl'), 'id INT', { policy, out: box.path('more.jsonl') });
  expect(box.read('out.jsonl') + box.read('more.jsonl')).toBe('{"id":1}\n{"id":2}\n');
});
