import { FAR_YEAR, MISREAD_ZONE, ONLY_DIGITS, SIGNED_YEAR } from '../../casts/plausible.js';
import { formatsOf } from '../../casts/text-parsing.js';
import { quote } from '../../errors/quote.js';
import { type Token, tokensOf } from '../../scalars/patterns/tokens.js';
import { DATE, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/nodes.js';
import { ELSEWHERE, unsupportedInSql } from '../refusals.js';
import { call, caseOf, literal, regex } from '../text.js';
import { type Conversion, invalidWhen, type Request, tryCast } from './conversion.js';
import { doubting, fillsNoField } from './plausible.js';
import { instantAt, isUtc, localAt, unlessOverflowing } from './zones.js';

const UNPARSED = 'CANNOT_PARSE_TIMESTAMP';

/** Text may state a zone only after its seconds. */
const AFTER_SECONDS = ':\\d++:\\d++(?:\\.\\d*+)?+[\\x00- \\x7f]*+';

const anyOf = (...tests: readonly (string | false | undefined)[]): string | undefined =>
  tests.filter(Boolean).join('\nOR ') || undefined;

const hasNanoseconds = (text: string): string => `${text} RLIKE ${regex('[.,]\\d{6}\\d*[1-9]')}`;

/** Text by Spark's own lenient rules. */
function byCast({ source: { sql }, to, settings: { timeZone }, legacy, bind }: Request): Conversion {
  const local = bind('local', tryCast(sql, TIMESTAMP_NTZ));
  const asStated = bind('instant', tryCast(sql, TIMESTAMP));
  const statesZone = `${sql} RLIKE ${regex(`${AFTER_SECONDS}.`)}`;
  const needsItsZone = `${statesZone} AND ${asStated} <> ${instantAt(local, timeZone)}`;
  const ending = (value: string, lost: string | undefined): Conversion =>
    doubting(
      { value, lost, errors: [invalidWhen(`${value} IS NULL`, 'CAST_INVALID_INPUT')] },
      [`${sql} RLIKE ${regex(to.kind === 'timestamp' ? `${FAR_YEAR}|${MISREAD_ZONE}` : FAR_YEAR)}`],
      'CAST_INVALID_INPUT',
      legacy,
    );
  if (to.kind === 'timestamp_ntz') return ending(local, anyOf(hasNanoseconds(sql), needsItsZone));
  if (to.kind === 'date') {
    const value = bind('value', tryCast(sql, to));
    const isMore = anyOf(
      `${local} IS DISTINCT FROM ${tryCast(value, TIMESTAMP_NTZ)}`,
      hasNanoseconds(sql),
      needsItsZone,
    );
    return ending(value, `${sql} RLIKE ${regex('(?s)\\d[ T].*[^\\x00- \\x7f]')} AND ${call('', isMore as string)}`);
  }
  // A time of day alone is given today's date, which counts as a change.
  const daysAhead = `datediff(${localAt('now()', timeZone)}, current_date())`;
  const dated = `coalesce(${local}, ${asStated} + make_dt_interval(${daysAhead}))`;
  const value = isUtc(timeZone)
    ? asStated
    : bind('value', call('IF', statesZone, asStated, instantAt(dated, timeZone)));
  const region = bind('region', `regexp_extract(${sql}, ${regex(`${AFTER_SECONDS}([A-Za-z]{2}[!-~]*)`)})`);
  const isSkipped = caseOf([
    [
      `${region} <> '' AND ${value} IS NOT NULL`,
      `${unlessOverflowing(`from_utc_timestamp(${value}, ${region})`)} <> ${tryCast(local, TIMESTAMP)}`,
    ],
    ...(isUtc(timeZone) ? [] : [[`NOT ${statesZone}`, `${localAt(value, timeZone)} <> ${local}`] as const]),
  ]);
  return ending(value, anyOf(`${local} IS NULL AND ${value} IS NOT NULL`, hasNanoseconds(sql), isSkipped));
}

/** What stands in the way of checking a pattern in SQL, if anything does. */
function obstacleIn(tokens: readonly Token[], { settings: { locale, timeZone } }: Request): string | undefined {
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    depth += Number(token.kind === 'open') - Number(token.kind === 'close');
    if (token.kind !== 'field') continue;
    const { letter, count } = token;
    const before = tokens[index - 1];
    if ('Vzv'.includes(letter)) return 'the name of a zone';
    if (depth > 0 && letter === 'G') return 'an optional era';
    if (depth > 0 && 'XxZO'.includes(letter) && !isUtc(timeZone)) return 'an optional offset, outside UTC';
    if (letter === 'S' && count > 6 && !(before?.kind === 'literal' && /[.,]$/.test(before.text)))
      return 'nanoseconds that follow no point';
    if ('ML'.includes(letter) && count > 2 && locale !== undefined && !/^en(-US)?$/i.test(locale))
      return `month names in the locale ${locale}`;
  }
  return undefined;
}

function byPattern(pattern: string, request: Request): Conversion {
  const { source, to, settings, bind } = request;
  const { timeZone } = settings;
  const tokens = tokensOf(pattern, false);
  const obstacle = obstacleIn(tokens, request);
  if (obstacle)
    throw unsupportedInSql('pattern', `check the format ${quote(pattern)}, which has ${obstacle}`, `${ELSEWHERE}.`);
  const has = (letters: string, least = 1): boolean =>
    tokens.some((token) => token.kind === 'field' && letters.includes(token.letter) && token.count >= least);
  const parsed = bind('parsed', unlessOverflowing(`try_to_timestamp(${source.sql}, ${literal(pattern)})`));
  const hasOffset = has('XxZO');
  // to_timestamp_ntz has no try_ form, so it sees only text that is known to parse.
  const withoutOffset = `to_timestamp_ntz(IF(${parsed} IS NULL, NULL, ${source.sql}), ${literal(pattern)})`;
  const local = bind('local', hasOffset ? unlessOverflowing(withoutOffset) : tryCast(parsed, TIMESTAMP_NTZ));
  const instant = hasOffset || isUtc(timeZone) ? parsed : bind('instant', instantAt(parsed, timeZone));
  const isCut = has('S', 7) && hasNanoseconds(source.sql);
  const needsItsZone = hasOffset && `${instant} <> ${instantAt(local, timeZone)}`;
  const doubts = [
    fillsNoField(source.sql, tokens),
    has('yg') && `year(${local}) > 9999 AND ${source.sql} NOT RLIKE ${regex(SIGNED_YEAR)}`,
    has('y') && `year(${local}) < 1 AND ${source.sql} RLIKE ${regex(ONLY_DIGITS)}`,
  ];
  const ending = (value: string, lost: string | undefined): Conversion =>
    doubting({ value, lost, errors: [invalidWhen(`${value} IS NULL`, UNPARSED)] }, doubts, UNPARSED, request.legacy);
  if (to.kind === 'timestamp_ntz') return ending(local, anyOf(isCut, needsItsZone));
  if (to.kind === 'timestamp')
    return ending(instant, anyOf(isCut, instant !== parsed && `${localAt(instant, timeZone)} <> ${local}`));
  const value = bind('value', tryCast(isUtc(timeZone) ? instant : localAt(instant, timeZone), DATE));
  const mayDiffer = has('HhKkmsSa') || instant !== parsed || hasOffset;
  return ending(value, anyOf(mayDiffer && `${tryCast(value, TIMESTAMP_NTZ)} <> ${local}`, isCut, needsItsZone));
}

export function textToTime(request: Request): Conversion {
  const [format] = formatsOf(request.settings);
  return format === undefined ? byCast(request) : byPattern(format, request);
}
