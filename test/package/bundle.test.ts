import { expect, test } from 'vitest';
import { bundle } from '../support/bundle.js';

async function modulesOf(program) {
  const chunks = await bundle(program);
  return chunks.flatMap(({ modules }) => Object.keys(modules).filter((id) => modules[id].renderedLength > 0));
}

test('the type model and diff pull in no kernel and no dependency', async () => {
  const modules = await modulesOf(`
    import { diff, LongType, StructField, StructType, toDDL } from 'schemacast';
    console.log(diff('id INT', toDDL(StructType([StructField('id', LongType())]))));`);
  expect(modules).toContainEqual(expect.stringContaining('schemas/diff'));
  expect(modules.filter((id) => /kernels|parquet|node_modules\/(?!schemacast)/.test(id))).toEqual([]);
});

test('the whole main entry pulls in neither Parquet nor Node', async () => {
  const modules = await modulesOf("import * as all from 'schemacast'; console.log(all);");
  expect(modules).toContainEqual(expect.stringContaining('kernels'));
  expect(modules.filter((id) => /parquet|browser-external|dist\/node\//.test(id))).toEqual([]);
});

test('the web entry reaches nothing of Node, and leaves each format to a chunk of its own', async () => {
  const chunks = await bundle("import { reconcileFile } from 'schemacast/web'; console.log(reconcileFile);");
  const byName = new Map(chunks.map((chunk) => [chunk.fileName, chunk]));
  const loadedBy = (chunk) => [
    ...Object.keys(chunk.modules),
    ...chunk.imports.flatMap((name) => loadedBy(byName.get(name))),
  ];
  const heavy = /formats\/(csv|json|xlsx|parquet|arrow)\/(reader|writer)|node_modules\/(zod|yaml|apache-arrow)/;
  expect(loadedBy(chunks.find(({ isEntry }) => isEntry)).filter((id) => heavy.test(id))).toEqual([]);
  const all = chunks.flatMap(({ modules }) => Object.keys(modules));
  expect([all.some((id) => heavy.test(id)), all.filter((id) => /browser-external|dist\/node\//.test(id))]).toEqual([
    true,
    [],
  ]);
});
