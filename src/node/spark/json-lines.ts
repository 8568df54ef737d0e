// JSON Lines as formats/json reads it. Spark's own readers respell numbers, and pass over repeated keys.

import { MALFORMED } from '../../formats/json/broken.js';
import { NOT_AN_ARRAY, NOT_AN_OBJECT, NUMBER_FOR_TIME } from '../../formats/json/flaws.js';
import { familyOf } from '../../reconcile/families.js';
import type { StepNode } from '../../reconcile/steps.js';
import { type Operand, structOfEntries } from '../../sql/operand.js';
import { Scope } from '../../sql/scope.js';
import { call, caseOf, literal, regex } from '../../sql/text.js';
import { childFields } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import type { Decoding, Framing } from './reading.js';

/** A regular expression cannot count brackets, so it spells out this many levels. */
const DEEPEST = 24;
const TEXT = '"(?:[^"\\\\]++|\\\\.)*+"';
const GAP = '[\\s,\\x1a\\x1e\\ufeff]*+';
const LONE_SURROGATE = '(?i)(?<!\\\\)(\\\\\\\\)*+(\\\\ud[89ab]..(?!\\\\ud[c-f])|(?<!\\\\ud[89ab]..)\\\\ud[c-f])';

const brackets = (depth: number): string =>
  `[{\\[](?:${TEXT}|[^"{}\\[\\]]++${depth > 1 ? `|${brackets(depth - 1)}` : ''})*+[}\\]]`;
const anyValue = (): string => `(${TEXT}|${brackets(DEEPEST)}|[^\\s,}\\]]++)`;

export const JSON_FRAMING: Framing = { firstLine: 1, blank: `\\A${GAP}\\z` };

/** A value that has been read from its JSON text. */
interface Decoded extends Operand {
  /** Conditions under which something within it is not as the plan expects. */
  readonly oddities: readonly string[];
}

/** A string unescaped, and every other value as it is written. */
function textOf(json: string): string {
  return caseOf(
    [
      [`NOT startswith(${json}, '"')`, `nullif(${json}, 'null')`],
      [`NOT contains(${json}, '\\\\')`, `substr(${json}, 2, length(${json}) - 2)`],
    ],
    `get(from_json(concat('[', ${json}, ']'), 'ARRAY<STRING>'), 0)`,
  );
}

function membersOf(json: string, scope: Scope): { keys: string; values: string } {
  const bind = scope.binder([], 'The members of an object');
  const member = regex(`\\G\\s*+[{,]\\s*+(${TEXT})\\s*+:\\s*+${anyValue()}`);
  const all = (group: number): string =>
    `regexp_extract_all(IF(startswith(${json}, '{'), ${json}, NULL), ${member}, ${group})`;
  return {
    keys: bind('keys', call('transform', all(1), `_key -> ${textOf('_key')}`)),
    values: bind('members', all(2)),
  };
}

/** The node that reads a child of the source, if any does. */
const readerOf = (nodes: readonly StepNode[], index: number): StepNode | undefined =>
  nodes.find((node) => 'source' in node && node.source.index === index);
const nodesUnder = (node: StepNode | undefined): readonly StepNode[] => (node?.kind === 'nest' ? node.children : []);
const faultsOf = ({ flaw, oddities }: Decoded): string[] => [...(flaw ? [flaw.when] : []), ...oddities];

function decodeFields(
  json: string,
  type: StructType,
  nodes: readonly StepNode[],
  scope: Scope,
): { fields: Decoded[]; isOdd: string } {
  const { keys, values } = membersOf(json, scope);
  const known = call('array', ...type.fields.map(({ name }) => literal(name)));
  const fields = type.fields.map(({ name, dataType }, index) => {
    const member = scope.binder([name], name)(
      'json',
      `get(${values}, int(array_position(${keys}, ${literal(name)})) - 1)`,
    );
    return decode(member, dataType, readerOf(nodes, index), scope);
  });
  return { fields, isOdd: `array_size(array_intersect(${keys}, ${known})) < array_size(${keys})` };
}

function decodeItems(
  items: string,
  type: DataType,
  node: StepNode | undefined,
  { names }: Scope,
): Omit<Decoded, 'type'> {
  const [item, scope] = [names.fresh([], 'item'), new Scope(names)];
  const decoded = decode(item, type, node, scope);
  const each = (name: string, body: string): string => call(name, items, `${item} -> ${scope.close(body)}`);
  const faults = faultsOf(decoded);
  return {
    sql: each('transform', decoded.sql),
    oddities: faults.length > 0 ? [each('exists', faults.join(' OR '))] : [],
  };
}

