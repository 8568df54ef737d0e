/** Items one to a line between brackets, each with a comma after it. */
export function block(open: string, items: readonly string[], close: string, indent = '    '): string {
  const lines = items.map((item) => `${indent}${item.replaceAll('\n', `\n${indent}`)},\n`);
  return items.length === 0 ? open + close : `${open}\n${lines.join('')}${close}`;
}
