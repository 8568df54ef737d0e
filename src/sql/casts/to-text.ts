import { gradeOf } from '../../casts/matrix.js';
import { childFields } from '../../types/children.js';
import type { DataType } from '../../types/model.js';
import { STRING } from '../../types/nodes.js';
import { isNested, isText } from '../../types/traits.js';
import { ELSEWHERE, unsupportedInSql } from '../refusals.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';
import { holds, instantAt, isUtc, localAt } from './zones.js';

/** A legacy cast writes a decimal below 10^-6 with an exponent. */
function mayTakeExponent(type: DataType): boolean {
  return type.kind === 'decimal' ? type.scale > 6 : childFields(type).some(({ dataType }) => mayTakeExponent(dataType));
}

function toUnbounded({ source: { sql, type }, settings: { timeZone }, legacy, bind }: Request): Conversion {
  if (isText(type)) return { value: sql };
  if (legacy && mayTakeExponent(type))
    throw unsupportedInSql(
      'legacyExponent',
      'write a decimal of a scale above 6 as the legacy cast does',
      `${ELSEWHERE}, or set \`casts\` to ansi.`,
    );
  if (holds(type, 'timestamp') && !isUtc(timeZone)) {
    if (isNested(type))
      throw unsupportedInSql(
        'nestedTimestampText',
        'write nested timestamps as text in a zone other than UTC',
        "Set the column's `timeZone` to UTC.",
      );
    const local = bind('local', localAt(sql, timeZone));
    const errors = [invalidWhen(`${local} IS NULL`, 'DATETIME_OVERFLOW')];
    return { value: tryCast(local, STRING), errors, lost: `${instantAt(local, timeZone)} <> ${sql}` };
  }
  const value = bind('value', tryCast(sql, STRING));
  return {
    value,
    errors: holds(type, 'binary') ? [invalidWhen(`NOT is_valid_utf8(${value})`, 'INVALID_UTF8_STRING')] : [],
  };
}

/** Anything to a string, a char or a varchar. Spaces past the length go, and a char is padded to it. */
export function toText(request: Request): Conversion {
  const { source, to } = request;
  const text = toUnbounded(request);
  if (to.kind !== 'char' && to.kind !== 'varchar') return text;
  if (to.kind === 'varchar' && gradeOf(source.type, to) === 'exact') return text;
  return {
    value: `${to.kind === 'char' ? 'rpad' : 'left'}(${text.value}, ${to.length})`,
    errors: [...(text.errors ?? []), invalidWhen(`length(rtrim(${text.value})) > ${to.length}`, 'EXCEED_LIMIT_LENGTH')],
    lost: text.lost,
  };
}
