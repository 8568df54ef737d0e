import type { Storage } from './storage.js';

/** A storage whose code is loaded when it is first asked for something. */
export function lazyStorage(join: Storage['join'], load: () => Promise<Storage>): Storage {
  let loading: Promise<Storage> | undefined;
  const loaded = (): Promise<Storage> => {
    loading ??= load();
    return loading;
  };
  return {
    join,
    stat: async (...parameters) => (await loaded()).stat(...parameters),
    list: async (...parameters) => (await loaded()).list(...parameters),
    async *stream(...parameters) {
      yield* (await loaded()).stream(...parameters);
    },
    ranges: async (...parameters) => (await loaded()).ranges(...parameters),
    create: async (...parameters) => (await loaded()).create(...parameters),
    createFolder: async (...parameters) => (await loaded()).createFolder(...parameters),
    createIfAbsent: async (...parameters) => (await loaded()).createIfAbsent(...parameters),
    remove: async (...parameters) => (await loaded()).remove(...parameters),
  };
}
