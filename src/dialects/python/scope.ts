// What the names in a Python file stand for, and the values of its literals.

import { quote } from '../../errors/quote.js';
import { type Call, callOf, entriesOf, itemsOf, stringOf } from '../../mappings/dtypes/syntax.js';
import type { Json } from '../../types/model.js';
import type { Path } from '../../types/path.js';
import { requireDepth } from '../../types/shapes.js';
import { invalidAt } from '../models.js';
import type { PythonModule } from './module.js';

export const lastName = (dotted: string): string => dotted.slice(dotted.lastIndexOf('.') + 1);

export const notReadable = (path: Path, text: string): Error =>
  invalidAt(
    path,
    `${quote(text)} cannot be read without running the file. Write the type out, or paste what Python prints for it.`,
  );

/** The value of a literal. Undefined for anything else. Dates and long numbers are their text. */
export function literalValue(text: string, depth = 0): Json | undefined {
  requireDepth(depth);
  if (/^(?:True|False|None|true|false)$/.test(text)) return text === 'None' ? null : text.toLowerCase() === 'true';
  if (/^[-+]?(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:e[-+]?\d+)?$/i.test(text)) {
    const digits = text.replaceAll('_', '');
    return digits.length > 15 ? digits : Number(digits);
  }
  const call = callOf(text);
  const parts = (itemsOf(text) ?? (call?.head ? call.positional : undefined))?.map((item) =>
    literalValue(item, depth + 1),
  );
  if (parts?.includes(undefined)) return undefined;
  if (call?.head && parts) {
    if (lastName(call.head) === 'Decimal') return parts[0];
    const isDay = lastName(call.head) === 'date' && parts.length === 3;
    return isDay ? parts.map((part, index) => String(part).padStart(index === 0 ? 4 : 2, '0')).join('-') : undefined;
  }
  if (parts) return parts as Json[];
  const members = entriesOf(text)?.map(([key, value]) => [key, literalValue(value, depth + 1)] as const);
  if (members)
    return members.some(([, value]) => value === undefined) ? undefined : (Object.fromEntries(members) as Json);
  return stringOf(text);
}

/** The names of a module as they stand at one of its statements. */
export class Scope {
  readonly module: PythonModule;
  readonly #position: number;

  constructor(module: PythonModule, position = Infinity) {
    this.module = module;
    this.#position = position;
  }

  /** The expression that `text` comes to once names are replaced by what they are bound to, and the scope of its own names. */
  resolve(text: string, path: Path): [expression: string, scope: Scope] {
    let [expression, scope]: [string, Scope] = [text.trim(), this];
    for (let steps = 0; ; steps++) {
      requireDepth(steps);
      const grouped = callOf(expression);
      if (
        grouped?.head === '' &&
        grouped.bracket === '(' &&
        grouped.positional.length === 1 &&
        !/,\s*\)$/.test(expression)
      ) {
        expression = grouped.positional[0];
        continue;
      }
      const [name, before] = [expression, scope.#position];
      const binding = /^[a-z_]\w*$/i.test(name)
        ? this.module.bindings.findLast((each) => each.name === name && each.position < before)
        : undefined;
      if (!binding) return [expression, scope];
      if (binding.isConditional || this.module.changed.has(name)) throw notReadable(path, name);
      [expression, scope] = [binding.value, new Scope(this.module, binding.position)];
    }
  }

  value(text: string | undefined, path: Path): Json | undefined {
    return text === undefined ? undefined : literalValue(this.resolve(text, path)[0]);
  }

  /** A dotted name with its first part as it was imported: `np.int8` is `numpy.int8`. */
  qualified(name: string): string {
    const [first, ...rest] = name.split('.');
    return [this.module.imports.get(first) ?? first, ...rest].join('.');
  }

  /** A call or a subscript, whose head is the last part of its imported name. A bare name is one with no arguments. */
  call(text: string): Call | undefined {
    const call =
      callOf(text) ??
      (/^[\w.]+$/.test(text) ? { head: text, bracket: '', positional: [], named: new Map() } : undefined);
    return call && { ...call, head: lastName(this.qualified(call.head)) };
  }
}
