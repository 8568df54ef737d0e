// `$ref` within a document, and to the files beside it. Nothing is fetched over a network.

import { isObject, type Members } from '../../errors/described.js';
import { quote } from '../../errors/quote.js';
import type { Path } from '../../types/path.js';
import { linkedPath } from '../links.js';
import { invalidAt, type SchemaText } from '../models.js';

/** A part of a document, with the file that holds it. The first file's path is empty. */
export interface Placed {
  readonly node: unknown;
  readonly file: string;
}

const DEEPEST_SEARCH = 200;

function* objectsWithin(value: unknown, depth = 0): Generator<Members> {
  if (typeof value !== 'object' || value === null || depth > DEEPEST_SEARCH) return;
  if (isObject(value)) yield value;
  for (const member of Object.values(value)) yield* objectsWithin(member, depth + 1);
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

function atPointer(document: unknown, pointer: string): unknown {
  const keys = pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  return keys.reduce(
    (node, key) => (typeof node === 'object' && node && Object.hasOwn(node, key) ? Reflect.get(node, key) : undefined),
    document,
  );
}

export class References {
  readonly #source: SchemaText;
  /** For each document, its parts by `$id`, and by `#` and their anchor. */
  readonly #named = new Map<unknown, ReadonlyMap<string, Members>>();

  constructor(source: SchemaText) {
    this.#source = source;
  }

  /** What `reference` leads to, when it is written in `file`. */
  follow(reference: string, file: string, path: Path): Placed {
    const [address, fragment = ''] = reference.split('#');
    const here = this.#documentOf(file);
    const link = address === '' ? file : linkedPath(file, address);
    const embedded = address === '' ? here : this.#namesIn(here).get(address);
    const document = embedded ?? (link === undefined ? undefined : this.#documentOf(link));
    if (document === undefined) {
      const cause =
        link === undefined ? 'is not a local file, and nothing is fetched' : 'is not a file beside this one';
      throw invalidAt(path, `The reference ${quote(reference)} ${cause}. Put what it refers to in this file.`);
    }
    const name = decoded(fragment);
    const node =
      name === '' || name.startsWith('/')
        ? atPointer(document, name === '/' ? '' : name)
        : this.#namesIn(document).get(`#${name}`);
    if (node === undefined)
      throw invalidAt(path, `The reference ${quote(reference)} leads to nothing. Check its spelling.`);
    return { node, file: embedded === undefined ? (link ?? file) : file };
  }

  #documentOf(file: string): unknown {
    return file === '' ? this.#source.document : this.#source.linked?.(file);
  }

  #namesIn(document: unknown): ReadonlyMap<string, Members> {
    const known = this.#named.get(document);
    if (known) return known;
    const names = new Map<string, Members>();
    for (const node of objectsWithin(document)) {
      const id = node.$id ?? node.id;
      if (typeof id === 'string') names.set(id.replace(/#$/, ''), node);
      if (typeof node.$anchor === 'string') names.set(`#${node.$anchor}`, node);
    }
    this.#named.set(document, names);
    return names;
  }
}
