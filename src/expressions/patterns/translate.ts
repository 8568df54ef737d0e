// Reads a Java regular expression, and writes one for RE2 that finds a match in the same texts. Every character is
// written as a class of code points, so that nothing is left to RE2's own reading of `.`, `\s` or `(?i)`.

import { SchemacastError } from '../../errors/error.js';
import { quote } from '../../errors/quote.js';
import {
  CATEGORY,
  classOf,
  complementOf,
  EVERYTHING,
  inBothCases,
  LINE_ENDS,
  type Member,
  POSIX_CLASSES,
  type Range,
  SHORTHANDS,
} from './characters.js';

export const PATTERN_LIMITS = Object.freeze({ length: 10_000, depth: 64, repeats: 1000 });

/** Stands in a translation for Java's `$`, whose meaning depends on how the text ends. */
export const END_OF_LINE = '$';

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const ANCHORS: Readonly<Record<string, string>> = {
  '^': '\\A',
  '\\A': '\\A',
  '\\z': '\\z',
  $: END_OF_LINE,
  '\\Z': END_OF_LINE,
};
const NEEDS_BACKTRACKING = 'cannot be matched in linear time';

export function invalidPattern(pattern: string, reason: string): SchemacastError {
  return new SchemacastError('INVALID_PATTERN', `the pattern ${quote(pattern)} ${reason}.`);
}

/** Java rewrites `\Q...\E` as escaped characters before it parses. */
function withoutQuotations(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gsu, (whole, quoted?: string) =>
    quoted === undefined ? whole : Array.from(quoted, (char) => `\\x{${char.codePointAt(0)?.toString(16)}}`).join(''),
  );
}

class Translator {
  readonly #pattern: string;
  readonly #source: string;
  readonly #groupNames = new Set<string>();
  #at = 0;
  #depth = 0;
  #flags = { ignoresCase: false, dotIsAll: false };

  constructor(pattern: string) {
    this.#pattern = pattern;
    this.#source = withoutQuotations(pattern);
  }

  whole(): string {
    const translation = this.#alternatives();
    if (this.#at < this.#source.length) this.#refuse('has a ) that closes nothing');
    return translation;
  }

  #refuse(reason: string): never {
    throw invalidPattern(this.#pattern, reason);
  }

  /** Matches a sticky expression at the current place. */
  #peek(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.#at;
    return expression.exec(this.#source);
  }

  #take(expression: RegExp): RegExpExecArray | null {
    const found = this.#peek(expression);
    if (found) this.#at += found[0].length;
    return found;
  }

  #nested<Result>(read: () => Result): Result {
    if (++this.#depth > PATTERN_LIMITS.depth) this.#refuse(`nests more than ${PATTERN_LIMITS.depth} levels deep`);
    const result = read();
    this.#depth--;
    return result;
  }

  #alternatives(): string {
    const branches = [this.#sequence()];
    while (this.#take(/\|/y)) branches.push(this.#sequence());
    return branches.join('|');
  }

  #sequence(): string {
    const parts: string[] = [];
    while (!this.#peek(/[|)]|$/y)) {
      if (parts.at(-1)?.includes(END_OF_LINE)) this.#refuse('goes on after a $. Write \\z for the end of the text');
      const flags = this.#take(/\(\?([a-zA-Z]*)(?:-([a-zA-Z]*))?\)/y);
      if (flags) this.#setFlags(flags);
      else parts.push(this.#repeated(this.#atom()));
    }
    return parts.join('');
  }

  #setFlags([, on, off = '']: RegExpExecArray): void {
    const other = /[^is]/.exec(on + off);
    if (other) this.#refuse(`has the flag ${other[0]}, and only i and s are supported`);
    const isSet = (flag: string, before: boolean): boolean => (before || on.includes(flag)) && !off.includes(flag);
    this.#flags = { ignoresCase: isSet('i', this.#flags.ignoresCase), dotIsAll: isSet('s', this.#flags.dotIsAll) };
  }

