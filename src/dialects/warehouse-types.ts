// Type names as databases spell them, at any depth. One name can mean different things on different platforms:
// NUMERIC is DECIMAL(38,9) on BigQuery and DECIMAL(10,0) on Spark.

import table from '../../mappings/warehouses.json' with { type: 'json' };
import { advise } from '../errors/advice.js';
import { SchemacastError } from '../errors/error.js';
import { sameType } from '../types/children.js';
import { Cursor } from '../types/ddl/cursor.js';
import type { DataType, StructField } from '../types/model.js';
import * as types from '../types/nodes.js';
import { withoutOrigins } from '../types/origin.js';
import { parseType } from '../types/parse.js';
import type { Path } from '../types/path.js';
import { sqlString } from '../types/print.js';
import { requireDepth } from '../types/shapes.js';
import type { ContractDraft } from './rules/draft.js';
import { readName } from './spark/sql-reading.js';
import { entryIn, type TypeEntry } from './type-tables.js';

interface PlatformTable {
  readonly aliases: readonly string[];
  /** Null where the platform's type has no Spark type, though the name is Spark's. */
  readonly names: Readonly<Record<string, TypeEntry | null>>;
  /** The Spark type that takes a name's sizes, where it is not the common one. */
  readonly sized?: Readonly<Record<string, string>>;
}

const PLATFORM_TABLES: Readonly<Record<string, PlatformTable>> = table.platforms;
const COMMON_NAMES: Readonly<Record<string, TypeEntry>> = table.names;
/** Words that end a type's name within a struct. */
const AFTER_A_NAME = ['not', 'null', 'comment', 'options', 'collate', 'array'];
const LONGEST_TYPE = 2 ** 18;

/** The platform that a server's type or an adapter's name stands for, if its types are known. */
export function platformNamed(name: unknown): string | undefined {
  const given = String(name).toLowerCase();
  return Object.entries(PLATFORM_TABLES).find(([own, { aliases }]) => own === given || aliases.includes(given))?.[0];
}

/** The platform of a contract's servers. Files and topics have no type names, and do not count. */
export function platformOfServers(serverTypes: readonly unknown[]): string | undefined {
  const platforms = new Set(serverTypes.map(platformNamed).filter((platform) => platform !== undefined));
  return platforms.size === 1 ? [...platforms][0] : undefined;
}

function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SchemacastError) return undefined;
    throw error;
  }
}

const sparkType = (text: string): DataType | undefined => unlessRefused(() => withoutOrigins(parseType(text)));

interface Meaning {
  readonly type?: DataType;
  readonly note?: string;
}

function sizedMeaning(family: string, [first, second = 0]: readonly number[]): Meaning {
  // A float's size counts the bits of its mantissa.
  if (family === 'float') return { type: first > 24 ? types.DOUBLE : types.FLOAT };
  if (family === 'double') return { type: types.DOUBLE };
  if (family !== 'decimal') return { type: sparkType(`${family}(${first})`) };
  const scale = Math.max(second, 0);
  const whole = Math.max(first - second, 0);
  if (whole + scale <= types.MAX_PRECISION) return { type: sparkType(`decimal(${whole + scale},${scale})`) };
  const kept = Math.min(scale, Math.max(types.MAX_PRECISION - whole, 18));
  const note = `it has more digits than Spark's ${types.MAX_PRECISION}, so it is read as DECIMAL(${types.MAX_PRECISION},${kept}).`;
  return { type: types.decimalOf(types.MAX_PRECISION, kept), note };
}

function meaningOf(name: string, sizes: readonly number[], platform: string | undefined): Meaning {
  const own = platform === undefined ? undefined : PLATFORM_TABLES[platform];
  const family = entryIn(own?.sized ?? {}, name) ?? entryIn(table.sized, name);
  // MySQL's `float(7,2)` counts digits for display, and is a float all the same.
  if (family && (family === 'float' ? sizes.length === 1 : sizes.length > 0)) return sizedMeaning(family, sizes);
  const stated = entryIn(own?.names ?? {}, name);
  if (stated === null) return {};
  const entry = stated ?? entryIn(COMMON_NAMES, name);
  if (entry === undefined) {
    // To Spark's parser, two words such as `signed int` are a struct with one field.
    const type = sparkType(name);
    return type?.kind === 'struct' ? {} : { type };
  }
  return typeof entry === 'string' ? { type: sparkType(entry) } : { type: sparkType(entry.type), note: entry.note };
}

/** Reads the type names of one table, and tells its draft what was assumed. */
export class WarehouseTypes {
  readonly #platform: string | undefined;
  readonly #draft: ContractDraft;
  /** With no platform known: what each name was read as, where some platform means something else by it. */
  readonly #doubtful = new Map<string, string>();
  readonly #compared = new Set<string>();

  constructor(platform: string | undefined, draft: ContractDraft) {
    this.#platform = platformNamed(platform);
    this.#draft = draft;
  }

