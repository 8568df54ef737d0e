import { advise, capitalized } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';

/** Turns the next bytes of a text into UTF-8. Throws a TypeError at bytes that its encoding lacks. */
type Transcoder = (bytes: Uint8Array, isLast: boolean) => Uint8Array;

/**
 * Characters from byte 128 on; bytes past the end of an entry are as in Latin-1. TextDecoder lacks the DOS pages, and
 * some releases of Node read Windows-1252 as Latin-1, which loses the euro sign and curly quotes.
 */
const CODE_PAGES: ReadonlyMap<string, string> = new Map([
  ['windows-1252', '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'],
  [
    'cp437',
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
      '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  ],
  [
    'cp850',
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
      '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  ],
]);

/** Names from Python, Java and Windows that TextDecoder does not know, without their punctuation. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ['utf8sig', 'utf-8'],
  ['utf8bom', 'utf-8'],
  ['utf16', 'utf-16'],
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
  ['latin1', 'windows-1252'],
  ['windows1252', 'windows-1252'],
  ['ansi', 'windows-1252'],
  ['macroman', 'macintosh'],
  ['cp437', 'cp437'],
  ['ibm437', 'cp437'],
  ['cp850', 'cp850'],
  ['ibm850', 'cp850'],
  ['cp874', 'windows-874'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
]);

/** The standard name of an encoding. `utf-16` leaves the byte order open. */
export function encodingNamed(label: string): string {
  const alias = ALIASES.get(label.toLowerCase().replace(/[-_ ]/g, ''));
  try {
    return alias ?? new TextDecoder(label.replace(/^(euc|iso|koi8)_/i, '$1-')).encoding;
  } catch (cause) {
    const message = `The encoding ${quote(label)} is not known. ${capitalized(advise('encoding'))} with a name such as utf-8, utf-16le, windows-1252 or shift_jis.`;
    throw new SchemacastError('UNKNOWN_ENCODING', message, { value: label, cause });
  }
}

function codePageTranscoder(upperHalf: string): Transcoder {
  const codes = Uint16Array.from({ length: 128 }, (_, nth) => upperHalf.codePointAt(nth) ?? 128 + nth);
  return (bytes) => transcodeCodePage(bytes, codes);
}

function transcodeCodePage(bytes: Uint8Array, codes: Uint16Array): Uint8Array {
  const out = new Uint8Array(bytes.length * 3);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) {
      out[length++] = bytes[at];
      continue;
    }
    const code = codes[bytes[at] - 0x80];
    if (code < 0x800) out[length++] = 0xc0 | (code >> 6);
    else {
      out[length++] = 0xe0 | (code >> 12);
      out[length++] = 0x80 | ((code >> 6) & 0x3f);
    }
    out[length++] = 0x80 | (code & 0x3f);
  }
  return out.subarray(0, length);
}

/** A transcoder for one text, in an encoding that `encodingNamed` gave. */
export function transcoderFor(encoding: string): Transcoder {
  const codePage = CODE_PAGES.get(encoding);
  if (codePage) return codePageTranscoder(codePage);
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  const encoder = new TextEncoder();
  return (bytes, isLast) => encoder.encode(decoder.decode(bytes, { stream: !isLast }));
}
