// A script of SQL: each CREATE TABLE in it, as the ALTER TABLE statements after it leave it. Other statements are passed over.

import type { Contract } from '../../contracts/contract.js';
import { quote } from '../../errors/quote.js';
import { Cursor } from '../../types/ddl/cursor.js';
import { tokenAt } from '../../types/ddl/tokens.js';
import { invalidContract, type Model, noModel } from '../models.js';
import { acceptAll } from './sql-reading.js';
import { TableReader } from './table-reader.js';

interface Statement {
  readonly verb: 'create' | 'alter';
  readonly table: string;
  /** Where the text after the table's name starts, and where the statement ends. */
  readonly start: number;
  readonly end: number;
}

const MODIFIERS =
  'or replace refresh external temporary temp global local transient unlogged streaming live private'.split(' ');
/** Clauses that only Spark and Hive have, so that type names have their meaning. */
const SPARK_CLAUSE = /\b(?:using\s+\w|stored\s+(?:as|by)|tblproperties|partitioned\s+by|row\s+format|location\s+['"])/i;

/** A cursor on one statement, whose errors tell lines of the whole script. */
function cursorOn(script: string, start: number, end: number): Cursor {
  const cursor = new Cursor(script.slice(0, end));
  cursor.token = tokenAt(cursor.source, start);
  return cursor;
}

/** A table's name may hold a placeholder or a dash, so it is whatever comes before the next space or bracket. */
function readTableName(cursor: Cursor): string {
  const { start } = cursor.token;
  let end = start;
  while (cursor.token.start === end && cursor.token.kind !== 'end' && !cursor.isAt('(')) end = cursor.next().end;
  return cursor.source.slice(start, end);
}

function statementAt(cursor: Cursor): Statement | undefined {
  const verb =
    cursor.accept('create') || cursor.accept('replace') ? 'create' : cursor.accept('alter') ? 'alter' : undefined;
  if (!verb) return undefined;
  while (MODIFIERS.some((word) => cursor.isAt(word))) cursor.next();
  if (!cursor.accept('table') && !(cursor.accept('materialized') && cursor.accept('view'))) return undefined;
  if (cursor.accept('if')) acceptAll(cursor, 'not');
  cursor.accept('exists');
  cursor.accept('only');
  return { verb, table: readTableName(cursor), start: cursor.token.start, end: cursor.source.length };
}

function statementsOf(script: string): Statement[] {
  const statements: (Statement | undefined)[] = [];
  let start = 0;
  let previous = '';
  for (let token = tokenAt(script, 0); ; token = tokenAt(script, token.end)) {
    const word = token.kind === 'word' ? token.text.toLowerCase() : '';
    const endsOne = token.kind === 'end' || (token.kind === 'mark' && token.text === ';');
    // Scripts for notebooks often have no semicolons.
    const startsOne =
      ['create', 'alter', 'drop'].includes(word) &&
      previous !== 'show' &&
      /^(?:table|or|external)$/i.test(tokenAt(script, token.end).text);
    if (token.kind === 'unclosed') throw cursorOn(script, token.start, script.length).unexpected('its end');
    if (endsOne || startsOne) {
      statements.push(statementAt(cursorOn(script, start, token.start)));
      start = endsOne ? token.end : token.start;
    }
    if (token.kind === 'end') return statements.filter((statement) => statement !== undefined);
    previous = word;
  }
}

const plainName = (table: string): string => table.replace(/[`"]/g, '');
const lastName = (table: string): string => plainName(table).split('.').at(-1) ?? '';

/** `orders` may be `shop.orders`, but `shop.orders` is not `archive.orders`. */
function isSameTable(left: string, right: string): boolean {
  const [one, other] = [left, right].map((table) => `.${plainName(table).toLowerCase()}`);
  return one.endsWith(other) || other.endsWith(one);
}

export function createTableModels(text: string, platform: string | undefined): Model[] {
  const script = text.replace(/^-- COMMAND -+/gm, (line) => ';'.padEnd(line.length));
  /** Each table's statements: the last CREATE, and the ALTERs since. */
  let tables: Statement[][] = [];
  for (const statement of statementsOf(script)) {
    if (statement.verb === 'create') {
      tables = tables.filter(
        ([{ table }]) => plainName(table).toLowerCase() !== plainName(statement.table).toLowerCase(),
      );
      tables.push([statement]);
    } else tables.findLast(([{ table }]) => isSameTable(table, statement.table))?.push(statement);
  }
  if (tables.length === 0) return noModel('The script has no CREATE TABLE statement. Add one, with its columns.');

  function contractOf([create, ...alterations]: readonly Statement[]): Contract {
    const isSparks = SPARK_CLAUSE.test(script.slice(create.start, create.end));
    const reader = new TableReader(create.table, platform ?? (isSparks ? 'spark' : undefined));
    const cursor = cursorOn(script, create.start, create.end);
    if (!cursor.isAt('(') || /^(?:select|with|like)$/i.test(cursor.peek().text))
      throw invalidContract(
        `The statement for ${quote(create.table)} does not list its columns. Give what SHOW CREATE TABLE prints.`,
      );
    reader.create(cursor);
    for (const { start, end } of alterations) reader.alter(cursorOn(script, start, end));
    return reader.finish();
  }

  return tables.map((statements) => ({
    names: [...new Set([plainName(statements[0].table), lastName(statements[0].table)])],
    read: () => contractOf(statements),
  }));
}
