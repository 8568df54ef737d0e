// A Python file as its classes and the names that it binds. It is parsed, and never run.

import { SchemacastError } from '../../errors/error.js';
import { callOf, split } from '../../mappings/dtypes/syntax.js';
import { pastedLines } from '../signatures.js';

/** A logical line, with no comments, and every string rewritten as one plain literal in double quotes. */
export interface Statement {
  readonly indent: number;
  readonly text: string;
}

export interface PythonClass {
  readonly name: string;
  readonly bases: readonly string[];
  /** The keywords among its bases, such as `total=False`. */
  readonly keywords: ReadonlyMap<string, string>;
  /** Its own statements, without those of its methods. An inner `class Config` is laid flat among them. */
  readonly body: readonly string[];
  /** The class within which it is defined. */
  readonly outer?: PythonClass;
  readonly position: number;
}

export interface Binding {
  /** Empty for an expression that stands alone, as pasted output does. */
  readonly name: string;
  readonly value: string;
  readonly position: number;
  /** It is made within a loop or a condition, so that only running the file would tell its value. */
  readonly isConditional: boolean;
}

export interface PythonModule {
  readonly classes: readonly PythonClass[];
  readonly bindings: readonly Binding[];
  /** What each imported name stands for, such as `datetime.date`. */
  readonly imports: ReadonlyMap<string, string>;
  /** Names whose values are changed in place, as by `fields.append(...)`. */
  readonly changed: ReadonlySet<string>;
}

const TOKEN =
  /#[^\n]*|\\\n|(?<!\w)([rRbBuUfF]{1,2})(?=["'])|"""|'''|[^\s#\\"'()[\]{};]+?(?=[rRbBuUfF]{1,2}["']|[\s#\\"'()[\]{};]|$)|[\s\S]/y;

const syntaxError = (source: string, at: number, message: string): SchemacastError =>
  new SchemacastError('PARSE_SYNTAX_ERROR', `line ${source.slice(0, at).split('\n').length}: ${message}`);

