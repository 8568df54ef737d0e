// What casts/kernels/reading/affixes.ts takes off a number, in SQL. The end of a text is read as the start of its reverse.

import { longestFirst } from '../../casts/kernels/reading/affixes.js';
import { WHITE_SPACE_CLASS } from '../../scalars/white-space.js';
import type { Request } from '../casts/conversion.js';
import { call, regex, verbatim } from '../text.js';

const GAP = `${WHITE_SPACE_CLASS}*+`;
const NOTHING = '(?!)';

export interface Stripped {
  /** The number without its sign. It is empty, and so fails, where the affixes are wrong. */
  readonly digits: string;
  readonly isNegative: string;
}

/** Takes one symbol and one sign, in either order, from the start of a text. Gives the sign and the rest. */
function takeAffixes(
  text: string,
  symbols: readonly string[],
  signs: string,
  { bind }: Request,
): [sign: string, rest: string] {
  const symbol = `(?>${symbols.map(verbatim).join('|') || NOTHING})${GAP}`;
  const sign = `(${signs})${GAP}`;
  const affixes = `\\A${GAP}(?>${symbol}(?:${sign})?+|(?:${sign}(?:${symbol})?+)?+)`;
  const parted = bind('parted', call('regexp_replace', text, regex(affixes), "'$1$2|'"));
  const taken = bind('sign', `translate(substring_index(${parted}, '|', 1), '\\u2212', '-')`);
  return [taken, `substr(${parted}, length(${taken}) + 2)`];
}

export function stripAffixes(request: Request): Stripped {
  const { source, settings, bind } = request;
  const { accounting, percent } = settings;
  const symbols = longestFirst(settings.symbols);
  const backwards = symbols.map((symbol) => [...symbol].reverse().join(''));
  const [before, rest] = takeAffixes(source.sql, symbols, accounting ? '[-+(\\u2212]' : '[-+]', request);
  const [after, reversed] = takeAffixes(`reverse(${rest})`, backwards, accounting ? '[-)\\u2212]' : NOTHING, request);
  const core = bind(
    'core',
    `reverse(${percent ? call('regexp_extract', reversed, regex(`(?s)\\A%${GAP}(.*)`)) : reversed})`,
  );
  const isInOrder = `concat(${before}, '/', ${after}) IN ('/', '-/', '+/', '/-', '(/)')`;
  return {
    digits: bind('digits', call('IF', `${isInOrder} AND ${core} RLIKE ${regex('\\A[^\\x00- +-]')}`, core, "''")),
    isNegative: `(${before} = '-' OR ${after} <> '')`,
  };
}

/** The text of a number with its point moved two places to the left. */
export function hundredths(text: string): string {
  const padded = `regexp_replace(${text}, '^(-?)', '$1000')`;
  const moved = call('regexp_replace', padded, regex('^(-?\\d*)(\\d\\d)\\.?'), "'$1.$2'");
  return call('IF', `${text} RLIKE ${regex('^-?\\.?\\d')}`, moved, "''");
}