  /** Undefined when the text is not a type that Spark can hold. */
  read(text: string, path: Path): DataType | undefined {
    const asSpark = /^\s*[a-z]/i.test(text) ? sparkType(text) : undefined;
    const isSparks = this.#platform === 'spark' || (this.#platform === undefined && /\bcollate\b/i.test(text));
    // A list of fields is a struct to Spark's parser, but here it is a name of two words, such as `signed int`.
    const whole = asSpark?.kind === 'struct' && !/^\s*struct\s*</i.test(text) ? undefined : asSpark;
    if ((isSparks && whole) || text.length > LONGEST_TYPE) return whole;
    const own = unlessRefused(() => {
      const cursor = new Cursor(text);
      const type = this.#type(cursor, path);
      return cursor.token.kind === 'end' ? type : undefined;
    });
    return own ?? (this.#platform === undefined ? whole : undefined);
  }

  /** Call it once, after the last type. */
  noteDoubts(): void {
    if (this.#doubtful.size === 0) return;
    const readings = Array.from(this.#doubtful, ([name, type]) =>
      name === type.toLowerCase() ? type : `${name} as ${type}`,
    );
    const cure = `If the names are a warehouse's, ${advise('platform')}.`;
    this.#draft.note(
      [],
      `No platform is known, so these types have Spark's meaning, which others do not share: ${readings.join(', ')}. ${cure}`,
    );
  }

  #type(cursor: Cursor, path: Path): DataType {
    requireDepth(path.length);
    let type = this.#nested(cursor, path) ?? this.#scalar(cursor, path);
    if (cursor.accept('collate')) cursor.next();
    for (let depth = path.length; cursor.isAt('[') || cursor.isAt('array'); requireDepth(++depth)) {
      cursor.accept('array');
      if (cursor.accept('[')) {
        if (cursor.token.kind === 'integer') cursor.next();
        cursor.expect(']');
      }
      type = types.arrayOf(type);
    }
    return type;
  }

  #nested(cursor: Cursor, path: Path): DataType | undefined {
    const [word, bracket] = [cursor.token.text.toLowerCase(), cursor.peek().text];
    const isNested = [
      'array',
      'list',
      'map',
      'struct',
      'record',
      'row',
      'object',
      'tuple',
      'nullable',
      'lowcardinality',
    ];
    if (!isNested.includes(word) || (bracket !== '<' && bracket !== '(')) return undefined;
    cursor.next();
    cursor.next();
    const type = this.#members(word, cursor, path);
    cursor.expect(bracket === '<' ? '>' : ')');
    return type;
  }

  #members(word: string, cursor: Cursor, path: Path): DataType {
    const member = (name: string): StructField => {
      const type = this.#type(cursor, [...path, name]);
      const isRequired = cursor.accept('not');
      if (isRequired) cursor.expect('null');
      const comment = cursor.accept('comment') ? { comment: cursor.next().text } : undefined;
      return types.fieldOf(name, type, !isRequired, comment);
    };
    if (word === 'nullable' || word === 'lowcardinality') return member('value').dataType;
    if (word === 'array' || word === 'list') {
      const { dataType, nullable } = member('element');
      return types.arrayOf(dataType, nullable);
    }
    if (word === 'map') {
      const key = member('key');
      cursor.expect(',');
      const { dataType, nullable } = member('value');
      return types.mapOf(key.dataType, dataType, nullable);
    }
    const fields: StructField[] = [];
    do {
      const name = readName(cursor);
      cursor.accept(':');
      fields.push(member(name));
    } while (cursor.accept(','));
    return types.structOf(fields);
  }

  /** The words of a name, and the sizes among them, as in `timestamp(3) with time zone`. */
  #scalar(cursor: Cursor, path: Path): DataType {
    const words: string[] = [];
    const sizes: number[] = [];
    const takesLength = (): boolean => entryIn(table.sized, words.join(' '))?.endsWith('char') === true;
    for (;;) {
      if (cursor.token.kind === 'word' && !AFTER_A_NAME.some((word) => cursor.isAt(word)))
        words.push(cursor.next().text.toLowerCase());
      // Some tools write a length as `varchar[50]`, which is otherwise an array.
      else if (
        cursor.isAt('(') ||
        (cursor.isAt('[') && cursor.peek().kind === 'integer' && takesLength() && sizes.length === 0)
      )
        sizes.push(...readSizes(cursor));
      else break;
    }
    const name = words.join(' ');
    const { type, note } = name ? meaningOf(name, sizes, this.#platform) : {};
    if (!type) throw cursor.unexpected('a type');
    if (note) this.#draft.note(path, note);
    if (this.#platform === undefined) this.#compare(name, sizes, type);
    return type;
  }

  #compare(name: string, sizes: readonly number[], type: DataType): void {
    const written = sizes.length > 0 ? `${name}(${sizes.join(',')})` : name;
    if (this.#compared.has(written)) return;
    this.#compared.add(written);
    // Nearly every type is odd somewhere, so only the differences that can round or reject a usual value are told.
    const differs = table.comparedPlatforms.some((platform) => {
      const theirs = meaningOf(name, sizes, platform).type;
      return theirs !== undefined && theirs.kind !== 'varchar' && !sameType(theirs, type);
    });
    if (differs && type.kind !== 'long') this.#doubtful.set(written, sqlString(type));
  }
}

/** The numbers in brackets. Words, as in `varchar(max)` and `varchar2(10 char)`, and labels, as in `enum('a')`, are no sizes. */
function readSizes(cursor: Cursor): number[] {
  const close = cursor.next().text === '(' ? ')' : ']';
  const sizes: number[] = [];
  let sign = 1;
  while (!cursor.accept(close)) {
    if (cursor.token.kind === 'end') throw cursor.unexpected(`"${close}"`);
    const { kind, text } = cursor.next();
    if (kind === 'integer') sizes.push(sign * Number(text));
    else if (text === '*') sizes.push(types.MAX_PRECISION);
    sign = text === '-' ? -1 : 1;
  }
  return sizes;
}
