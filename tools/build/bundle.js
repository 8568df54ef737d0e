// The second step of the build. What `tsc` leaves in dist/ runs as it is, but starts slowly, and only as ES modules.
//
// Every chunk lies two folders below the package's root, as the modules that look for the package's files expect.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('../..', import.meta.url));
const dist = join(root, 'dist');
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const manifest = manifestIn(root);
const folderOf = (name) => join(root, 'node_modules', name);

/** Chunks of the command, by the modules whose imports they gather. An earlier one has the first pick. */
const GATHERED = {
  options: [
    'errors/error.js',
    'reconcile/policy/keys.js',
    'storage/errors.js',
    'node/standard-output.js',
    'formats/registry.js',
  ],
  convert: ['pipeline/workers/tasks.js'],
  run: ['node/host.js', 'pipeline/apply.js', 'pipeline/read-contract.js', 'pipeline/read-schema.js'],
};

/** Libraries of many files, or that most runs load. The command holds a copy of what it uses of them. */
const IN_COMMAND = ['apache-arrow', 'commander', 'decimal.js', 'flatbuffers', 'hysnappy', 'signal-exit', 'zod'];

/** Libraries that `require` cannot load. The CommonJS entries hold copies of them. */
const ESM_ONLY = Object.keys(manifest.dependencies).filter((name) => {
  const { type, exports, main = '' } = manifestIn(folderOf(name));
  return type === 'module' && !/\.cjs"|"require"/.test(JSON.stringify(exports ?? main));
});

const comments = { legal: true, annotation: true, jsdoc: false };

/** The libraries of which a bundle holds code, for their licences. */
const copiedLibraries = new Set(['yaml']);

const notingLibraries = {
  name: 'noting-libraries',
  moduleParsed({ id }) {
    const [, name] = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(relative(root, id).replaceAll(sep, '/')) ?? [];
    if (name) copiedLibraries.add(name);
  },
};

/** Options for a bundle that holds these of our dependencies, with whatever they import, and leaves out the others. */
function forNodeWith(libraries, others = []) {
  const leftOut = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
    (name) => !libraries.includes(name),
  );
  const external = (path) => leftOut.some((name) => path === name || path.startsWith(`${name}/`));
  const plugins = [notingLibraries, ...others];
  return { cwd: dist, platform: 'node', external, plugins, checks: { ineffectiveDynamicImport: false } };
}

function noticeOf(name) {
  const files = readdirSync(folderOf(name)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [`The package ${name}:`, ...files.map((file) => readFileSync(join(folderOf(name), file), 'utf8'))].join(
    '\n\n',
  );
}

/**
 * yaml's build for Node is some seventy CommonJS files that require Node's own modules, which a user's ES module bundle
 * cannot do. So its portable build takes the place of the module that names it.
 */
async function inlineYaml() {
  const file = join(dist, 'dialects/yaml-library.js');
  const banner = `/*! ${noticeOf('yaml')}*/`;
  await build({ cwd: root, input: file, platform: 'browser', output: { file, banner, comments } });
}

/** Planning is synchronous, so the source cannot await re2js. In Node it can be required when a pattern is first met. */
const deferredRe2 = {
  name: 'deferred-re2js',
  resolveId: { filter: { id: /^re2js$/ }, handler: () => '\0re2js' },
  load: {
    filter: { id: /^\0re2js$/ },
    handler: () => `import { createRequire } from 'node:module';
      export const RE2JS = new Proxy({}, { get: (_, key) => createRequire(import.meta.url)('re2js').RE2JS[key] });`,
  },
};

/**
 * The command and the worker take the place of their entry modules. Each file costs about a millisecond to load, so what
 * every conversion needs is gathered in a few. The rest stays in chunks that are loaded when they are used.
 */
async function bundleCommand() {
  rmSync(join(dist, 'chunks'), { recursive: true, force: true });
  const groups = Object.entries(GATHERED).map(([name, modules], at, all) => ({
    name,
    test: (id) => modules.some((module) => id === join(dist, module)),
    priority: all.length - at,
  }));
  await build({
    ...forNodeWith([...IN_COMMAND, 're2js'], [deferredRe2]),
    input: { 'cli/main': './cli/main.js', 'node/worker': './node/worker.js' },
    output: { dir: dist, chunkFileNames: 'chunks/[name]-[hash].js', codeSplitting: { groups }, comments },
    preserveEntrySignatures: false,
  });
  for (const name of readdirSync(join(dist, 'cli')))
    if (name !== 'main.js') rmSync(join(dist, 'cli', name), { recursive: true });
}

/** Copies the declarations that a file leads to. Under dist/cjs they describe CommonJS. */
function copyDeclarations(file, copied) {
  if (copied.has(file)) return;
  copied.add(file);
  const copy = join(dist, 'cjs', relative(dist, file));
  mkdirSync(dirname(copy), { recursive: true });
  copyFileSync(file, copy);
  for (const [, name] of readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s?)['"](\.[^'"]*)\.js['"]/g))
    copyDeclarations(join(dirname(file), `${name}.d.ts`), copied);
}

/**
 * Each entry of package.json, from the ES module that newer Nodes require in its place. The entries share their chunks,
 * so a frame that one makes is known to the others.
 */
async function bundleCommonJs() {
  const dir = join(dist, 'cjs');
  rmSync(dir, { recursive: true, force: true });
  const entries = Object.values(manifest.exports).filter((entry) => entry.require);
  const input = Object.fromEntries(
    entries.map(({ require }) => [relative(dir, join(root, require.default)), join(root, require['module-sync'])]),
  );
  const names = { entryFileNames: '[name]', chunkFileNames: '[name]-[hash].js' };
  // Jest runs `import()` only under a flag, so it becomes `require`.
  const output = { dir, format: 'cjs', dynamicImportInCjs: false, comments, ...names };
  await build({ ...forNodeWith(ESM_ONLY), input, output });
  const copied = new Set();
  for (const entry of entries) copyDeclarations(join(root, entry.import.types), copied);
  writeFileSync(join(dir, 'package.json'), '{ "type": "commonjs" }\n');
}

await inlineYaml();
await bundleCommonJs();
await bundleCommand();
writeFileSync(
  join(dist, 'LICENSES.txt'),
  [...copiedLibraries]
    .sort()
    .map(noticeOf)
    .join(`\n${'-'.repeat(80)}\n\n`),
);
