// Dataclasses, TypedDicts, NamedTuples and pydantic's models. Optional decides nullability, and `Field` gives precision and rules.

import type { Contract } from '../../contracts/contract.js';
import { quote } from '../../errors/quote.js';
import { argumentOf, type Call, entriesOf, split, stringOf } from '../../mappings/dtypes/syntax.js';
import type { StructField, StructType } from '../../types/model.js';
import { fieldOf, structOf } from '../../types/nodes.js';
import type { Path } from '../../types/path.js';
import { requireDepth } from '../../types/shapes.js';
import { commented, invalidAt, invalidContract } from '../models.js';
import { ContractDraft } from '../rules/draft.js';
import { entryIn } from '../type-tables.js';
import { type Hinted, HintReader, type Settings, settingsOf } from './hints.js';
import type { PythonClass, PythonModule } from './module.js';
import { lastName, notReadable, Scope } from './scope.js';

const MODEL_BASES = ['BaseModel', 'BaseSettings', 'GenericModel', 'SQLModel', 'SparkModel'];
/** Bases that bring no fields. Any other that the file does not define may bring some, so its heirs are refused. */
const EMPTY_BASES = [...MODEL_BASES, 'TypedDict', 'NamedTuple', 'Struct', 'Generic', 'Protocol', 'ABC', 'object'];
const ENUM_BASES = ['Enum', 'StrEnum', 'IntEnum'];
const EMPTY_VALUES: Readonly<Record<string, unknown>> = { list: [], set: [], dict: {} };
const DECLARATION = /^(?!else\b|try\b|finally\b)([\p{L}_][\p{L}\d_]*) ?: ?(\S.*)$/su;
const VALIDATOR = /^@(?:\w+\.)*(?:(?:field_|model_|root_)?validator)\b|^def __post_init__\b/;

interface Declaration {
  readonly hint: string;
  readonly value?: string;
  /** A key of a TypedDict that is not total. */
  readonly isOptional: boolean;
}

/** The class of this name that a later one inherits from or holds. */
function classNamed(name: string, module: PythonModule, from?: PythonClass): PythonClass | undefined {
  const [own, outer] = name.split('.').reverse();
  const named = module.classes.filter(
    (each) => each.name === own && (outer === undefined || each.outer?.name === outer),
  );
  return (
    (outer === undefined && named.find((each) => from && each.outer === from)) ||
    named.findLast((each) => outer !== undefined || !each.outer || each.outer === from?.outer)
  );
}

