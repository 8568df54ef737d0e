// JSON Schema, from draft 4 on, and the schemas of an OpenAPI file. Its constraints become rules.

import table from '../../../mappings/json-schema.json' with { type: 'json' };
import type { Contract } from '../../contracts/contract.js';
import { isObject } from '../../errors/described.js';
import type { DataType, StructField, StructType } from '../../types/model.js';
import * as types from '../../types/nodes.js';
import type { Path } from '../../types/path.js';
import { isNumber, isText } from '../../types/traits.js';
import { commented, invalidContract, itemsIn, type Model, membersIn, type SchemaText, textIn } from '../models.js';
import { boundsOf, javaPattern } from '../rules/constraints.js';
import { ContractDraft } from '../rules/draft.js';
import { entryIn, tableType } from '../type-tables.js';
import { type Placed, References } from './references.js';
import {
  allOf,
  anyOf,
  listedIn,
  propertiesIn,
  type Shape,
  ShapeReader,
  schemasIn,
  statedIn,
  typesOf,
} from './shapes.js';

/** Keywords that assert something for which there is no rule. */
const UNENFORCED = [
  ...['not', 'if', 'contains', 'uniqueItems', 'prefixItems', 'propertyNames', 'patternProperties'],
  ...['dependencies', 'dependentRequired', 'dependentSchemas', 'unevaluatedItems', 'contentSchema'],
];
const AS_TEXT = 'its values have no one type, so they are read as text, and as JSON where they are not strings.';

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
  readonly description: unknown;
}

class JsonSchemaReader {
  readonly #draft = new ContractDraft();
  readonly #shapes: ShapeReader;
  /** The objects that allow no other properties, and whether any does allow them. */
  readonly #closed: Path[] = [];
  #hasOpenObject = false;

  constructor(references: References) {
    this.#shapes = new ShapeReader(references, this.#draft);
  }

  contractOf(node: unknown): Contract {
    let shape = this.#shapes.read({ node, file: '' }, [], []);
    // A file of records may be described as an array of them.
    if (typesOf(shape)?.join() === 'array') {
      const [min, max] = [statedIn(shape, 'minItems'), statedIn(shape, 'maxItems')].map((count) =>
        Number.isSafeInteger(count) ? Number(count) : undefined,
      );
      if (min || max !== undefined) this.#draft.rowCount({ min, max }, 'minItems');
      this.#skipUnenforced(shape, []);
      shape = this.#shapeOf(schemasIn(shape, 'items'), [], []);
    }
    const { type } = this.#typed(shape, [], []);
    if (type.kind !== 'struct')
      throw invalidContract(
        'The JSON Schema describes no object with properties, so it has no columns. List them under "properties".',
      );
    // The policy has one setting for the extra fields of every depth.
    if (this.#hasOpenObject)
      for (const path of this.#closed)
        this.#draft.skip(
          'additionalProperties',
          'Extra fields can be refused everywhere or nowhere, and some objects allow them.',
          path,
        );
    else this.#draft.general.extra = 'fail';
    return this.#draft.finish(type);
  }

  #shapeOf(schemas: readonly Placed[], path: Path, around: readonly unknown[]): Shape {
    return allOf(schemas.map((placed) => this.#shapes.read(placed, path, around)));
  }

  #typed(shape: Shape, path: Path, outer: readonly unknown[]): Typed {
    const around = [...outer, ...shape.parts.map(({ node }) => node)];
    const type = this.#type(shape, path, around);
    this.#skipUnenforced(shape, path);
    const isAnything = typesOf(shape) === undefined;
    return {
      type,
      nullable: isAnything || shape.types?.has('null') === true,
      description: statedIn(shape, 'description'),
    };
  }

  #type(shape: Shape, path: Path, around: readonly unknown[]): DataType {
    const kinds = typesOf(shape);
    if (kinds?.length === 0) return types.VOID;
    if (kinds?.length !== 1) {
      this.#draft.note(path, AS_TEXT);
      const stated = shape.parts
        .flatMap(({ node }) => Object.entries(node))
        .filter(([key]) =>
          /^(?:m(?:in|ax)|exclusive|pattern$|enum|const|multipleOf|format|items|properties)/.test(key),
        );
      if (kinds || stated.length > 0)
        this.#draft.skipStated('type', { type: kinds, ...Object.fromEntries(stated) }, path);
      return types.STRING;
    }
    if (kinds[0] === 'object') return this.#object(shape, path, around);
    if (kinds[0] === 'array') {
      for (const { node } of shape.parts)
        this.#draft.constrain(path, { minLength: node.minItems, maxLength: node.maxItems });
      const isTuple = statedIn(shape, 'prefixItems') !== undefined || Array.isArray(statedIn(shape, 'items'));
      const items = this.#member(isTuple ? [] : schemasIn(shape, 'items'), [...path, 'element'], around);
      return types.arrayOf(items.type, items.nullable);
    }
    return this.#scalar(shape, kinds[0], path);
  }

