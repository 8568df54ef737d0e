// Takes the text of a number apart, and tells what its marks can mean.

export type Mark = '.' | ',';

export const otherMark = (mark: Mark): Mark => (mark === '.' ? ',' : '.');

export interface Numeral {
  /** The digits with their marks, and without sign or symbol. */
  readonly body: string;
  /** A currency, or a symbol that was stated. */
  readonly symbol?: string;
  /** How it shows that it is negative, if it is. */
  readonly minus?: '-' | '−' | 'brackets' | 'trailing';
  /** The decimal mark, where only one can be meant. */
  readonly decimal?: Mark;
  /** The mark between its groups, where it surely has one. */
  readonly group?: string;
  /** The mark of a number such as `1.250`, which may be either. */
  readonly ambiguous?: Mark;
}

const LONGEST = 64;
const CURRENCY =
  '[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|TRY|INR|BRL|MXN|ZAR|[Kk]r\\.?|zł|Kč|Ft|円|元';
const BODY = "[.,]?\\d(?:[\\d., \\u00a0\\u202f'’]*\\d)?\\.?(?:[eE][-+]?\\d+)?";
const AMBIGUOUS = /^[1-9]\d{0,2}([.,])\d{3}$/;
const UNGROUPED = /^\d*(?:([.,])\d*)?(?:e[-+]?\d+)?$/i;
const GROUPED = /^[1-9]\d{0,2}([,. \u00a0\u202f'’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;

function marksOf(body: string): Pick<Numeral, 'decimal' | 'group' | 'ambiguous'> | undefined {
  const ambiguous = AMBIGUOUS.exec(body);
  if (ambiguous) return { ambiguous: ambiguous[1] as Mark };
  const ungrouped = UNGROUPED.exec(body);
  if (ungrouped) return { decimal: ungrouped[1] as Mark | undefined };
  const [, group, decimal] = GROUPED.exec(body) ?? [];
  if (group === undefined) return undefined;
  return { group, decimal: group === '.' || group === ',' ? otherMark(group) : (decimal as Mark | undefined) };
}

/** Reads texts as numerals, or gives undefined for one that no spelling makes a number of. */
export function numeralReader(symbols: readonly string[] = []): (text: string) => Numeral | undefined {
  const symbol = [...symbols.map((text) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')), CURRENCY].join('|');
  const [before, after] = ['([-+−(]?)\\s*', '\\s*([-)]?)'];
  const form = new RegExp(`^\\s*${before}(${symbol})?\\s*${before}(${BODY})${after}\\s*(${symbol})?${after}\\s*$`, 'u');
  return (text) => {
    const match = text.length > LONGEST ? null : form.exec(text);
    if (!match) return undefined;
    const [, outerSign, lead, innerSign, body, innerEnd, trail, outerEnd] = match;
    const marks = marksOf(body);
    const signs = `${outerSign}${innerSign}#${innerEnd}${outerEnd}`;
    if (!marks || (lead && trail) || !(signs in MINUSES)) return undefined;
    return { body, symbol: lead ?? trail, minus: MINUSES[signs], ...marks };
  };
}

/** The signs that may stand around the digits, which are the `#`. */
const MINUSES: Readonly<Record<string, Numeral['minus']>> = {
  '#': undefined,
  '+#': undefined,
  '-#': '-',
  '−#': '−',
  '(#)': 'brackets',
  '#-': 'trailing',
};
