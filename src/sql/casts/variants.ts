// Casts to and from VARIANT. Spark's own cast gives the value, and the cast of the type that a variant holds says
// whether that value changed.

import { canCast } from '../../casts/matrix.js';
import { parsingKeys } from '../../casts/text-parsing.js';
import type { DataType } from '../../types/model.js';
import * as nodes from '../../types/nodes.js';
import { sqlString } from '../../types/print.js';
import { isDateOrTimestamp, isFloating, isText } from '../../types/traits.js';
import type { Operand } from '../operand.js';
import type { SqlRefusal } from '../refusals.js';
import type { Bind } from '../scope.js';
import { call, caseOf, literal, regex } from '../text.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';
import { digitsIn, digitsOf } from './numbers.js';
import { toText } from './to-text.js';
import { holds, isUtc } from './zones.js';

const HELD_TYPES: readonly DataType[] = [
  nodes.BOOLEAN,
  nodes.LONG,
  nodes.FLOAT,
  nodes.DOUBLE,
  nodes.STRING,
  nodes.BINARY,
  nodes.DATE,
  nodes.TIMESTAMP,
  nodes.TIMESTAMP_NTZ,
];

/** A variant on its way to another type, for which its own null is a null. */
export function withoutVariantNull(source: Operand, to: DataType, bind: Bind): Operand {
  if (source.type.kind !== 'variant' || to.kind === 'variant') return source;
  return { ...source, sql: bind('present', `IF(is_variant_null(${source.sql}), NULL, ${source.sql})`) };
}

export function toVariant({ source: { sql, type }, to }: Request): Conversion {
  if (!holds(type, 'struct') && !holds(type, 'map')) return { value: tryCast(sql, to) };
  return { value: call('to_variant_object', sql) };
}

/** The checks for a decimal, whose scale differs from row to row, made on its text. */
function ofDecimal(text: string, request: Request, convert: (request: Request) => Conversion): Partial<Conversion> {
  const { to } = request;
  const from = (sql: string, type: DataType): Conversion => convert({ ...request, source: { sql, type } });
  if (isFloating(to)) return { lost: `${digitsIn(text)}\n<> ${digitsOf(tryCast(text, to))}` };
  if (to.kind === 'boolean') return { lost: `${text} NOT IN ('0', '1')` };
  const scale = to.kind === 'decimal' ? to.scale : to.kind === 'timestamp' ? 6 : 0;
  const lost = `${text} RLIKE ${regex(`[.][0-9]{${scale + 1}}`)}`;
  if (to.kind !== 'timestamp') return { lost };
  const seconds = nodes.decimalOf(nodes.MAX_PRECISION, 18);
  return { lost, errors: from(tryCast(text, seconds), seconds).errors };
}

export function variantToScalar(request: Request, convert: (request: Request) => Conversion): Conversion | SqlRefusal {
  const { source, to, settings, bind } = request;
  if (parsingKeys.some((key) => settings[key] !== undefined)) return 'variantKeys';
  if (!isUtc(settings.timeZone) && (isText(to) || isDateOrTimestamp(to) || to.kind === 'time')) return 'variantZone';
  if (isText(to)) {
    const text = bind('text', tryCast(source.sql, nodes.STRING));
    const fitted = toText({ ...request, source: { sql: text, type: nodes.STRING } });
    return {
      ...fitted,
      errors: [invalidWhen(`NOT is_valid_utf8(${text})`, 'INVALID_VARIANT_CAST'), ...(fitted.errors ?? [])],
    };
  }
  const value = bind('value', tryCast(source.sql, to));
  const held = bind('held', `regexp_extract(schema_of_variant(${source.sql}), '^([A-Z_]+)')`);
  const heldAs = (name: string, type: DataType): string =>
    bind(name.toLowerCase(), `IF(${held} = ${literal(name)}, ${tryCast(source.sql, type)}, NULL)`);
  const strict = { ...request, legacy: false };
  const checks = HELD_TYPES.filter((type) => canCast(type, to, 'ansi')).map((type): [string, Partial<Conversion>] => {
    const name = sqlString(type);
    return [name, convert({ ...strict, source: { sql: heldAs(name, type), type } })];
  });
  if (canCast(nodes.decimalOf(1, 0), to, 'ansi'))
    checks.push(['DECIMAL', ofDecimal(heldAs('DECIMAL', nodes.STRING), strict, convert)]);
  const when = (name: string, condition: string): string => `(${held} = ${literal(name)} AND (${condition}))`;
  const failures = checks.flatMap(([name, { errors }]) =>
    errors ? [when(name, `${caseOf(errors)} IS NOT NULL`)] : [],
  );
  const losses = checks.flatMap(([name, { lost }]) => (lost === undefined ? [] : [when(name, lost)]));
  return {
    value,
    errors: [invalidWhen([`${value} IS NULL`, ...failures].join('\nOR '), 'INVALID_VARIANT_CAST')],
    lost: losses.length > 0 ? losses.join('\nOR ') : undefined,
  };
}