function decode(json: string, type: DataType, node: StepNode | undefined, scope: Scope): Decoded {
  const flawed = (
    test: string,
    fault: { code: string; reason: string },
    sql: string,
    oddities: readonly string[] = [],
  ): Decoded => {
    const when = `((${test}) IS TRUE)`;
    return { type, oddities, sql: call('IF', when, 'NULL', sql), flaw: { ...fault, when, original: textOf(json) } };
  };
  const opensWithout = (bracket: string): string => `${json} <> 'null' AND NOT startswith(${json}, '${bracket}')`;
  const inner = childFields(type).at(-1)?.dataType as DataType;
  switch (type.kind) {
    case 'struct': {
      const { fields, isOdd } = decodeFields(json, type, nodesUnder(node), scope);
      const struct = structOfEntries(fields.map(({ sql }, index) => [type.fields[index].name, sql]));
      return flawed(opensWithout('{'), NOT_AN_OBJECT, call('IF', `${json} <> 'null'`, struct, 'NULL'), [
        isOdd,
        ...fields.flatMap(faultsOf),
      ]);
    }
    case 'array': {
      const items = `regexp_extract_all(nullif(${json}, 'null'), ${regex(`\\G\\s*+[\\[,]\\s*+${anyValue()}`)})`;
      const { sql, oddities } = decodeItems(items, inner, nodesUnder(node)[0], scope);
      return flawed(opensWithout('['), NOT_AN_ARRAY, sql, oddities);
    }
    case 'map': {
      const { keys, values } = membersOf(json, scope);
      const { sql, oddities } = decodeItems(values, inner, nodesUnder(node)[1], scope);
      const repeats = `array_size(array_distinct(${keys})) < array_size(${keys})`;
      const map = call('IF', repeats, 'NULL', call('map_from_arrays', keys, sql));
      return flawed(opensWithout('{'), NOT_AN_OBJECT, map, [repeats, ...oddities]);
    }
    case 'binary': {
      const sql = `try_to_binary(${textOf(json)}, 'base64')`;
      return {
        type,
        sql,
        oddities: [`${json} <> 'null' AND NOT ${json} <=> concat('"', translate(base64(${sql}), '\\r\\n', ''), '"')`],
      };
    }
    default:
      if (!node || familyOf(node.field.dataType) !== 'time') return { type, sql: textOf(json), oddities: [] };
      return flawed(`${json} RLIKE ${regex('^-?\\d{4,7}$')}`, NUMBER_FOR_TIME, textOf(json));
  }
}

export function jsonDecoding(type: StructType, nodes: readonly StepNode[], scope: Scope): Decoding {
  const bind = scope.binder([], 'The object on a line');
  // Python writes NaN and Infinity bare.
  const parses = (json: string): string =>
    `try_parse_json(regexp_replace(${json}, ${regex('\\bNaN|[+-]?Infinity|[+-]INF')}, '0')) IS NOT NULL`;
  const record = bind('record', `regexp_replace(_text, ${regex(`\\A${GAP}|(?<=\\})${GAP}\\z`)}, '')`);
  const object = bind(
    'object',
    call('IF', `${record} RLIKE ${regex(`\\A(?=\\{)${brackets(DEEPEST)}\\z`)} AND ${parses(record)}`, record, 'NULL'),
  );
  const { fields, isOdd } = decodeFields(object, type, nodes, scope);
  const several = `concat('[', regexp_replace(${record}, ${regex(`\\}${GAP}\\{`)}, '},{'), ']')`;
  const isFramedOtherwise = `${record} RLIKE ${regex('^(\\[\\s*)?\\{')} AND ${parses(several)} OR ${record} RLIKE ${regex(`^([}\\]]|${TEXT}\\s*:)`)}`;
  const within = fields.flatMap(({ oddities }) => oddities).join('\nOR ') || 'false';
  return {
    columns: fields,
    malformed: { code: MALFORMED, text: `IF(${object} IS NULL, ${record}, NULL)` },
    unusual: [
      [`${object} IS NULL AND (${isFramedOtherwise})`, `is not one object of at most ${DEEPEST} levels`],
      [`${object} RLIKE ${regex(LONE_SURROGATE)}`, 'holds half of a surrogate pair'],
      [isOdd, 'has a key twice, or one that the plan does not know under that spelling'],
      [within, 'has a repeated or unknown key, or a value of the wrong shape, within a column'],
    ],
  };
}