/** The string whose quotes open at `start`, as a plain literal, and the place after it. */
function readString(source: string, start: number, prefix: string): [literal: string, end: number] {
  const mark = source.startsWith(source[start].repeat(3), start) ? source[start].repeat(3) : source[start];
  let at = start + mark.length;
  while (!source.startsWith(mark, at)) {
    if (at >= source.length || (source[at] === '\n' && mark.length === 1))
      throw syntaxError(source, start, 'a string is never closed.');
    at += source[at] === '\\' ? 2 : 1;
  }
  const body = source.slice(start + mark.length, at);
  const plain = /r/i.test(prefix)
    ? body.replace(/[\\"]/g, '\\$&')
    : body.replace(/\\[\s\S]|"/g, (each) => (each === '\\\n' ? '' : each === '"' ? '\\"' : each));
  // The value of an f-string is not known, so it keeps a prefix that no reader takes.
  return [`${prefix.replace(/[ru]/gi, '').toLowerCase()}"${plain.replaceAll('\n', '\\n')}"`, at + mark.length];
}

function statementsOf(source: string): Statement[] {
  const statements: Statement[] = [];
  const opened: number[] = [];
  let parts: string[] = [];
  let [indent, isIndenting, prefix, lastString] = [0, true, '', -1];
  function finish(): void {
    const text = parts.join('').trim();
    if (text !== '') statements.push({ indent, text });
    [parts, lastString] = [[], -1];
  }
  for (let at = 0; at < source.length; ) {
    TOKEN.lastIndex = at;
    const [token, isPrefix] = TOKEN.exec(source) ?? [source[at]];
    const start = at;
    at += token.length;
    if (token[0] === '#') continue;
    if (token === '\n' && opened.length === 0) {
      finish();
      [indent, isIndenting] = [0, true];
    } else if (/^\s$|^\\\n$/.test(token)) {
      if (isIndenting) indent += token === '\t' ? 8 : 1;
      else if (parts.at(-1) !== ' ') parts.push(' ');
    } else if (isPrefix) prefix = token;
    else if (token[0] === '"' || token[0] === "'") {
      const [literal, end] = readString(source, start, prefix);
      // Strings side by side are one.
      if (lastString >= 0 && literal[0] === '"')
        parts.splice(lastString, parts.length, parts[lastString].slice(0, -1) + literal.slice(1));
      else lastString = parts.push(literal) - 1;
      [at, prefix, isIndenting] = [end, '', false];
    } else if (token === ';' && opened.length === 0) finish();
    else {
      if ('([{'.includes(token)) opened.push(start);
      else if (')]}'.includes(token) && opened.pop() === undefined)
        throw syntaxError(source, start, `this ${token} closes nothing.`);
      parts.push(token);
      [isIndenting, lastString] = [false, -1];
    }
  }
  if (opened.length > 0) throw syntaxError(source, opened[0], 'a bracket is never closed.');
  finish();
  return statements;
}

function addImports(text: string, imports: Map<string, string>): void {
  const [, module, names] = /^(?:from ([\w.]+) )?import (.*)$/.exec(text) ?? [];
  for (const item of names?.replace(/[()]/g, '').split(',') ?? []) {
    const [name, alias = name] = item.trim().split(' as ');
    imports.set(alias, module ? `${module}.${name}` : name);
  }
}

function classOf(
  header: string,
  position: number,
  outer?: PythonClass,
): (PythonClass & { body: string[] }) | undefined {
  const [declared, ...rest] = (header.startsWith('class ') && split(header, ':')) || [];
  const [, name, listed = '()'] = /^class (\w+) ?(?:\[.*?\])? ?(\(.*\))?$/.exec(declared ?? '') ?? [];
  const call = name === undefined ? undefined : callOf(listed);
  const inline = rest.join(':');
  return call && { name, bases: call.positional, keywords: call.named, body: inline ? [inline] : [], outer, position };
}

export function parseModule(source: string): PythonModule {
  const isPasted = /^(?:>>> |Out\[\d+\]:)/m.test(source);
  const code = isPasted
    ? pastedLines(source)
        .join('\n')
        .replace(/^Out\[\d+\]: */gm, '')
    : source.replace(/\r\n?/g, '\n');
  const classes: PythonClass[] = [];
  const bindings: Binding[] = [];
  const imports = new Map<string, string>();
  const changed = new Set<string>();
  const blocks: {
    readonly indent: number;
    readonly header: string;
    readonly owner?: PythonClass & { body: string[] };
  }[] = [];
  for (const [position, { indent, text }] of statementsOf(code).entries()) {
    while ((blocks.at(-1)?.indent ?? -1) >= indent) blocks.pop();
    const parent = blocks.at(-1)?.owner;
    const defined = classOf(text, position, parent);
    if (defined && !(parent && defined.name === 'Config')) classes.push(defined);
    if (defined || text.endsWith(':')) {
      blocks.push({ indent, header: text, owner: parent && defined?.name === 'Config' ? parent : defined });
      if (!defined) parent?.body.push(text);
    } else if (parent) parent.body.push(text);
    else if (/^(?:from|import) /.test(text)) addImports(text, imports);
    else {
      const [, target] =
        /^(\w+)(?: ?\+=|\[.*\] ?=|(?:\.fields)?\.(?:add|append|extend|insert|update|pop|remove)\()/.exec(text) ?? [];
      const [prefix = '', name = ''] = /^(?:return |(?:type )?(\w+) ?(?::[^=]+)?=(?!=) ?)/.exec(text) ?? [];
      const isConditional = blocks.some(({ header }) =>
        /^(?:for|while|if(?! __name__| TYPE_CHECKING)|elif|else)\b/.test(header),
      );
      if (target) changed.add(target);
      else bindings.push({ name, value: text.slice(prefix.length), position, isConditional });
    }
  }
  return { classes, bindings, imports, changed };
}
