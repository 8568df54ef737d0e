// The columns, constraints and clauses of one table in SQL. Spark's grammar is read, and the common ground of other databases'.

import type { Contract } from '../../contracts/contract.js';
import type { IdentityColumn, SortField, TableConstraint, TableDefinition, Transform } from '../../contracts/table.js';
import { advise } from '../../errors/advice.js';
import { quote } from '../../errors/quote.js';
import type { Cursor } from '../../types/ddl/cursor.js';
import type { DataType, StructField } from '../../types/model.js';
import { folded } from '../../types/name-match.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import { formatPath, parsePath } from '../../types/path.js';
import { invalidTypeAt } from '../../types/shapes.js';
import { invalidAt } from '../models.js';
import { ContractDraft } from '../rules/draft.js';
import { WarehouseTypes } from '../warehouse-types.js';
import { literalOf } from './literals.js';
import {
  acceptAll,
  isAtName,
  readBracketed,
  readList,
  readName,
  readPath,
  readProperties,
  readString,
  readText,
  readTransform,
} from './sql-reading.js';

/** The words that end a column's type or its default. */
const COLUMN_OPTIONS =
  `not null default comment generated constraint primary unique check references foreign mask options
  auto_increment autoincrement identity encode distkey sortkey on charset first after`.split(/\s+/);
/** What may follow a constraint, and changes nothing that a row must satisfy. */
const CONSTRAINT_TRAITS =
  'enforced rely norely deferrable initially deferred immediate enable disable novalidate timeseries'.split(' ');
const CLAUSES =
  'using options partitioned partition cluster clustered comment tblproperties location stored as inherits'.split(' ');
const CHECK_PROPERTY = 'delta.constraints.';

const isAtOption = (cursor: Cursor): boolean =>
  COLUMN_OPTIONS.some((word) => cursor.isAt(word)) ||
  (cursor.isAt('character') && cursor.peek().text.toLowerCase() === 'set');

/** A column may be named `check` or `unique`, so the token after the word decides. */
function isAtConstraint(cursor: Cursor): boolean {
  const next = cursor.peek().text.toLowerCase();
  if (cursor.isAt('primary') || cursor.isAt('foreign')) return next === 'key';
  if (cursor.isAt('check') || cursor.isAt('unique')) return ['(', 'key', 'index'].includes(next);
  return (
    cursor.isAt('constraint') &&
    /^constraint\s+\S+\s+(?:check|primary|unique|foreign|expect)\b/i.test(
      cursor.source.slice(cursor.token.start, cursor.token.start + 300),
    )
  );
}

function readKeyColumn(cursor: Cursor): string {
  const column = readPath(cursor);
  readText(cursor);
  return column;
}

function readSortField(cursor: Cursor): SortField {
  const transform = readTransform(cursor);
  const descending = !cursor.accept('asc') && cursor.accept('desc');
  const nullsFirst = cursor.accept('nulls') ? cursor.next().text.toLowerCase() === 'first' : !descending;
  return { ...transform, descending, nullsFirst };
}

export class TableReader {
  readonly #draft = new ContractDraft();
  readonly #types: WarehouseTypes;
  /** By folded name, in order. */
  readonly #fields = new Map<string, StructField>();
  readonly #table: { -readonly [Key in keyof TableDefinition]: TableDefinition[Key] };
  readonly #constraints: TableConstraint[] = [];
  readonly #properties = new Map<string, string>();
  readonly #generated = new Map<string, string>();
  readonly #identity = new Map<string, IdentityColumn>();
  readonly #defaults = new Map<string, string>();

  constructor(name: string, platform: string | undefined) {
    this.#table = { name };
    this.#types = new WarehouseTypes(platform, this.#draft);
  }

