// The rules of formats/csv/split.ts as regular expressions. Spark's own CSV reader mends broken records in silence.

import { type CsvLayout, NO_QUOTE } from '../formats/csv/layout.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import type { Scope } from '../sql/scope.js';
import { call, caseOf, literal, regex, verbatim } from '../sql/text.js';
import type { Decoding, Framing } from './reading.js';

interface Grammar {
  readonly delimiter: string;
  readonly lineEnd: string;
  /** One field, with any spaces before it that belong to the delimiter. */
  readonly field: string;
  /** The start of a quoted field, up to its closing quote. */
  readonly opened: string;
  readonly spaces: string;
  readonly quote: string;
  readonly escaped: string;
}

function grammarOf(layout: CsvLayout): Grammar {
  const byte = (code: number): string => verbatim(String.fromCharCode(code));
  const delimiter = verbatim(decodeUtf8(layout.delimiter));
  const lineEnd = layout.returnEndsLine ? '(?:\\r\\n?|\\n)' : '(?:\\r{0,2}\\n)';
  const [quote, mark] = layout.quote === NO_QUOTE ? ['(?!)', '(?!)'] : [byte(layout.quote), byte(layout.escape)];
  const end = `${delimiter}|${lineEnd}`;
  const escaped = `${mark}(?:${quote}|${mark})`;
  const spaces = layout.skipsSpaces ? ' *+' : '';
  // A run up to `stop`. Most characters cannot start one, and a class passes over those much faster.
  const starts = `${verbatim([...decodeUtf8(layout.delimiter)][0])}\\r\\n${layout.quote === NO_QUOTE ? '' : quote + mark}`;
  const until = (stop: string, skipped = '(?!)'): string => `(?:[^${starts}]++|${skipped}|(?!${stop}).)*+`;
  const opened = quote + until(quote, escaped);
  const unquoted = until(`${end}|${quote}`);
  // Text that merely starts with a quotation, such as `"Big" Joe`, is no quoted field.
  const forms = [
    `${opened}${quote}(?:(?!${delimiter}) )*+`,
    `${quote}${unquoted}(?<!\\\\)${quote}${unquoted}`,
    `(?!${quote})${until(end)}`,
  ];
  return {
    delimiter,
    lineEnd,
    opened,
    spaces,
    quote,
    escaped,
    field: `${spaces}(?>(?:${forms.join('|')})(?=${end}|\\z))`,
  };
}

export function csvFraming(layout: CsvLayout, firstLine: number): Framing {
  const { delimiter, lineEnd, field, opened, spaces } = grammarOf(layout);
  const line = `(?:(?!${lineEnd}).)*+`;
  const isOneColumn = layout.names.length + layout.spareFields === 1;
  return {
    firstLine,
    lineEnd: layout.returnEndsLine ? undefined : '\n',
    // In a file of one column, an empty line is how a null is written.
    blank: isOneColumn ? '\\A\\x1a\\z' : `\\A(?:(?!${delimiter})[\\x00- ])*+\\z`,
    unclosed: `(?s)\\A(?:${field}${delimiter})*+${spaces}${opened}\\z`,
    preamble: `(?s)\\A\\ufeff?(?:${line}(?:${lineEnd}|\\z)){${firstLine - 1}}+`,
    record: `(?s)(?!\\z)(?:${field}(?:${delimiter}${field})*+(?:${lineEnd}|\\z)|${line}${lineEnd}?)`,
    lineBreak: lineEnd,
  };
}

function cellOf(raw: string, layout: CsvLayout): string {
  const { quote, opened, escaped } = grammarOf(layout);
  const inner = `regexp_extract(${raw}, ${regex(`(?s)\\A.(.*)${quote} *\\z`)})`;
  const text = `regexp_replace(${inner}, ${regex(`(?=${escaped}).(.)`)}, '$1')`;
  const isQuoted = `${raw} RLIKE ${regex(`(?s)\\A${opened}${quote} *\\z`)}`;
  return caseOf([[isQuoted, layout.quotedEmptyIsNull ? `nullif(${text}, '')` : text]], `nullif(${raw}, '')`);
}

export function csvDecoding(layout: CsvLayout, scope: Scope): Decoding {
  const { delimiter, field, spaces } = grammarOf(layout);
  const { names, spareFields } = layout;
  const bind = scope.binder([], 'The fields of a record');
  const record = bind(
    'record',
    `IF(right(_text, 1) IN ('\\r', '\\n'), regexp_replace(_text, ${regex('\\r{0,2}\\n?\\z')}, ''), _text)`,
  );
  const led = bind('led', `concat(${literal(decodeUtf8(layout.delimiter))}, ${record})`);
  const raw = bind('raw', `regexp_extract_all(${led}, ${regex(`(?s)\\G${delimiter}${spaces}(${field})`)})`);
  const cells = bind('cells', call('transform', raw, `_field -> ${cellOf('_field', layout)}`));
  const widths = [
    `array_size(${raw}) = ${names.length + spareFields} AND forall(slice(${raw}, ${names.length + 1}, ${spareFields}), _field -> _field = '')`,
  ];
  // Where lines end in a delimiter, one that has a field too few ends like that as well.
  if (spareFields > 0) widths.push(`array_size(${raw}) = ${names.length} AND get(${raw}, ${names.length - 1}) <> ''`);
  const tests = [`${led} RLIKE ${regex(`(?s)\\A(?:${delimiter}${field})++\\z`)}`, call('', widths.join(' OR '))];
  return {
    columns: names.map((_, index) => `get(${cells}, ${index})`),
    emptyIsNull: true,
    malformed: { code: 'MALFORMED_CSV_RECORD', text: call('IF', tests.join('\nAND '), 'NULL', record) },
    unusual: [],
  };
}
