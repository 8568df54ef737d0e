/** Java ignores case a character at a time, so ς is σ and İ is i, but ß is not SS. */
function foldCharacter(char: string): string {
  const [upper, more] = char.toUpperCase();
  const [lower] = (more === undefined ? upper : char).toLowerCase();
  return lower;
}

/** Text in the form that it shares with all that Java takes for the same when it ignores case. */
export const foldCase = (text: string): string => text.replace(/[A-Z\u0080-\u{10ffff}]/gu, foldCharacter);
