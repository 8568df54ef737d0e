// What a JSON Schema says of one value, once its references are followed and its combinations are laid flat.

import { described, isObject, type Members } from '../../errors/described.js';
import { quote } from '../../errors/quote.js';
import type { Path } from '../../types/path.js';
import { invalidAt, itemsIn, membersIn } from '../models.js';
import type { ContractDraft } from '../rules/draft.js';
import type { Placed, References } from './references.js';

/** One schema object. A value must satisfy all the parts of its shape. */
export interface Part extends Placed {
  readonly node: Members;
}

export interface Shape {
  readonly parts: readonly Part[];
  /** The JSON types that the value may have, `null` among them. Undefined if it may have any. */
  readonly types: ReadonlySet<string> | undefined;
  /** The alternatives of each `anyOf` or `oneOf` that has several besides null. */
  readonly choices: readonly Choice[];
}

export interface Choice {
  readonly keyword: string;
  readonly stated: unknown;
  readonly alternatives: readonly Shape[];
}

const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
const ANY: Shape = { parts: [], types: undefined, choices: [] };

function typeOfValue(value: unknown): string {
  if (value === null || Array.isArray(value)) return value === null ? 'null' : 'array';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

export const listedIn = (node: Members): readonly unknown[] | undefined =>
  'const' in node ? [node.const] : Array.isArray(node.enum) ? node.enum : undefined;

function common(left: Shape['types'], right: Shape['types']): Shape['types'] {
  if (!left || !right) return left ?? right;
  const allows = (types: ReadonlySet<string>, type: string): boolean =>
    types.has(type) || (type === 'integer' && types.has('number'));
  return new Set([...left, ...right].filter((type) => allows(left, type) && allows(right, type)));
}

function ownTypes(node: Members, path: Path): Shape['types'] {
  // YAML reads the word null as no value.
  const stated = node.type === undefined ? undefined : [node.type].flat().map((type) => type ?? 'null');
  const stray = stated?.find((type) => !TYPES.includes(type as string));
  if (stray !== undefined)
    throw invalidAt(path, `A type of JSON Schema is one of ${TYPES.join(', ')}, not ${described(stray)}.`);
  const listed = listedIn(node)?.map(typeOfValue);
  if (!stated) return listed && new Set(listed);
  return new Set((stated as string[]).filter((type) => type !== 'null' || !listed || listed.includes('null')));
}

export const allOf = (shapes: readonly Shape[]): Shape => ({
  parts: shapes.flatMap(({ parts }) => parts),
  types: shapes.map(({ types }) => types).reduce(common, undefined),
  choices: shapes.flatMap(({ choices }) => choices),
});

/** The types of a shape besides null. Where none is stated, the keywords of objects and arrays tell what is meant. */
export function typesOf({ parts, types }: Shape): string[] | undefined {
  if (types) return [...types].filter((type) => type !== 'null' && !(type === 'integer' && types.has('number')));
  if (parts.some(({ node }) => isObject(node.properties) || isObject(node.additionalProperties))) return ['object'];
  return parts.some(({ node }) => 'items' in node) ? ['array'] : undefined;
}

export class ShapeReader {
  readonly #references: References;
  readonly #draft: ContractDraft;

  constructor(references: References, draft: ContractDraft) {
    this.#references = references;
    this.#draft = draft;
  }

  /** `around` holds the schemas that this one lies within, to tell when one holds itself. */
  read({ node, file }: Placed, path: Path, around: readonly unknown[]): Shape {
    this.#draft.count(Math.max(path.length, around.length / 8));
    if (typeof node === 'boolean') return node ? ANY : { ...ANY, types: new Set() };
    if (!isObject(node)) throw invalidAt(path, `A schema is an object, not ${described(node)}.`);
    if (around.includes(node))
      throw invalidAt(path, 'The schema holds itself here, which no Spark type can. Take the field out.');
    const dynamic = ['$dynamicRef', '$recursiveRef'].find((key) => key in node);
    if (dynamic) throw invalidAt(path, `${quote(dynamic)} is not followed. Use "$ref".`);
    const inner = (placed: Placed): Shape => this.read(placed, path, [...around, node]);
    const shape = allOf([
      { parts: [{ node, file }], types: ownTypes(node, path), choices: [] },
      ...(typeof node.$ref === 'string' ? [inner(this.#references.follow(node.$ref, file, path))] : []),
      ...itemsIn(node.allOf).map((each) => inner({ node: each, file })),
      ...['anyOf', 'oneOf']
        .filter((keyword) => itemsIn(node[keyword]).length > 0)
        .map((keyword) =>
          anyOf(
            keyword,
            node[keyword],
            itemsIn(node[keyword]).map((each) => inner({ node: each, file })),
          ),
        ),
    ]);
    const isNullable = node.nullable === true && shape.types;
    return isNullable ? { ...shape, types: new Set([...isNullable, 'null']) } : shape;
  }
}

/** The shape of a value that has one of several. `stated` is how the choice was written. */
export function anyOf(keyword: string, stated: unknown, all: readonly Shape[]): Shape {
  const alternatives = all.filter((shape) => typesOf(shape)?.length !== 0);
  const each = all.map((shape) => shape.types ?? typesOf(shape));
  const types = each.every((one) => one !== undefined) ? new Set(each.flatMap((one) => [...one])) : undefined;
  if (alternatives.length <= 1) return { ...(alternatives[0] ?? ANY), types };
  // A choice of constants is an enumeration whose members have descriptions.
  const lists = alternatives.map(({ parts }) => parts.map(({ node }) => listedIn(node)).find(Boolean));
  if (lists.every((list) => list !== undefined))
    return { parts: [{ node: { enum: lists.flat() }, file: '' }], types, choices: [] };
  return { parts: [], types, choices: [{ keyword, stated, alternatives }] };
}

/** The first value that a shape's parts give a keyword. */
export const statedIn = ({ parts }: Shape, keyword: string): unknown =>
  parts.find(({ node }) => node[keyword] !== undefined)?.node[keyword];

/** The schemas that a shape's parts hold under a keyword. */
export const schemasIn = ({ parts }: Shape, keyword: string): Placed[] =>
  parts.flatMap(({ node, file }) => (isObject(node[keyword]) ? [{ node: node[keyword], file }] : []));

/** The schemas of each property, in order. A base that is referred to comes before what extends it. */
export function propertiesIn({ parts }: Shape): Map<string, Placed[]> {
  const properties = new Map<string, Placed[]>();
  const [own, ...bases] = parts;
  for (const { node, file } of own ? [...bases, own] : [])
    for (const [name, schema] of Object.entries(membersIn(node.properties)))
      properties.set(name, [...(properties.get(name) ?? []), { node: schema, file }]);
  return properties;
}
