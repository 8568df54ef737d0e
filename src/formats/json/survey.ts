// Spark's inference for JSON: what each place in the records holds, gathered over any number of blocks.

import { LIMITS } from '../../errors/limits.js';
import { printable } from '../../errors/quote.js';
import type { DataType, StructField } from '../../types/model.js';
import { folded } from '../../types/name-match.js';
import * as types from '../../types/nodes.js';
import { formatPath, type Path } from '../../types/path.js';
import { Evidence, type Inference } from '../inference/evidence.js';
import { byName, UNSEEN, widerType } from '../inference/merge.js';
import { tooManyKeys } from './fields.js';
import { KeyIndex } from './keys.js';
import { textOf } from './strings.js';
import { ARRAY, after, BOOLEAN, INTEGER, isString, kindOf, NULL, OBJECT, type Tape, TOKEN_SIZE } from './tape.js';

/** Keys at all depths together. */
const MOST_KEYS = 10 * LIMITS.columns;

/** All that was seen at one place: scalars, the elements of arrays, and the members of objects. */
class PathEvidence {
  readonly scalars = new Evidence();
  elements: PathEvidence | undefined = undefined;
  /** By folded name. */
  members: Map<string, Spellings> | undefined = undefined;
}

/** Keys that differ only in case or padding. They are one column unless some object has two of them. */
interface Spellings {
  readonly places: Map<string, PathEvidence>;
  lastObject: number;
  lastPlace: PathEvidence | undefined;
  areDistinct: boolean;
}

interface Member {
  readonly place: PathEvidence;
  readonly spellings: Spellings;
}

function pushTo<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The columns of the objects at some places, each a name with the places that feed it. */
function columnsOf(objects: readonly PathEvidence[]): [name: string, places: PathEvidence[]][] {
  const groups = new Map<string, Spellings[]>();
  for (const { members = [] } of objects) for (const [name, spellings] of members) pushTo(groups, name, spellings);
  return [...groups.values()].flatMap((group): [string, PathEvidence[]][] => {
    const named = new Map<string, PathEvidence[]>();
    for (const { places } of group) for (const [name, place] of places) pushTo(named, name, place);
    if (group.some(({ areDistinct }) => areDistinct)) return [...named];
    // The last in order is the one in lower case, whichever came first.
    return [[[...named.keys()].sort()[named.size - 1], [...named.values()].flat()]];
  });
}

function fieldsOf(objects: readonly PathEvidence[], path: Path, warnings: string[]): StructField[] {
  const fields = columnsOf(objects).flatMap(([name, places]) => {
    const before = warnings.length;
    const type = typeOf(places, [...path, name], warnings);
    if (type) return types.fieldOf(name, type);
    if (warnings.length === before)
      warnings.push(`Column ${printable(formatPath([...path, name]))} is left out, since it holds only empty objects.`);
    return [];
  });
  return fields.sort(byName);
}

/** Undefined where there are only empty objects, which Spark leaves out. A mix of shapes is text. */
function typeOf(places: readonly PathEvidence[], path: Path, warnings: string[]): DataType | undefined {
  const elements = places.flatMap((place) => place.elements ?? []);
  const objects = places.filter((place) => place.members);
  let type: DataType | undefined = places.map(({ scalars }) => scalars.type).reduce(widerType);
  if ([elements.length > 0, objects.length > 0, type !== UNSEEN].filter(Boolean).length > 1) return types.STRING;
  if (elements.length > 0) {
    const elementType = typeOf(elements, [...path, 'element'], warnings);
    type = elementType && types.arrayOf(elementType);
  } else if (objects.length > 0) {
    const fields = fieldsOf(objects, path, warnings);
    type = fields.length > 0 ? types.structOf(fields) : undefined;
  }
  if (type) for (const { scalars } of places) warnings.push(...scalars.warnings(path, type));
  return type;
}

export class Survey {
  private readonly root = new PathEvidence();
  private readonly nullValues: ReadonlySet<string>;
  /** Good for one tape. */
  private readonly indexes = new Map<PathEvidence, KeyIndex<Member>>();
  private objectCount = 0;
  private keyCount = 0;

  constructor(nullValues: readonly string[] = []) {
    this.nullValues = new Set(nullValues);
  }

  add(tape: Tape, rows: Int32Array): this {
    for (const row of rows) this.object(tape, row, this.root);
    this.indexes.clear();
    return this;
  }

  result(): Inference {
    const warnings: string[] = [];
    const schema = types.structOf(fieldsOf([this.root], [], warnings));
    return { schema, warnings: [...new Set(warnings)].sort() };
  }

  private value(tape: Tape, token: number, place: PathEvidence): void {
    const { cells } = tape;
    const kind = kindOf(cells, token);
    if (kind === OBJECT) this.object(tape, token, place);
    else if (kind === ARRAY) {
      place.elements ??= new PathEvidence();
      for (let item = token + TOKEN_SIZE; item < after(cells, token); item = after(cells, item))
        this.value(tape, item, place.elements);
    } else if (kind !== NULL && place.scalars.type !== types.STRING) this.scalar(tape, token, kind, place.scalars);
  }

  private scalar(tape: Tape, token: number, kind: number, evidence: Evidence): void {
    if (this.nullValues.size > 0 && this.nullValues.has(textOf(tape, token))) return;
    const { bytes, cells } = tape;
    const start = cells[token + 1];
    const end = cells[token + 2];
    if (kind === BOOLEAN) evidence.widen(types.BOOLEAN);
    else if (start === end) evidence.note('empty', bytes, start, end);
    else if (isString(kind)) evidence.widen(types.STRING);
    else {
      const type = evidence.typeOfNumber(bytes, start, end);
      evidence.widen(kind !== INTEGER || !type ? types.DOUBLE : type.kind === 'integer' ? types.LONG : type);
    }
  }

  private object(tape: Tape, token: number, place: PathEvidence): void {
    const { cells } = tape;
    const keys = this.indexes.get(place) ?? this.indexFor(tape, place);
    const serial = this.objectCount++;
    for (let key = token + TOKEN_SIZE; key < after(cells, token); key = after(cells, key + TOKEN_SIZE)) {
      const { place: inner, spellings } = keys.slotOf(key);
      if (spellings.lastObject === serial && spellings.lastPlace !== inner) spellings.areDistinct = true;
      spellings.lastObject = serial;
      spellings.lastPlace = inner;
      this.value(tape, key + TOKEN_SIZE, inner);
    }
  }

  private indexFor(tape: Tape, parent: PathEvidence): KeyIndex<Member> {
    parent.members ??= new Map();
    const { members } = parent;
    const index = new KeyIndex(tape, (name): Member => {
      const spellings = members.get(folded(name)) ?? {
        places: new Map(),
        lastObject: -1,
        lastPlace: undefined,
        areDistinct: false,
      };
      members.set(folded(name), spellings);
      if (!spellings.places.has(name) && (++this.keyCount > MOST_KEYS || members.size > LIMITS.columns))
        throw tooManyKeys(name);
      const place = spellings.places.get(name) ?? new PathEvidence();
      spellings.places.set(name, place);
      return { place, spellings };
    });
    this.indexes.set(parent, index);
    return index;
  }
}
