// `split` and `parse: json`, as reconcile/run/unpack.ts and formats/json/cells.ts do them.

import type { FlawCause } from '../../columns/column.js';
import {
  NOT_AN_ARRAY,
  NOT_AN_OBJECT,
  NOT_BASE64,
  NOT_JSON,
  NUMBER_FOR_TIME,
  REPEATED_FIELD,
  REPEATED_MAP_KEY,
} from '../../formats/json/flaws.js';
import { OTHER_KEYS } from '../../formats/json/others.js';
import type { Unpacking } from '../../reconcile/plan/steps.js';
import type { DataType, StructType } from '../../types/model.js';
import { type Match, spellingsOf } from '../../types/name-match.js';
import { STRING } from '../../types/nodes.js';
import { sqlString } from '../../types/print.js';
import { isDateOrTimestamp, isText } from '../../types/traits.js';
import { type Cleaned, cleaned } from '../casts/markers.js';
import { shown } from '../casts/zones.js';
import { fromJson, type Operand, structOfEntries } from '../operand.js';
import { ELSEWHERE, unsupportedInSql } from '../refusals.js';
import { type Bind, Scope } from '../scope.js';
import { type Branch, call, caseOf, literal, regex, verbatim } from '../text.js';
import {
  anyValue,
  DEEPEST,
  LONE_SURROGATE,
  textOf,
  unescapedKeys,
  writtenElements,
  writtenMembers,
} from './json-syntax.js';
import { isQuoted, trimmed } from './values.js';
import { openedVariants } from './variants.js';

/** What can be wrong with a value in a cell. Its `cause` is a position in this list. */
export const CELL_FLAWS: readonly FlawCause[] = [
  NOT_JSON,
  REPEATED_FIELD,
  NOT_AN_OBJECT,
  NOT_AN_ARRAY,
  REPEATED_MAP_KEY,
  NOT_BASE64,
  NUMBER_FOR_TIME,
];

const NO_TEXT = 'CAST(NULL AS STRING)';
const STRICT_TEXT = '"(?:[^"\\\\\\x00-\\x1f]++|\\\\["\\\\/bfnrt]|\\\\u\\p{XDigit}{4})*+"';
const NOT_FINITE = 'NaN|[+-]?Infinity|[+-]INF';
const TOKENS = `\\A(?:[ \\t\\r\\n{}\\[\\],:]++|${STRICT_TEXT}|${NOT_FINITE}|[-+.\\deE]++|true|false|null)++\\z`;
const BASE64 = '\\A(?:[A-Za-z0-9+/]{4})*+(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?\\z';

/** A condition under which a value is invalid, and the text that its error then shows. */
type Fault = readonly [when: string, cause: FlawCause, shown: string];

interface Content {
  readonly value: string;
  readonly faults: readonly Fault[];
}

/** The names under which keys are compared, in the order of `spellingsOf`. */
function spelledInSql(key: string): string[] {
  const folded = `lower(coalesce(${trimmed(key)}, ''))`;
  return [key, folded, `regexp_replace(${folded}, ${regex('(?U)[\\s_-]')}, '')`];
}

