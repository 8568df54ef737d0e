// As much of Python's syntax as the name of a type needs. Nothing is evaluated.

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', a: '\x07' };
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|([nrtbfva\\'"]))/g;

/** A name with arguments, such as `dict[str, int]` or `pa.timestamp('us', tz='UTC')`. A bare list has no head. */
export interface Call {
  readonly head: string;
  readonly bracket: string;
  readonly positional: readonly string[];
  readonly named: ReadonlyMap<string, string>;
}

/** The place of the quote that closes the one at `start`, or the text's length. */
export function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at += text[at] === '\\' ? 2 : 1;
  return Math.min(at, text.length);
}

/** The parts between the separators outside all brackets and quotes. Undefined if those do not pair up. */
export function split(text: string, separator: string): string[] | undefined {
  const [parts, open]: string[][] = [[], []];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"' || char === "'") {
      at = endOfString(text, at);
      if (at === text.length) return undefined;
    } else if (char === '(' || char === '[' || char === '{') open.push(CLOSERS[char]);
    else if (char === ')' || char === ']' || char === '}') {
      if (open.pop() !== char) return undefined;
    } else if (char === separator && open.length === 0) {
      parts.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return open.length === 0 ? [...parts, text.slice(start).trim()] : undefined;
}

export function callOf(text: string): Call | undefined {
  const [opening, head, bracket] = /^([\w.]*)\s*([([{])/.exec(text) ?? [];
  const parts = opening && text.endsWith(CLOSERS[bracket]) && split(text.slice(opening.length, -1), ',');
  if (!parts) return undefined;
  if (parts.at(-1) === '') parts.pop();
  const positional: string[] = [];
  const named = new Map<string, string>();
  for (const part of parts) {
    const [prefix, name] = /^([a-z_]+)\s*=\s*/.exec(part) ?? [];
    if (prefix) named.set(name, part.slice(prefix.length));
    else positional.push(part);
  }
  return { head, bracket, positional, named };
}

/** An argument that may be given by place or by name. */
export function argumentOf({ positional, named }: Call, index: number, name: string): string | undefined {
  const given = named.get(name) ?? positional[index];
  return given === 'None' ? undefined : given;
}

/** The value of a string literal. */
export function stringOf(text: string): string | undefined {
  if (!/^["']/.test(text) || endOfString(text, 0) !== text.length - 1) return undefined;
  return text
    .slice(1, -1)
    .replace(ESCAPE, (_, byte, unit, point, char) =>
      char ? (ESCAPES[char] ?? char) : String.fromCodePoint(Number.parseInt(byte ?? unit ?? point, 16)),
    );
}

/** The items of a list or a tuple. */
export function itemsOf(text: string): readonly string[] | undefined {
  const call = callOf(text);
  return call?.head === '' && call.bracket !== '{' && call.named.size === 0 ? call.positional : undefined;
}

export type Entry = readonly [name: string, value: string, ...rest: string[]];

/** The entries of `{'a': x}` or of `[('a', x)]`. */
export function entriesOf(text: string): Entry[] | undefined {
  const call = callOf(text);
  if (call?.head !== '' || call.bracket === '(' || call.named.size > 0) return undefined;
  const entries: Entry[] = [];
  for (const item of call.positional) {
    const [key = '', value, ...rest] = (call.bracket === '{' ? split(item, ':') : itemsOf(item)) ?? [];
    const name = stringOf(key);
    if (name === undefined || value === undefined) return undefined;
    entries.push([name, value, ...rest]);
  }
  return entries;
}
