// JSON Lines as formats/json reads it. Spark's own readers respell numbers, and pass over repeated keys.

import { spelledAs } from '../casts/text-parsing.js';
import { MALFORMED } from '../formats/json/broken.js';
import { nodesWithin, type StepNode } from '../reconcile/plan/steps.js';
import { constant } from '../sql/constants.js';
import { structOfEntries } from '../sql/operand.js';
import {
  brackets,
  DEEPEST,
  LONE_SURROGATE,
  TEXT,
  textOf,
  unescapedKeys,
  writtenElements,
  writtenMembers,
} from '../sql/reading/json-syntax.js';
import { ELSEWHERE, unsupportedInSql } from '../sql/refusals.js';
import { Scope } from '../sql/scope.js';
import { call, literal, regex } from '../sql/text.js';
import type { DataType, StructType } from '../types/model.js';
import { sqlString } from '../types/print.js';
import { isNested, isText } from '../types/traits.js';
import type { Decoding, Framing } from './reading.js';

const GAP = '[\\s,\\x1a\\x1e\\ufeff]*+';

export const JSON_FRAMING: Framing = { firstLine: 1, blank: `\\A${GAP}\\z` };

/** A value that has been read from its JSON text, in the form that `fromJson` takes. */
interface Decoded {
  readonly sql: string;
  /** Conditions under which something within it must be refused. */
  readonly oddities: readonly string[];
}

function membersOf(json: string, scope: Scope): { keys: string; values: string } {
  const bind = scope.binder([], 'The members of an object');
  return {
    keys: bind('keys', unescapedKeys(writtenMembers(json, 'keys'))),
    values: bind('members', writtenMembers(json, 'values')),
  };
}

/** Where a value lies in the source, and the steps of the plan, of which one may read it. */
interface Place {
  readonly route: readonly number[];
  readonly nodes: readonly StepNode[];
}

const childOf = ({ route, nodes }: Place, index: number): Place => ({ route: [...route, index], nodes });

/** Whether a value is read as a date or a timestamp, and a bare number there counts from no epoch. */
function isPlainTime({ route, nodes }: Place): boolean {
  const reader = nodes.find((node) => 'source' in node && node.source.route.join() === route.join());
  return reader?.kind === 'cast' && spelledAs(reader.field.dataType) === 'time' && !reader.settings.epoch;
}

function decodeFields(
  json: string,
  type: StructType,
  place: Place,
  scope: Scope,
): { fields: Decoded[]; isOdd: string } {
  const { keys, values } = membersOf(json, scope);
  const known = call('array', ...type.fields.map(({ name }) => literal(name)));
  const fields = type.fields.map(({ name, dataType }, index) => {
    const member = scope.binder([name], name)(
      'json',
      `get(${values}, int(array_position(${keys}, ${literal(name)})) - 1)`,
    );
    return decode(member, dataType, childOf(place, index), scope);
  });
  return { fields, isOdd: `array_size(array_intersect(${keys}, ${known})) < array_size(${keys})` };
}

function decodeItems(items: string, type: DataType, place: Place, { names }: Scope): Decoded {
  const [item, scope] = [names.fresh([], 'item'), new Scope(names)];
  const { sql, oddities } = decode(item, type, place, scope);
  const each = (name: string, body: string): string => call(name, items, `${item} -> ${scope.close(body)}`);
  return { sql: each('transform', sql), oddities: oddities.length > 0 ? [each('exists', oddities.join(' OR '))] : [] };
}

