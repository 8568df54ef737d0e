import { expect, test } from 'vitest';
import { decodeText } from '../../../src/formats/text/decode.js';
import { inChunks } from '../../support/streams.js';

async function decode(bytes, { sizes = 2 ** 16, encoding } = {}) {
  const [notes, parts] = [[], []];
  for await (const part of decodeText(inChunks(bytes, sizes), { encoding, notes })) parts.push(part);
  return { text: Buffer.concat(parts).toString(), notes: notes.join('\n') };
}

const raw = (text) => Buffer.from(text, 'latin1');
const utf16 = (text, order) => (order === 'le' ? Buffer.from(text, 'utf16le') : Buffer.from(text, 'utf16le').swap16());
const refusal = (code, words) => ({ code, message: expect.stringContaining(words) });

/** Text in a code page of one byte a character. */
function encoded(text, encoding) {
  const page = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from(text, (char) => page.indexOf(char));
}

const TEXT = 'id,town\r\n1,京都\r\n2,Åre 🎿\r\n';

test('Unicode is read with or without its mark, in any chunks', async () => {
  for (const text of [TEXT, `\ufeff${TEXT}`, `\ufeff\ufeff${TEXT}`])
    for (const bytes of [Buffer.from(text), utf16(text, 'le'), utf16(text, 'be')])
      for (const sizes of [[1], [3], [999]]) expect((await decode(bytes, { sizes })).text).toBe(TEXT);
});

test('UTF-16 that is cut short is refused', async () => {
  await expect(decode(utf16(TEXT, 'le').subarray(0, -1))).rejects.toMatchObject(
    refusal('MALFORMED_CHARACTER_CODING', 'utf-16le'),
  );
});

test('Windows-1252 keeps its euro sign and curly quotes, and is reported with an example', async () => {
  const { text, notes } = await decode(raw('caf\xe9,\x806,\x93\x9cuf\x94,\x84Gru\xdf\x93\n'));
  expect(text).toBe('café,€6,“œuf”,„Gruß“\n');
  expect(notes).toBe('Read as windows-1252, which gives "café". If that is wrong, set `encoding`.');
});

test('Windows-1252 is found after any amount of ASCII', async () => {
  const { text, notes } = await decode(raw(`${'1,plain\n'.repeat(50_000)}2,K\xf6ln\n`));
  expect([text.slice(-8), notes]).toEqual(['\n2,Köln\n', expect.stringContaining('"Köln"')]);
});

test('UTF-8 inside Windows-1252 is refused, unless the encoding is stated', async () => {
  const bytes = Buffer.concat([raw('1,K\xf6ln\n'.repeat(20_000)), Buffer.from('2,Zürich\n')]);
  await expect(decode(bytes)).rejects.toMatchObject(refusal('MIXED_ENCODINGS', '2,Zürich'));
  expect((await decode(bytes, { encoding: 'cp1252' })).text).toContain('ZÃ¼rich');
});

test('another encoding is adopted on good evidence', async () => {
  const text = '1,стоимость товара не изменилась\n2,это новое название города\n'.repeat(5);
  for (const encoding of ['windows-1251', 'koi8-r'])
    expect(await decode(encoded(text, encoding))).toEqual({ text, notes: expect.stringContaining(encoding) });
});

test.each([
  ['Москва', 'windows-1251'],
  ['Wrocław', 'windows-1250'],
  ['Jiří Dvořák', 'windows-1250'],
  ['Petőfi Sándor', 'windows-1250'],
  ['Diyarbakır', 'windows-1254'],
  ['Genève, Société', 'macintosh'],
])('%s in %s is refused for want of evidence, and read when that is stated', async (text, encoding) => {
  await expect(decode(encoded(text, encoding))).rejects.toMatchObject(refusal('UNKNOWN_ENCODING', '`encoding`'));
  expect(await decode(encoded(text, encoding), { encoding })).toEqual({ text, notes: '' });
});

test('encodings go by their usual names, and a mark outranks them', async () => {
  expect((await decode(raw('\x82'), { encoding: 'CP850' })).text).toBe('é');
  expect((await decode(raw('\x93\x8c'), { encoding: 'cp932' })).text).toBe('東');
  expect((await decode(utf16(TEXT, 'be'), { encoding: 'UTF-16' })).text).toBe(TEXT);
  expect(await decode('\ufeffé', { encoding: 'latin-1' })).toEqual({
    text: 'é',
    notes: expect.stringContaining('mark'),
  });
  await expect(decode('a', { encoding: 'klingon' })).rejects.toMatchObject(refusal('UNKNOWN_ENCODING', '"klingon"'));
});

test.each([
  ['PK\x03\x04\x14\0', '.xlsx'],
  ['\xd0\xcf\x11\xe0\xa1\xb1', '.xls'],
  ['PAR1\x15\x04', 'Parquet'],
  ['\xff\xfe\0\0a\0\0\0', 'UTF-32'],
  ['\x03\x99\x10\xfe\x05a'.repeat(50), 'binary'],
  ['\0'.repeat(512), 'binary'],
])('a binary file is refused by name (%#)', async (head, name) => {
  await expect(decode(raw(head))).rejects.toMatchObject(refusal('NOT_TEXT', name));
});

test('text that resembles a signature, or holds a NUL, is text', async () => {
  for (const text of ['PAR1,PAR2\n', 'PK,name\n', 'a,b\n1,x\0\n2,y\0\n']) expect((await decode(text)).text).toBe(text);
});
