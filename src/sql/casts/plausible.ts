// What casts/plausible.ts and the kernels mark as cast without complaint but not as it was meant, in SQL.

import type { ErrorCode } from '../../errors/codes.js';
import { parseNumberFormat } from '../../scalars/numbers/number-format.js';
import type { Token } from '../../scalars/patterns/tokens.js';
import { regex, verbatim } from '../text.js';
import { type Conversion, invalidWhen } from './conversion.js';

/** The conversion, with the values that meet a condition invalid. Under legacy casts they are kept, and count as changed. */
export function doubting(
  conversion: Conversion,
  conditions: readonly (string | false | undefined)[],
  code: ErrorCode,
  legacy: boolean,
): Conversion {
  const doubts = conditions.filter((condition) => typeof condition === 'string');
  const { errors = [], lost } = conversion;
  if (doubts.length === 0) return conversion;
  if (legacy) return { ...conversion, lost: [...doubts, ...(lost ? [lost] : [])].join('\nOR ') };
  return { ...conversion, errors: [...errors, invalidWhen(doubts.join('\nOR '), code)] };
}

/** Whether text that fits a date pattern holds only its literals. Undefined where the pattern requires a field. */
export function fillsNoField(text: string, tokens: readonly Token[]): string | undefined {
  // A regular expression for each section that is still open, or null once it has a field of its own.
  const sections: (string | null)[] = [''];
  const append = (part: string | null): void => {
    const before = sections[sections.length - 1];
    sections[sections.length - 1] = before === null || part === null ? null : before + part;
  };
  const close = (): void => {
    const section = sections.pop();
    append(section ? `(?:${section})?+` : '');
  };
  for (const token of tokens) {
    if (token.kind === 'field') append(null);
    else if (token.kind === 'literal') append(verbatim(token.text));
    else if (token.kind === 'open') sections.push('');
    else close();
  }
  while (sections.length > 1) close();
  return sections[0] === null ? undefined : `${text} RLIKE ${regex(`(?i)\\A${sections[0]}\\z`)}`;
}

/** Whether text that fits a number format has a group mark with too few digits after it, or none before. */
export function isMisgrouped(text: string, format: string): string | undefined {
  const groups = parseNumberFormat(format).groups.map(({ size }) => `,\\p{Nd}{${size}}`);
  if (groups.length < 2) return undefined;
  const endings = groups.slice(1).map((_, at) => groups.slice(at + 1).join(''));
  const bare = `regexp_replace(${text}, ${regex('[^\\p{Nd},.]')}, '')`;
  return `contains(${text}, ',') AND ${bare} NOT RLIKE ${regex(`\\A\\p{Nd}+(?:${endings.join('|')})(?:\\.|\\z)`)}`;
}
