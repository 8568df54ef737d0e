// Where files are kept. The pipeline reads and writes only through this, so it runs on any store that offers it.

import type { Encoded, RandomAccess } from '../formats/table.js';

export interface Entry {
  /** A `stream` can be read only once, as a pipe is. */
  readonly kind: 'file' | 'folder' | 'stream';
  /** In bytes, for a file. */
  readonly size: number;
  /** When a file was last written, in milliseconds since 1970. */
  readonly modified?: number;
  /** Changes whenever a file's bytes do. Without it, a file is trusted not to change while it is read. */
  readonly version?: string;
  /** The same for all names of one folder, where links can give it several. */
  readonly identity?: string;
}

export interface ListedEntry extends Entry {
  readonly name: string;
}

export interface OpenFile extends RandomAccess {
  close(): Promise<void>;
}

/** Something that is being written, and appears under its name only when it is committed. */
export interface Pending {
  commit(): Promise<void>;
  /** Removes what was written. It does nothing after a commit. */
  abort(): Promise<void>;
}

export interface PendingFile extends Pending {
  /** Resolves when there is room for more. */
  write(bytes: Encoded): Promise<void>;
  /** Resolves once all is written, so that a commit has little left that can fail. */
  close(): Promise<void>;
}

export interface PendingFolder extends Pending {
  /** A file within the folder. Its path has `/` between its parts. */
  create(path: string): Promise<PendingFile>;
}

export interface CreateOptions {
  /** For a temporary copy of a user's data: only its owner may read it. */
  readonly isPrivate?: boolean;
  /** Makes the folders above the file, where they are missing. */
  readonly makesFolders?: boolean;
}

export interface Storage {
  join(folder: string, ...names: readonly string[]): string;
  /** Throws `PATH_NOT_FOUND` where there is nothing. */
  stat(path: string): Promise<Entry>;
  /** What a folder holds directly, in no set order, leaving out the names that `wanted` turns down. */
  list(folder: string, wanted?: (name: string) => boolean): Promise<ListedEntry[]>;
  /** The bytes of a file, from `start` on. `size` is the file's size, where the caller has already asked for it. */
  stream(path: string, range?: { readonly start?: number; readonly size?: number }): AsyncIterable<Uint8Array>;
  ranges(path: string): Promise<OpenFile>;
  create(path: string, options?: CreateOptions): Promise<PendingFile>;
  /** A folder that is new or empty, and that appears whole. */
  createFolder(path: string): Promise<PendingFolder>;
  /**
   * Writes a small file whole, with the folders above it, unless the name is taken: then it changes nothing and gives
   * false. Of several writers that race for one name, exactly one wins. A store that cannot promise so must throw.
   */
  createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean>;
  /** Removes one file. It does nothing where there is none. */
  remove(path: string): Promise<void>;
}
