import { numberFormatRoute } from '../../casts/kernels/number-format.js';
import { hasAffixes, typeAfterAffixes } from '../../casts/kernels/reading/affixes.js';
import { AMBIGUOUS_NUMBER } from '../../casts/kernels/reading/ambiguous.js';
import { formatsOf } from '../../casts/text-parsing.js';
import { quote } from '../../errors/quote.js';
import type { DecimalType } from '../../types/model.js';
import { decimalOf, INTEGER, MAX_PRECISION, STRING } from '../../types/nodes.js';
import { isFloating } from '../../types/traits.js';
import type { Operand } from '../operand.js';
import { hundredths, stripAffixes } from '../reading/affixes.js';
import { isQuoted } from '../reading/values.js';
import { unsupportedInSql } from '../refusals.js';
import { call, literal, regex, verbatim } from '../text.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';
import { digitsIn, digitsOf, isInfinite, numberToNumber, OUT_OF_DECIMAL } from './numbers.js';
import { doubting, isMisgrouped } from './plausible.js';

/** What Spark ignores around a number. Around an integer it ignores DELETE too. */
const BLANK = '[\\x00- ]';
const INTEGER_BLANK = '[\\x00- \\x7f]';
const NUMERAL = `^${BLANK}*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,9})?${BLANK}*\\z`;

function toInteger(text: string, { to, legacy, bind }: Request): Conversion {
  const end = `${INTEGER_BLANK}*\\z`;
  const whole = legacy
    ? `regexp_replace(${text}, ${regex(`^${INTEGER_BLANK}*([+-]?)(\\d*)\\.\\d*${end}`)}, '$10$2')`
    : `regexp_replace(${text}, ${regex(`((?<=\\d)\\.0*|\\.(?=0))(?=0*${end})`)}, '')`;
  // Only text with a point is rewritten, which spares nearly every value a regular expression.
  const value = bind('value', tryCast(call('IF', `contains(${text}, '.')`, whole, text), to));
  // A legacy cast cuts a fraction off, and reads a lone point as zero.
  const lost = legacy ? `${text} RLIKE ${regex('\\.\\d*[1-9]|^\\D*$')}` : undefined;
  return { value, lost, errors: [invalidWhen(`${value} IS NULL`, 'CAST_INVALID_INPUT')] };
}

function toFloating(text: string, { to, legacy, bind }: Request): Conversion {
  const value = bind('value', tryCast(text, to));
  const overflows = `${isInfinite(value)} AND ${text} RLIKE '[0-9]'`;
  const lastDigit = `length(regexp_replace(regexp_replace(${text}, ${regex('[eE].*|\\D')}, ''), '0+$', ''))`;
  const exponent = `coalesce(${tryCast(`regexp_extract(${text}, ${regex('[eE]([+-]?\\d+)')})`, INTEGER)}, 0)`;
  const isWhole = `${lastDigit}\n  - length(regexp_extract(${text}, ${regex('^[^.\\d]*(\\d*)')}))\n  <= ${exponent}`;
  // The nearest value is a loss only where it changes a whole number, and small ones are all held exactly.
  const changes = `abs(${value}) >= ${to.kind === 'float' ? 2 ** 24 : 2 ** 53}\nAND ${digitsIn(text)}\n  <> ${digitsOf(value)}\nAND ${isWhole}`;
  const malformed = invalidWhen(`${value} IS NULL`, 'CAST_INVALID_INPUT');
  if (legacy) return { value, errors: [malformed], lost: `${overflows}\nOR ${changes}` };
  return { value, errors: [malformed, invalidWhen(overflows, 'CAST_OVERFLOW')], lost: changes };
}

function toDecimal(text: string, { to, bind }: Request): Conversion {
  const value = bind('value', tryCast(text, to));
  // Java reads a decimal in the digits of any script.
  const inAscii = `transform(split(${text}, ''), _char -> coalesce(string(${tryCast('_char', decimalOf(1, 0))}), _char))`;
  const ascii = bind(
    'ascii',
    call('IF', `length(${text}) = octet_length(${text}), ${text}`, `array_join(${inAscii}, '')`),
  );
  return {
    value,
    errors: [
      [`${value} IS NOT NULL`, 'NULL'],
      invalidWhen(`${tryCast(text, decimalOf(MAX_PRECISION, 0))} IS NOT NULL`, OUT_OF_DECIMAL),
      invalidWhen(`${ascii} RLIKE ${regex(NUMERAL)}`, 'NUMERIC_OUT_OF_SUPPORTED_RANGE'),
      invalidWhen('true', 'CAST_INVALID_INPUT'),
    ],
    lost: `${tryCast(value, STRING)} <> ${text}\nAND ${digitsIn(ascii)}\n  <> ${digitsOf(value)}`,
  };
}