function structContent(json: string, { fields }: StructType, match: Match, scope: Scope): string {
  const bind = scope.binder(['cell'], 'The members of an object');
  const keys = bind('keys', writtenMembers(json, 'keys'));
  const values = bind('values', writtenMembers(json, 'values'));
  const answers = spellingsOf(match).flatMap((spell, round) =>
    fields
      .map(({ name }, index): Branch => [`${spelledInSql('_name')[round]} = ${literal(spell(name))}`, String(index)])
      .reverse(),
  );
  const owners = bind('owners', call('transform', unescapedKeys(keys), `_name -> ${caseOf(answers, '-1')}`));
  const members = bind('members', `zip_with(${keys}, ${values}, (_key, _value) -> concat(_key, ':', _value))`);
  const ownedBy = (list: string, index: number, test = ''): string =>
    `filter(${list}, (_each, _at) -> get(${owners}, _at) = ${index}${test})`;
  const entries = fields.map(({ name, dataType }, index) => {
    const own = bind('own', ownedBy(values, index));
    const repeat: Fault = [
      `array_size(array_distinct(${own})) > 1`,
      REPEATED_FIELD,
      `array_join(${ownedBy(members, index)}, ',')`,
    ];
    return [name, decode(bind('json', `get(${own}, 0)`), dataType, match, scope, repeat)] as const;
  });
  const others = bind(
    'others',
    `nullif(concat('{', array_join(${ownedBy(members, -1, ` AND get(${values}, _at) <> 'null'`)}, ','), '}'), '{}')`,
  );
  const rest = structOfEntries(
    Object.entries({ value: others, written: others, flaw: NO_TEXT, cause: 'CAST(NULL AS INT)' }),
  );
  return structOfEntries([...entries, [OTHER_KEYS, rest]]);
}

function decodeEach(items: string, type: DataType, match: Match, { names }: Scope): string {
  const [item, scope] = [names.fresh([], 'item'), new Scope(names)];
  return call('transform', items, `${item} -> ${scope.close(decode(item, type, match, scope))}`);
}

function contentOf(json: string, expected: DataType, match: Match, scope: Scope): Content {
  const unless = (opener: string, cause: FlawCause): Fault => [
    `${json} <> 'null' AND NOT startswith(${json}, '${opener}')`,
    cause,
    textOf(json),
  ];
  const bind = scope.binder(['cell'], 'The members of an object');
  if (expected.kind === 'struct')
    return { value: structContent(json, expected, match, scope), faults: [unless('{', NOT_AN_OBJECT)] };
  if (expected.kind === 'array')
    return {
      value: decodeEach(writtenElements(json), expected.elementType, match, scope),
      faults: [unless('[', NOT_AN_ARRAY)],
    };
  if (expected.kind === 'map' && expected.keyType.kind !== 'binary') {
    const keys = bind('keys', unescapedKeys(writtenMembers(json, 'keys')));
    const values = decodeEach(writtenMembers(json, 'values'), expected.valueType, match, scope);
    const repeats = `array_size(array_distinct(${keys})) < array_size(${keys})`;
    return {
      value: call('IF', repeats, 'NULL', call('map_from_arrays', keys, values)),
      faults: [unless('{', NOT_AN_OBJECT), [repeats, REPEATED_MAP_KEY, json]],
    };
  }
  if (expected.kind === 'map' || expected.kind === 'variant')
    throw unsupportedInSql('jsonCell', `read ${sqlString(expected)} within a cell of JSON`, `${ELSEWHERE}.`);
  if (expected.kind === 'binary') {
    const isBase64 = `startswith(${json}, '"') AND translate(${textOf(json)}, '\\r\\n', '') RLIKE ${regex(BASE64)}`;
    return {
      value: `try_to_binary(translate(${textOf(json)}, '\\r\\n', ''), 'base64')`,
      faults: [[`${json} <> 'null' AND NOT (${isBase64})`, NOT_BASE64, textOf(json)]],
    };
  }
  return {
    value: textOf(json),
    faults: isDateOrTimestamp(expected) ? [[`${json} RLIKE '^-?[0-9]{4,7}$'`, NUMBER_FOR_TIME, json]] : [],
  };
}

/** A value in the form that `fromJson` takes for cells. `fault` is what may already be wrong with it. */
function decode(json: string, expected: DataType, match: Match, scope: Scope, fault?: Fault): string {
  const content = contentOf(json, expected, match, scope);
  const faults = fault ? [fault, ...content.faults] : content.faults;
  const causes = faults.map(([when, cause]): Branch => [when, String(CELL_FLAWS.indexOf(cause))]);
  const cause = scope.binder(['cell'], 'What is wrong with a value')('cause', caseOf(causes, 'CAST(NULL AS INT)'));
  return structOfEntries(
    Object.entries({
      value: call('IF', `${cause} IS NULL AND ${json} <> 'null'`, content.value, 'NULL'),
      written: json,
      flaw: caseOf(
        faults.map(([when, , shown]) => [when, shown]),
        NO_TEXT,
      ),
      cause,
    }),
  );
}

