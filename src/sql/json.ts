// Values as the JSON text that columns/json-text.ts writes. Spark's to_json drops microseconds and nulls.

import { spelledAs } from '../casts/text-parsing.js';
import type { FlawCause } from '../columns/column.js';
import { NOT_AN_ARRAY, NOT_AN_OBJECT, NUMBER_FOR_TIME } from '../formats/json/flaws.js';
import type { DataType } from '../types/model.js';
import { STRING } from '../types/nodes.js';
import { tryCast } from './casts/conversion.js';
import { fieldsOf, itemsOf, type Operand } from './operand.js';
import type { Names } from './scope.js';
import { call, caseOf, literal, regex } from './text.js';

const inQuotes = (sql: string): string => `concat('"', ${sql}, '"')`;

/** Text or bytes as a JSON string. */
export const jsonString = (sql: string): string =>
  `IF(${sql} IS NULL, NULL, regexp_extract(to_json(array(${sql})), '(?s)^.(.*).$'))`;

/** An object of the members that are not null. `written` are further members, each with its key. */
export function jsonObject(
  members: readonly (readonly [name: string, json: string])[],
  written: readonly string[] = [],
): string {
  const parts = members.map(([name, json]) => call('concat', literal(`${JSON.stringify(name)}:`), json));
  return call('concat', "'{'", call('concat_ws', "','", ...parts, ...written), "'}'");
}

/** An array or a map, from the JSON of its items or of its values. */
export function jsonCollection(operand: Operand, names: Names, jsonOfItem: (item: Operand) => string): string {
  const item = names.fresh([], 'item');
  const { items, children } = itemsOf(operand, item);
  const value = call('coalesce', jsonOfItem(children[children.length - 1]), "'null'");
  const isMap = operand.type.kind === 'map';
  const key = isMap ? jsonOf(children[0], names) : '';
  const asKey = (): string =>
    children[0].type.kind === 'string' ? key : `IF(startswith(${key}, '"'), ${key}, ${jsonString(key)})`;
  const texts = call('transform', items, `${item} -> ${isMap ? call('concat', asKey(), "':'", value) : value}`);
  return call('concat', isMap ? "'{'" : "'['", call('array_join', texts, "','"), isMap ? "'}'" : "']'");
}

/** A value as JSON, and null for null. One that had no quotes in a JSON file is given as it was written there. */
export function jsonOf(operand: Operand, names: Names): string {
  const { json, type } = operand;
  if (!json) return jsonByType(operand, names);
  const { written, flaw } = json;
  const isLax = `regexp_replace(${written}, ${regex('"(?:[^"\\\\]++|\\\\.)*+"')}, '') RLIKE '[NI]'`;
  const isText = type.kind === 'string' ? 'true' : `${flaw} IS NOT NULL`;
  return caseOf(
    [
      [`${isText} AND NOT startswith(${written}, '"') AND NOT ${isLax}`, `nullif(${written}, 'null')`],
      [`${flaw} IS NOT NULL`, jsonString(flaw)],
    ],
    jsonByType(operand, names),
  );
}

/** As `jsonOf`, with JSON's null for null. It is null only for a key that its object is known to lack. */
export function memberJson(operand: Operand, names: Names): string {
  const json = call('coalesce', jsonOf(operand, names), "'null'");
  return operand.json?.tracksKeys ? call('IF', `${operand.json.written} IS NULL, NULL`, json) : json;
}

function jsonByType(operand: Operand, names: Names): string {
  const { sql, type } = operand;
  const text = tryCast(sql, STRING);
  switch (type.kind) {
    case 'struct': {
      const members = fieldsOf(operand).map((field) => memberJson(field, names));
      return call('IF', `${sql} IS NULL, NULL`, jsonObject(members.map((json, at) => [type.fields[at].name, json])));
    }
    case 'array':
    case 'map':
      return jsonCollection(operand, names, (item) => jsonOf(item, names));
    case 'string':
    case 'char':
    case 'varchar':
    case 'binary':
      return jsonString(sql);
    case 'float':
    case 'double':
      return `regexp_replace(${text}, '.*(NaN|Infinity)', '"$0"')`;
    case 'timestamp':
    case 'timestamp_ntz': {
      const iso = `regexp_replace(date_format(${sql}, ${literal("yyyy-MM-dd'T'HH:mm:ss.SSSSSS")}), '([.]000)?000$', '')`;
      return inQuotes(type.kind === 'timestamp' ? `${iso}, 'Z'` : iso);
    }
    case 'time':
      return inQuotes(`regexp_replace(date_format(${sql}, 'HH:mm:ss.SSSSSSSSS'), '([.]000000000|000000|000)$', '')`);
    case 'variant':
      return call('to_json', sql);
    case 'date':
    case 'day_time_interval':
    case 'year_month_interval':
      return inQuotes(text);
    default:
      return text;
  }
}

/** JSON with its escapes for control characters in lower case, where Spark writes them in upper. */
export function withLowerEscapes(json: string): string {
  const pieces = call('regexp_extract_all', json, regex('\\\\u00[01].|\\\\.|[^\\\\]+'), '0');
  const lowered = `_piece -> IF(startswith(_piece, ${literal('\\u')}), lower(_piece), _piece)`;
  return call('array_join', call('transform', pieces, lowered), "''");
}

/** What the JSON reader can find wrong with a value that it reads as one type, on its way to another. */
export function jsonFlaw({ kind }: DataType, to: DataType): FlawCause | undefined {
  if (kind === 'struct' || kind === 'map') return NOT_AN_OBJECT;
  if (kind === 'array') return NOT_AN_ARRAY;
  return kind === 'string' && spelledAs(to) === 'time' ? NUMBER_FOR_TIME : undefined;
}