  #member(schemas: readonly Placed[], path: Path, around: readonly unknown[]): Typed {
    return this.#typed(this.#shapeOf(schemas, path, around), path, around);
  }

  #scalar(shape: Shape, kind: string, path: Path): DataType {
    const format = textIn(statedIn(shape, 'format'));
    const isBase64 = kind === 'string' && statedIn(shape, 'contentEncoding') === 'base64';
    const formatted = [...(isBase64 ? ['string byte'] : []), `${kind} ${format}`].find((name) =>
      entryIn(table.toSpark, name),
    );
    if (format && !formatted) this.#draft.skipStated('format', format, path);
    const type = tableType(table, formatted ?? kind, path, this.#draft);
    if (type.kind === 'binary') this.#draft.set(path, { parse: 'base64' });
    for (const { node } of shape.parts) {
      this.#draft.constrain(path, { enum: listedIn(node) });
      if (isNumber(type)) this.#draft.constrain(path, { ...boundsOf(node), multipleOf: node.multipleOf });
      if (kind !== 'string') continue;
      const ofText = { minLength: node.minLength, maxLength: node.maxLength, pattern: javaPattern(node.pattern) };
      if (isText(type)) this.#draft.constrain(path, ofText);
      else
        for (const [keyword, value] of Object.entries(ofText))
          if (value !== undefined)
            this.#draft.skip(keyword, `Rules see the converted value, and not its text: ${value}`, path);
    }
    return type;
  }

  #object(shape: Shape, path: Path, around: readonly unknown[]): DataType {
    const properties = propertiesIn(shape);
    // A property that only some objects have is a column too, though no rule can say which have it.
    const conditional = shape.parts.flatMap(({ node, file }) =>
      [node.then, node.else].filter(isObject).map((each) => this.#shapes.read({ node: each, file }, path, around)),
    );
    const alternatives = [...shape.choices.flatMap((choice) => choice.alternatives), ...conditional];
    const optional = new Map<string, Placed[][]>();
    const gather = (alternative: Shape): void => {
      for (const [name, schemas] of propertiesIn(alternative))
        if (!properties.has(name)) optional.set(name, [...(optional.get(name) ?? []), schemas]);
      for (const choice of alternative.choices) choice.alternatives.forEach(gather);
    };
    alternatives.forEach(gather);
    if (properties.size + optional.size > 0) return this.#struct(shape, properties, optional, path, around);
    for (const { node } of shape.parts)
      this.#draft.constrain(path, { minLength: node.minProperties, maxLength: node.maxProperties });
    if (itemsIn(statedIn(shape, 'required')).length > 0)
      this.#draft.skipStated('required', statedIn(shape, 'required'), path);
    const values = statedIn(shape, 'patternProperties') ? [] : schemasIn(shape, 'additionalProperties');
    const { type, nullable } = this.#member(values, [...path, 'value'], around);
    return types.mapOf(types.STRING, type, nullable);
  }

  #struct(
    shape: Shape,
    properties: ReadonlyMap<string, Placed[]>,
    optional: ReadonlyMap<string, Placed[][]>,
    parent: Path,
    around: readonly unknown[],
  ): StructType {
    const required = new Set(shape.parts.flatMap(({ node }) => itemsIn(node.required).map(String)));
    const fieldOf = (name: string, { type, nullable, description }: Typed, isRequired: boolean): StructField => {
      if (isRequired && nullable) this.#draft.set([...parent, name], { required: true });
      return types.fieldOf(name, type, nullable || !isRequired, commented(description));
    };
    const fields = Array.from(properties, ([name, schemas]) => {
      // Draft 3 marks a property as required in its own schema.
      const isRequired = required.has(name) || schemas.some(({ node }) => membersIn(node).required === true);
      return fieldOf(name, this.#member(schemas, [...parent, name], around), isRequired);
    });
    for (const [name, ways] of optional) {
      const path = [...parent, name];
      const distinct = [...new Map(ways.map((schemas) => [JSON.stringify(schemas), schemas])).values()];
      const either = anyOf(
        'anyOf',
        distinct.flat().map(({ node }) => node),
        distinct.map((schemas) => this.#shapeOf(schemas, path, around)),
      );
      fields.push(fieldOf(name, this.#typed(either, path, around), required.has(name)));
    }
    const unlisted = [...required].filter((name) => !properties.has(name) && !optional.has(name));
    if (unlisted.length > 0) this.#draft.skipStated('required', unlisted, parent);
    for (const keyword of ['minProperties', 'maxProperties'])
      if (statedIn(shape, keyword)) this.#draft.skipStated(keyword, statedIn(shape, keyword), parent);
    const extra = statedIn(shape, 'additionalProperties') ?? statedIn(shape, 'unevaluatedProperties');
    if (isObject(extra) && Object.keys(extra).length > 0) this.#draft.skipStated('additionalProperties', extra, parent);
    if (extra === false && !statedIn(shape, 'patternProperties')) this.#closed.push(parent);
    else this.#hasOpenObject = true;
    return types.structOf(fields);
  }

  #skipUnenforced({ parts, choices }: Shape, path: Path): void {
    for (const { keyword, stated } of choices) this.#draft.skipStated(keyword, stated, path);
    for (const { node } of parts) {
      for (const keyword of UNENFORCED)
        if (node[keyword])
          this.#draft.skipStated(keyword, keyword === 'if' ? [node.if, node.then, node.else] : node[keyword], path);
      if (Array.isArray(node.items)) this.#draft.skipStated('items', node.items, path);
    }
  }
}

/** The root is the model. Its definitions can be named, and in a file that has only definitions they are the models. */
export function jsonSchemaModels(source: SchemaText): Model[] {
  const root = membersIn(source.document);
  const references = new References(source);
  const modelOf = (names: readonly string[], node: unknown): Model => ({
    names,
    read: () => new JsonSchemaReader(references).contractOf(node),
  });
  const hasOwnShape = ['properties', '$ref', 'items', 'allOf', 'anyOf', 'oneOf'].some((keyword) => keyword in root);
  const defined = Object.entries({
    ...membersIn(root.definitions),
    ...membersIn(root.$defs),
    ...membersIn(membersIn(root.components).schemas),
  })
    .filter(([, node]) =>
      ['properties', 'allOf', 'anyOf', 'oneOf', 'items'].some((keyword) => keyword in membersIn(node)),
    )
    .map(
      ([name, node]): Model => ({
        ...modelOf([name], node),
        ...((hasOwnShape || !('properties' in membersIn(node) || 'allOf' in membersIn(node))) && {
          role: 'part' as const,
        }),
      }),
    );
  return hasOwnShape || defined.length === 0 ? [modelOf([], root), ...defined] : defined;
}