  #repeated(atom: string): string {
    const found = this.#take(/([?*+]|\{(\d+)(?:,(\d*))?\})([?+]?)/y);
    if (!found) return atom;
    const [, quantifier, least, most, manner] = found;
    if (manner === '+') this.#refuse(`has the possessive ${found[0]}, which ${NEEDS_BACKTRACKING}`);
    if (Number(most || least) > PATTERN_LIMITS.repeats)
      this.#refuse(`repeats more than ${PATTERN_LIMITS.repeats} times`);
    if (most && Number(most) < Number(least)) this.#refuse(`has the empty range ${quantifier}`);
    // Java leaves a loop after a turn that takes no character, even if more turns are due.
    if (quantifier !== '?' && (atom.includes(END_OF_LINE) || (Number(least) > 1 && /\\[Az]/.test(atom))))
      this.#refuse('repeats a group that holds ^ or $. Move that outside the group');
    return `(?:${atom})${quantifier.replace(/\d+/g, (digits) => String(Number(digits)))}`;
  }

  #atom(): string {
    const anchor = this.#take(/[$^]|\\[AzZ]/y);
    if (anchor) return ANCHORS[anchor[0]];
    if (this.#take(/\./y)) return this.#flags.dotIsAll ? classOf(EVERYTHING) : classOf(LINE_ENDS, true);
    if (this.#take(/\(/y)) return this.#nested(() => this.#group());
    if (this.#take(/\[/y)) {
      const isNegated = this.#take(/\^/y) !== null;
      return classOf(this.#classMembers(), isNegated);
    }
    const dangling = this.#peek(/[?*+{]/y);
    if (dangling) this.#refuse(`has a ${dangling[0]} that repeats nothing. Write \\${dangling[0]} for the character`);
    const named = this.#namedSet();
    if (named) return classOf(named);
    const codePoint = this.#character();
    return classOf(this.#cased([codePoint, codePoint]));
  }

  #group(): string {
    const outer = this.#flags;
    if (this.#peek(/\?<?[=!]/y)) this.#refuse(`has a lookahead or lookbehind, which ${NEEDS_BACKTRACKING}`);
    if (this.#peek(/\?>/y)) this.#refuse(`has an atomic group, which ${NEEDS_BACKTRACKING}`);
    const name = this.#take(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    if (name && this.#groupNames.has(name)) this.#refuse(`has two groups named ${name}`);
    if (name) this.#groupNames.add(name);
    const flags = name ? null : this.#take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?:/y);
    if (flags) this.#setFlags(flags);
    if (this.#peek(/\?/y)) this.#refuse('has a kind of group that Java lacks');
    const inner = this.#alternatives();
    if (!this.#take(/\)/y)) this.#refuse('has a ( that is never closed');
    this.#flags = outer;
    return `(?:${inner})`;
  }

  /** What a class holds, up to its `]`. A `]` that comes first is a character. */
  #classMembers(): Member[] {
    const members: Member[] = [];
    do {
      if (this.#peek(/$/y)) this.#refuse('has a [ that is never closed');
      if (this.#peek(/&&/y)) this.#refuse('has an intersection, &&, which is not supported');
      if (this.#peek(/\[:[a-z]+:\]/y))
        this.#refuse('has a POSIX bracket, which Java lacks. Write \\p{Alpha} and the like');
      if (this.#peek(/\[\^/y)) this.#refuse('has a negated class within a class, which is not supported');
      if (this.#take(/\[/y)) members.push(...this.#nested(() => this.#classMembers()));
      else members.push(...(this.#namedSet() ?? this.#range()));
    } while (!this.#take(/\]/y));
    return members;
  }

  #range(): Range[] {
    const first = this.#character();
    const last = this.#take(/-(?![[\]]|$)/y) ? this.#character() : first;
    if (last < first) this.#refuse('has a range that runs backward');
    return this.#cased([first, last]);
  }

  #cased(range: Range): Range[] {
    return this.#flags.ignoresCase ? inBothCases(range) : [range];
  }

  /** `\d`, `\p{L}` and the like, if one stands here. */
  #namedSet(): readonly Member[] | undefined {
    // For the sake of old patterns, Java reads `\v` as the vertical tab before a dash in a class.
    if (this.#peek(/\\v-/y)) this.#refuse('has a \\v before a dash, which can be read two ways');
    const found = this.#take(/\\([dwshvDWSHV])|\\([pP])(?:\{([^}]*)\}|([A-Z]))/y);
    if (!found) return undefined;
    const [whole, shorthand, letter = shorthand, long, name = long] = found;
    if (this.#flags.ignoresCase && /^(?:Lower|Upper|L[ult])$/.test(name))
      this.#refuse(`has ${whole} under (?i), which versions of Java read differently`);
    const set = shorthand ? SHORTHANDS.get(shorthand.toLowerCase()) : POSIX_CLASSES.get(name);
    if (set) return letter === letter.toUpperCase() ? complementOf(set) : set;
    if (!CATEGORY.test(name))
      this.#refuse(`has ${quote(whole)}, and only Unicode's categories and POSIX's classes are supported`);
    return [`\\${letter}{${name}}`];
  }

  #character(): number {
    const codePoint = this.#take(/\\/y) ? this.#escaped() : (this.#take(/./suy)?.[0].codePointAt(0) ?? 0);
    if (codePoint > 0x10ffff || (codePoint >= 0xd800 && codePoint <= 0xdfff))
      this.#refuse('names a code point that is no character');
    return codePoint;
  }

  #escaped(): number {
    const pair = this.#take(/u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y);
    if (pair) return String.fromCharCode(...pair.slice(1).map((hex) => Number.parseInt(hex, 16))).codePointAt(0) ?? 0;
    const hex = this.#take(/x\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})/y);
    if (hex) return Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
    const octal = this.#take(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return Number.parseInt(octal[1], 8);
    const control = this.#take(/c([A-Z])/y);
    if (control) return control[1].charCodeAt(0) ^ 64;
    const char = this.#take(/./suy)?.[0] ?? this.#refuse('ends in a backslash');
    if (/[1-9k]/.test(char)) this.#refuse(`has a backreference, which ${NEEDS_BACKTRACKING}`);
    if (/[bB]/.test(char))
      this.#refuse(`has \\${char}, which versions of Java read differently. Write (^|\\W) or (\\W|$)`);
    if (/[a-zA-Z\d]/.test(char)) return CONTROLS[char] ?? this.#refuse(`has \\${char} in a form that is not supported`);
    return char.codePointAt(0) ?? 0;
  }
}

/** The pattern in the syntax of RE2, but for `END_OF_LINE`, which can stand only where nothing follows it. */
export function translatePattern(pattern: string): string {
  if (pattern.length > PATTERN_LIMITS.length)
    throw invalidPattern(pattern, `has more than ${PATTERN_LIMITS.length} characters`);
  return new Translator(pattern).whole();
}