  /** Reads what follows the table's name in CREATE TABLE. */
  create(cursor: Cursor): void {
    readList(cursor, () => this.#element(cursor));
    while (cursor.token.kind !== 'end' && !cursor.isAt('as')) this.#clause(cursor);
  }

  /** Reads what follows the table's name in ALTER TABLE. An alteration that is not understood may change the columns, so it is refused. */
  alter(cursor: Cursor): void {
    do this.#alteration(cursor);
    while (cursor.accept(','));
    if (cursor.token.kind !== 'end') throw this.#notFollowed(cursor);
  }

  finish(): Contract {
    for (const [key, condition] of this.#properties)
      if (key.startsWith(CHECK_PROPERTY)) {
        this.#constraints.push({ kind: 'check', name: key.slice(CHECK_PROPERTY.length), condition });
        this.#properties.delete(key);
      }
    for (const constraint of this.#constraints) this.#enforce(constraint);
    for (const [column, sql] of this.#defaults) {
      const value = literalOf(sql);
      if (value !== undefined) this.#draft.set(parsePath(column), { default: value });
      else if (!/^null$/i.test(sql))
        this.#draft.note(parsePath(column), 'a default that is not a literal is left to the table.');
    }
    for (const [column, sql] of this.#generated) this.#draft.skipStated('generated', sql, parsePath(column));
    this.#types.noteDoubts();
    const maps = {
      properties: this.#properties,
      generated: this.#generated,
      identity: this.#identity,
      defaults: this.#defaults,
    };
    const stated = Object.entries(maps).flatMap(([key, map]) =>
      map.size > 0 ? [[key, Object.fromEntries<unknown>(map)]] : [],
    );
    const table = {
      ...this.#table,
      ...Object.fromEntries(stated),
      ...(this.#constraints.length > 0 && { constraints: this.#constraints }),
    };
    return this.#draft.finish(structOf([...this.#fields.values()]), table);
  }

  #enforce(constraint: TableConstraint): void {
    if (constraint.kind === 'check') {
      // Delta turns down a row for which a condition is null, where SQL lets it in.
      const condition = this.#table.provider === 'delta' ? `(${constraint.condition}) IS TRUE` : constraint.condition;
      this.#draft.check(condition, { name: constraint.name ?? 'check' });
    } else if (constraint.kind === 'foreignKey')
      this.#draft.skip(
        constraint.name ?? 'foreign key',
        `It needs another table: ${constraint.references}`,
        constraint.columns.length === 1 ? parsePath(constraint.columns[0]) : [],
      );
    else {
      this.#draft.unique(constraint.columns.map(parsePath), { name: constraint.name });
      if (constraint.kind === 'primaryKey')
        for (const column of constraint.columns) this.#change(parsePath(column)[0], { nullable: false });
    }
  }

  #change(name: string, change: Partial<StructField>): void {
    const field = this.#fields.get(folded(name));
    if (!field) throw invalidAt([name], 'The statement names this column, which the table lacks.');
    const { dataType, nullable, metadata } = { ...field, ...change };
    this.#fields.set(folded(name), fieldOf(field.name, dataType, nullable, metadata));
  }

  /** SQL ignores case, and a migration compares paths as they are written. */
  #ownPath(column: string): string {
    const [first, ...rest] = parsePath(column);
    return formatPath([this.#fields.get(folded(first))?.name ?? first, ...rest]);
  }

  #element(cursor: Cursor): void {
    const isIndex = /^(?:(?:fulltext|spatial)\s+)?(?:key|index)\s+(?:`[^`]+`|\w+)?\s*\(\s*[`a-z_]/i.test(
      cursor.source.slice(cursor.token.start, cursor.token.start + 300),
    );
    if (isAtConstraint(cursor)) this.#constraint(cursor);
    else if (
      isIndex &&
      !/^\w+\s+(?:varchar|array|map|struct|row|enum)\b/i.test(
        cursor.source.slice(cursor.token.start, cursor.token.start + 20),
      )
    )
      readText(cursor);
    else this.#column(cursor);
  }

  #type(cursor: Cursor, name: string): DataType {
    const text = readText(cursor, isAtOption, true);
    const type = text === '' ? undefined : this.#types.read(text, [name]);
    if (type) return type;
    const cause =
      text === ''
        ? 'It has no type. Give it one.'
        : `${quote(text)} has no Spark type. Give it one, or ${advise('platform')} if it is another database's.`;
    throw invalidTypeAt([name], cause, 'UNSUPPORTED_DATATYPE');
  }

  #column(cursor: Cursor): void {
    const name = readName(cursor);
    if (this.#fields.has(folded(name)))
      throw invalidTypeAt([name], 'The table has two columns of this name. Rename one.', 'COLUMN_ALREADY_EXISTS');
    this.#fields.set(folded(name), fieldOf(name, this.#type(cursor, name)));
    while (cursor.token.kind !== 'end' && !cursor.isAt(',') && !cursor.isAt(')')) this.#columnOption(cursor, name);
  }

