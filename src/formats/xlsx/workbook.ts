// The parts of a workbook that its cells depend on: the list of sheets, the shared strings and the cell formats.

import { advise, capitalized } from '../../errors/advice.js';
import { SchemacastError } from '../../errors/error.js';
import { didYouMean } from '../../errors/nearest.js';
import { quote } from '../../errors/quote.js';
import type { RandomAccess } from '../table.js';
import { entryBytes, readEntries, type ZipEntry } from '../zip/archive.js';
import { builtInFormat, type CellFormat, cellFormatOf } from './cell-formats.js';
import { damagedWorkbook, readXml, StringItem, unescaped } from './xml.js';

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly bytes: () => AsyncIterable<Uint8Array>;
}

export interface Workbook {
  /** Those that hold cells, in the order of their tabs. */
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By the style number of a cell. */
  readonly formats: readonly CellFormat[];
  readonly countsFrom1904: boolean;
  /** Whether its writer asks for formulas to be calculated when it is opened, as those that cannot calculate do. */
  readonly needsCalculating: boolean;
}

/** The shared strings are held in memory, as are the smaller parts. */
export const LARGEST_HELD_PART = 2 ** 29;

const SAVE_AS = 'Save it as .xlsx or CSV.';
const unsupported = (what: string, cure = SAVE_AS): SchemacastError =>
  new SchemacastError('UNSUPPORTED_FILE', `The input is ${what}. ${cure}`);

/** Old workbooks and encrypted ones are both compound files, whose directory names their streams in UTF-16. */
async function refuseCompoundFile(file: RandomAccess): Promise<void> {
  const head = await file.read(0, Math.min(file.size, 512));
  if (head[0] !== 0xd0 || head[1] !== 0xcf) return;
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const start =
    head.length < 512 ? file.size : (view.getUint32(48, true) + 1) * 2 ** Math.min(12, view.getUint16(30, true));
  const directory = start < file.size ? await file.read(start, Math.min(4096, file.size - start)) : head;
  if (/Encrypt|DataSpaces/.test(new TextDecoder('utf-16le').decode(directory)))
    throw unsupported('an encrypted workbook', 'Remove its password, and save it again.');
  throw unsupported('an Excel 97 to 2003 workbook (.xls), or else an encrypted one');
}

class Package {
  readonly #file: RandomAccess;
  /** The names of parts ignore case. */
  readonly #entries: ReadonlyMap<string, ZipEntry>;

  constructor(file: RandomAccess, entries: Iterable<ZipEntry>) {
    this.#file = file;
    this.#entries = new Map(Array.from(entries, (entry) => [entry.name.toLowerCase(), entry]));
  }

  has(path: string): boolean {
    return this.#entries.has(path.toLowerCase());
  }

  bytes(path: string, largest = LARGEST_HELD_PART): AsyncIterable<Uint8Array> {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry) throw damagedWorkbook(`it lacks ${quote(path)}`);
    if (entry.size <= largest) return entryBytes(this.#file, entry);
    throw new SchemacastError(
      'LIMIT_EXCEEDED',
      `The workbook's ${quote(path)} has over ${largest / 2 ** 20} MiB. Save the sheet as CSV.`,
    );
  }

  /** What a part refers to, by id: the last word of each relationship's type, and its path. */
  async relationships(path: string): Promise<Map<string, { kind: string; path: string }>> {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const list = `${folder}_rels/${path.slice(folder.length)}.rels`;
    const found = new Map<string, { kind: string; path: string }>();
    if (!this.has(list)) return found;
    await readXml(this.bytes(list), {
      open(name, { Id = '', Type = '', Target = '' }) {
        if (name !== 'Relationship') return;
        const parts: string[] = [];
        for (const part of (Target.startsWith('/') ? Target : folder + Target).split(/[\\/]/)) {
          if (part === '..') parts.pop();
          else if (part !== '' && part !== '.') parts.push(part);
        }
        found.set(Id, { kind: Type.slice(Type.lastIndexOf('/') + 1), path: parts.join('/') });
      },
    });
    return found;
  }
}

