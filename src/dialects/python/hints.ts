// The type hint of one field of a Python class, with the constraints that pydantic and annotated-types add to it.

import pydantic from '../../../mappings/pydantic.json' with { type: 'json' };
import { quote } from '../../errors/quote.js';
import { type Call, split, stringOf } from '../../mappings/dtypes/syntax.js';
import { tableOf } from '../../mappings/dtypes/tables.js';
import { asSparkType } from '../../mappings/dtypes/to-spark.js';
import { sameType } from '../../types/children.js';
import type { DataType, StructType } from '../../types/model.js';
import * as types from '../../types/nodes.js';
import type { Path } from '../../types/path.js';
import { locating } from '../../types/shapes.js';
import { invalidAt } from '../models.js';
import type { Constraints } from '../rules/constraints.js';
import type { ContractDraft } from '../rules/draft.js';
import { entryIn } from '../type-tables.js';
import { notReadable, type Scope } from './scope.js';

/** Keyword arguments that bear on a field, such as `ge` and `max_digits`, each with the text of its value. */
export type Settings = ReadonlyMap<string, string>;

export interface Hinted {
  readonly type: DataType;
  readonly nullable: boolean;
  /** What `Required` or `NotRequired` says of a TypedDict's key. */
  readonly isRequired?: boolean;
}

/** The hints that are records, which the reader of classes knows. */
export interface Records {
  named(name: string, settings: Settings, path: Path): Hinted | undefined;
  built(call: Call, path: Path): StructType;
}

interface PydanticType {
  readonly hint: string;
  readonly constraints?: Constraints;
  readonly unchecked?: boolean;
}

const PYDANTIC_TYPES: Readonly<Record<string, PydanticType>> = pydantic.types;
const ANNOTATIONS: Readonly<Record<string, readonly string[]>> = pydantic.annotations;
const NONE: Settings = new Map();
const AS_TEXT = 'its values have no one type, so they are read as text, and as JSON where they are not strings.';

/** The arguments of a call, with the names of those that are given by place. */
export function settingsOf({ positional, named }: Call, names: readonly string[]): Settings {
  return new Map([
    ...positional.slice(0, names.length).map((value, index) => [names[index], value] as const),
    ...named,
  ]);
}

export class HintReader {
  readonly #scope: Scope;
  readonly #draft: ContractDraft;
  readonly #records: Records;
  #depth = 0;

  constructor(scope: Scope, draft: ContractDraft, records: Records) {
    this.#scope = scope;
    this.#draft = draft;
    this.#records = records;
  }

  /** The settings in a hint that is `Annotated[type, ...]`. With `path`, what else stands there is listed as unchecked. */
  annotationsOf(hint: string, path?: Path): Settings {
    const call = this.#scope.call(hint);
    const annotations = call?.head === 'Annotated' ? call.positional.slice(1) : [];
    const settings = annotations.flatMap((given) => {
      const [text] = this.#scope.resolve(given, path ?? []);
      const annotation = this.#scope.call(text);
      const names = annotation?.head === 'Field' ? ['default'] : entryIn(ANNOTATIONS, annotation?.head ?? '');
      if (annotation && names) return [...settingsOf(annotation, names)];
      if (path && /Validator|Predicate/.test(annotation?.head ?? ''))
        this.#draft.skip(text, 'It is Python, which is never run.', path);
      return [];
    });
    return new Map(settings);
  }

  read(given: string, settings: Settings, path: Path): Hinted {
    // An alias can refer to itself without the path growing.
    this.#draft.count(Math.max(path.length, ++this.#depth / 5));
    const hinted = this.#read(given, settings, path);
    this.#depth--;
    return hinted;
  }

  /** The type of `Literal[...]` or of an enumeration, whose values become a rule. */
  oneOf(members: readonly string[], path: Path): Hinted {
    const all = members.map((member) => this.#scope.value(member, path));
    const values = all.filter((value) => value !== null);
    const kinds = new Set(values.map((value) => (Number.isInteger(value) ? 'int' : typeof value)));
    if (kinds.has('undefined') || kinds.has('object') || all.length === 0) throw notReadable(path, members.join(', '));
    if (kinds.has('number')) kinds.delete('int');
    const [kind] = kinds.size === 1 ? kinds : ['string'];
    if (values.length > 0) this.#draft.constrain(path, { enum: values });
    const type = { int: types.LONG, number: types.DOUBLE, boolean: types.BOOLEAN }[kind as string] ?? types.STRING;
    return { type, nullable: values.length < all.length };
  }

  #read(given: string, settings: Settings, path: Path): Hinted {
    // A reference to a later class is written in quotes.
    const [text] = this.#scope.resolve(stringOf(given) ?? given, path);
    const members = split(text, '|') ?? [];
    if (members.length > 1) return this.#union(members, text, settings, path);
    if (stringOf(text) !== undefined) return this.read(text, settings, path);
    const call = this.#scope.call(text);
    if (!call?.head) throw notReadable(path, text);
    const own = call.bracket === '' ? this.#records.named(text, settings, path) : undefined;
    if (own) return own;
    const [first, second] = call.positional;
    switch (call.head) {
      case 'Optional':
      case 'Union':
        return this.#union([...call.positional, ...(call.head === 'Optional' ? ['None'] : [])], text, settings, path);
      case 'Annotated':
        return this.read(first ?? '', new Map([...this.annotationsOf(text, path), ...settings]), path);
      case 'Required':
      case 'NotRequired':
        return { ...this.read(first ?? '', settings, path), isRequired: call.head === 'Required' };
      case 'Final':
      case 'ReadOnly':
        return this.read(first ?? '', settings, path);
      case 'NewType':
      case 'TypeAliasType':
        return this.read(second ?? '', settings, path);
      case 'Literal':
        return this.oneOf(call.positional, path);
      case 'Any':
      case 'object':
      case 'JsonValue':
        this.#draft.note(path, AS_TEXT);
        return { type: types.STRING, nullable: true };
      default: {
        const all = call.head.startsWith('con') ? new Map([...call.named, ...settings]) : settings;
        const type = this.#type(call, text, all, path);
        this.#constrain(all, path);
        return { type, nullable: type.kind === 'void' };
      }
    }
  }