  #columnOption(cursor: Cursor, name: string): void {
    const path = formatPath([name]);
    if (acceptAll(cursor, 'not', 'null')) this.#change(name, { nullable: false });
    else if (cursor.accept('null')) this.#change(name, { nullable: true });
    else if (cursor.accept('comment')) this.#change(name, { metadata: { comment: readString(cursor) } });
    else if (cursor.accept('default')) this.#defaults.set(path, readText(cursor, isAtOption));
    else if (cursor.accept('generated')) this.#generation(cursor, path);
    else if (['constraint', 'primary', 'unique', 'check', 'references', 'foreign'].some((word) => cursor.isAt(word)))
      this.#constraint(cursor, path);
    else if (cursor.accept('options')) {
      const comment = new Map(readProperties(cursor)).get('description');
      if (comment) this.#change(name, { metadata: { comment } });
    } else if (cursor.isAt('first') || cursor.isAt('after')) throw this.#notFollowed(cursor);
    else if (isAtOption(cursor) || cursor.isAt('collate')) readText(cursor, isAtOption);
    else throw cursor.unexpected('a comma, or NOT NULL, DEFAULT, COMMENT, GENERATED or a constraint');
  }

  #generation(cursor: Cursor, path: string): void {
    const always = cursor.accept('always') || !acceptAll(cursor, 'by', 'default');
    cursor.expect('as');
    if (!cursor.accept('identity')) {
      this.#generated.set(path, readBracketed(cursor));
      if (!cursor.accept('stored')) cursor.accept('virtual');
      return;
    }
    const settings = cursor.isAt('(') ? readBracketed(cursor) : '';
    const numberAfter = (words: RegExp): string => words.exec(settings)?.[1].replace(/\s/g, '') ?? '1';
    this.#identity.set(path, {
      always,
      start: numberAfter(/start\s+with\s+(-?\s*\d+)/i),
      step: numberAfter(/increment\s+by\s+(-?\s*\d+)/i),
    });
  }

  /** `own` is the column after which the constraint stands, if it is not the table's. */
  #constraint(cursor: Cursor, own?: string): void {
    const named = cursor.accept('constraint') ? { name: readName(cursor) } : {};
    const columns = (): string[] => {
      if (own !== undefined) return [own];
      // MySQL names a key after the keyword.
      while (isAtName(cursor)) cursor.next();
      return readList(cursor, readKeyColumn).map((column) => this.#ownPath(column));
    };
    if (cursor.accept('check')) this.#constraints.push({ kind: 'check', ...named, condition: readBracketed(cursor) });
    else if (cursor.accept('expect')) {
      // A pipeline's expectation only counts the rows that break it, unless it says what to do with them.
      const condition = readBracketed(cursor);
      const onViolation = readText(cursor) === '' ? 'warn' : undefined;
      this.#draft.check(condition, { name: named.name ?? 'expect', onViolation });
    } else if (acceptAll(cursor, 'primary', 'key'))
      this.#constraints.push({ kind: 'primaryKey', ...named, columns: columns() });
    else if (cursor.accept('unique')) {
      cursor.accept('key');
      this.#constraints.push({ kind: 'unique', ...named, columns: columns() });
    } else if (own !== undefined && cursor.isAt('not')) return;
    else {
      acceptAll(cursor, 'foreign', 'key');
      const keyColumns = columns();
      cursor.expect('references');
      const references = readText(cursor, (at) => isAtOption(at) || CONSTRAINT_TRAITS.some((word) => at.isAt(word)));
      this.#constraints.push({ kind: 'foreignKey', ...named, columns: keyColumns, references });
    }
    const isAtTrait = (): boolean =>
      CONSTRAINT_TRAITS.some((word) => cursor.isAt(word)) ||
      (cursor.isAt('not') && cursor.peek().text.toLowerCase() !== 'null');
    while (isAtTrait()) if (cursor.next().text.toLowerCase() === 'not') cursor.next();
    if (own === undefined) readText(cursor);
  }

  #partition(cursor: Cursor): Transform {
    const next = cursor.peek();
    const isTyped = next.kind === 'word';
    const column = formatPath([cursor.token.text]);
    if (isTyped) this.#column(cursor);
    const transform = isTyped ? { transform: 'identity', column } : readTransform(cursor);
    return { ...transform, column: this.#ownPath(transform.column) };
  }

  #clause(cursor: Cursor): void {
    const table = this.#table;
    const columns = (): string[] => readList(cursor, readKeyColumn).map((column) => this.#ownPath(column));
    if (cursor.accept('using')) table.provider = readPath(cursor).toLowerCase();
    else if (cursor.accept('stored')) {
      table.provider ??=
        /iceberg/i.test(cursor.peek().text) || /^by\s+\S*iceberg/i.test(cursor.source.slice(cursor.token.start))
          ? 'iceberg'
          : 'hive';
      cursor.next();
    } else if (acceptAll(cursor, 'partitioned', 'by'))
      table.partitions = readList(cursor, () => this.#partition(cursor));
    else if (acceptAll(cursor, 'cluster', 'by') && cursor.isAt('(')) table.clustering = columns();
    else if (acceptAll(cursor, 'clustered', 'by')) {
      const bucketed = columns();
      if (acceptAll(cursor, 'sorted', 'by')) table.sortOrder = readList(cursor, readSortField);
      cursor.expect('into');
      table.buckets = { count: Number(cursor.next().text), columns: bucketed };
      cursor.expect('buckets');
    } else if (cursor.accept('comment')) {
      cursor.accept('=');
      table.comment = readString(cursor);
    } else if (cursor.accept('location'))
      table.location = cursor.token.kind === 'string' ? readString(cursor) : undefined;
    else if (cursor.accept('tblproperties'))
      for (const [key, value] of readProperties(cursor)) this.#properties.set(key, value);
    else if (cursor.isAt('inherits'))
      throw cursor.error(cursor.token, 'INVALID_CONTRACT', 'the table takes columns from another. List them all.');
    else if (cursor.isAt(')')) throw cursor.unexpected('a clause of the table');
    // The rest is about storage: OPTIONS, ROW FORMAT, and other databases' engines and keys.
    else if (!cursor.accept(',')) readText(cursor, (at) => CLAUSES.some((word) => at.isAt(word)));
  }

  #alteration(cursor: Cursor): void {
    const skipsAll =
      /^(?:owner\s+to|set\s+(?:owner|tags|location|serde)|(?:add|drop)\s+(?:if\s+(?:not\s+)?exists\s+)?partition\s*\(|recover\b)/i;
    if (skipsAll.test(cursor.source.slice(cursor.token.start, cursor.token.start + 100)))
      while (cursor.token.kind !== 'end') cursor.next();
    else if (cursor.accept('add')) {
      if (cursor.isAt('partition') && acceptAll(cursor, 'partition', 'field')) {
        this.#table.partitions = [...(this.#table.partitions ?? []), this.#partition(cursor)];
        return;
      }
      if (!cursor.accept('columns')) cursor.accept('column');
      acceptAll(cursor, 'if', 'not', 'exists');
      if (cursor.isAt('(')) readList(cursor, () => this.#element(cursor));
      else this.#element(cursor);
    } else if (cursor.accept('set')) {
      if (acceptAll(cursor, 'identifier', 'fields')) {
        this.#table.identifierFields = [];
        do this.#table.identifierFields = [...this.#table.identifierFields, this.#ownPath(readPath(cursor))];
        while (cursor.accept(','));
      } else if (cursor.isAt('tblproperties')) this.#clause(cursor);
      else throw this.#notFollowed(cursor);
    } else if (cursor.isAt('cluster')) this.#clause(cursor);
    else if (acceptAll(cursor, 'write', 'ordered', 'by')) {
      const order = cursor.isAt('(') ? readList(cursor, readSortField) : [readSortField(cursor)];
      while (cursor.accept(',')) order.push(readSortField(cursor));
      this.#table.sortOrder = order;
    } else if (cursor.accept('alter')) {
      cursor.accept('column');
      this.#alterColumn(cursor, readName(cursor));
    } else throw this.#notFollowed(cursor);
  }

  #alterColumn(cursor: Cursor, name: string): void {
    if (cursor.accept('type')) this.#change(name, { dataType: this.#type(cursor, name) });
    else if (acceptAll(cursor, 'drop', 'not', 'null')) this.#change(name, { nullable: true });
    else if (cursor.isAt('comment') || (cursor.accept('set') && (cursor.isAt('not') || cursor.isAt('default'))))
      this.#columnOption(cursor, name);
    else throw this.#notFollowed(cursor);
  }

  #notFollowed(cursor: Cursor): Error {
    return cursor.error(
      cursor.token,
      'INVALID_CONTRACT',
      'this change to the table is not followed. Give the table as it ends up, as SHOW CREATE TABLE prints it.',
    );
  }
}