async function readStrings(bytes: AsyncIterable<Uint8Array>): Promise<string[]> {
  const [strings, item] = [[] as string[], new StringItem()];
  await readXml(bytes, {
    open: (name) => item.open(name),
    text: (text) => item.text(text),
    close(name) {
      item.close(name);
      if (name === 'si') strings.push(item.take());
    },
  });
  return strings;
}

async function readFormats(bytes: AsyncIterable<Uint8Array>): Promise<CellFormat[]> {
  const [custom, ids] = [new Map<number, CellFormat>(), [] as number[]];
  let section = '';
  await readXml(bytes, {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (name === 'numFmt' && section === 'numFmts') custom.set(Number(numFmtId), cellFormatOf(formatCode));
      else if (name === 'xf' && section === 'cellXfs') ids.push(Number(numFmtId ?? 0));
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return ids.map((id) => custom.get(id) ?? builtInFormat(id));
}

const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

export async function readWorkbook(file: RandomAccess): Promise<Workbook> {
  await refuseCompoundFile(file);
  const parts = new Package(file, (await readEntries(file)).values());
  if (parts.has('xl/workbook.bin')) throw unsupported('a binary Excel workbook (.xlsb)');
  if (parts.has('mimetype')) throw unsupported('an OpenDocument file, such as .ods');
  const main =
    [...(await parts.relationships('')).values()].find(({ kind }) => kind === 'officeDocument')?.path ??
    'xl/workbook.xml';
  if (!parts.has(main))
    throw unsupported(
      'a zip archive within another, or one under a name that does not end in .zip',
      'Unpack it first.',
    );

  const related = await parts.relationships(main);
  const sheets: Sheet[] = [];
  let [countsFrom1904, needsCalculating] = [false, false];
  await readXml(parts.bytes(main), {
    open(name, attributes) {
      if (name === 'workbookPr') countsFrom1904 ||= isTrue(attributes.date1904);
      if (name === 'calcPr') needsCalculating = isTrue(attributes.fullCalcOnLoad);
      if (name !== 'sheet') return;
      const target = related.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (!target) throw damagedWorkbook('it lacks one of its sheets');
      const { state = 'visible' } = attributes;
      if (target.kind === 'worksheet')
        sheets.push({
          name: unescaped(attributes.name ?? ''),
          isHidden: state !== 'visible',
          bytes: () => parts.bytes(target.path, Infinity),
        });
    },
  });
  if (sheets.length === 0) throw unsupported('an Office document with no sheet of cells', 'Export its data as CSV.');

  const pathOf = (wanted: string): string | undefined =>
    [...related.values()].find(({ kind, path }) => kind === wanted && parts.has(path))?.path;
  const [stringsPath, stylesPath] = [pathOf('sharedStrings'), pathOf('styles')];
  const strings = stringsPath === undefined ? [] : await readStrings(parts.bytes(stringsPath));
  const formats = stylesPath === undefined ? [] : await readFormats(parts.bytes(stylesPath));
  return { sheets, strings, formats, countsFrom1904, needsCalculating };
}

const MOST_NAMED = 12;

export function sheetNames(sheets: readonly Sheet[]): string {
  const more = sheets.length > MOST_NAMED ? ` and ${sheets.length - MOST_NAMED} more` : '';
  return (
    sheets
      .slice(0, MOST_NAMED)
      .map(({ name }) => quote(name))
      .join(', ') + more
  );
}

/** The sheet of a name or of a number from 1. By default, the first that is not hidden. */
export function chooseSheet({ sheets }: Workbook, wanted: string | number | undefined): Sheet {
  if (wanted === undefined) return sheets.find(({ isHidden }) => !isHidden) ?? sheets[0];
  const text = String(wanted);
  const byName = sheets.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const byNumber = /^\d+$/.test(text) ? sheets[Number(text) - 1] : undefined;
  // In a contract, a year without quotes is a number too.
  const sheet = typeof wanted === 'number' ? (byNumber ?? byName) : (byName ?? byNumber);
  if (sheet) return sheet;
  const slip = didYouMean(
    text,
    sheets.map(({ name }) => name),
  );
  const message = `The workbook has no sheet ${quote(text)}.${slip} ${capitalized(advise('sheet'))} with one of ${sheetNames(sheets)}.`;
  throw new SchemacastError('SHEET_NOT_FOUND', message, { value: wanted });
}