/** A class and those that it inherits from, the most distant first, with the names of the bases that the file does not define. */
function ancestryOf(own: PythonClass, module: PythonModule): { classes: PythonClass[]; foreign: string[] } {
  const classes = new Set<PythonClass>();
  const foreign: string[] = [];
  function place(heir: PythonClass, depth: number): void {
    requireDepth(depth);
    for (const base of heir.bases.toReversed()) {
      const name = base.replace(/\[.*/s, '');
      const defined = module.classes.findLast((each) => each.name === name && each.position < heir.position);
      if (!defined) foreign.push(lastName(new Scope(module).qualified(name)));
      else if (!classes.has(defined)) place(defined, depth + 1);
    }
    classes.add(heir);
  }
  place(own, 0);
  return { classes: [...classes], foreign };
}

const isRootModel = (own: PythonClass, module: PythonModule): boolean =>
  ancestryOf(own, module).foreign.includes('RootModel') || own.body.some((line) => line.startsWith('__root__'));

/** Whether a class describes rows: it has typed fields, its own or inherited. */
export function isRecordClass(own: PythonClass, module: PythonModule): boolean {
  const { classes, foreign } = ancestryOf(own, module);
  const hasFields = classes.some(({ body }) =>
    body.some((line) => DECLARATION.test(line) && !/^model_config\b|: ?ClassVar\b/.test(line)),
  );
  return hasFields && !foreign.some((base) => ENUM_BASES.includes(base)) && !isRootModel(own, module);
}

export class ClassReader {
  readonly #module: PythonModule;
  readonly #scope: Scope;
  readonly #draft = new ContractDraft();
  readonly #hints: HintReader;
  readonly #open: PythonClass[] = [];
  readonly #closed: Path[] = [];
  #hasOpenClass = false;

  constructor(module: PythonModule) {
    this.#module = module;
    this.#scope = new Scope(module);
    this.#hints = new HintReader(this.#scope, this.#draft, {
      named: (name, settings, path) => this.#named(name, settings, path),
      built: (call, path) => this.#built(call, path),
    });
  }

  /** `model` is a class, or the name of a TypedDict that a call makes. */
  contractOf(model: PythonClass | string): Contract {
    const schema =
      typeof model === 'string' ? (this.#hints.read(model, new Map(), []).type as StructType) : this.#struct(model, []);
    if (schema.fields.length === 0) throw invalidContract('The class has no fields. List them, each with its type.');
    if (!this.#hasOpenClass) this.#draft.general.extra = 'fail';
    else
      for (const path of this.#closed)
        this.#draft.skip(
          'extra',
          'Extra fields can be refused everywhere or nowhere, and some classes allow them.',
          path,
        );
    return this.#draft.finish(schema);
  }

  /** What a name means, if it is a class of this file. */
  #named(name: string, settings: Settings, path: Path): Hinted | undefined {
    const own = classNamed(name, this.#module, this.#open.at(-1));
    if (!own) return undefined;
    if (this.#open.includes(own))
      throw invalidAt(path, `The class ${quote(own.name)} holds itself, which no Spark type can. Take the field out.`);
    const { foreign } = ancestryOf(own, this.#module);
    if (foreign.some((base) => ENUM_BASES.includes(base))) {
      const members = own.body.flatMap((line) => {
        const [, member, value] = /^([a-z]\w*) ?= ?(.*)$/is.exec(line) ?? [];
        return member === undefined
          ? []
          : [/^(?:enum\.)?auto\(\)$/.test(value) && foreign.includes('StrEnum') ? `"${member.toLowerCase()}"` : value];
      });
      return this.#hints.oneOf(members, path);
    }
    if (!isRootModel(own, this.#module)) return { type: this.#struct(own, path), nullable: false };
    const root = own.body.map((line) => /^(?:root|__root__) ?: ?(.*)$/s.exec(line)?.[1]).find(Boolean);
    const [hint, value] = split(root ?? /^[\w.]*RootModel\[(.*)\]$/s.exec(own.bases[0])?.[1] ?? '', '=') ?? [];
    if (!hint) throw notReadable(path, own.name);
    this.#open.push(own);
    const hinted = this.#hints.read(hint, new Map([...this.#fieldSettings(value), ...settings]), path);
    this.#open.pop();
    return hinted;
  }

  /** `TypedDict('Row', {...})` and `NamedTuple('Row', [...])`. */
  #built(call: Call, path: Path): StructType {
    const entries = entriesOf(argumentOf(call, 1, 'fields') ?? '');
    if (!entries) throw notReadable(path, call.head);
    this.#hasOpenClass = true;
    const isOptional = call.named.get('total') === 'False';
    return structOf(entries.map(([name, hint]) => this.#field(name, { hint, isOptional }, path)));
  }

  #struct(own: PythonClass, path: Path): StructType {
    const { classes, foreign } = ancestryOf(own, this.#module);
    const stranger = foreign.find((base) => !EMPTY_BASES.includes(base));
    if (stranger !== undefined)
      throw invalidAt(
        path,
        `The class ${quote(own.name)} inherits from ${quote(stranger)}, whose fields are not in this file. Put that class here too.`,
      );
    const isModel = foreign.some((base) => MODEL_BASES.includes(base));
    const declarations = new Map<string, Declaration>();
    for (const owner of classes) this.#declare(owner, isModel, declarations, path);
    const config = classes
      .flatMap(({ body, keywords }) => [
        ...body.filter((line) => /^(?:model_config|extra|alias_generator)\b(?! ?:)|^model_config/.test(line)),
        ...Array.from(keywords, (pair) => pair.join('=')),
      ])
      .join('\n');
    if (/\balias_generator\b|\brename=/.test(config))
      throw invalidAt(
        path,
        `The class ${quote(own.name)} makes the names of its fields with a function. Give each its alias, or give its JSON Schema.`,
      );
    if (/\bforbid\b/.test(config.match(/\bextra"? ?[=:] ?[\w."]+/g)?.at(-1) ?? '')) this.#closed.push(path);
    else this.#hasOpenClass = true;
    for (const setting of config.match(/\b(?:any)?str_(?:min|max)_length ?= ?\d+/g) ?? [])
      this.#draft.skipStated('model_config', setting, path);
    this.#open.push(own);
    const fields = Array.from(declarations, ([name, declaration]) => this.#field(name, declaration, path));
    this.#open.pop();
    return structOf(fields);
  }

  #declare(owner: PythonClass, isModel: boolean, declarations: Map<string, Declaration>, path: Path): void {
    for (const [index, line] of owner.body.entries()) {
      if (VALIDATOR.test(line)) {
        const method = owner.body
          .slice(index)
          .map((each) => /^(?:async )?def (\w+)/.exec(each)?.[1])
          .find(Boolean);
        this.#draft.skip(`${owner.name}.${method}`, 'It is Python, which is never run.', path);
      }
      if (/^(?:if|for|while|try|with)\b.*:$/s.test(line)) throw notReadable(path, line);
      const [, name, rest] = DECLARATION.exec(line) ?? [];
      // pydantic 1 takes a field's type from its default.
      if (name === undefined && isModel && /^\w+ ?= ?(?:\w+\.)*Field\(/.test(line)) throw notReadable(path, line);
      if (name === undefined || name === 'model_config' || (isModel && name.startsWith('_'))) continue;
      const [hint, ...value] = split(rest, '=') ?? [rest];
      if (/^"?(?:\w+\.)*(?:ClassVar|InitVar|KW_ONLY)\b/.test(hint)) continue;
      declarations.set(name, {
        hint,
        value: value.length > 0 ? value.join('=') : undefined,
        isOptional: owner.keywords.get('total') === 'False',
      });
    }
  }

  /** The arguments of the `Field(...)` or `field(...)` after a declaration, or its plain default. */
  #fieldSettings(value: string | undefined): Settings {
    const call = value === undefined ? undefined : this.#scope.call(value);
    if (call?.bracket === '(' && /^(?:Field|field|ib|attrib)$/.test(call.head)) return settingsOf(call, ['default']);
    return new Map(value === undefined ? [] : [['default', value]]);
  }

  #field(name: string, { hint, value, isOptional }: Declaration, parent: Path): StructField {
    const own = this.#fieldSettings(value);
    const settings = new Map([...this.#hints.annotationsOf(hint), ...own]);
    const alias = settings.get('validation_alias') ?? settings.get('alias');
    const choices = this.#scope.call(alias ?? '');
    const aliases = (choices?.head === 'AliasChoices' ? choices.positional : alias === undefined ? [] : [alias]).map(
      (each) => this.#scope.value(each, parent),
    );
    const [column = alias === undefined ? name : undefined] = aliases;
    if (typeof column !== 'string' || !aliases.every((each) => typeof each === 'string'))
      throw notReadable([...parent, name], alias ?? name);
    const path = [...parent, column];
    if (aliases.length > 1) this.#draft.set(path, { from: aliases }, 'AliasChoices');
    const { type, nullable, isRequired } = this.#hints.read(hint, own, path);
    const stated = settings.get('default');
    const factory = entryIn(EMPTY_VALUES, settings.get('default_factory') ?? '');
    const fallback =
      stated === undefined || stated === '...'
        ? factory
        : (this.#scope.value(stated, path) ?? this.#memberValue(stated));
    if (fallback !== undefined && fallback !== null) this.#draft.set(path, { default: fallback });
    else if (stated !== 'None' && ((stated ?? '...') !== '...' || settings.has('default_factory')))
      this.#draft.note(path, 'a default that only Python can work out is left out.');
    const mayLack = isRequired === undefined ? isOptional : !isRequired;
    return fieldOf(
      column,
      type,
      nullable || mayLack || stated === 'None',
      commented(stringOf(settings.get('description') ?? '')),
    );
  }

  /** The value of an enumeration's member, such as `Status.OPEN`. */
  #memberValue(text: string): unknown {
    const [, name, member] = /^(\w+)\.(\w+)$/.exec(text) ?? [];
    const line = name && classNamed(name, this.#module)?.body.find((each) => each.split(/ ?=/)[0] === member);
    return line ? this.#scope.value(line.slice(line.indexOf('=') + 1), []) : undefined;
  }
}
