import { expect, test } from 'vitest';
import { decodeText } from '../../../src/formats/text/decode.js';
import { encodingNamed, transcoderFor } from '../../../src/formats/text/encodings.js';
import { inChunks } from '../../support/streams.js';

/** Text in a legacy encoding, by decoding each byte and pair of bytes that it has. */
function encoded(text, encoding) {
  const decode = (bytes) =>
    Buffer.from(transcoderFor(encodingNamed(encoding))(Uint8Array.from(bytes), true)).toString();
  const codes = new Map();
  if (/^(windows|iso|koi|mac|cp)/.test(encoding))
    for (let byte = 0x80; byte < 0x100; byte++) {
      try {
        codes.set(decode([byte]), [byte]);
      } catch {}
    }
  else {
    const pairs = Array.from({ length: 126 * 191 }, (_, nth) => [0x81 + Math.floor(nth / 191), 0x40 + (nth % 191)]);
    const chars = new TextDecoder(encoding).decode(Uint8Array.from(pairs.flatMap((pair) => [...pair, 10, 10])));
    for (const [nth, char] of chars.split(/\n+/).entries()) if (!codes.has(char)) codes.set(char, pairs[nth]);
  }
  return Uint8Array.from([...text].flatMap((char) => codes.get(char) ?? [char.charCodeAt(0)]));
}

async function decode(bytes, expected) {
  const parts = [];
  for await (const part of decodeText(inChunks(bytes, 2 ** 16), { expected })) parts.push(part);
  return Buffer.concat(parts).toString();
}

const fileOf = (words) =>
  `id,name\n${words
    .split(',')
    .map((word, nth) => `${nth},${word}\n`)
    .join('')}`;

test.each([
  ['windows-1250', 'Łódź,Wrocław,Gdańsk,Kraków,Białystok,Częstochowa'],
  ['iso-8859-2', 'Śląsk,Elbląg,Oświęcim,Łódź,Gdańsk'],
  ['windows-1250', 'Plzeň,České Budějovice,Děčín,Přerov,Ústí'],
  ['windows-1250', 'Győr,Pécs,Hódmezővásárhely,Gödöllő,Nagykőrös'],
  ['windows-1250', 'Poreč,Čakovec,Šibenik,Đakovo,Petrović'],
  ['windows-1250', 'Bucureşti,Braşov,Constanţa,Bacău'],
  ['windows-1254', 'İstanbul,Eskişehir,Diyarbakır,Muğla,Çorum'],
  ['windows-1257', 'Klaipėda,Šiauliai,Panevėžys,Marijampolė'],
  ['windows-1251', 'Москва,Казань,Самара,Ростов,Саратов,Воронеж,Иванов,Петрова'],
  ['macintosh', 'Genève,Société,Frédéric,Zürich'],
  ['cp850', 'Genève,Société,Frédéric,Zürich'],
  ['gbk', '北京,上海,广州,深圳,王伟,张敏,李娜'],
  ['big5', '台北,高雄,台中,新竹,陳怡君,林志明'],
  ['shift_jis', '東京,大阪,名古屋,佐藤,田中,さくら'],
  ['euc-jp', '東京,大阪,名古屋,佐藤,田中,さくら'],
  ['euc-kr', '서울,부산,대구,인천,김민수,이지영'],
  ['windows-1252', 'Genève,Tromsø,Málaga,Zürich,São Paulo,Forlì,Besançon'],
  ['windows-1252', 'Tromsø,Bodø,Næstved,Århus,Hjørring'],
  ['windows-1252', 'Camões,Conceição,Guimarães,Brasília,Simões'],
  ['windows-1252', 'Reykjavík,Hafnarfjörður,Garðabær,Þorlákshöfn,Ísafjörður'],
])('a few names are enough for %s: %s', async (encoding, words) => {
  expect(await decode(encoded(fileOf(words), encoding))).toBe(fileOf(words));
});

test.each([
  ['windows-1250', 'Račun;Količina\nPoreč;4\n', ['račun']],
  ['shift_jis', '摘要,金額\n電気,300\n', ['金額']],
  ['windows-1251', 'Город,n\nТула,1\n', ['Город', 'n']],
  ['windows-1252', 'Größe,n\nè,1\n', ['Größe']],
])("the schema's names tell %s", async (encoding, text, expected) => {
  expect(await decode(encoded(text, encoding), expected)).toBe(text);
});