function readCells(text: string, expected: DataType, match: Match, scope: Scope): string {
  const bind = scope.binder(['cell'], 'The JSON in a cell');
  // Spark's parser checks the grammar, but admits tokens that JSON does not, and fewer words for infinity.
  const finite = `regexp_replace(${text}, ${regex(NOT_FINITE)}, ' 0 ')`;
  const parses = bind(
    'parses',
    `(${text} RLIKE ${regex(TOKENS)} AND json_array_length(concat('[', ${finite}, ']')) = 1) IS TRUE`,
  );
  const found = bind('found', `nullif(regexp_extract(${text}, ${regex(`\\A\\s*+${anyValue()}\\s*+\\z`)}), '')`);
  const isTooDeep = `${found} IS NULL AND regexp_count(${text}, ${regex('[\\[{]')}) > ${DEEPEST}`;
  const refusal = `A cell of JSON nests more than ${DEEPEST} levels deep, or holds half of a surrogate pair. ${ELSEWHERE}.`;
  const json = bind(
    'json',
    caseOf(
      [
        [`NOT ${parses}`, 'NULL'],
        [`${isTooDeep} OR ${text} RLIKE ${regex(LONE_SURROGATE)}`, `raise_error(${literal(refusal)})`],
      ],
      found,
    ),
  );
  return bind(
    'cell',
    decode(json, expected, match, scope, [`${text} IS NOT NULL AND ${json} IS NULL`, NOT_JSON, text]),
  );
}

/** A source as the text that is to be unpacked. */
export function cleanText(source: Operand, unpacking: Unpacking, bind: Bind): Cleaned {
  if ('variants' in unpacking) return { operand: source };
  const { type, settings } = unpacking;
  const text = isText(source.type) ? source : { sql: bind('text', shown(source, settings.timeZone)), type: STRING };
  return cleaned(text, type, settings, bind);
}

/** The value that a text from `cleanText` holds. */
export function unpacked(source: Operand, unpacking: Unpacking, scope: Scope): Operand {
  const { sql } = source;
  const { type } = unpacking;
  if ('variants' in unpacking) return openedVariants(source, type, scope);
  if ('layout' in unpacking)
    return fromJson(readCells(sql, unpacking.layout.expected, unpacking.layout.match, scope), type, 'cells');
  const bind = scope.binder(['cell'], 'The pieces of a text');
  const pieces = call(
    'IF',
    `${sql} = ''`,
    'CAST(array() AS ARRAY<STRING>)',
    `split(${sql}, ${regex(verbatim(unpacking.separator))})`,
  );
  if (!source.json) return { sql: bind('pieces', pieces), type };
  // In JSON the value may be an array already.
  const json = call('IF', `NOT ${isQuoted(source)} AND ${sql} RLIKE ${regex('^[\\[{]')}`, sql, `to_json(${pieces})`);
  return fromJson(readCells(bind('list', json), type, 'exact', scope), type, 'cells');
}

/** The flaws that a value of a cell can have for its own sake, by the type that it is read as. */
export function cellFlawsOf(from: DataType, to: DataType): FlawCause[] {
  const byKind: Partial<Record<DataType['kind'], FlawCause[]>> = {
    struct: [NOT_AN_OBJECT],
    array: [NOT_AN_ARRAY],
    map: [NOT_AN_OBJECT, REPEATED_MAP_KEY],
    binary: [NOT_BASE64],
  };
  return byKind[from.kind] ?? (isDateOrTimestamp(to) ? [NUMBER_FOR_TIME] : []);
}
