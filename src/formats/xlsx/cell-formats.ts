// A sheet holds dates, times and codes with leading zeros as plain numbers. Only a cell's format tells them apart.

export type CellFormat =
  | { readonly shows: 'number' | 'date' | 'dateTime' | 'time' | 'duration' }
  /** A whole number with at least so many digits, as a postcode under `00000`. */
  | { readonly shows: 'padded'; readonly digits: number };

/** The formats that a workbook names by number alone. Those from 27 on are for East Asia and Thailand. */
export function builtInFormat(id: number): CellFormat {
  const within = (...ranges: readonly [number, number][]): boolean =>
    ranges.some(([first, last]) => id >= first && id <= last);
  if (id === 46 || id === 79) return { shows: 'duration' };
  if (id === 22 || id === 77) return { shows: 'dateTime' };
  if (within([18, 21], [32, 33], [45, 47], [75, 80])) return { shows: 'time' };
  return { shows: within([14, 17], [27, 36], [50, 58], [71, 74], [81, 81]) ? 'date' : 'number' };
}

/** Excel allows 255 characters. */
const LONGEST_CODE = 1024;

export function cellFormatOf(code: string): CellFormat {
  if (/^0{2,30}$/.test(code)) return { shows: 'padded', digits: code.length };
  // Quoted and escaped text, and the character after a spacing or fill mark, are only shown.
  const [section] = code
    .slice(0, LONGEST_CODE)
    .replace(/"[^"]*"|[\\_*]./g, '')
    .split(';');
  if (/\[(h+|m+|s+)\]/i.test(section)) return { shows: 'duration' };
  const letters = section.replace(/\[[^\]]*\]|general|am\/pm|a\/p/gi, '');
  const hasTime = /[hs]/i.test(letters);
  // A unit without quotes, as in `0.0 m`, is no month.
  if (/[0#?]/.test(letters.replace(/s\.0+/gi, 's'))) return { shows: 'number' };
  if (/[yd]/i.test(letters)) return { shows: hasTime ? 'dateTime' : 'date' };
  return { shows: hasTime ? 'time' : /m/i.test(letters) ? 'date' : 'number' };
}
