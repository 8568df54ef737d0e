import { printable, shorten } from '../errors/quote.js';

/** Names from the top level down. An array's items are `element`; a map's are `key` and `value`. */
export type Path = readonly string[];

const NEEDS_BACKTICKS = /^$|[.`]/;

/** A path as Spark writes it: `items.element.price`, with backticks around a name that holds a dot. */
export function formatPath(path: Path): string {
  return path.map((name) => (NEEDS_BACKTICKS.test(name) ? `\`${name.replaceAll('`', '``')}\`` : name)).join('.');
}

/** A path as it stands in a message: short and printable. */
export function shownPath(path: Path): string {
  return printable(shorten(formatPath(path)));
}

/** The inverse of `formatPath`. */
export function parsePath(text: string): Path {
  const names = text.matchAll(/(?:^|\.)(?:`((?:[^`]|``)*)`(?=\.|$)|([^.]*))/g);
  return Array.from(names, ([, quoted, bare]) => quoted?.replaceAll('``', '`') ?? bare);
}