  #union(members: readonly string[], text: string, settings: Settings, path: Path): Hinted {
    const present = members.filter((member) => !/^"?None"?$/.test(member));
    const nullable = present.length < members.length;
    if (present.length === 1) {
      const only = this.read(present[0], settings, path);
      return { ...only, nullable: nullable || only.nullable };
    }
    const literals = present.map((member) => this.#scope.call(member));
    if (literals.every((call) => call?.head === 'Literal'))
      return this.oneOf([...literals.flatMap((call) => call?.positional ?? []), ...(nullable ? ['None'] : [])], path);
    // A rule of one member does not bind the others, so the members are read with none.
    const each = this.#draft.withoutRules(() => present.map((member) => this.read(member, NONE, path)));
    const kinds = new Set(each.map(({ type }) => type.kind));
    const isNumber = kinds.size === 2 && kinds.has('long') && kinds.has('double');
    const shared = isNumber
      ? types.DOUBLE
      : each.every(({ type }) => sameType(type, each[0].type))
        ? each[0].type
        : undefined;
    if (shared) this.#constrain(settings, path);
    else this.#draft.note(path, AS_TEXT);
    if (!shared || present.some((member) => !/^(?:int|float|str)$/.test(member)))
      this.#draft.skipStated('Union', text, path);
    return { type: shared ?? types.STRING, nullable: nullable || each.some((member) => member.nullable) };
  }

  #type(call: Call, text: string, settings: Settings, path: Path): DataType {
    const { head, positional } = call;
    const member = (hint: string | undefined, name: string): Hinted => this.read(hint ?? 'Any', NONE, [...path, name]);
    const { form } =
      tableOf('python').byName.get(/^con(?:list|set|frozenset)$/.test(head) ? head.slice(3) : head) ?? {};
    if (form === 'record') return this.#records.built(call, path);
    if (form === 'array' || (form === 'tuple' && (positional.length === 0 || positional[1] === '...'))) {
      const { type, nullable } = member(positional[0] ?? call.named.get('item_type'), 'element');
      return types.arrayOf(type, nullable);
    }
    if (form === 'map') {
      const { type, nullable } = member(positional[1], 'value');
      return types.mapOf(member(positional[0] ?? 'str', 'key').type, type, nullable);
    }
    if (form === 'tuple') {
      const fields = positional.map((hint, index) => ({ name: `_${index + 1}`, ...member(hint, `_${index + 1}`) }));
      return types.structOf(fields.map(({ name, type, nullable }) => types.fieldOf(name, type, nullable)));
    }
    if (head === 'NaiveDatetime') return types.TIMESTAMP_NTZ;
    const { hint = head, constraints, unchecked } = entryIn(PYDANTIC_TYPES, head) ?? {};
    if (constraints) this.#draft.constrain(path, constraints);
    if (unchecked) this.#draft.skipStated(head, undefined, path);
    const [digits, places] = ['max_digits', 'decimal_places'].map(
      (key) => this.#scope.value(settings.get(key), path) ?? undefined,
    );
    if (hint === 'Decimal' && places !== undefined)
      return locating(path, () => types.decimalOf(Number(digits ?? types.MAX_PRECISION), Number(places)));
    if (hint === 'Decimal' && digits !== undefined) this.#draft.skipStated('max_digits', digits, path);
    if (hint === 'time') return types.timeOf();
    const qualified = this.#scope.qualified(text.replace(/[[(].*/s, ''));
    const isDtype = /^(?:np|numpy|pd|pandas)\./.test(qualified);
    if (!isDtype && (!tableOf('python').byName.has(hint) || call.bracket === '['))
      throw invalidAt(
        path,
        `${quote(text)} is not a type that is known, or a class of this file. Put its definition here.`,
      );
    const type = locating(path, () => asSparkType(isDtype ? qualified + text.replace(/^[\w.]+/, '') : hint));
    if (hint === 'Decimal') this.#draft.note(path, 'a Decimal with no decimal_places is read as DECIMAL(38,18).');
    return type;
  }

  #constrain(settings: Settings, path: Path): void {
    for (const [keyword, text] of settings) {
      const kind = entryIn(pydantic.keywords, keyword);
      const value = kind === undefined ? null : this.#scope.value(text, path);
      // pydantic 1 matches a `regex` from the start of the text.
      const anchored =
        keyword === 'regex' && typeof value === 'string' && !value.startsWith('^') ? `^(?:${value})` : value;
      if (value === undefined) this.#draft.skip(keyword, `Only Python can work out ${text}`, path);
      else if (kind) this.#draft.constrain(path, { [kind]: anchored });
      else if (keyword === 'unique_items' || (keyword === 'allow_inf_nan' && text === 'False'))
        this.#draft.skipStated(keyword, text, path);
    }
  }
}
