// Streams the XML parts of a workbook. No entity is ever defined or fetched, since the parser reads no document type.

import { SaxesParser } from 'saxes';
import { SchemacastError } from '../../errors/error.js';
import { LIMITS } from '../../errors/limits.js';
import { printable, shorten } from '../../errors/quote.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements are named without their prefix. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const STEP_BYTES = 2 ** 16;

export function damagedWorkbook(cause: string): SchemacastError {
  return new SchemacastError(
    'INVALID_WORKBOOK',
    `The workbook is damaged: ${cause}. Open it in a spreadsheet, and save it again.`,
  );
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function encodingOf([first, second]: Uint8Array): string {
  return first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}

/** Parses a part, and yields after each small step so that the caller can take what its handler has gathered. */
export async function* xmlSteps(bytes: AsyncIterable<Uint8Array>, handler: XmlHandler): AsyncGenerator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  let [depth, bytesSinceTag] = [0, 0];
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > LIMITS.depth) throw damagedWorkbook('its XML is nested too deeply');
    bytesSinceTag = 0;
    handler.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name));
  });
  for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => handler.text?.(text));
  parser.on('error', ({ message }) => {
    throw damagedWorkbook(`its XML is not well formed (${printable(shorten(message))})`);
  });

  let decoder: TextDecoder | undefined;
  function decode(step: Uint8Array): string {
    decoder ??= new TextDecoder(encodingOf(step), { fatal: true });
    try {
      return decoder.decode(step, { stream: true });
    } catch {
      throw damagedWorkbook(`its text is not ${decoder.encoding}`);
    }
  }
  for await (const chunk of bytes)
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      const step = chunk.subarray(at, at + STEP_BYTES);
      bytesSinceTag += step.length;
      if (bytesSinceTag > LIMITS.recordBytes)
        throw damagedWorkbook(`a cell has over ${LIMITS.recordBytes / 2 ** 20} MiB`);
      parser.write(decode(step));
      yield;
    }
  parser.close();
}

export async function readXml(bytes: AsyncIterable<Uint8Array>, handler: XmlHandler): Promise<void> {
  for await (const _step of xmlSteps(bytes, handler));
}

/** A workbook writes the characters that XML cannot hold as `_x000D_`. */
export function unescaped(text: string): string {
  return text.includes('_x')
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;
}

/** Gathers the text of a string item: its runs joined, without the phonetic guides of East Asian text. */
export class StringItem {
  #text = '';
  #isInText = false;
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
    this.#isInText = name === 't' && !this.#isPhonetic;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    this.#isInText = false;
  }

  text(text: string): void {
    if (this.#isInText) this.#text += text;
    if (this.#text.length > LIMITS.recordBytes)
      throw damagedWorkbook(`a cell has over ${LIMITS.recordBytes / 2 ** 20} MiB`);
  }

  take(): string {
    const text = unescaped(this.#text);
    this.#text = '';
    return text;
  }
}
