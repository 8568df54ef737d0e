// Delta tables for tests: a log written by hand, and a look at what a load has added to it.

import { readdirSync } from 'node:fs';
import { toSparkJson } from '../../src/index.js';
import { readFrames, readSchema, reconcileFile } from '../../src/node/index.js';
import { sandbox } from './command.js';

export const entryName = (version) => `t/_delta_log/${String(version).padStart(20, '0')}.json`;

export const featured = (...features) => ({
  minReaderVersion: 3,
  minWriterVersion: 7,
  readerFeatures: features.filter((name) => /Mapping|Vectors|Ntz|Widening|variant|v2|catalog/.test(name)),
  writerFeatures: features,
});

/** The actions that create a table. `fields` holds the metadata of its top-level columns, by name. */
export function creation(ddl, { fields = {}, protocol, partitionColumns = [], configuration = {} } = {}) {
  const schema = toSparkJson(ddl);
  const noted = schema.fields.map((field) => ({ ...field, metadata: fields[field.name] ?? {} }));
  // A number in angle brackets stands for one that JavaScript would round.
  const schemaString = JSON.stringify({ ...schema, fields: noted }).replace(/"<(-?\d+)>"/g, '$1');
  return [
    { protocol: protocol ?? { minReaderVersion: 1, minWriterVersion: 4 } },
    {
      metaData: {
        id: 'one',
        format: { provider: 'parquet', options: {} },
        schemaString,
        partitionColumns,
        configuration,
      },
    },
  ];
}

/** A sandbox with the table `t`, which exists if a schema is given. */
export function lake(ddl, options) {
  const box = sandbox();
  const path = box.path('t');
  const commit = (version, actions) =>
    box.write(entryName(version), actions.map((action) => `${JSON.stringify(action)}\n`).join(''));
  if (ddl) commit(0, creation(ddl, options));
  let inputs = 0;
  const input = (text) => {
    const name = `in-${inputs++}.${text.startsWith('{') ? 'jsonl' : 'csv'}`;
    box.write(name, text);
    return box.path(name);
  };
  const entry = (version) => box.read(entryName(version)).trim().split('\n').map(JSON.parse);
  return {
    box,
    path,
    commit,
    input,
    entry,
    actions: (version, kind) => entry(version).flatMap((action) => action[kind] ?? []),
    dataFiles: () => readdirSync(path, { recursive: true }).filter((name) => /^(?!_).*\.(parquet|tmp)$/.test(name)),
    load: (text, schema = ddl, more = {}) => reconcileFile(input(text), schema, { out: path, mode: 'append', ...more }),
    rejects: () => box.read('rejects.jsonl').trim().split('\n').map(JSON.parse),
    async rows(policy) {
      const rows = [];
      for await (const { frame } of readFrames(path, (await readSchema(path)).schema, { policy }))
        rows.push(...frame.collect().map((row) => Object.values(row)));
      return rows;
    },
  };
}