/** The text in Spark's spelling. A misspelled number becomes empty, and so fails. */
function respelled({ source: { sql }, settings, bind }: Request): string {
  const { format, groupSeparator: group = '', decimalSeparator: point = group === '.' ? ',' : '.' } = settings;
  if (point === '.' && group === '') return sql;
  if (format !== undefined) {
    const marks = point + group;
    const swapped = `translate(${sql}, ${literal(marks)}, '.,')`;
    const foreign = [...',.'].find((mark) => !marks.includes(mark));
    return bind('text', foreign ? `IF(contains(${sql}, '${foreign}'), '', ${swapped})` : swapped);
  }
  const bare = bind('bare', `regexp_replace(${sql}, ${regex(`^${BLANK}+|${BLANK}+\\z`)}, '')`);
  const groups = group && `([1-9]\\d{0,2}(${verbatim(group)}\\d{3})+(?!\\d))?`;
  const barred = verbatim(point === '.' || group === '.' ? group : `${group}.`);
  const ungrouped = group ? `replace(${bare}, ${literal(group)})` : bare;
  const text = point === '.' ? ungrouped : `replace(${ungrouped}, ',', '.')`;
  return bind('text', call('IF', `${bare} NOT RLIKE ${regex(`^[+-]?${groups}[^${barred}]*\\z`)}`, "''", text));
}

/** What a format read, with the sign and the percentage that stood around it. */
function withAffixesApplied(
  sql: string,
  type: DecimalType,
  isNegative: string | undefined,
  { settings, bind }: Request,
): Operand {
  if (isNegative === undefined) return { sql, type };
  const signed = `IF(${isNegative}, -${sql}, ${sql})`;
  const scaled = typeAfterAffixes(type, settings);
  const value = settings.percent ? tryCast(`concat(${tryCast(signed, STRING)}, 'e-2')`, scaled) : signed;
  return { sql: bind('signed', value), type: scaled };
}

function byFormat(text: string, format: string, request: Request, isNegative?: string): Conversion {
  const { type, malformed } = numberFormatRoute(format);
  // Even try_to_number raises for `5` under `.99`.
  if (type.precision === type.scale)
    throw unsupportedInSql('fractionFormat', `safely read by the format ${quote(format)}`, 'Put a 9 before its point.');
  const sql = request.bind('number', `try_to_number(${text}, ${literal(format)})`);
  const read = doubting(
    { value: sql, errors: [invalidWhen(`${sql} IS NULL`, malformed)] },
    [isMisgrouped(text, format)],
    malformed,
    request.legacy,
  );
  const {
    value,
    errors = [],
    lost,
  } = numberToNumber({ ...request, source: withAffixesApplied(sql, type, isNegative, request) });
  return {
    value,
    errors: [...(read.errors ?? []), ...errors],
    lost: [read.lost, lost].filter(Boolean).join('\nOR ') || undefined,
  };
}

export function textToNumber(request: Request): Conversion {
  const { source, to, settings, bind } = request;
  const [format] = formatsOf(settings);
  const affixes = hasAffixes(settings) ? stripAffixes(request) : undefined;
  let bare = affixes?.digits ?? source.sql;
  if (affixes && format === undefined)
    bare = bind('bare', `concat(IF(${affixes.isNegative} AND ${bare} <> '', '-', ''), ${bare})`);
  let local = respelled({ ...request, source: { ...source, sql: bare } });
  if (settings.percent && format === undefined) local = bind('share', hundredths(local));
  if (settings.rejectAmbiguous && format === undefined) {
    const isAmbiguous = `${source.sql} RLIKE ${regex(AMBIGUOUS_NUMBER.source)}`;
    local = bind('certain', call('IF', isAmbiguous, "''", local));
  }
  // A bare number in JSON has no local spelling. Only a percentage's format, which moves every point, asks one of it.
  const isSpelled = source.json && local !== source.sql && !(settings.percent && format !== undefined);
  const text = isSpelled ? bind('plain', `IF(${isQuoted(source)}, ${local}, ${source.sql})`) : local;
  if (format !== undefined)
    return byFormat(text, format, request, affixes && `${affixes.isNegative} AND ${isQuoted(source)}`);
  if (to.kind === 'decimal') return toDecimal(text, request);
  return (isFloating(to) ? toFloating : toInteger)(text, request);
}
