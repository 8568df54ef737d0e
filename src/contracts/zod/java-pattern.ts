// A JavaScript regular expression as a Java one that matches the same texts.

const SPACES = String.raw`\t-\r \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff`;
const TOKEN = /\\u\{[\da-fA-F]+\}|\\[pP]\{[^}]*\}|\\.|\[\^?\]|./gsu;

/** What differs, outside a class and within one. Undefined has no translation. */
const OUTSIDE: Readonly<Record<string, string | undefined>> = {
  $: String.raw`\z`,
  '\\s': `[${SPACES}]`,
  '\\S': `[^${SPACES}]`,
  '[^]': String.raw`[\s\S]`,
  '[]': undefined,
};
const WITHIN: Readonly<Record<string, string | undefined>> = {
  '\\s': SPACES,
  '\\S': undefined,
  '\\b': String.raw`\x08`,
  '[': String.raw`\[`,
  '[]': undefined,
  '[^]': undefined,
  '&': String.raw`\&`,
};

/** Undefined where the two languages part ways. What only Java's side cannot run is found when the rule is planned. */
export function javaPatternOf({ source, flags, ignoreCase, dotAll, unicode }: RegExp): string | undefined {
  // Java's (?i) folds only ASCII.
  if (/[^gisu]/.test(flags) || (ignoreCase && (unicode || /[^\0-\x7f]|\\[ux]/.test(source)))) return undefined;
  let isInClass = false;
  const parts = Array.from(source.matchAll(TOKEN), ([token]): string | undefined => {
    const differing = isInClass ? WITHIN : OUTSIDE;
    if (token === '.' && !isInClass) return dotAll ? String.raw`[\s\S]` : String.raw`[^\n\r\u2028\u2029]`;
    if (Object.hasOwn(differing, token)) return differing[token];
    if (token === '[' || token === ']') isInClass = token === '[';
    if (token === '\\v') return String.raw`\x0b`;
    if (/^\\[upP]\{/.test(token)) return unicode ? token.replace('\\u', '\\x') : undefined;
    // In JavaScript these letters stand for themselves.
    return /^\\[aehpzAEHPQVZ]$/.test(token) ? undefined : token;
  });
  return parts.includes(undefined) ? undefined : `${ignoreCase ? '(?i)' : ''}${parts.join('')}`;
}
