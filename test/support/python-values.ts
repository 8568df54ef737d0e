// Reads the Python values of the recorded answers, which are tagged like {"float": "93.0"}.

import { py } from '../../src/rows/python/py.js';

const READERS = {
  int: BigInt,
  float: (text) => py.float(Number(text)),
  decimal: py.decimal,
  bytes: (hex) => Uint8Array.from(Buffer.from(hex, 'hex')),
  date: py.date,
  datetime: py.datetime,
  timedelta: (micros) => py.timedelta(BigInt(micros)),
  list: (items) => items.map(fromPython),
  tuple: (items) => py.tuple(...items.map(fromPython)),
  dict(pairs) {
    const entries = pairs.map((pair) => pair.map(fromPython));
    return entries.every(([key]) => typeof key === 'string') ? Object.fromEntries(entries) : new Map(entries);
  },
};

export function fromPython(tagged) {
  if (tagged === null || typeof tagged !== 'object') return tagged;
  const [[tag, content]] = Object.entries(tagged);
  return READERS[tag](content);
}
