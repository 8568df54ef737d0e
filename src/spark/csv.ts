// The rules of formats/csv/split.ts as regular expressions. Spark's own CSV reader mends broken records in silence.

import { type CsvLayout, isAligned, NO_QUOTE } from '../formats/csv/layout.js';
import { TAB } from '../scalars/ascii.js';
import { decodeUtf8 } from '../scalars/utf8.js';
import type { Scope } from '../sql/scope.js';
import { type Branch, call, caseOf, literal, regex, verbatim } from '../sql/text.js';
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
  readonly mark: string;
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
    mark,
    escaped,
    field: `${spaces}(?>(?:${forms.join('|')})(?=${end}|\\z))`,
  };
}

/** Matches a record that repeats the header, if one can. A lone name needs a byte order mark before it. */
function headerPattern(layout: CsvLayout): string | undefined {
  const { header } = layout;
  if (!header) return undefined;
  const { delimiter, lineEnd, spaces, quote, mark } = grammarOf(layout);
  const [quoteChar, markChar] = [layout.quote, layout.escape].map((code) => String.fromCharCode(code));
  const padding = `(?:(?!${delimiter}) )*+`;
  const cells = header.cells.map((text) => {
    const inQuotes = Array.from(text, (char) =>
      char === quoteChar ? mark + quote : char === markChar ? `${mark}{1,2}` : verbatim(char),
    );
    const bare = text.includes(decodeUtf8(layout.delimiter)) ? '(?!)' : verbatim(text);
    return `${spaces}(?:${quote}${inQuotes.join('')}${quote}${padding}|${bare})`;
  });
  const blank = `(?:(?!${delimiter})[ \\t])*+`;
  const spare = `(?:${delimiter}${blank}(?:${quote}${blank}${quote}${padding})?)*+`;
  return `\\A\\ufeff${cells.length > 1 ? '?' : ''}${cells.join(delimiter)}${spare}${ending(lineEnd)}`;
}

/** A record that was read by line has lost its line feed, but not its carriage returns. */
const ending = (lineEnd: string): string => `(?:${lineEnd}|\\r{0,2})\\z`;

/** The lines that the options pass over, by the reason. The first reason that fits a line is its own. */
function skippedPatterns(layout: CsvLayout): NonNullable<Framing['skipped']> {
  const { delimiter, lineEnd, spaces, quote } = grammarOf(layout);
  const empty = `${spaces}(?:${quote}${quote}(?:(?!${delimiter}) )*+)?`;
  return {
    comments: layout.comment && `\\A\\ufeff?${verbatim(decodeUtf8(layout.comment))}`,
    blankRows:
      layout.blankRows === 'skip' ? `\\A\\ufeff?${empty}(?:${delimiter}${empty})*+${ending(lineEnd)}` : undefined,
    headers: layout.header?.action === 'skip' ? headerPattern(layout) : undefined,
  };
}

export function csvFraming(layout: CsvLayout, firstLine: number): Framing {
  const { delimiter, lineEnd, field, opened, spaces } = grammarOf(layout);
  const line = `(?:(?!${lineEnd}).)*+`;
  const isOneColumn = layout.names.length + layout.spareFields === 1;
  const blank = isAligned(layout) ? '[\\x00- ]' : `(?!${delimiter})[\\x00- ]`;
  const comment = layout.comment ? verbatim(decodeUtf8(layout.comment)) : '(?!)';
  const { footerLines = 0 } = layout;
  const start = layout.returnEndsLine ? '(?<=\\n|\\r(?!\\n))' : '(?<=\\n)';
  const footer = `${start}(?:${line}${lineEnd}){0,${footerLines - 1}}${line}[\\x00- ]*+\\z`;
  return {
    firstLine,
    footerLines,
    skipped: skippedPatterns(layout),
    lineEnd: layout.returnEndsLine ? undefined : '\n',
    // In a file of one column, an empty line is how a null is written.
    blank: isOneColumn ? '\\A\\x1a\\z' : `\\A\\ufeff?(?:${blank})*+\\z`,
    // Only the whole file shows whether a Ctrl-Z after a value is its last byte.
    unclosed: `(?s)\\A\\ufeff?+(?!${comment})(?:${field}${delimiter})*+${spaces}${opened}\\z|.\\x1a\\z`,
    preamble: `(?s)\\A\\ufeff?(?:${line}(?:${lineEnd}|\\z)){${firstLine - 1}}+|\\x1a\\z${footerLines > 0 ? `|${footer}` : ''}`,
    record: `(?s)(?!\\z)\\ufeff?+(?:(?!${comment})${field}(?:${delimiter}${field})*+(?:${lineEnd}|\\z)|${line}${lineEnd}?)`,
    lineBreak: lineEnd,
  };
}