function contentOf(json: string, type: DataType, place: Place, scope: Scope): Decoded {
  switch (type.kind) {
    case 'struct': {
      const { fields, isOdd } = decodeFields(json, type, place, scope);
      const struct = structOfEntries(fields.map(({ sql }, index) => [type.fields[index].name, sql]));
      const oddities = [isOdd, ...fields.flatMap((field) => field.oddities)];
      return { sql: call('IF', `${json} <> 'null'`, struct, 'NULL'), oddities };
    }
    case 'array':
      return decodeItems(writtenElements(json), type.elementType, childOf(place, 0), scope);
    case 'map': {
      if (!isText(type.keyType))
        throw unsupportedInSql('jsonMapKey', `read ${sqlString(type)} from this JSON`, `${ELSEWHERE}.`);
      const { keys, values } = membersOf(json, scope);
      const { sql, oddities } = decodeItems(values, type.valueType, childOf(place, 1), scope);
      const repeats = `array_size(array_distinct(${keys})) < array_size(${keys})`;
      return { sql: call('IF', repeats, 'NULL', call('map_from_arrays', keys, sql)), oddities: [repeats, ...oddities] };
    }
    case 'variant': {
      const sql = `try_parse_json(nullif(${json}, 'null'))`;
      const outsideStrings = (text: string): string =>
        `regexp_replace(${text}, ${regex('"(?:[^"\\\\]++|\\\\.)*+"')}, '')`;
      const [written, stored] = [outsideStrings(json), outsideStrings(`to_json(${sql})`)];
      // Spark keeps one value of a repeated key, and rounds a long number to a double, without a word.
      const repeats = `regexp_count(${written}, ':') <> regexp_count(${stored}, ':')`;
      const mayRound = `${written} RLIKE '[0-9.]{39}|[0-9.]{17}[eE]|[0-9][eE][-+]?[0-9]{3}'`;
      return { sql, oddities: [`${json} <> 'null' AND (${sql} IS NULL OR ${repeats} OR ${mayRound})`] };
    }
    case 'binary': {
      const sql = `try_to_binary(${textOf(json)}, 'base64')`;
      const again = `concat('"', translate(base64(${sql}), '\\r\\n', ''), '"')`;
      return { sql, oddities: [`${json} <> 'null' AND ${json} IS DISTINCT FROM ${again}`] };
    }
    default:
      // A file with no object at all is planned as if it had the target's types.
      return { sql: isText(type) ? textOf(json) : constant(type, null), oddities: [] };
  }
}

/** The condition under which the reader nulls a value as invalid. */
function flawIn(json: string, type: DataType, place: Place): string {
  if (isNested(type)) return `${json} <> 'null' AND NOT startswith(${json}, '${type.kind === 'array' ? '[' : '{'}')`;
  return isPlainTime(place) ? `${json} RLIKE '^-?[0-9]{4,7}$'` : 'false';
}

function decode(json: string, type: DataType, place: Place, scope: Scope): Decoded {
  const { sql, oddities } = contentOf(json, type, place, scope);
  const isFlawed = flawIn(json, type, place);
  const [value, flaw] = [call('IF', isFlawed, 'NULL', sql), call('IF', isFlawed, textOf(json), 'NULL')];
  return { sql: structOfEntries(Object.entries({ value, written: json, flaw })), oddities };
}

export function jsonDecoding(type: StructType, nodes: readonly StepNode[], scope: Scope): Decoding {
  const bind = scope.binder([], 'The object on a line');
  // Python writes NaN and Infinity bare.
  const parses = (json: string): string =>
    `try_parse_json(regexp_replace(${json}, ${regex('\\bNaN|[+-]?Infinity|[+-]INF')}, '0')) IS NOT NULL`;
  const line = bind('trimmed', `regexp_replace(_text, ${regex(`\\A${GAP}`)}, '')`);
  const record = bind('record', `regexp_replace(${line}, ${regex(`(?<=\\})${GAP}\\z`)}, '')`);
  const object = bind(
    'object',
    call('IF', `${record} RLIKE ${regex(`\\A(?=\\{)${brackets(DEEPEST)}\\z`)} AND ${parses(record)}`, record, 'NULL'),
  );
  const { fields, isOdd } = decodeFields(object, type, { route: [], nodes: nodesWithin({ children: nodes }) }, scope);
  const several = `concat('[', regexp_replace(${record}, ${regex(`\\}${GAP}\\{`)}, '},{'), ']')`;
  const isFramedOtherwise = `${record} RLIKE ${regex('^(\\[\\s*)?\\{')} AND ${parses(several)} OR ${record} RLIKE ${regex(`^([}\\]]|${TEXT}\\s*:)`)}`;
  const within = fields.flatMap(({ oddities }) => oddities).join('\nOR ') || 'false';
  return {
    columns: fields.map(({ sql }) => sql),
    isJson: true,
    malformed: { code: MALFORMED, text: `IF(${object} IS NULL, ${line}, NULL)` },
    unusual: [
      [`${object} IS NULL AND (${isFramedOtherwise})`, `is not one object of at most ${DEEPEST} levels`],
      [`${record} RLIKE ${regex(LONE_SURROGATE)}`, 'holds half of a surrogate pair'],
      [isOdd, 'has a key twice, or one that the plan does not know under that spelling'],
      [within, 'has a repeated or unknown key, or bad base64, within a column'],
    ],
  };
}
