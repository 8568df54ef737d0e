// The second step of the build. It works on what `tsc` left in dist/, which runs as it is, but slowly and only as ES modules.
//
// Every bundle lies two folders below the package's root, as the modules that look for the package's files do.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('../..', import.meta.url));
const dist = join(root, 'dist');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Chunks of the command, by the modules whose imports they gather. An earlier one has the first pick. */
const GATHERED = {
  options: ['errors/error.js', 'reconcile/policy/keys.js', 'formats/read-options.js', 'storage/errors.js'],
  convert: ['pipeline/workers/tasks.js'],
  run: ['node/host.js', 'pipeline/apply.js', 'pipeline/read-contract.js', 'pipeline/read-schema.js'],
};

const isDependency = (name) => !name.startsWith('.') && !isAbsolute(name) && !name.startsWith('\0');
const forNode = { cwd: dist, platform: 'node', external: isDependency, checks: { ineffectiveDynamicImport: false } };
const comments = { legal: true, annotation: true, jsdoc: false };

/** The notice that goes wherever a package's code is copied. */
function noticeOf(name) {
  const folder = join(root, 'node_modules', name);
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `/*! The package ${name}.\n\n${readFileSync(join(folder, licence), 'utf8').replaceAll('*/', '* /')}*/`;
}

/** Dependencies that `require` cannot load. The CommonJS entries hold copies of them. */
const esmOnly = Object.keys(manifest.dependencies).filter((name) => {
  const {
    type,
    exports,
    main = '',
  } = JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8'));
  return type === 'module' && !/\.cjs"|"require"/.test(JSON.stringify(exports ?? main));
});

/**
 * yaml's build for Node is some seventy CommonJS files that require Node's own modules, which a user's ES module bundle
 * cannot do. So its portable build takes the place of the module that names it.
 */
async function inlineYaml() {
  const file = join(dist, 'dialects/yaml-library.js');
  await build({ cwd: root, input: file, platform: 'browser', output: { file, banner: noticeOf('yaml'), comments } });
}

/**
 * The command and the worker take the place of their entry modules. Each module file costs about a millisecond, so what
 * every conversion needs is gathered in a few. The rest, and the libraries that it imports, stays in chunks of its own.
 */
async function bundleCommand() {
  rmSync(join(dist, 'chunks'), { recursive: true, force: true });
  const groups = Object.entries(GATHERED).map(([name, modules], at) => ({
    name,
    test: (id) => modules.some((module) => id === join(dist, module)),
    priority: -at,
  }));
  const input = { 'cli/main': './cli/main.js', 'node/worker': './node/worker.js' };
  const output = { dir: dist, chunkFileNames: 'chunks/[name]-[hash].js', codeSplitting: { groups }, comments };
  await build({ ...forNode, input, output, preserveEntrySignatures: false });
  for (const name of readdirSync(join(dist, 'cli')))
    if (name !== 'main.js') rmSync(join(dist, 'cli', name), { recursive: true });
}

/** The declarations that a file leads to. Under dist/cjs they describe CommonJS. */
function copyDeclarations(file, copied) {
  if (copied.has(file)) return;
  copied.add(file);
  const copy = join(dist, 'cjs', relative(dist, file));
  mkdirSync(dirname(copy), { recursive: true });
  copyFileSync(file, copy);
  for (const [, name] of readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s?)['"](\.[^'"]*)\.js['"]/g))
    copyDeclarations(join(dirname(file), `${name}.d.ts`), copied);
}

/** The entries share their chunks, so a frame that one makes is known to the others. */
async function bundleCommonJs() {
  const dir = join(dist, 'cjs');
  rmSync(dir, { recursive: true, force: true });
  const entries = Object.values(manifest.exports).filter((entry) => entry.require);
  const input = Object.fromEntries(
    entries.map(({ require }) => [relative(dir, join(root, require.default)), join(root, require['module-sync'])]),
  );
  // Jest runs `import()` only under a flag, so it becomes `require`.
  const names = { entryFileNames: '[name]', chunkFileNames: '[name]-[hash].js' };
  const external = (name) => isDependency(name) && !esmOnly.includes(name.split('/')[0]);
  const banner = ({ moduleIds }) =>
    esmOnly
      .filter((name) => moduleIds.some((id) => id.startsWith(join(root, 'node_modules', name))))
      .map(noticeOf)
      .join('\n');
  const output = { dir, format: 'cjs', dynamicImportInCjs: false, banner, comments, ...names };
  await build({ ...forNode, external, input, output });
  const copied = new Set();
  for (const entry of entries) copyDeclarations(join(root, entry.import.types), copied);
  writeFileSync(join(dir, 'package.json'), '{ "type": "commonjs" }\n');
}

await inlineYaml();
await bundleCommonJs();
await bundleCommand();