function cellOf(raw: string, layout: CsvLayout): string {
  const { quote, opened, escaped } = grammarOf(layout);
  const inner = `regexp_extract(${raw}, ${regex(`(?s)\\A.(.*)${quote} *\\z`)})`;
  const text = `regexp_replace(${inner}, ${regex(`(?=${escaped}).(.)`)}, '$1')`;
  const isQuoted = `${raw} RLIKE ${regex(`(?s)\\A${opened}${quote} *\\z`)}`;
  const unwrapped = (value: string): string =>
    layout.unwrapsFormulas ? `regexp_replace(${value}, ${regex('\\A="([^"]*)"\\z')}, '$1')` : value;
  const cell = unwrapped(caseOf([[isQuoted, text]], `nullif(${raw}, '')`));
  return layout.quotedEmptyIsNull ? `nullif(${cell}, '')` : cell;
}

/** A record whose lines the embedded engine would read apart, as `joinsWholeLines` says. */
function joinedLines(layout: CsvLayout): Branch[] {
  const width = layout.names.length + layout.spareFields;
  if (!layout.doubtsQuotes || width < 2) return [];
  const { delimiter, lineEnd } = grammarOf(layout);
  const isTabbed = layout.delimiter[0] === TAB;
  const text = `(?:(?!${delimiter}|${lineEnd}).)*+`;
  const line = `(?:${text}${delimiter}${isTabbed ? '' : '(?! )'}){${width - 1}}+${text}`;
  const lines = `(?s)\\A${line}(?:${lineEnd}${line}){${isTabbed && width > 2 ? 1 : 2},}+(?:${lineEnd})?\\z`;
  // A record that was read by line is one line, and that is quick to see.
  return [
    [
      `(contains(_text, '\\n') OR contains(_text, '\\r')) AND _text RLIKE ${regex(lines)}`,
      'has quotes that join whole lines',
    ],
  ];
}

export function csvDecoding(layout: CsvLayout, scope: Scope): Decoding {
  const { delimiter, field, spaces } = grammarOf(layout);
  const { names, spareFields } = layout;
  const bind = scope.binder([], 'The fields of a record');
  const hasEdges = "right(_text, 1) IN ('\\r', '\\n') OR startswith(_text, '\\uFEFF')";
  const record = bind(
    'record',
    `IF(${hasEdges}, regexp_replace(_text, ${regex('\\A\\ufeff|\\r{0,2}\\n?\\z')}, ''), _text)`,
  );
  const fields = isAligned(layout) ? `rtrim(${record})` : record;
  const led = bind('led', `concat(${literal(decodeUtf8(layout.delimiter))}, ${fields})`);
  const raw = bind('raw', `regexp_extract_all(${led}, ${regex(`(?s)\\G${delimiter}${spaces}(${field})`)})`);
  const cells = bind('cells', call('transform', raw, `_field -> ${cellOf('_field', layout)}`));
  const widths = [
    `array_size(${raw}) = ${names.length + spareFields} AND forall(slice(${raw}, ${names.length + 1}, ${spareFields}), _field -> _field NOT RLIKE ${regex('[^\\x00- ]')})`,
  ];
  // Where lines end in a delimiter, one that has a field too few ends like that as well.
  if (spareFields > 0) widths.push(`array_size(${raw}) = ${names.length} AND get(${raw}, ${names.length - 1}) <> ''`);
  const tests = [`${led} RLIKE ${regex(`(?s)\\A(?:${delimiter}${field})++\\z`)}`, call('', widths.join(' OR '))];
  const repeat = layout.header?.action === 'reject' ? headerPattern(layout) : undefined;
  if (repeat) tests.push(`_text NOT RLIKE ${regex(repeat)}`);
  return {
    columns: names.map((_, index) => `get(${cells}, ${index})`),
    emptyIsNull: true,
    malformed: { code: 'MALFORMED_CSV_RECORD', text: call('IF', tests.join('\nAND '), 'NULL', record) },
    unusual: joinedLines(layout),
  };
}
